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
	// seen has the last turn on which each vehicle was tried, emptySeen each kind's, and isNear each stop's.
	turn                    int
	seen, emptySeen, isNear []int
	// into and onward stand in for the rows of a vehicle that has no table of legs.
	into, onward []int64
}

func newInsertion(l *Layout) insertion {
	n, vehicles, harsh := len(l.stops), len(l.vehicles), l.harshest()
	return insertion{
		harsh: harsh, ban: mostPenalty * harsh.overload * l.meanLoad,
		seen: make([]int, vehicles), emptySeen: make([]int, vehicles), isNear: make([]int, n+1),
		into: make([]int64, n+1), onward: make([]int64, n+1),
	}
}

// place inserts a stop where it costs least, and returns that energy. In a large fleet it looks beyond the routes that
// pass close by only if it is thorough, or they have no room.
func (s *search) place(stop int32, thorough bool) float64 {
	s.turn++
	s.cheapest, s.vehicle = math.Inf(1), nowhere
	if s.opensRoute {
		s.opensRoute = false
		for at, start := 0, s.rng.Below(len(s.active)); at < len(s.active) && s.vehicle == nowhere; at++ {
			if m := s.active[(start+at)%len(s.active)]; s.routes[m].size() == 0 {
				s.try(m, stop)
			}
		}
	}
	if s.vehicle == nowhere {
		s.tryAll(stop, thorough)
	}
	s.insert(s.vehicle, s.position, stop)
	return s.cheapest
}

func (s *search) tryAll(stop int32, thorough bool) {
	isLarge := len(s.owned) > scanUpTo || s.vehicles[0].from == nil
	if isLarge {
		for _, other := range s.near[stop] {
			s.isNear[other] = s.turn
		}
		for _, other := range s.near[stop][:min(len(s.near[stop]), triedNeighbours)] {
			if m := s.routeOf[other]; m != nowhere {
				s.try(int(m), stop)
			}
		}
	}
	for at := 0; at < len(s.touched) && !thorough; at++ {
		s.try(s.touched[at], stop)
	}

	if isLarge && s.vehicle != nowhere {
		v := &s.vehicles[s.vehicle]
		alone := float64(s.travel*float64(v.ListedSetup(model.Start, int(stop))+s.stops[stop].home)) + float64(v.UseCost)
		if s.cheapest <= alone {
			return
		}
		for _, m := range s.active {
			if s.routes[m].size() == 0 {
				s.try(m, stop)
			}
		}
		if !thorough || s.cheapest <= 2*alone {
			return
		}
	}
	for _, m := range s.active {
		s.try(m, stop)
	}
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
				delay, hopeless := s.delayCost(m, at, stop, into, onwards[next.stop], s.cheapest-energy)
				if hopeless {
					return
				}
				energy += delay
			}
			if s.consider(m, at, stop, energy) {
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
	for at, own := range r.visits[:r.size()] {
		isNear := r.size() <= scanUpTo/4 || at <= len(v.Pinned) || at+1 == r.size() || s.isNear[own.stop] == s.turn ||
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
		s.untilBlink = s.rng.Below(2 * BlinkEvery)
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

// delayCost is the energy of the lateness that a stop brings before a position, or any amount from a budget up. It is
// hopeless if the stop's own lateness rules out the later positions too.
func (s *search) delayCost(m, at int, stop int32, into, onward int64, budget float64) (energy float64, hopeless bool) {
	r, v := &s.routes[m], &s.vehicles[m]
	if max(into, onward) >= far {
		return math.Inf(1), false
	}
	free := v.opens
	if at > 0 {
		free = r.visits[at-1].end
	}
	end := s.serve(v, free, into, stop)
	if own := &s.stops[stop]; end > min(own.due, own.deadline) {
		energy = s.lateness(own, end)
		if energy >= budget {
			return energy, !s.hasBans && s.lateness(own, free) >= s.cheapest
		}
	}
	next := &r.visits[at]
	if end+onward <= next.latest && r.size() > 0 {
		return energy, false
	}
	if r.size() > 0 {
		if least := energy + float64(next.rate*float64(end+onward-next.latest)); least >= budget {
			return least, false
		}
	}

	for leg := onward; at < r.size(); at++ {
		own := &r.visits[at]
		end = s.serve(v, end, leg, own.stop)
		energy += s.lateness(&s.stops[own.stop], end) - s.lateness(&s.stops[own.stop], own.end)
		leg, onward = r.visits[at+1].leg, r.visits[at+1].leg
		if energy >= budget || end+leg <= r.visits[at+1].latest {
			return energy, false
		}
	}
	overrun := past(v.comeHome(end, onward), v.until)
	if r.size() > 0 {
		overrun -= past(r.visits[at].end, v.until)
	}
	return energy + float64(s.penalties.overrun*float64(overrun)), false
}

func (s *search) lateness(stop *stop, end int64) float64 {
	return float64(stop.weight*float64(past(end, stop.due))) +
		float64(s.penalties.overrun*float64(past(end, stop.deadline)))
}
