// Package schedule puts a plan in the API's terms.
package schedule

import (
	"math/big"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/problem"
)

// Of times a plan, in the user's ids, units and dates.
func Of(o *problem.Outline, plan problem.Plan) (api.Schedule, error) {
	sequence, err := o.Indexes("sequence", plan.IDs, true)
	if err != nil {
		return api.Schedule{}, err
	}
	date := o.Dates()
	schedule := api.Schedule{Name: o.Name, TimeUnit: string(o.Unit), StartAt: date(0)}
	var now, setups, cost int64
	var previous *string
	for at, index := range sequence {
		job, setup := o.Jobs[index], plan.Setups[at]
		start := now + setup
		now, setups = start+job.Processing, setups+setup
		row := api.ScheduledJob{
			Position: at + 1, ID: job.ID, Previous: previous, Weight: problem.Decimal(big.NewRat(job.Weight, o.WeightScale)),
			Setup: o.Time(setup), Start: o.Time(start), End: o.Time(now), StartAt: date(start), EndAt: date(now),
			Tardiness: "0", Cost: "0",
		}
		if job.Family != "" {
			row.Family = &job.Family
		}
		if job.Due != nil {
			row.Due, row.DueAt = new(o.Time(*job.Due)), date(*job.Due)
		}
		if job.Due != nil && now > *job.Due {
			late := now - *job.Due
			row.Tardiness, row.Cost = o.Time(late), o.Objective(late*job.Weight)
			cost += late * job.Weight
			schedule.Totals.TardyJobs++
		}
		schedule.Jobs, previous = append(schedule.Jobs, row), &job.ID
	}
	schedule.Objective, schedule.Totals.SetupTime, schedule.Totals.Makespan = o.Objective(cost), o.Time(setups), o.Time(now)
	return schedule, nil
}
