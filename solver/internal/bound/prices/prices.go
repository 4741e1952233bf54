// Package prices bounds the tardiness of any shop by Lagrangian relaxation, as Hoitomt, Luh and Pattipati do.
//
// Machines may be used twice at once, at a price for each cell of time. Each chain of jobs then takes its cheapest
// way through the shop alone, which is a shortest path. Their sum, less the price of all time, is a bound, and
// subgradient steps raise it. Times are rounded down to cells, and setups and resources are left out.
package prices

import (
	"math"
	"slices"
	"time"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/shop/list"
	"github.com/parptm/parptm/solver/internal/timing"
)

// Supports every shop, since leaving a rule out makes no plan dearer.
const Supports = model.ShopFeatures

// Ascent is the search for good prices.
type Ascent struct {
	layout *list.Layout
	heads  []int64
	chains [][]int32
	// There are so many cells of so many ticks. All later time is free.
	cells int
	grid  int64
	// These are by machine and cell. sums has the prices before each cell, and use the jobs that want it.
	prices, sums, use, direction [][]float64
	// ways has a row for each job of the longest chain.
	ways    [][]way
	cursors []model.Cursor
	work    time.Duration

	stride, best float64
	idle         int
}

// way is the cheapest for a job and the rest of its chain, from some cell on.
type way struct {
	cost                    float64
	machine, from, to, next int32
}

// New takes each job's earliest start, and a moment by which a good plan's last late job ends. It returns nil where
// cells would have to be too long to say anything.
func New(l *list.Layout, heads []int64, horizon int64) *Ascent {
	a := &Ascent{layout: l, heads: heads, chains: chainsOf(l), cursors: l.Plant.Cursors(), stride: FirstStride}
	options, longest := 0, 0
	for _, chain := range a.chains {
		longest = max(longest, len(chain))
		for _, job := range chain {
			options += len(l.Jobs[job].Machines)
		}
	}
	if options == 0 {
		return nil
	}
	a.grid = gridOf(l, max(int64(l.MeanDuration/CellsPerJob), horizon/int64(max(MostWays/options, 1))+1))
	a.cells = int(horizon/a.grid) + 1
	if float64(a.grid) > max(l.MeanDuration/FewestCellsPerJob, 1) {
		return nil
	}

	for _, table := range []*[][]float64{&a.prices, &a.sums, &a.use, &a.direction} {
		for range l.Plant.Machines {
			*table = append(*table, make([]float64, a.cells+1))
		}
	}
	for range longest {
		a.ways = append(a.ways, make([]way, a.cells+1))
	}
	a.work = time.Duration(options*a.cells) * wayWork
	return a
}

// gridOf prefers a multiple of what divides all durations, which loses least by rounding.
func gridOf(l *list.Layout, least int64) int64 {
	var divisor int64
	for j := range l.Jobs {
		divisor = model.GCD(divisor, l.Jobs[j].Shortest)
	}
	divisor = max(divisor, 1)
	return (least + divisor - 1) / divisor * divisor
}

// chainsOf keeps one predecessor and one successor of each job, and leaves out what can cost nothing.
func chainsOf(l *list.Layout) (chains [][]int32) {
	taken := make([]bool, len(l.Jobs))
	for _, first := range l.Order {
		var chain []int32
		for job := int32(first); !taken[job]; {
			chain, taken[job] = append(chain, job), true
			if at := slices.IndexFunc(l.Jobs[job].Next, func(next int32) bool { return !taken[next] }); at >= 0 {
				job = l.Jobs[job].Next[at]
			}
		}
		for len(chain) > 0 && l.Jobs[chain[len(chain)-1]].Weight == 0 {
			chain = chain[:len(chain)-1]
		}
		if len(chain) > 0 {
			chains = append(chains, chain)
		}
	}
	return chains
}

// Work is a guess at a step's time, the same on every machine.
func (a *Ascent) Work() time.Duration { return a.work }

// Done reports whether the steps have become too short to gain.
func (a *Ascent) Done() bool { return a.stride < LastStride }

// Step takes the tardiness of some plan, and returns the best bound so far.
func (a *Ascent) Step(t *pool.Thread, known int64) int64 {
	var paths, allTime float64
	for m, prices := range a.prices {
		for cell, price := range prices[:a.cells] {
			a.sums[m][cell+1] = a.sums[m][cell] + price
		}
		allTime += a.sums[m][a.cells]
		clear(a.use[m])
	}
	for _, chain := range a.chains {
		if !t.Proceed() {
			return a.bound()
		}
		paths += a.cheapest(chain)
	}

	// The margin is far above all rounding.
	value := paths - allTime - float64(1e-9*(paths+allTime))
	a.idle++
	if value > a.best {
		a.best, a.idle = value, 0
	} else if a.idle%Patience == 0 {
		a.stride *= Shrink
	}
	a.move(float64(known) - value)
	return a.bound()
}

func (a *Ascent) bound() int64 { return int64(math.Ceil(a.best)) }

// cheapest returns the cost of a chain's way, and adds it to the use.
func (a *Ascent) cheapest(chain []int32) float64 {
	for at, job := range slices.Backward(chain) {
		var rest []way
		if at+1 < len(chain) {
			rest = a.ways[at+1]
		}
		a.findWays(job, a.ways[at], rest)
	}

	var cell int32
	for at := range chain {
		own := a.ways[at][cell]
		for taken := own.from; taken < own.to; taken++ {
			a.use[own.machine][taken]++
		}
		cell = own.next
	}
	return a.ways[0][0].cost
}

func (a *Ascent) findWays(j int32, ways, rest []way) {
	job, first := &a.layout.Jobs[j], a.cellOf(a.heads[j])
	for cell := range ways {
		ways[cell].cost = math.Inf(1)
	}
	for _, m := range job.Machines {
		duration, sums, cursor := a.layout.Plant.Machines[m].Durations[j], a.sums[m], &a.cursors[m]
		for cell := first; int(cell) <= a.cells; cell++ {
			start := max(int64(cell)*a.grid, a.heads[j])
			end := start + duration
			if start < cursor.From || end >= cursor.To {
				_, end = timing.Span([]*model.Cursor{cursor}, start, duration, false)
			}

			own := way{machine: m, from: cell, to: a.cellOf(end)}
			own.cost = sums[own.to] - sums[cell] + float64(job.CostAt(end))
			if rest != nil {
				own.next = a.cellOf(end + job.Wait)
				own.cost += rest[own.next].cost
			}
			if own.cost < ways[cell].cost {
				ways[cell] = own
			}
		}
	}

	for cell := a.cells - 1; cell >= 0; cell-- {
		if ways[cell+1].cost < ways[cell].cost {
			ways[cell] = ways[cell+1]
		}
	}
}

func (a *Ascent) cellOf(moment int64) int32 { return int32(min(moment/a.grid, int64(a.cells))) }

// move raises the prices of the cells that are wanted twice, and lowers those that are not wanted.
func (a *Ascent) move(gap float64) {
	var norm float64
	for m, direction := range a.direction {
		for cell := range a.cells {
			direction[cell] += float64(Turn * (a.use[m][cell] - 1 - direction[cell]))
			if direction[cell] > 0 || a.prices[m][cell] > 0 {
				norm += float64(direction[cell] * direction[cell])
			}
		}
	}
	if norm == 0 {
		a.idle++
		return
	}

	step := a.stride * gap / norm
	for m, prices := range a.prices {
		for cell := range a.cells {
			prices[cell] = max(prices[cell]+float64(step*a.direction[m][cell]), 0)
		}
	}
}
