package report

import (
	"encoding/json"
	"math/big"
	"strings"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/problem"
)

// forPeople returns the schedule with its times in the unit that the planner's
// file uses, to three decimals. Costs stay as they are.
func forPeople(s api.Schedule) api.Schedule {
	if s.ShownUnit == nil {
		return s
	}
	factor := big.NewRat(int64(problem.Unit(s.TimeUnit).Duration()), int64(problem.Unit(*s.ShownUnit).Duration()))
	convert := func(times ...*json.Number) {
		for _, time := range times {
			if time != nil {
				value := problem.Rat(*time)
				*time = json.Number(strings.TrimSuffix(strings.TrimRight(value.Mul(value, factor).FloatString(3), "0"), "."))
			}
		}
	}
	shown := s
	shown.TimeUnit, shown.ShownUnit, shown.Jobs = *s.ShownUnit, nil, nil
	convert(&shown.Totals.SetupTime, &shown.Totals.Makespan)
	for _, job := range s.Jobs {
		job.Due, job.Release, job.SetupPeriod = cloned(job.Due), cloned(job.Release), cloned(job.SetupPeriod)
		convert(&job.Setup, &job.Start, &job.End, job.Due, job.Release, &job.Tardiness, &job.Waiting)
		if job.SetupPeriod != nil {
			convert(&job.SetupPeriod.From, &job.SetupPeriod.To)
		}
		shown.Jobs = append(shown.Jobs, job)
	}
	return shown
}

func cloned[T any](value *T) *T {
	if value == nil {
		return nil
	}
	return new(*value)
}
