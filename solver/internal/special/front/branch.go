package front

import (
	"slices"

	"github.com/parptm/parptm/solver/internal/engine/pool"
)

// child is an assignment that does without the arc from one job to another.
type child struct {
	*assignment
	from, to int32
}

// branch is Carpaneto and Toth's scheme. Of some arcs that cannot all stay, each
// child bars one, and fixes those before it.
func (s *Solver) branch(t *pool.Thread, a *assignment) {
	if !t.Proceed() {
		s.lastScan = 0
	}
	first := len(s.children)
	for _, to := range s.conflict(a) {
		c := child{s.blank(), a.previous[to], to}
		copy(c.cells, a.cells)
		c.total, c.next[c.from], c.previous[to] = a.total, none, none
		setup := s.replace(c, barred)
		if s.augment(c.assignment, c.from, s.most-a.total) {
			s.children = append(s.children, c)
		} else {
			s.spare = append(s.spare, c.assignment)
		}
		s.replace(c, setup)
		a.fixed[to] = barred
	}

	slices.SortStableFunc(s.children[first:], func(x, y child) int { return int(x.total - y.total) })
	for _, c := range s.children[first:] {
		if c.total <= s.most && s.scans <= s.lastScan {
			setup := s.replace(c, barred)
			s.branch(t, c.assignment)
			s.replace(c, setup)
		}
		s.spare = append(s.spare, c.assignment)
	}
	s.children = s.children[:first]
}

// replace changes the setup of a child's arc, and returns the old one.
func (s *Solver) replace(c child, setup int32) (old int32) {
	row := s.row(c.from)
	old, row[c.to] = row[c.to], setup
	return old
}

// conflict returns the fewest free arcs, each by the job that it enters, that cannot all be in a better order:
// a subtour, or the first or last jobs if they are too late. It keeps the assignment if that is a better order.
func (s *Solver) conflict(a *assignment) (fewest []int32) {
	s.arcs = s.arcs[:0]
	clear(s.visited)
	s.scans += 3 // the walks below
	room := s.ceiling - s.tailCost(a.total)
	fewest, count, cost := s.lastJobs(a, room)
	if count == len(s.jobs) && cost < room {
		s.keep(a, s.ceiling-room+cost)
	}
	if arcs := s.firstJobs(a, room); len(arcs) < len(fewest) {
		fewest = arcs
	}
	for first := range int32(len(s.jobs)) {
		if s.visited[first] {
			continue
		}
		from := len(s.arcs)
		for job := first; !s.visited[job]; job = a.next[job] {
			s.visited[job] = true
			s.list(a, job)
		}
		if len(s.arcs)-from < len(fewest) {
			fewest = s.arcs[from:]
		}
	}
	return fewest
}

func (s *Solver) list(a *assignment, job int32) {
	if a.fixed[job] == 0 {
		s.arcs = append(s.arcs, job)
	}
}

// lastJobs walks back from the tail, whose start is at its earliest. It returns the arcs
// until they cost all the room, and the number and the cost of the jobs on the depot's tour.
func (s *Solver) lastJobs(a *assignment, room int64) (arcs []int32, count int, cost int64) {
	w, depot := s.window, int32(len(s.jobs))
	now := s.work + int64(a.total)
	for job := depot; ; count++ {
		if cost < room {
			s.list(a, job)
		}
		before := a.previous[job]
		if before == depot {
			return s.arcs, count, cost
		}
		own := s.jobs[before]
		now -= int64(a.leave[before] + a.enter[job])
		cost += w.Weight[own] * max(now-w.Due[own], 0)
		now -= w.Processing[own]
		job, s.visited[before] = before, true
	}
}

// firstJobs walks on from the start, and returns the arcs until they cost all the room or close the tour.
func (s *Solver) firstJobs(a *assignment, room int64) []int32 {
	w, depot, from := s.window, int32(len(s.jobs)), len(s.arcs)
	var now int64
	for job := depot; room > 0; {
		next := a.next[job]
		s.list(a, next)
		if next == depot {
			break
		}
		own := s.jobs[next]
		now += int64(a.leave[job]+a.enter[next]) + w.Processing[own]
		room -= w.Weight[own] * max(now-w.Due[own], 0)
		job = next
	}
	return s.arcs[from:]
}

func (s *Solver) keep(a *assignment, cost int64) {
	s.found = make([]int32, len(s.jobs), s.window.Size)
	job := int32(len(s.jobs))
	for at := range s.found {
		job = a.next[job]
		s.found[at] = s.jobs[job]
	}
	s.lower(cost)
}
