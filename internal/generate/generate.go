// Package generate draws instances in the manner of the wtsds benchmark, and writes them.
package generate

import (
	"math"
	"math/rand/v2"

	"github.com/parptm/parptm/solver"
)

// Recipe describes a kind of instance.
type Recipe struct {
	// Jobs is their number. With Families above 0, setups go by family.
	Jobs, Families int
	// Tightness, Range and Severity are τ, R and η, each from 0 to 1.
	Tightness, Range, Severity float64
	Seed                       uint64
}

// Draw gives the same instance for the same recipe.
func (r Recipe) Draw() *solver.Problem {
	rng := rand.New(rand.NewPCG(r.Seed, 0))
	horizon := float64(float64(r.Jobs) * r.step())
	p := &solver.Problem{Jobs: make([]solver.Job, r.Jobs)}
	for j := range p.Jobs {
		due := r.drawDueDate(rng, horizon)
		p.Jobs[j] = solver.Job{ProcessingTime: between(rng, 50, 150), Weight: between(rng, 0, 10), DueDate: due}
		if r.Families > 0 {
			p.Families = append(p.Families, rng.IntN(r.Families))
		} else {
			p.InitialSetups = append(p.InitialSetups, between(rng, 0, 200*r.Severity))
		}
	}
	rows := r.Jobs
	if r.Families > 0 {
		rows = r.Families
	}
	for from := range rows {
		row := make([]int64, rows)
		for to := range row {
			row[to] = between(rng, 0, 200*r.Severity)
		}
		row[from] = 0
		p.Setups = append(p.Setups, row)
	}
	return p
}

// step is the mean time from one job's end to the next one's. Here and below, the conversions forbid fused
// multiply-adds, which round differently by CPU.
func (r Recipe) step() float64 { return 100 + float64(30*r.Severity) }

func between(rng *rand.Rand, low, high float64) int64 {
	return int64(math.Round(low)) + rng.Int64N(int64(math.Round(high)-math.Round(low))+1)
}

func (r Recipe) drawDueDate(rng *rand.Rand, horizon float64) int64 {
	middle := float64((1 - r.Tightness) * horizon)
	due := between(rng, middle, middle+float64(r.Range*(horizon-middle)))
	if rng.Float64() < r.Tightness {
		due = between(rng, (1-r.Range)*middle, middle)
	}
	return due
}
