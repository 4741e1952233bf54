package lagrange

import (
	"math"

	"github.com/parptm/parptm/solver/internal/engine/pool"
)

// evaluation is the relaxation solved at one set of prices.
type evaluation struct {
	*relaxation
	prices []int32
	tables []*table
	filled []bool
	// paths is the value of each machine's path, and value their sum with all prices: a lower bound.
	paths []int64
	value int64
	// slope is what a higher price would gain.
	slope []float64
}

func newEvaluation(r *relaxation) *evaluation {
	n := len(r.jobs)
	return &evaluation{
		relaxation: r, prices: make([]int32, n), slope: make([]float64, n),
		tables: make([]*table, len(r.graphs)), filled: make([]bool, len(r.graphs)), paths: make([]int64, len(r.starts)),
	}
}

// evaluate fills all tables of the evaluations at once, each at its point.
func evaluate(group *pool.Group, evaluations []*evaluation, points ...[]float64) {
	graphs := len(evaluations[0].graphs)
	for i, point := range points {
		e := evaluations[i]
		clear(e.filled)
		for j, price := range point {
			e.prices[j] = int32(min(max(math.Round(price), -topPrice), float64(e.highest[j])))
		}
	}
	group.Each(len(points)*graphs, func(t *pool.Thread, task int) {
		e, g := evaluations[task/graphs], task%graphs
		if e.tables[g] == nil {
			e.tables[g] = newTable(e.graphs[g])
		}
		e.filled[g] = e.tables[g].fill(t, e.prices)
	})
}

// read finds the value and the slope at a point, and reports whether every table was filled.
func (e *evaluation) read(point []float64) bool {
	visits := make([]int, len(e.jobs))
	e.value = 0
	for m := range e.starts {
		own := &e.starts[m]
		if !e.filled[own.graph] {
			return false
		}
		e.paths[m] = int64(e.tables[own.graph].trace(own, visits))
		e.value += e.paths[m]
	}
	for j, price := range e.prices {
		e.value += int64(price)
		e.slope[j] = float64(1 - visits[j])
		// A price that has passed its cap is drawn back.
		if point[j] > float64(e.highest[j]) {
			e.slope[j] = min(e.slope[j], -0.25)
		}
	}
	return true
}

func (r *relaxation) passWork() (work Work) {
	for _, g := range r.graphs {
		work += g.work
	}
	return work
}
