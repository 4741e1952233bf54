package problem

import (
	"encoding/json"
	"math/big"
	"time"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/solver"
)

// Plan is a sequence with the setups that it pays, from which a schedule follows
// without the matrix.
type Plan struct {
	IDs    []string
	Setups []int64
}

// Plan names the jobs of a solver's sequence.
func (p *Problem) Plan(sequence []int) Plan {
	plan, exact, previous := Plan{}, p.Exact(), solver.Start
	for _, job := range sequence {
		plan.IDs, plan.Setups = append(plan.IDs, p.Jobs[job].ID), append(plan.Setups, exact.Setup(previous, job))
		previous = job
	}
	return plan
}

// Schedule times a plan, in the user's ids, units and dates.
func (o *Outline) Schedule(plan Plan) (api.Schedule, error) {
	sequence, err := o.Indexes("sequence", plan.IDs, true)
	if err != nil {
		return api.Schedule{}, err
	}
	date := o.calendar()
	schedule := api.Schedule{Name: o.Name, TimeUnit: string(o.Unit), StartAt: date(0)}
	var now, setups, cost int64
	var previous *string
	for at, index := range sequence {
		job, setup := o.Jobs[index], plan.Setups[at]
		start := now + setup
		now, setups = start+job.Processing, setups+setup
		row := api.ScheduledJob{
			Position: at + 1, ID: job.ID, Previous: previous, Weight: Decimal(big.NewRat(job.Weight, o.WeightScale)),
			Setup: o.time(setup), Start: o.time(start), End: o.time(now), StartAt: date(start), EndAt: date(now),
			Tardiness: "0", Cost: "0",
		}
		if job.Family != "" {
			row.Family = &job.Family
		}
		if job.Due != nil {
			row.Due, row.DueAt = new(o.time(*job.Due)), date(*job.Due)
		}
		if now > job.dueOrNever() {
			late := now - *job.Due
			row.Tardiness, row.Cost = o.time(late), o.Objective(late*job.Weight)
			cost += late * job.Weight
			schedule.Totals.TardyJobs++
		}
		schedule.Jobs, previous = append(schedule.Jobs, row), &job.ID
	}
	schedule.Objective, schedule.Totals.SetupTime, schedule.Totals.Makespan = o.Objective(cost), o.time(setups), o.time(now)
	return schedule, nil
}

func (o *Outline) time(ticks int64) json.Number { return Decimal(big.NewRat(ticks, o.TimeScale)) }

// calendar returns a function that dates a tick to the millisecond. It gives nil
// without a start, or outside the years that a date can be written in.
func (o *Outline) calendar() func(ticks int64) *string {
	if o.Start == nil {
		return func(int64) *string { return nil }
	}
	layout, zone := "2006-01-02T15:04:05.999", o.Start.At.Location()
	if _, offset := o.Start.At.Zone(); o.Start.Zoned {
		// JSON reads an offset that matches the host's as the host's zone, with its summer time.
		layout, zone = layout+"Z07:00", time.FixedZone("", offset)
	}
	if named, err := time.LoadLocation(o.Start.Zone); o.Start.Zone != "" && err == nil {
		zone = named
	}
	unit := big.NewInt(o.Unit.Duration().Milliseconds())
	return func(ticks int64) *string {
		millis := new(big.Int).Mul(big.NewInt(ticks), unit)
		if millis.Div(millis, big.NewInt(o.TimeScale)); millis.BitLen() > 50 {
			return nil
		}
		at := time.UnixMilli(o.Start.At.UnixMilli() + millis.Int64()).In(zone)
		if at.Year() < 1 || at.Year() > 9999 {
			return nil
		}
		return new(at.Format(layout))
	}
}
