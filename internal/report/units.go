package report

import (
	"encoding/json"
	"math/big"
	"slices"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/problem"
)

// forPeople returns the schedule with its times in the unit that the planner's file uses, to three decimals. A route
// has whole minutes. Costs stay as they are.
func forPeople(s api.Schedule) api.Schedule {
	unit, places := optional.Value(s.ShownUnit), 3
	if isTravel(s) {
		unit, places = string(problem.Minutes), 0
	}
	if unit == "" {
		return s
	}
	factor := big.NewRat(int64(problem.Unit(s.TimeUnit).Duration()), int64(problem.Unit(unit).Duration()))
	convert := func(times ...*json.Number) {
		for _, time := range times {
			if time != nil {
				value := problem.Rat(*time)
				*time = problem.Decimal(problem.Rat(json.Number(value.Mul(value, factor).FloatString(places))))
			}
		}
	}

	shown := s
	shown.TimeUnit, shown.ShownUnit, shown.Jobs, shown.Machines = unit, nil, nil, slices.Clone(s.Machines)
	convert(&shown.Totals.SetupTime, &shown.Totals.Makespan)
	for _, job := range s.Jobs {
		job.Due, job.Release, job.SetupPeriod = cloned(job.Due), cloned(job.Release), cloned(job.SetupPeriod)
		job.Arrival, job.LatestArrival = cloned(job.Arrival), cloned(job.LatestArrival)
		convert(&job.Setup, &job.Start, &job.End, job.Due, job.Release, &job.Tardiness, &job.Waiting)
		convert(job.Arrival, job.LatestArrival)
		if job.SetupPeriod != nil {
			convert(&job.SetupPeriod.From, &job.SetupPeriod.To)
		}
		shown.Jobs = append(shown.Jobs, job)
	}
	for m, machine := range s.Machines {
		if trip := cloned(machine.Trip); trip != nil {
			trip.FinalSetup, trip.AvailableUntil = cloned(trip.FinalSetup), cloned(trip.AvailableUntil)
			convert(&trip.Driving, trip.FinalSetup, trip.AvailableUntil, &trip.Period.From, &trip.Period.To)
			shown.Machines[m].Trip = trip
		}
	}
	return shown
}

func cloned[T any](value *T) *T {
	if value == nil {
		return nil
	}
	return new(*value)
}
