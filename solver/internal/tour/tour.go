// Package tour holds the moves on a route: one machine whose setups are about
// the same in both directions, so that a stretch can be turned round.
package tour

import (
	"cmp"
	"slices"

	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/pool"
	"github.com/parptm/parptm/solver/internal/tuning"
)

// Map is a problem with each job's nearest others. Threads share it.
type Map struct {
	*model.Problem
	pinned  int
	nearest [][]int
}

// NewMap needs setups by job, and returns nil if the run ends meanwhile.
func NewMap(t *pool.Thread, problem *model.Problem, pinned int) *Map {
	m := &Map{Problem: problem, pinned: pinned}
	for job, setups := range problem.Setups {
		if !t.Proceed() {
			return nil
		}
		var nearest []int
		for other, setup := range setups {
			if other == job || len(nearest) == tuning.RouteNeighbours && setup >= setups[nearest[len(nearest)-1]] {
				continue
			}
			at, _ := slices.BinarySearchFunc(nearest, setup, func(near int, setup int64) int { return cmp.Compare(setups[near], setup) })
			nearest = slices.Insert(nearest, at, other)[:min(len(nearest)+1, tuning.RouteNeighbours)]
		}
		m.nearest = append(m.nearest, nearest)
	}
	return m
}

// stop is a job in the tour, with sums up to and including it over the jobs that are late.
type stop struct {
	job int
	// back runs like end, but with each setup taken against the direction of travel.
	end, back                     int64
	cost                          int64
	weight, weightEnd, weightBack int64
}

// Tour is one plan under change. Stop 0 is the start. It belongs to one thread at a time.
type Tour struct {
	*Map
	stops    []stop
	position []int
	queue    []int
	queued   []bool
	scratch  []int
}

// New has no plan until Load.
func New(m *Map) *Tour {
	n := len(m.Jobs)
	t := &Tour{Map: m, stops: make([]stop, n+1), position: make([]int, n), queued: make([]bool, n)}
	t.stops[0].job = model.Start
	return t
}

// Load times only what differs from the plan before.
func (t *Tour) Load(sequence []int) {
	same := 0
	for same < len(sequence) && t.stops[same+1].job == sequence[same] && t.position[sequence[same]] == same+1 {
		same++
	}
	t.write(same, sequence[same:])
}

// write puts jobs after a stop, to the end of the tour.
func (t *Tour) write(keep int, jobs []int) {
	before := t.stops[keep]
	for i, job := range jobs {
		own, next := &t.Jobs[job], before
		next.job = job
		next.end += t.travel(before.job, job) + own.ProcessingTime
		if before.job != model.Start {
			next.back += t.Setups[job][before.job] + t.Jobs[before.job].ProcessingTime
		}
		if next.end > own.DueDate {
			next.cost += own.Weight * (next.end - own.DueDate)
			next.weight += own.Weight
			next.weightEnd += own.Weight * next.end
			next.weightBack += own.Weight * next.back
		}
		t.stops[keep+1+i], t.position[job], before = next, keep+1+i, next
	}
}

func (t *Tour) travel(from, to int) int64 {
	if from == model.Start {
		return t.Setup(from, to)
	}
	return t.Setups[from][to]
}

func (t *Tour) last() int { return len(t.stops) - 1 }

// Cost is the plan's.
func (t *Tour) Cost() int64 { return t.stops[t.last()].cost }

// Sequence reuses room.
func (t *Tour) Sequence(room []int) []int {
	room = room[:0]
	for i := range t.stops[1:] {
		room = append(room, t.stops[i+1].job)
	}
	return room
}

// TypicalLoss is what the mean leg would cost if it came once more in the middle of the tour.
func (t *Tour) TypicalLoss() float64 {
	last := &t.stops[t.last()]
	return float64(last.end) / float64(t.last()) * float64(last.weight+1) / 2
}
