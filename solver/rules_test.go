package solver

import (
	"context"
	"slices"
	"testing"

	"github.com/parptm/parptm/solver/internal/testproblem"
)

func TestOneRuleDoesNotCostTheSpecialistsPlan(t *testing.T) {
	const jobs = 40
	bare := public(testproblem.Drawn(1, jobs, testproblem.Matrix, testproblem.Loose))
	options := Options{Iterations: testproblem.Effort(40, 12), Islands: 2, NoProof: true}
	known := mustSolve(t, bare, options, portfolio())

	forbidden, rules := make([][]bool, jobs), make([]JobRules, jobs)
	forbidden[known.Sequence[jobs/2]] = make([]bool, jobs)
	forbidden[known.Sequence[jobs/2]][known.Sequence[0]] = true
	rules[known.Sequence[jobs-1]].ReleaseDate = 500
	for name, plant := range map[string]Plant{
		"a closure":          {Machines: []Machine{{Closed: []Period{{900, 920}}}}},
		"a forbidden change": {Forbidden: forbidden},
		"a release date":     {Rules: rules},
	} {
		p := *bare
		p.Plant = &plant
		r, err := Solve(t.Context(), &p, options)
		if err != nil || r.Cost > p.Cost(known.Sequence) || !slices.Contains(r.Method, "memetic") {
			t.Errorf("with %s, %v give %d, and the bare plan costs %d (%v)", name, r.Method, r.Cost, p.Cost(known.Sequence), err)
		}
	}
}

func TestAStoppedRunIsNotBehindOnePassToQuickMachines(t *testing.T) {
	const jobs, machines = 600, 20
	rng, p := testproblem.Seeded(1), &Problem{Plant: &Plant{Machines: make([]Machine, machines)}}
	loads := make([]int64, machines)
	var onePass int64
	for due := range int64(jobs) {
		best := 0
		for m := range loads {
			times := &p.Plant.Machines[m].ProcessingTimes
			*times = append(*times, 10+rng.Int64N(91))
			if loads[m]+20*(*times)[due] < loads[best]+20*p.Plant.Machines[best].ProcessingTimes[due] {
				best = m
			}
		}
		p.Jobs = append(p.Jobs, Job{DueDate: due / 2, Weight: 1})
		loads[best] += p.Plant.Machines[best].ProcessingTimes[due]
		onePass += max(loads[best]-due/2, 0)
	}

	stopped, stop := context.WithCancel(t.Context())
	stop()
	if r, err := Solve(stopped, p, Options{}); err != nil || r.Cost > onePass {
		t.Errorf("the cost is %d, and one pass gives %d (%v)", r.Cost, onePass, err)
	}
}
