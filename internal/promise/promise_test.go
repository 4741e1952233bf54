package promise

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/parptm/parptm/internal/intake"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/testkit"
	"github.com/parptm/parptm/internal/testplant"
	"github.com/parptm/parptm/solver"
)

func draw(t *testing.T, seed uint64, jobs, operations int) (*problem.Problem, solver.Plan) {
	doc := testplant.Draw(seed, jobs, operations)
	last := &doc.Jobs[len(doc.Jobs)-1]
	if last.Operations != nil {
		last.Step, last.Operations = last.Operations[0], nil
		last.ID = "new"
	}
	p := doc.Read(t)
	exact, added := p.Exact(), len(p.Jobs)-1

	// The plan is made without the job, so that its resources suit its setups.
	doc.Jobs = doc.Jobs[:len(doc.Jobs)-1]
	plan := doc.Read(t).Exact().Dispatch(rand.New(rand.NewPCG(seed, 1)).Perm(added))
	testkit.Check(t, exact.CheckPlan(plan))
	return p, plan
}

// harmlessEnd is the last job's end, or never if the plan is unsound or makes another job more tardy.
func harmlessEnd(p *problem.Problem, was map[int]solver.Slot, plan solver.Plan) (end int64) {
	exact := p.Exact()
	if exact.CheckPlan(plan) != nil {
		return never
	}
	holds := exact.Holds(plan)
	for _, slot := range exact.Timetable(plan) {
		for _, need := range p.NeedsOn(slot.Machine, slot.Job) {
			serves := func(h solver.Hold) bool { return h.Job == slot.Job && p.Serves(h.Resource, need) }
			if (need.Work || slot.Setup > 0) && !slices.ContainsFunc(holds, serves) {
				return never
			}
		}
		if due := p.Jobs[slot.Job].Due; slot.Job == len(p.Jobs)-1 {
			end = slot.End
		} else if due != nil && slot.End > max(*due, was[slot.Job].End) {
			return never
		}
	}
	return end
}

// everyPlace knows no bounds. It gives the job, and the one after it, every unit and position, or none.
func everyPlace(p *problem.Problem, plan solver.Plan) (best int64) {
	exact, job, machines := p.Exact(), len(p.Jobs)-1, len(p.Machines())
	was := map[int]solver.Slot{}
	for _, slot := range exact.Timetable(plan) {
		was[slot.Job] = slot
	}
	best = never
	var staff func(tried solver.Plan, lane, next int)
	staff = func(tried solver.Plan, lane, next int) {
		if lane == len(tried) {
			best = min(best, harmlessEnd(p, was, tried))
			return
		}
		ways := [][]int{tried[lane]}
		if next >= 0 && p.Resources()[lane-machines].ID == testplant.Setter {
			if at := slices.Index(tried[lane], next); at >= 0 {
				ways = append(ways, slices.Delete(slices.Clone(tried[lane]), at, at+1))
			} else {
				ways = append(ways, insertions(tried[lane], next)...)
			}
		}
		for _, way := range ways {
			for _, sequence := range append(insertions(way, job), way) {
				own := slices.Clone(tried)
				own[lane] = sequence
				staff(own, lane+1, next)
			}
		}
	}
	for m := range machines {
		for at, sequence := range insertions(plan[m], job) {
			if tried := slices.Clone(plan); p.CanRun(m, job) {
				tried[m] = sequence
				staff(tried, machines, append(slices.Clone(plan[m]), -1)[at])
			}
		}
	}
	return best
}

func insertions(sequence []int, job int) (all [][]int) {
	for at := range len(sequence) + 1 {
		all = append(all, slices.Insert(slices.Clone(sequence), at, job))
	}
	return all
}

func TestPromiseEqualsTryingEveryPlace(t *testing.T) {
	testkit.SkipIfShort(t)
	slotted := 0
	for seed := range uint64(150) {
		p, plan := draw(t, seed, 5, 1+int(seed%2))
		answer, want := For(p, plan, nil), everyPlace(p, plan)
		testkit.Equal(t, fmt.Sprint("the end with seed ", seed), *answer.End, p.Time(want))
		testkit.Equal(t, "exact", answer.Exact, true)
		if slices.ContainsFunc(p.Exact().Timetable(plan), func(s solver.Slot) bool { return s.Start >= want }) {
			slotted++
		}
	}
	if slotted < 30 {
		t.Errorf("only %d jobs went before another", slotted)
	}
}

func TestRushNamesWhomItDelays(t *testing.T) {
	p, err := intake.Read([]intake.File{{Data: []byte(`{"jobs": [{"id": "A", "processing_time": 10, "due_date": 10},
		{"id": "B", "processing_time": 10, "due_date": 25}, {"id": "C", "processing_time": 10, "due_date": 90},
		{"id": "new", "processing_time": 5}]}`)}}, intake.Params{}, intake.DefaultLimits)
	testkit.Check(t, err)
	answer := For(p, solver.Plan{{0, 1, 2}}, nil)
	testkit.Equal(t, "the ends and delays", fmt.Sprint(*answer.End, " ", answer.Rush.End, answer.Rush.Delays), "15 5[A]")
	answer = For(p, solver.Plan{{0, 1, 2}}, solver.Plan{{0, 1}})
	testkit.Equal(t, "those behind pins", fmt.Sprint(*answer.End, " ", answer.Rush.End, answer.Rush.Delays), "25 25[]")
}
