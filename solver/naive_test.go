package solver

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// naiveCost shares no code with the solver.
func naiveCost(p *Problem, sequence []int) (cost int64) {
	var now int64
	for at, job := range sequence {
		switch {
		case at == 0 && p.InitialSetups != nil:
			now += p.InitialSetups[job]
		case at > 0 && p.Families != nil:
			now += p.Setups[p.Families[sequence[at-1]]][p.Families[job]]
		case at > 0 && p.Setups != nil:
			now += p.Setups[sequence[at-1]][job]
		}
		now += p.Jobs[job].ProcessingTime
		cost += p.Jobs[job].Weight * max(now-p.Jobs[job].DueDate, 0)
	}
	return cost
}

// bruteForce tries every order of sequence[fixed:].
func bruteForce(p *Problem, sequence []int, fixed int) int64 {
	if fixed >= len(sequence)-1 {
		return naiveCost(p, sequence)
	}
	best := int64(math.MaxInt64)
	for i := fixed; i < len(sequence); i++ {
		sequence[fixed], sequence[i] = sequence[i], sequence[fixed]
		best = min(best, bruteForce(p, sequence, fixed+1))
		sequence[fixed], sequence[i] = sequence[i], sequence[fixed]
	}
	return best
}

// awkward draws problems with zero weights and durations, identical jobs, overdue
// jobs, setups that break the triangle inequality, a junk diagonal, families, and
// values on both sides of 32 bits.
func awkward(rng *rand.Rand, jobs int) *Problem {
	scale := []int64{1, 3, 100, 100, 30_000, 1 << 36}[rng.IntN(6)]
	value := func(most int64) int64 { return rng.Int64N(most+1) * int64(min(rng.IntN(5), 1)) }
	p := &Problem{}
	for j := range jobs {
		job := Job{value(scale), rng.Int64N(scale*int64(jobs)+1) - scale, value(9)}
		if j > 0 && rng.IntN(6) == 0 {
			job = p.Jobs[j-1]
		}
		p.Jobs, p.InitialSetups = append(p.Jobs, job), append(p.InitialSetups, value(scale))
	}
	rows := jobs
	switch rng.IntN(6) {
	case 0:
		return &Problem{Jobs: p.Jobs}
	case 1:
		rows = 1 + rng.IntN(4)
		for range jobs {
			p.Families = append(p.Families, rng.IntN(rows))
		}
	}
	for from := range rows {
		p.Setups = append(p.Setups, make([]int64, rows))
		for to := range rows {
			p.Setups[from][to] = value(2 * scale)
		}
		if p.Families == nil {
			p.Setups[from][from] = []int64{-1, math.MaxInt64}[from%2]
		}
	}
	return p
}

// typical is like the benchmark's instances, and never costs nothing.
func typical(jobs int) *Problem {
	rng, p := seeded(jobs), &Problem{}
	for range jobs {
		p.Jobs = append(p.Jobs, Job{50 + rng.Int64N(101), rng.Int64N(int64(jobs) * 80), rng.Int64N(11)})
		row := make([]int64, jobs)
		for to := range row {
			row[to] = rng.Int64N(101)
		}
		p.Setups = append(p.Setups, row)
	}
	return p
}

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 1)) }

// mustSolve checks what every result promises.
func mustSolve(t testing.TB, p *Problem, options Options, search func(*run)) Result {
	t.Helper()
	result, err := solve(t.Context(), p, options, search)
	if err != nil {
		t.Fatal(err)
	}
	checkPlan(t, p, options, result)
	return result
}

func checkPlan(t testing.TB, p *Problem, options Options, result Result) {
	t.Helper()
	sorted := slices.Compact(slices.Sorted(slices.Values(result.Sequence)))
	if len(sorted) != len(p.Jobs) || len(result.Sequence) != len(p.Jobs) || !slices.Equal(result.Sequence[:len(options.Pinned)], options.Pinned) {
		t.Fatalf("%v is not an order of %d jobs that starts with %v", result.Sequence, len(p.Jobs), options.Pinned)
	}
	if want := naiveCost(p, result.Sequence); result.Cost != want {
		t.Fatalf("the cost is given as %d, but is %d", result.Cost, want)
	}
}

// onThread gives a test a thread of a run that never ends.
func onThread(t testing.TB, task func(*thread)) {
	newCrew(t.Context(), func(err error) { t.Errorf("%v", err) }, NewPool(1), 1).each(1, func(th *thread, _ int) { task(th) })
}
