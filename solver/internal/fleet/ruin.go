package fleet

import (
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/random"
)

// ruin takes a string of stops out of each of a few routes that pass close to one stop.
func (s *search) ruin() {
	s.absent = s.absent[:0]
	seed := s.owned[s.rng.Below(len(s.owned))]
	for try := 0; s.frozen != nil && s.frozen[seed] && try < thaws; try++ {
		seed = s.owned[s.rng.Below(len(s.owned))]
	}
	first := int(s.routeOf[seed])
	s.opensRoute = s.rng.Below(1000) < openPermille
	if r := &s.routes[first]; s.rng.Below(1000) < clearPermille && r.size() <= longestCleared {
		s.remove(first, len(s.vehicles[first].Pinned), r.size())
		s.retime(first, 0)
		s.opensRoute = s.rng.Below(2) == 0
		return
	}

	longest := min(longestString, s.routes[first].size()+1)
	strings := 1 + int(s.rng.Fraction()*(4*meanRemoved/float64(1+longest)-1))
	s.removeString(first, int32(seed), longest)
	for _, stop := range s.near[seed] {
		if len(s.touched) >= strings {
			return
		}
		if m := s.routeOf[stop]; m != nowhere && !s.isTouched[m] {
			s.removeString(int(m), stop, longest)
		}
	}
}

// removeString takes out a string through a stop. Half of the time it leaves some stops in its middle.
func (s *search) removeString(m int, through int32, longest int) {
	r, pinned := &s.routes[m], len(s.vehicles[m].Pinned)
	at := 0
	for r.visits[at].stop != through {
		at++
	}
	if at < pinned {
		return
	}
	size := r.size() - pinned
	length, left := 1+s.rng.Below(min(size, longest)), 0
	if length > 1 && length < size && s.rng.Below(100) < splitPercent {
		left = 1
		for length+left < size && s.rng.Below(100) >= splitEndPercent {
			left++
		}
	}

	whole := length + left
	earliest, latest := max(at-whole+1, pinned), min(at, r.size()-whole)
	from := earliest + s.rng.Below(latest-earliest+1)
	if left > 0 {
		head := 1 + s.rng.Below(length-1)
		s.remove(m, from+head+left, from+whole)
		length = head
	}
	s.remove(m, from, from+length)
	s.retime(m, from)
}

// recreate puts the absent stops back, in one of several orders. It gives up once they cost more than a budget.
func (s *search) recreate(budget float64) bool {
	random.Shuffle(s.rng, s.absent)
	kind := s.rng.Below(100)
	if kind >= shuffledPercent {
		for at, stop := range s.absent {
			rank := s.rank(kind, stop)
			for ; at > 0 && s.rank(kind, s.absent[at-1]) > rank; at-- {
				s.absent[at] = s.absent[at-1]
			}
			s.absent[at] = stop
		}
	}
	for _, stop := range s.absent {
		energy, found := s.put(stop, budget)
		budget -= energy
		if !found || budget < 0 {
			return false
		}
	}
	return true
}

// rank puts first the stops that are hard to place: heavy, far or tight ones. A few times it prefers the near ones.
func (s *search) rank(kind int, j int32) int64 {
	stop := &s.stops[j]
	switch {
	case kind < 60:
		return -stop.load
	case kind < 75 && s.timed:
		return min(stop.due, stop.deadline) - stop.release
	case kind < 92:
		return -s.vehicles[0].ListedSetup(model.Start, int(j))
	default:
		return s.vehicles[0].ListedSetup(model.Start, int(j))
	}
}
