package schedule

import (
	"encoding/json"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/solver"
)

// Score prices a plan without writing its schedule.
func Score(p *problem.Problem, plan solver.Plan) api.Score {
	t := timed{Outline: &p.Outline, slots: p.Exact().Timetable(plan)}
	t.returns = p.Returns(t.slots)
	score := api.Score{
		Objective: p.Objective(t.cost()), Violations: t.violations(), Late: []string{}, Tardiness: []json.Number{},
	}
	for _, slot := range t.slots {
		if late := t.tardiness(slot); late > 0 {
			score.Late, score.Tardiness = append(score.Late, p.Jobs[slot.Job].ID), append(score.Tardiness, p.Time(late))
		}
	}
	return score
}

func (t timed) tardiness(slot solver.Slot) int64 {
	if due := t.Jobs[slot.Job].Due; due != nil {
		return max(slot.End-*due, 0)
	}
	return 0
}

func (t timed) totals() (setups, makespan int64) {
	for _, slot := range t.slots {
		setups, makespan = setups+slot.Setup, max(makespan, slot.End)
	}
	for _, r := range t.returns {
		setups, makespan = setups+r.Setup, max(makespan, r.End)
	}
	return setups, makespan
}

// cost is the objective in the solver's units.
func (t timed) cost() (cost int64) {
	for _, slot := range t.slots {
		cost += t.tardiness(slot) * t.Jobs[slot.Job].Weight
	}
	setups, makespan := t.totals()
	cost += t.useCost()
	return cost + optional.Value(t.Plant).SetupWeight*setups + optional.Value(t.Shop()).MakespanWeight*makespan
}
