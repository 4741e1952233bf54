package fleet

import (
	"math"

	"github.com/parptm/parptm/solver/internal/model"
)

// insertion is the search for one stop's best place.
type insertion struct {
	// ban is the energy of a forbidden change, and harsh has the highest penalties.
	ban   float64
	harsh penalties
	// opensRoute gives the next stop an empty vehicle, if there is one.
	opensRoute bool
	// untilBlink counts the good places until one is overlooked.
	untilBlink int

	// cheapest is the energy of the best place so far, at a position of a vehicle.
	cheapest          float64
	vehicle, position int
	// doubtful has the places whose price takes a walk along their route.
	doubtful []place
	// seen has the last turn on which each vehicle was tried, emptySeen each kind's, and isNear each stop's.
	turn                    int
	seen, emptySeen, isNear []int
	// into and onward stand in for the rows of a vehicle that has no table of legs.
	into, onward []int64
}

// place is a position in a route, with the stop's end there, the energy up to it, and the least that the rest adds.
type place struct {
	vehicle, at   int
	end, onward   int64
	energy, least float64
}

func newInsertion(l *Layout) insertion {
	n, vehicles, harsh := len(l.stops), len(l.vehicles), l.harshest()
	return insertion{
		harsh: harsh, ban: mostPenalty * harsh.overload * l.meanLoad,
		seen: make([]int, vehicles), emptySeen: make([]int, vehicles), isNear: make([]int, n+1),
		into: make([]int64, n+1), onward: make([]int64, n+1),
	}
}

// put inserts a stop where it costs least, and returns that energy. It fails if no place is within a budget. With an
// infinite one it is thorough: in a large fleet it then also tries routes that pass far away.
func (s *search) put(stop int32, budget float64) (energy float64, found bool) {
	s.turn++
	s.cheapest, s.vehicle = math.Inf(1), nowhere
	if s.opensRoute {
		s.opensRoute = false
		for at, start := 0, s.rng.Below(len(s.active)); at < len(s.active) && s.vehicle == nowhere; at++ {
			if m := s.active[(start+at)%len(s.active)]; s.routes[m].size() == 0 {
				s.try(m, stop)
				s.walkDoubtful(stop)
			}
		}
	}
	if s.vehicle == nowhere {
		s.cheapest = budget
		s.tryAll(stop, math.IsInf(budget, 1))
	}
	if s.vehicle == nowhere {
		return 0, false
	}
	s.insert(s.vehicle, s.position, stop)
	return s.cheapest, true
}

func (s *search) tryAll(stop int32, thorough bool) {
	for at := 0; at < len(s.touched) && !thorough; at++ {
		s.try(s.touched[at], stop)
	}
	if len(s.owned) > scanUpTo || s.vehicles[0].from == nil {
		if s.tryNear(stop) || !thorough {
			return
		}
	}
	for _, m := range s.active {
		s.try(m, stop)
	}
	s.walkDoubtful(stop)
}

// tryNear tries the routes of a stop's neighbours, and the empty ones. It reports whether it has found a fair place.
func (s *search) tryNear(stop int32) bool {
	for _, other := range s.near[stop][:min(len(s.near[stop]), triedNeighbours)] {
		if m := s.routeOf[other]; m != nowhere {
			s.try(int(m), stop)
		}
	}
	s.walkDoubtful(stop)
	legs := s.vehicles[0].ListedSetup(model.Start, int(stop)) + s.stops[stop].home
	if s.cheapest <= float64(s.travel*float64(legs)) {
		return true
	}
	for _, m := range s.active {
		if s.routes[m].size() == 0 {
			s.try(m, stop)
		}
	}
	s.walkDoubtful(stop)
	return s.vehicle != nowhere && s.routes[s.vehicle].size() == 0
}

// try looks for a better place in one route.
func (s *search) try(m int, stop int32) {
	r, v := &s.routes[m], &s.vehicles[m]
	base := float64(s.penalties.overload * float64(min(past(r.load+s.stops[stop].load, v.capacity), s.stops[stop].load)))
	if base >= s.cheapest || s.seen[m] == s.turn || v.Durations[stop] == model.Ineligible {
		return
	}
	s.seen[m] = s.turn
	isHome := s.plant.MoveWeight > 0 && s.plant.Origins[stop].Machine == m
	if r.size() == 0 {
		if s.emptySeen[v.kind] == s.turn && !isHome {
			return
		}
		s.emptySeen[v.kind], base = s.turn, base+float64(v.UseCost)
	}
	if s.plant.MoveWeight > 0 && !isHome && s.plant.Origins[stop].Machine != model.New {
		base += float64(s.plant.MoveWeight)
	}
	if base < s.cheapest {
		s.scan(m, stop, base)
	}
}

