package tabu

import (
	"slices"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/shop"
	"github.com/parptm/parptm/solver/internal/shop/list"
)

// Supports lists the features that the graph has.
const Supports = model.Setups | model.FirstSetups | model.OwnSetups | model.Machines | model.UnlikeMachines |
	model.Releases | model.Precedence | model.MakespanWeight

// Relaxes adds those that the search leaves out. Its lists are then timed and ranked with them.
const Relaxes = Supports | model.Resources | model.Closures | model.UnbrokenJobs | model.Deadlines

// Suits a shop whose orders are chains, if only the makespan counts, or only the tardiness of a few orders.
func Suits(l *list.Layout) bool {
	branches := slices.ContainsFunc(l.Jobs, func(job list.Job) bool {
		return len(job.After) > 1 || len(job.Next) > 1 || job.After != nil && job.Release > 0
	})
	if l.Plant.HasDueDates() {
		return !branches && suitsTardiness(l)
	}
	return !branches && l.Plant.MakespanWeight > 0
}

// Method is the search for package shop.
func Method(l *list.Layout) shop.Method {
	n, work := float64(len(l.Jobs)), float64(LeastWork)
	if l.Plant.HasDueDates() {
		work = LeastTardyWork
	}
	return shop.Method{LeastWork: float64(work*n) * n, New: func() shop.Improver { return newSearch(l) }}
}

// goal is what the search lowers.
type goal interface {
	// prepare follows the loading of a plan, and returns its cost.
	prepare() int64
	// weighMoves fills the shortlist.
	weighMoves()
	// estimate is the cost with the reordered jobs between two others, or less.
	estimate(machine, before, after int32) int64
	// makeChoice makes a move of the shortlist, and returns the cost.
	makeChoice() int64
}

type search struct {
	graph
	goal goal
	rng  *random.Stream
	// until has the step up to which each arc may not come back, by its hash.
	until        []int64
	step, record int64
	best         []list.Entry
	// reordered is the stretch of a machine that is being weighed.
	stretch, reordered []int32
	work               int
	// shortlist has the best moves that are not tabu, the best first. ties counts those as good as its last.
	shortlist []choice
	ties      int
	// fallback is a random one of so many tabu moves.
	fallback choice
	barred   int
}

type choice struct {
	move
	estimate int64
	tabu     bool
}

func newSearch(l *list.Layout) *search {
	s := &search{graph: newGraph(l), until: make([]int64, 1<<tableBits), best: make([]list.Entry, len(l.Jobs))}
	s.goal, s.shortlist = &makespan{search: s}, make([]choice, 0, 1)
	if l.Plant.HasDueDates() {
		s.goal, s.shortlist = newTardiness(s), make([]choice, 0, Shortlist)
	}
	return s
}

// Improve makes the best move that is not tabu, again and again.
func (s *search) Improve(t *pool.Thread, rng *random.Stream, entries []list.Entry, lesson shop.Lesson) []list.Entry {
	s.rng, s.work = rng, 0
	s.load(entries)
	s.record = s.goal.prepare()
	s.copyTo(s.best)

	for s.work < lesson.Work && (s.step%64 > 0 || t.Proceed()) {
		s.step++
		s.work += stepWork
		s.shortlist, s.barred = s.shortlist[:0], 0
		s.goal.weighMoves()
		if len(s.shortlist) == 0 && s.barred > 0 {
			s.shortlist = append(s.shortlist, s.fallback)
		}
		if len(s.shortlist) == 0 {
			break
		}

		if cost := s.goal.makeChoice(); cost < s.record {
			s.record = cost
			s.copyTo(s.best)
		}
	}
	s.copyTo(entries)
	return s.best
}

// weighShift tries a stretch's first job at its end, or its last job at its start.
func (s *search) weighShift(stretch []int32, later bool) {
	first, last := stretch[0], stretch[len(stretch)-1]
	machine, before, after := s.nodes[first].machine, s.nodes[first].before, s.nodes[last].after
	if len(stretch) > LongestShift || later && !s.mayFollow(first, last) || !later && !s.mayPrecede(last, first) {
		return
	}

	shift, tabu := move{job: first, machine: machine, before: last, after: after}, false
	s.stretch = stretch
	if later {
		s.reordered = append(append(s.reordered[:0], stretch[1:]...), first)
		for _, other := range stretch[1:] {
			tabu = tabu || s.until[s.slot(other, first)] > s.step
		}
	} else {
		shift = move{job: last, machine: machine, before: before, after: first}
		s.reordered = append(append(s.reordered[:0], last), stretch[:len(stretch)-1]...)
		for _, other := range s.reordered[1:] {
			tabu = tabu || s.until[s.slot(last, other)] > s.step
		}
	}
	s.work += len(stretch) + 1
	s.consider(choice{shift, s.goal.estimate(machine, before, after), tabu})
}

// consider lets a tabu move pass if it may beat the record.
func (s *search) consider(own choice) {
	last := len(s.shortlist) - 1
	switch {
	case own.tabu && own.estimate >= s.record:
		s.barred++
		if s.rng.Below(s.barred) == 0 {
			s.fallback = own
		}
		return
	case len(s.shortlist) < cap(s.shortlist):
		s.shortlist, s.ties = append(s.shortlist, own), 1
	case own.estimate < s.shortlist[last].estimate:
		s.shortlist[last], s.ties = own, 1
	case own.estimate == s.shortlist[last].estimate:
		s.ties++
		if s.rng.Below(s.ties) == 0 {
			s.shortlist[last] = own
		}
	}
	for at := len(s.shortlist) - 1; at > 0 && s.shortlist[at].estimate < s.shortlist[at-1].estimate; at-- {
		s.shortlist[at], s.shortlist[at-1] = s.shortlist[at-1], s.shortlist[at]
	}
}

func (s *search) slot(from, to int32) uint32 {
	const multiplier = 0x9e3779b1
	return uint32(from*(s.none+1)+to) * multiplier >> (32 - tableBits)
}

// forbidReturn makes the pairs tabu that a move reverses, or the job's next change of machine.
func (s *search) forbidReturn(move move, tenure int) {
	until, own := s.step+int64(tenure), &s.nodes[move.job]
	switch {
	case move.machine != own.machine:
		s.until[s.slot(move.job, s.none)] = until + int64(s.rng.Below(MachineTenure))
	case s.goesLater(move):
		for other := own.after; other != move.after; other = s.nodes[other].after {
			s.until[s.slot(move.job, other)] = until
		}
	default:
		for other := move.after; other != move.job; other = s.nodes[other].after {
			s.until[s.slot(other, move.job)] = until
		}
	}
}

// goesLater takes a move on one machine.
func (s *search) goesLater(m move) bool {
	return m.before != s.none && s.nodes[m.before].position > s.nodes[m.job].position
}
