// Package testproblem gives the solver's tests problems to solve, and naive answers to them.
package testproblem

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
)

// NaiveCost shares no code with the solver.
func NaiveCost(p *model.Problem, sequence []int) (cost int64) {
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

// BruteForce tries every order of sequence[fixed:].
func BruteForce(p *model.Problem, sequence []int, fixed int) int64 {
	if fixed >= len(sequence)-1 {
		return NaiveCost(p, sequence)
	}
	best := int64(math.MaxInt64)
	for i := fixed; i < len(sequence); i++ {
		sequence[fixed], sequence[i] = sequence[i], sequence[fixed]
		best = min(best, BruteForce(p, sequence, fixed+1))
		sequence[fixed], sequence[i] = sequence[i], sequence[fixed]
	}
	return best
}

// Awkward draws problems with zero weights and durations, identical jobs, overdue
// jobs, setups that break the triangle inequality, a junk diagonal, families, and
// values on both sides of 32 bits.
func Awkward(rng *rand.Rand, jobs int) *model.Problem {
	scale := []int64{1, 3, 100, 100, 30_000, 1 << 36}[rng.IntN(6)]
	value := func(most int64) int64 { return rng.Int64N(most+1) * int64(min(rng.IntN(5), 1)) }
	p := &model.Problem{}
	for j := range jobs {
		job := model.Job{ProcessingTime: value(scale), DueDate: rng.Int64N(scale*int64(jobs)+1) - scale, Weight: value(9)}
		if j > 0 && rng.IntN(6) == 0 {
			job = p.Jobs[j-1]
		}
		p.Jobs, p.InitialSetups = append(p.Jobs, job), append(p.InitialSetups, value(scale))
	}
	rows := jobs
	switch rng.IntN(6) {
	case 0:
		return &model.Problem{Jobs: p.Jobs}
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

// Typical is like the benchmark's instances, and never costs nothing.
func Typical(jobs int) *model.Problem {
	rng, p := Seeded(jobs), &model.Problem{}
	for range jobs {
		p.Jobs = append(
			p.Jobs,
			model.Job{ProcessingTime: 50 + rng.Int64N(101), DueDate: rng.Int64N(int64(jobs) * 80), Weight: rng.Int64N(11)},
		)
		row := make([]int64, jobs)
		for to := range row {
			row[to] = rng.Int64N(101)
		}
		p.Setups = append(p.Setups, row)
	}
	return p
}

// Seeded gives the same numbers in every test run.
func Seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 1)) }

// Effort is whole, unless the tests run with -short, as under the race detector.
func Effort(whole, short int) int {
	if testing.Short() {
		return short
	}
	return whole
}

// Seeds is the number of cases to draw.
func Seeds(all int) int { return Effort(all, all/8) }

// OnThread gives a test a thread of a run that never ends.
func OnThread(t testing.TB, task func(*pool.Thread)) {
	pool.NewGroup(t.Context(), func(err error) { t.Errorf("%v", err) }, pool.New(1), 1).
		Each(1, func(th *pool.Thread, _ int) { task(th) })
}

// BothKernels times a task on the portable kernels, and on the vector ones if the switch allows them.
func BothKernels(b *testing.B, vector *bool, task func(*pool.Thread)) {
	available := *vector
	defer func() { *vector = available }()
	for _, name := range []string{"portable", "vector"} {
		*vector = available && name == "vector"
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				OnThread(b, task)
			}
		})
	}
}