// scan prices only the positions whose detour alone leaves a chance.
func (s *search) scan(m int, stop int32, base float64) {
	r, v := &s.routes[m], &s.vehicles[m]
	intos, onwards := s.legsOf(m, stop)
	first := len(v.Pinned)
	into := v.ListedSetup(model.Start, int(stop))
	if first > 0 {
		into = intos[r.visits[first-1].stop]
	}
	longest := s.longestDetour(base)
	for at := first; at < len(r.visits); at++ {
		next := &r.visits[at]
		if detour := into + onwards[next.stop] - next.leg; detour < longest {
			energy := base + float64(s.travel*float64(detour))
			if s.timed {
				own := place{vehicle: m, at: at, onward: onwards[next.stop], energy: energy}
				if !s.time(&own, stop, into) {
					return
				}
				energy = own.energy
			}
			if (energy < s.cheapest || s.hasBans) && s.consider(m, at, stop, energy) {
				longest = s.longestDetour(base)
			}
		}
		into = intos[next.stop]
	}
}

// far is longer than any leg, and does not overflow in a detour.
const far = model.Never / 4

func (s *search) longestDetour(base float64) int64 {
	if longest := (s.cheapest - base) / s.travel; longest < far/2 && !s.hasBans {
		return int64(longest) + 1
	}
	return far / 2 * 3
}

// legsOf has the legs to a stop from those of a route, and back. In a long route, those of stops that are not near it
// may be far.
func (s *search) legsOf(m int, stop int32) (into, onward []int64) {
	r, v := &s.routes[m], &s.vehicles[m]
	if v.from != nil {
		return v.to[stop], v.from[stop]
	}
	isShort := r.size() <= shortRoute
	for at := 0; at < len(s.near[stop]) && !isShort; at++ {
		s.isNear[s.near[stop][at]] = s.turn
	}
	for at, own := range r.visits[:r.size()] {
		isNear := isShort || at <= len(v.Pinned) || at+1 == r.size() || s.isNear[own.stop] == s.turn ||
			s.isNear[r.visits[at-1].stop] == s.turn || s.isNear[r.visits[at+1].stop] == s.turn
		s.into[own.stop], s.onward[own.stop] = far, far
		if isNear {
			s.into[own.stop] = v.Setup(int(own.stop), int(stop))
			s.onward[own.stop] = s.into[own.stop]
		}
		if isNear && v.Map == nil {
			s.onward[own.stop] = v.Setup(int(stop), int(own.stop))
		}
	}
	s.onward[s.depot()] = s.stops[stop].home
	return s.into, s.onward
}

// consider adds the rare rules, and reports whether the place is the best so far.
func (s *search) consider(m, at int, stop int32, energy float64) bool {
	r, v := &s.routes[m], &s.vehicles[m]
	if s.hasBans {
		before, next := r.before(at), r.visits[at].stop
		energy += float64(s.ban * float64(s.bans(v, before, stop)+s.bans(v, stop, next)-s.bans(v, before, next)))
	}
	if s.plant.MoveWeight > 0 && s.plant.Origins[stop].Machine == m && !s.keepsOrder(m, at, stop) {
		energy += float64(s.plant.MoveWeight)
	}
	if energy >= s.cheapest {
		return false
	}
	s.untilBlink--
	if s.untilBlink < 0 && s.vehicle != nowhere {
		s.untilBlink = s.rng.Below(2 * blinkEvery)
		return false
	}
	s.cheapest, s.vehicle, s.position = energy, m, at
	return true
}

// keepsOrder reports whether a stop fits between its neighbours as it did in the initial plan.
func (s *search) keepsOrder(m, at int, stop int32) bool {
	r, origins := &s.routes[m], s.plant.Origins
	precedes := func(a, b int32) bool {
		return origins[a].Machine != origins[b].Machine || origins[a].Position < origins[b].Position
	}
	return (at == 0 || precedes(r.before(at), stop)) && (at == r.size() || precedes(stop, r.visits[at].stop))
}
