package beam

import (
	"math"
	"time"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/meta/shor"
	"github.com/parptm/parptm/solver/internal/special/descent"
)

// Search raises the prices and sweeps in turn, with ever wider beams. It works in
// short steps, and belongs to one thread at a time.
type Search struct {
	*relaxation
	ascent     *shor.Ascent
	bestPrices []float64
	bestValue  float64
	// steps is the number that the ascent still makes before the next sweep.
	steps int
	sweep *sweep
	width int
}

// New takes its first prices from an order. Each variant has a grid of its own. It
// returns nil if the order takes no time, or the first plan would take more than the budget.
func New(t *pool.Thread, w *descent.Window, order []int32, variant int, budget time.Duration) *Search {
	g := newGrid(w, order, variant)
	if g == nil || firstWork(g.size, g.ticks) > budget {
		return nil
	}
	s := &Search{relaxation: newRelaxation(g), bestPrices: g.pricesOf(order), width: FirstBeam}
	s.steps = int(FirstBeamSteps * float64(g.size))
	s.bestValue = s.solve(t, s.bestPrices)
	var sum, norm float64
	for job, price := range s.bestPrices {
		sum += price
		norm += float64(s.slope[job] * s.slope[job])
	}
	s.ascent = shor.New(s.bestPrices, s.slope, sum/float64(g.size)*max(math.Sqrt(norm), 1)*BeamStride)
	return s
}

// pricesOf is what each job costs an order, in itself and by delaying the rest.
func (g *grid) pricesOf(order []int32) []float64 {
	starts := make([]float32, g.size)
	var now, setups float32
	previous := g.size
	for at, job := range order {
		setup := g.outOf[previous*g.stride+int(job)]
		starts[at], setups = now+setup, setups+setup
		now, previous = starts[at]+g.length[job], int(job)
	}
	prices := make([]float64, g.size)
	for at, job := range order {
		price, length := g.costAt(int(job), starts[at]), g.length[job]+setups/float32(g.size)
		for later := at + 1; later < g.size; later++ {
			price += g.costAt(int(order[later]), starts[later]) - g.costAt(int(order[later]), starts[later]-length)
		}
		prices[job] = float64(price)
	}
	return prices
}

// passWork is a guess at the duration of a step of the ascent that is the same on every machine.
func passWork(jobs, ticks int) time.Duration { return time.Duration(ticks * jobs * (jobs/14 + 11)) }

func firstWork(jobs, ticks int) time.Duration {
	return time.Duration(FirstBeamSteps*float64(jobs)) * passWork(jobs, ticks)
}

// LeastWork is that of the first plan for so many jobs, on the coarsest grid.
func LeastWork(jobs int) time.Duration { return firstWork(jobs, jobs) }

// Done reports whether the widest beam has been swept.
func (s *Search) Done() bool {
	return s.width > min(BeamPerJob*s.size, MostBeamCells/s.size)
}

// Step returns its work, and the orders of a sweep that it ends.
func (s *Search) Step(t *pool.Thread) (work time.Duration, orders [][]int32) {
	pass := passWork(s.size, s.ticks)
	switch {
	case s.steps > 0:
		s.ascend(t)
		return pass, nil
	case s.sweep == nil:
		s.solve(t, s.bestPrices)
		s.sweep = newSweep(s.relaxation, s.detours(t), s.width)
		return 6 * pass, nil
	}

	work = time.Duration(len(s.sweep.starts) * (3*s.stride + 150))
	s.sweep.deepen(t)
	if s.sweep.left() == 0 {
		orders = s.sweep.cheapest(BeamPlans)
		s.sweep, s.width = nil, 2*s.width
		s.steps = int(LaterBeamSteps * float64(s.size))
	}
	return work, orders
}

func (s *Search) ascend(t *pool.Thread) {
	prices := s.ascent.Ahead(1)[0]
	if value := s.solve(t, prices); value > s.bestValue && !math.IsInf(value, 1) {
		s.bestValue, s.bestPrices = value, prices
	}
	s.ascent.Advance(s.slope)
	s.steps--
}
