package runs

import (
	"encoding/json"
	"fmt"
	"slices"
	"testing"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/schedule"
	"github.com/parptm/parptm/internal/testkit"
	"github.com/parptm/parptm/internal/testplant"
)

func solvedSchedule(t *testing.T, p *problem.Problem) api.Schedule {
	t.Helper()
	options := api.Options{Iterations: new(1), Seed: new(int64(1)), Islands: new(1)}
	order, err := Accept(options, nil, p, nil, LocalLimits)
	testkit.Check(t, err)
	attempt := Attempt{Order: order, Problem: p}
	result, err := attempt.Solve(t.Context())
	testkit.Check(t, err)
	s, err := schedule.Of(&p.Outline, attempt.Plan(result))
	testkit.Check(t, err)
	return s
}

func whole(n json.Number) int {
	value, _ := n.Int64()
	return int(value)
}

// underWay holds J0, cancels J1 and lets J2 run. Its twin says the same without now and statuses.
func underWay(seed uint64) (today, twin testplant.Document) {
	const now, remaining = 35, 7
	today, twin = testplant.Draw(seed, 7, 1+int(seed%2)), testplant.Draw(seed, 7, 1+int(seed%2))
	today.Now, today.Jobs[0].Status, today.Jobs[1].Status = now, "held", "cancelled"
	twin.Jobs = twin.Jobs[2:]
	first := func(job *testplant.Job) *testplant.Step {
		job.Release = 0
		if job.Operations != nil {
			return &job.Operations[0]
		}
		return &job.Step
	}
	running, same := first(&today.Jobs[2]), first(&twin.Jobs[0])
	running.Status, running.Machine, running.Machines, running.Remaining = "running", "M0", nil, remaining
	same.Machines, same.Time = []string{"M0"}, remaining
	for m := range twin.Machines {
		twin.Machines[m].Calendar.Closed = append(twin.Machines[m].Calendar.Closed, map[string]int{"from": 0, "to": now})
	}
	return today, twin
}

func TestNothingStartsBeforeNowAndRunningWorkStays(t *testing.T) {
	testkit.SkipIfShort(t)
	for seed := range uint64(60) {
		today, twin := underWay(seed)
		s := solvedSchedule(t, today.Read(t))
		testkit.Equal(t, "what is left out", fmt.Sprint(s.LeftOut), "[{J0 held} {J1 cancelled}]")

		var request api.EvaluationRequest
		for _, m := range s.Machines {
			request.Plan = append(request.Plan, api.MachinePlan{ID: m.ID, Sequence: m.Sequence})
		}
		running := s.Machines[0].Sequence[0]
		testkit.Equal(t, "the first job on M0", running[:2], "J2")
		for _, r := range s.Resources {
			request.Resources = append(request.Resources, api.MachinePlan{ID: r.ID, Sequence: r.Sequence})
			testkit.Equal(t, "whether running work waits for "+r.ID, slices.Index(r.Sequence, running) > 0, false)
		}

		p := twin.Read(t)
		plan, err := Evaluated(p, request)
		testkit.Check(t, err)
		want, err := schedule.Of(&p.Outline, p.Plan(plan))
		testkit.Check(t, err)
		testkit.Equal(t, fmt.Sprint("the jobs that differ from the twin's with seed ", seed),
			len(schedule.Compare(want, s).Jobs), 0)
		testkit.Equal(t, "the objective", s.Objective, want.Objective)
		for _, row := range s.Jobs {
			if whole(row.Start) < today.Now || row.SetupPeriod != nil && whole(row.SetupPeriod.From) < today.Now {
				t.Errorf("with seed %d, %s starts before now", seed, row.ID)
			}
		}
	}
}

// explains reports whether what a row waited for ends at its start, or at its setup's.
func explains(s api.Schedule, d testplant.Document, row api.ScheduledJob) bool {
	start, id := whole(row.Start), optional.Value(row.WaitedFor.ID)
	starts := []int{start}
	if row.SetupPeriod != nil {
		starts = append(starts, whole(row.SetupPeriod.From))
	}
	endsThere := func(period api.Interval) bool { return slices.Contains(starts, whole(period.To)) }
	rowOf := func(id string) api.ScheduledJob {
		return s.Jobs[slices.IndexFunc(s.Jobs, func(j api.ScheduledJob) bool { return j.ID == id })]
	}
	switch row.WaitedFor.Kind {
	case "now":
		return start == d.Now
	case "release":
		return start == whole(*row.Release)
	case "predecessor":
		job := d.Jobs[slices.IndexFunc(d.Jobs, func(j testplant.Job) bool { return j.ID == *row.Job })]
		return start == whole(rowOf(id).End)+job.Operations[0].Wait
	case "machine":
		return row.SetupPeriod != nil && whole(row.SetupPeriod.To) == start || whole(rowOf(*row.Previous).End) == start
	case "closed":
		return slices.ContainsFunc(s.Machines, func(m api.ScheduledMachine) bool {
			return m.ID == id && slices.ContainsFunc(m.Closed, endsThere)
		})
	}
	r := s.Resources[slices.IndexFunc(s.Resources, func(r api.ScheduledResource) bool { return r.ID == id })]
	awayInSetup := func(away api.Interval) bool { return whole(away.From) < start && whole(away.To) >= slices.Min(starts) }
	return slices.Contains(*row.Resources, id) && (slices.ContainsFunc(r.Closed, awayInSetup) ||
		slices.ContainsFunc(r.Duties, func(duty api.Duty) bool {
			return duty.ID != row.ID && whole(duty.Period.To) <= start &&
				(endsThere(duty.Period) || row.SetupPeriod != nil && whole(row.Waiting) > 0)
		}))
}

func TestEveryRowWaitedForWhatItSays(t *testing.T) {
	testkit.SkipIfShort(t)
	kinds := map[string]bool{}
	for seed := range uint64(80) {
		today, _ := underWay(seed)
		today.Now = int(seed % 3 * 10)
		s := solvedSchedule(t, today.Read(t))
		for _, row := range s.Jobs {
			kinds[row.WaitedFor.Kind] = true
			if !explains(s, today, row) {
				t.Errorf("with seed %d, %s at %s did not wait for %s", seed, row.ID, row.Start, row.WaitedFor.Kind)
			}
			testkit.Equal(t, "whether "+row.ID+" has why_late", row.WhyLate != nil, row.Tardiness != "0")
		}
		for _, load := range s.Load {
			if whole(load.Idle) < 0 {
				t.Errorf("with seed %d, %s is idle for %s", seed, load.ID, load.Idle)
			}
		}
	}
	testkit.Equal(t, "the number of kinds", len(kinds), 6)
}
