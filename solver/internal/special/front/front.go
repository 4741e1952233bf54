package front

import (
	"slices"
	"sort"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/special/descent"
)

// Solver belongs to one thread at a time.
type Solver struct {
	window *descent.Window
	matrix
	// jobs is the front in the window's numbers, and work its processing time.
	jobs []int32
	work int64
	// tail has the later jobs, with due dates that are set against the front's total setup.
	tail []tardy
	// enter has each job's dual from the last search, which is a good start for the next.
	enter []int32

	// ceiling is the cost to beat, and most the greatest total setup that can.
	ceiling int64
	most    int32
	found   []int32
	// lastScan ends the search.
	lastScan int
	spare    []*assignment
	arcs     []int32
	children []child
	visited  []bool
}

type tardy struct{ due, weight int64 }

// New takes a window that reaches the plan's end. It returns nil if the setups are too long for 32 bits.
func New(w *descent.Window) *Solver {
	if slices.Max(w.Setup) >= barred/int64(8*(w.Size+1)) {
		return nil
	}
	return &Solver{window: w, enter: make([]int32, w.Size), visited: make([]bool, w.Size+1)}
}

// Outcome is the result of a search.
type Outcome struct {
	// Permutation is the best that was found below the ceiling, or nil.
	Permutation []int32
	// Complete says that no other is better.
	Complete bool
	// Work counts the setups that were read.
	Work int
}

// Solve looks for an order of the first count jobs that brings the cost below a ceiling. It stops after about so much
// work.
func (s *Solver) Solve(t *pool.Thread, order []int32, count int, ceiling int64, work int) Outcome {
	s.load(order, count)
	s.scans, s.lastScan, s.found = 0, work/s.stride, nil
	s.lower(ceiling)
	root := s.blank()
	if s.assign(root) {
		s.branch(t, root)
	}
	s.spare = append(s.spare, root)
	// Loading the matrix costs about as much as scanning it eight times.
	outcome := Outcome{Complete: s.scans <= s.lastScan, Work: (s.scans + 8*s.size) * s.stride}
	if s.found != nil {
		outcome.Permutation = slices.Concat(s.found, order[count:])
	}
	return outcome
}

func (s *Solver) load(order []int32, count int) {
	w := s.window
	s.jobs, s.size, s.stride = order[:count], count+1, (count+lanes)/lanes*lanes
	for _, row := range []*[]int32{&s.distance, &s.via, &s.closed} {
		*row = slices.Grow((*row)[:0], s.stride)[:s.stride]
	}
	s.setups = slices.Grow(s.setups[:0], s.size*s.stride)[:s.size*s.stride]
	s.work = 0
	for from := range s.size {
		job := w.Size
		if from < count {
			job = int(order[from])
			s.work += w.Processing[job]
		}
		row, setups := s.row(int32(from)), w.Setup[job*(w.Size+1):]
		for to, job := range order[:s.size] {
			row[to] = int32(setups[job])
		}
		row[from] = barred
		for to := s.size; to < s.stride; to++ {
			row[to] = barred
		}
	}

	s.tail = s.tail[:0]
	end := s.work
	for at, job := range order[count:] {
		end += w.Processing[job]
		if at > 0 {
			end += w.Setup[int(order[count+at-1])*(w.Size+1)+int(job)]
		}
		s.tail = append(s.tail, tardy{w.Due[job] - end, w.Weight[job]})
	}
}

func (s *Solver) tailCost(setup int32) (cost int64) {
	for _, job := range s.tail {
		cost += job.weight * max(int64(setup)-job.due, 0)
	}
	return cost
}

func (s *Solver) lower(ceiling int64) {
	s.ceiling = ceiling
	s.most = int32(sort.Search(barred/8, func(setup int) bool { return s.tailCost(int32(setup)) >= ceiling })) - 1
}

func (s *Solver) blank() *assignment {
	a := new(assignment)
	if last := len(s.spare) - 1; last >= 0 {
		a, s.spare = s.spare[last], s.spare[:last]
	}
	a.resize(s.stride)
	return a
}

// assign solves the assignment problem, and reports whether it leaves room below the ceiling.
func (s *Solver) assign(a *assignment) bool {
	clear(a.cells)
	a.total = 0
	for at, job := range s.jobs {
		a.enter[at] = s.enter[job]
		a.total += a.enter[at]
	}
	for at := range s.stride {
		a.next[at], a.previous[at] = none, none
	}
	for job := range int32(s.size) {
		if !s.augment(a, job, barred/2) {
			return false
		}
	}
	// Only the duals' differences count. Setting the highest to 0 keeps them from drifting.
	highest := slices.Max(a.enter[:len(s.jobs)])
	for at, job := range s.jobs {
		s.enter[job] = a.enter[at] - highest
	}
	return a.total <= s.most
}
