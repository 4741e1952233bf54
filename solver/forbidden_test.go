package solver

import (
	"flag"
	"math"
	"slices"
	"testing"

	"github.com/parptm/parptm/solver/internal/testproblem"
)

// mostlyForbidden has 13 to 15 jobs on 3 machines, which is just too many to try in full.
func mostlyForbidden(seed int) *Problem {
	rng := testproblem.Seeded(seed)
	jobs := 13 + seed%3
	p := public(testproblem.Drawn(seed, jobs, testproblem.Matrix, testproblem.Tight))
	p.Plant = &Plant{Machines: make([]Machine, 3)}
	for job := range jobs {
		p.Jobs[job].DueDate /= 3
		row := make([]bool, jobs)
		for to := range row {
			row[to] = rng.IntN(100) < 75+seed%4*5
		}
		p.Plant.Forbidden = append(p.Plant.Forbidden, row)
	}
	return p
}

// fewestForbidden is exact. A plan is one path through all jobs, and each further machine takes one change out of it.
func fewestForbidden(p *Problem) int64 {
	jobs := len(p.Jobs)
	// least[set*jobs+last] is the fewest forbidden changes in a path through a set.
	least := slices.Repeat([]int8{math.MaxInt8 - 1}, jobs<<jobs)
	for job := range jobs {
		least[jobs<<job+job] = 0
	}
	for state, changes := range least {
		set, last := state/jobs, state%jobs
		for next := 0; next < jobs && set>>last&1 == 1; next++ {
			if set>>next&1 == 1 {
				continue
			}
			after, target := changes, &least[(set|1<<next)*jobs+next]
			if p.Plant.Forbidden[last][next] {
				after++
			}
			*target = min(*target, after)
		}
	}
	return max(int64(slices.Min(least[len(least)-jobs:]))-int64(len(p.Plant.Machines)-1), 0)
}

var forbiddenCases = flag.Int("forbidden-cases", 24, "the number of plants with most changes forbidden")

func TestNoForbiddenChangeIsKeptThatCanBeAvoided(t *testing.T) {
	for seed := range testproblem.Seeds(*forbiddenCases) {
		p := mostlyForbidden(seed)
		r, err := Solve(t.Context(), p, Options{Iterations: 30, Islands: 2, NoProof: true})
		if want := fewestForbidden(p); err != nil || r.ForbiddenChanges != want {
			t.Errorf("seed %d: the plan has %d forbidden changes, want %d (%v)", seed, r.ForbiddenChanges, want, err)
		}
	}
}
