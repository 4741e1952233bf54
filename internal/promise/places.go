package promise

import (
	"cmp"
	"slices"

	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/solver"
)

// place is a position on a machine.
type place struct {
	machine, at int
	// next is the job that then follows, or -1.
	next int
	// setup and nextSetup are what the two pay.
	setup, nextSetup int64
	// free is when the machine is, and end is no later than the job can end there.
	free, end int64
}

// places leaves out those that are sure to do harm.
func (s *search) places(job int) (places []place) {
	ready := s.Jobs[job].Release
	for _, before := range s.Jobs[job].After {
		ready = max(ready, s.slots[before].End+s.Jobs[before].Wait)
	}
	for m, h := range s.hours {
		sequence, setups := s.plan[m], s.setupsOn(m)
		if !s.hasRoom(m, job) {
			continue
		}
		for at := len(s.fixed[m]); at <= len(sequence) && s.CanRun(m, job); at++ {
			own, before := place{machine: m, at: at, next: -1}, solver.Start
			if at > 0 {
				before, own.free = sequence[at-1], s.slots[sequence[at-1]].End
			}
			own.setup = setups.Setup(before, job)
			open := max(h.openAt(own.free)+own.setup, h.openAt(ready)) + s.Duration(m, job)
			own.end = h.earliest(open)
			if at < len(sequence) {
				own.next, own.nextSetup = sequence[at], setups.Setup(job, sequence[at])
				if open+own.nextSetup+s.Duration(m, own.next) > h.openAt(s.latest[own.next]) {
					continue
				}
			}
			places = append(places, own)
		}
	}
	return places
}

func (s *search) hasRoom(m, job int) bool {
	load := s.Jobs[job].Load
	for _, other := range s.plan[m] {
		load += s.Jobs[other].Load
	}
	return s.Jobs[job].Load == 0 || load <= *cmp.Or(s.Vehicle(m).Capacity, &load)
}

func (s *search) tryPlaces(job int) {
	places := s.places(job)
	if s.rush && len(s.Jobs[job].After) == 0 {
		s.tryFirst(job, places)
		return
	}

	// Of equal places, the later disturbs less.
	slices.SortStableFunc(places, func(a, b place) int {
		return cmp.Or(cmp.Compare(a.end, b.end), cmp.Compare(b.free, a.free))
	})
	for _, own := range places {
		if own.end < s.bestEnd && s.mayTry() {
			s.staff(job, own)
		}
	}

	// The end of a machine is a safe place, where there was no time to reach one.
	for _, own := range places {
		if s.cutShort && own.next < 0 && own.end < s.bestEnd {
			plan, duties := s.insert(job, own)
			for _, duty := range duties {
				lane := s.idlest(duty)
				plan[lane] = append(slices.Clip(plan[lane]), job)
			}
			s.try(plan, job)
		}
	}
}

// tryFirst goes further back on the machines only while no place works.
func (s *search) tryFirst(job int, places []place) {
	depth := func(p place) int { return p.at - len(s.fixed[p.machine]) }
	slices.SortStableFunc(places, func(a, b place) int {
		return cmp.Or(cmp.Compare(depth(a), depth(b)), cmp.Compare(a.end, b.end))
	})
	for at, own := range places {
		if at > 0 && depth(own) > depth(places[at-1]) && s.bestPlan != nil {
			return
		}
		if own.end < s.bestEnd && s.mayTry() {
			s.staff(job, own)
		}
	}
}

func (s *search) mayTry() bool {
	s.cutShort = s.cutShort || s.tries <= 0
	return s.tries > 0
}

// duty is a need of a job that no resource has taken yet.
type duty struct {
	job int
	problem.Need
}

// insert puts a job on a machine. The job after it may gain or lose a setup, and so whoever does that.
func (s *search) insert(job int, at place) (plan solver.Plan, duties []duty) {
	plan = slices.Clone(s.plan)
	plan[at.machine] = slices.Insert(slices.Clone(plan[at.machine]), at.at, job)
	for _, need := range s.NeedsOn(at.machine, job) {
		if need.Work || at.setup > 0 {
			duties = append(duties, duty{job, need})
		}
	}
	if at.next < 0 || at.nextSetup > 0 == (s.slots[at.next].Setup > 0) {
		return plan, duties
	}
	for _, need := range s.NeedsOn(at.machine, at.next) {
		if !need.Work && at.nextSetup > 0 {
			duties = append(duties, duty{at.next, need})
		}
		for _, lane := range s.lanesFor(need) {
			if !need.Work {
				plan[lane] = slices.DeleteFunc(slices.Clone(plan[lane]), func(other int) bool { return other == at.next })
			}
		}
	}
	return plan, duties
}

func (s *search) lanesFor(need problem.Need) (lanes []int) {
	for r := range s.Resources() {
		if s.Serves(r, need) {
			lanes = append(lanes, len(s.hours)+r)
		}
	}
	return lanes
}

// idlest is the lane for a duty whose last job ends first.
func (s *search) idlest(d duty) int {
	end := func(lane int) int64 {
		if len(s.plan[lane]) == 0 {
			return 0
		}
		return s.slots[s.plan[lane][len(s.plan[lane])-1]].End
	}
	return slices.MinFunc(s.lanesFor(d.Need), func(a, b int) int { return cmp.Compare(end(a), end(b)) })
}

// staff tries every way to give a place its resources.
func (s *search) staff(job int, at place) {
	var assign func(plan solver.Plan, duties []duty)
	assign = func(plan solver.Plan, duties []duty) {
		if len(duties) == 0 {
			s.try(plan, job)
			return
		}
		own := duties[0]
		for _, lane := range s.lanesFor(own.Need) {
			for position := min(len(s.fixed[lane]), len(plan[lane])); position <= len(plan[lane]); position++ {
				if at.end >= s.bestEnd || !s.mayFit(own, plan[lane], position, job, at) || !s.mayTry() {
					continue
				}
				staffed := slices.Clone(plan)
				staffed[lane] = slices.Insert(slices.Clone(plan[lane]), position, own.job)
				assign(staffed, duties[1:])
			}
		}
	}
	assign(s.insert(job, at))
}

// mayFit is false where a duty's neighbours on a resource are sure to make it useless.
func (s *search) mayFit(d duty, sequence []int, position, job int, at place) bool {
	released, needed := at.free+at.setup, s.bestEnd
	if d.Work || d.job != job {
		released = at.end
	}
	if d.job != job {
		needed = never
	}
	if at.next >= 0 {
		needed = min(needed, s.latest[at.next])
	}
	if position < len(sequence) && sequence[position] != job && s.latest[sequence[position]] < released {
		return false
	}
	return position == 0 || s.slots[sequence[position-1]].SetupStart <= needed
}

// setupsOn returns a problem whose Setup is a machine's.
func (s *search) setupsOn(m int) *solver.Problem {
	own := *s.exact
	if s.Plant != nil && s.Setups.Machines[m].Matrix != nil {
		own.Setups = s.Setups.Machines[m].Matrix
	}
	if s.Plant != nil && s.Setups.Machines[m].Initial != nil {
		own.InitialSetups = s.Setups.Machines[m].Initial
	}
	return &own
}
