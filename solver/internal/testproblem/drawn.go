package testproblem

import (
	"math"
	"math/rand/v2"

	"github.com/parptm/parptm/solver/internal/model"
)

// Setups is a kind of changeover.
type Setups string

// A Map has stops with service times, and the distances between them.
const (
	NoSetups Setups = "none"
	Families Setups = "families"
	Matrix   Setups = "matrix"
	Map      Setups = "map"
)

// DueDates is a range of due dates, as parts of the length of a good plan.
type DueDates struct {
	Name     string
	from, to float64
}

// Few jobs are late with Loose due dates, and most with Tight ones.
var (
	Loose = DueDates{"loose", 0.45, 0.9}
	Tight = DueDates{"tight", 0.1, 0.5}
)

// Drawn is a problem of one kind, at any size.
func Drawn(seed, jobs int, setups Setups, due DueDates) *model.Problem {
	rng, p := Seeded(seed), &model.Problem{}
	shortest, longest, leg := int64(20), int64(180), 0.0
	switch setups {
	case Families:
		p.Setups = drawMatrix(rng, 12, 200)
		for range jobs {
			p.Families = append(p.Families, rng.IntN(len(p.Setups)))
		}
	case Matrix:
		p.Setups = drawMatrix(rng, jobs, 100)
	case Map:
		shortest, longest, leg = 5, 25, 60
		p.Setups, p.InitialSetups = drawMap(rng, jobs, leg)
	}

	length := float64(jobs) * (float64(shortest+longest)/2 + leg)
	for range jobs {
		at := due.from + (due.to-due.from)*rng.Float64()
		p.Jobs = append(
			p.Jobs,
			model.Job{
				ProcessingTime: shortest + rng.Int64N(longest-shortest+1),
				DueDate:        int64(at * length),
				Weight:         1 + rng.Int64N(9),
			},
		)
	}
	return p
}

func drawMatrix(rng *rand.Rand, size int, longest int64) (matrix [][]int64) {
	for from := range size {
		row := make([]int64, size)
		for to := range row {
			row[to] = 1 + rng.Int64N(longest)
		}
		row[from] = 0
		matrix = append(matrix, row)
	}
	return matrix
}

// drawMap spreads stops over a square so that the shortest tour has about the given mean leg.
func drawMap(rng *rand.Rand, stops int, leg float64) (distances [][]int64, fromDepot []int64) {
	const tourPerSide = 0.75
	side := leg * math.Sqrt(float64(stops)) / tourPerSide
	var xs, ys []float64
	for range stops {
		xs, ys = append(xs, side*rng.Float64()), append(ys, side*rng.Float64())
	}
	from := func(x, y float64) []int64 {
		row := make([]int64, stops)
		for to := range row {
			row[to] = int64(math.Hypot(xs[to]-x, ys[to]-y))
		}
		return row
	}
	for stop := range stops {
		distances = append(distances, from(xs[stop], ys[stop]))
	}
	return distances, from(side/2, side/2)
}
