package schedule

import (
	"cmp"
	"encoding/json"
	"math"
	"math/big"
	"strconv"
	"time"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/problem"
)

// Compare lists what differs, in the unit of the later plan and from its start.
func Compare(before, after api.Schedule) api.Comparison {
	from, to := problem.Unit(before.TimeUnit).Duration(), problem.Unit(after.TimeUnit).Duration()
	earlier := clock{
		factor: big.NewRat(int64(from), int64(to)), shift: big.NewRat(startsApart(before, after), to.Milliseconds()),
	}
	later := clock{factor: big.NewRat(1, 1), shift: new(big.Rat)}
	count := func(n int) json.Number { return json.Number(strconv.Itoa(n)) }
	c := api.Comparison{
		TimeUnit:  after.TimeUnit,
		Objective: api.BeforeAndAfter{Before: earlier.length(before.Objective), After: after.Objective},
		SetupTime: api.BeforeAndAfter{Before: earlier.length(before.Totals.SetupTime), After: after.Totals.SetupTime},
		TardyJobs: api.BeforeAndAfter{Before: count(before.Totals.TardyJobs), After: count(after.Totals.TardyJobs)},
		Makespan:  api.BeforeAndAfter{Before: earlier.moment(before.Totals.Makespan), After: after.Totals.Makespan},
		Jobs:      []api.JobChange{},
	}

	was := map[string]*api.Placement{}
	for _, row := range before.Jobs {
		was[row.ID] = earlier.place(row)
	}
	for _, row := range after.Jobs {
		switch old, now := was[row.ID], later.place(row); {
		case old == nil:
			c.Jobs = append(c.Jobs, api.JobChange{ID: row.ID, Change: "added", After: now})
		case !alike(old, now):
			c.Jobs = append(c.Jobs, api.JobChange{ID: row.ID, Change: "changed", Before: old, After: now})
		}
		delete(was, row.ID)
	}

	statuses := map[string]string{}
	for _, own := range after.LeftOut {
		statuses[own.ID] = own.Status
	}
	for _, row := range before.Jobs {
		if was[row.ID] != nil {
			status := cmp.Or(statuses[row.ID], statuses[optional.Value(row.Job)])
			c.Jobs = append(c.Jobs, api.JobChange{ID: row.ID, Change: "removed", Before: was[row.ID],
				Status: optional.Of(status)})
		}
	}
	return c
}

// startsApart is in milliseconds, and 0 unless both have a start. If only one has a zone, their clocks are compared.
func startsApart(before, after api.Schedule) int64 {
	const wallClock = "2006-01-02T15:04:05"
	for _, layout := range []string{time.RFC3339, wallClock} {
		parse := func(text *string) (time.Time, error) {
			own := optional.Value(text)
			if layout == wallClock {
				own = own[:min(len(own), len(layout))]
			}
			return time.Parse(layout, own)
		}
		a, errA := parse(before.StartAt)
		b, errB := parse(after.StartAt)
		if errA == nil && errB == nil {
			return a.UnixMilli() - b.UnixMilli()
		}
	}
	return 0
}

// clock turns one plan's numbers into another's.
type clock struct{ factor, shift *big.Rat }

func (c clock) length(n json.Number) json.Number {
	return problem.Decimal(new(big.Rat).Mul(problem.Rat(n), c.factor))
}

func (c clock) moment(n json.Number) json.Number {
	scaled := new(big.Rat).Mul(problem.Rat(n), c.factor)
	return problem.Decimal(scaled.Add(scaled, c.shift))
}

func (c clock) place(row api.ScheduledJob) *api.Placement {
	return &api.Placement{
		Machine: row.Machine, Start: c.moment(row.Start), End: c.moment(row.End), Tardiness: c.length(row.Tardiness),
		StartAt: row.StartAt, EndAt: row.EndAt,
	}
}

// alike allows for numbers that were rounded in another unit.
func alike(a, b *api.Placement) bool {
	near := func(x, y json.Number) bool {
		apart, _ := new(big.Rat).Sub(problem.Rat(x), problem.Rat(y)).Float64()
		return math.Abs(apart) < 1e-4
	}
	return optional.Value(a.Machine) == optional.Value(b.Machine) && near(a.Start, b.Start) && near(a.End, b.End) &&
		near(a.Tardiness, b.Tardiness)
}
