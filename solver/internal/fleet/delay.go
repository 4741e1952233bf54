package fleet

import "math"

// time adds a stop's own lateness to a place. If it makes others late, the place becomes doubtful, and its energy
// infinite. The result is false if the stop would be too late at all later positions too.
func (s *search) time(p *place, stop int32, into int64) (goesOn bool) {
	r, v := &s.routes[p.vehicle], &s.vehicles[p.vehicle]
	if max(into, p.onward) >= far {
		p.energy = math.Inf(1)
		return true
	}
	free := v.opens
	if p.at > 0 {
		free = r.visits[p.at-1].end
	}
	p.end = s.serve(v, free, into, stop)
	if own := &s.stops[stop]; p.end > min(own.due, own.deadline) {
		p.energy += s.lateness(own, p.end)
		if p.energy >= s.cheapest && !s.hasBans {
			return s.lateness(own, free) < s.cheapest
		}
	}

	next := &r.visits[p.at]
	delay := p.end + p.onward - next.latest
	switch {
	case r.size() == 0:
		p.least = p.energy
	case delay > 0:
		p.least = p.energy + float64(next.rate*float64(delay))
	default:
		return true
	}
	if p.least < s.cheapest || s.hasBans {
		s.doubtful = append(s.doubtful, *p)
	}
	p.energy = math.Inf(1)
	return true
}

// walkDoubtful prices the most promising place first, which rules most others out.
func (s *search) walkDoubtful(stop int32) {
	places := s.doubtful
	for at := range places {
		if places[at].least < places[0].least {
			places[0], places[at] = places[at], places[0]
		}
	}
	for at := range places {
		if p := &places[at]; p.least < s.cheapest || s.hasBans {
			s.consider(p.vehicle, p.at, stop, s.walk(p))
		}
	}
	s.doubtful = places[:0]
}

// walk adds the lateness of the stops after a place, until the delay is absorbed or the place has lost.
func (s *search) walk(p *place) float64 {
	r, v := &s.routes[p.vehicle], &s.vehicles[p.vehicle]
	energy, end, leg := p.energy, p.end, p.onward
	for at := p.at; at < r.size(); at++ {
		own := &r.visits[at]
		end, leg = s.serve(v, end, leg, own.stop), r.visits[at+1].leg
		energy += s.lateness(&s.stops[own.stop], end) - s.lateness(&s.stops[own.stop], own.end)
		if energy >= s.cheapest && !s.hasBans || end+leg <= r.visits[at+1].latest {
			return energy
		}
	}
	overrun := past(v.comeHome(end, leg), v.until)
	if r.size() > 0 {
		overrun -= past(r.visits[r.size()].end, v.until)
	}
	return energy + float64(s.penalties.overrun*float64(overrun))
}

func (s *search) lateness(stop *stop, end int64) float64 {
	return float64(stop.weight*float64(past(end, stop.due))) +
		float64(s.penalties.overrun*float64(past(end, stop.deadline)))
}
