package fleet

import (
	"slices"

	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/timing"
)

// visit is a stop in a route, or the depot at its end.
type visit struct {
	stop int32
	// leg leads to it.
	leg, end int64
	// An arrival up to latest costs nothing more from here on. Each unit beyond costs at least rate.
	latest int64
	rate   float64
}

// route is one vehicle's.
type route struct {
	// visits end with the depot.
	visits        []visit
	load, driving int64
	// tardiness is weighted, and overrun the time past hard limits.
	tardiness, overrun int64
	// score is out of date until settle.
	score timing.Score
}

func (r *route) size() int { return len(r.visits) - 1 }

// before is the stop before a position, or model.Start.
func (r *route) before(at int) int32 {
	if at == 0 {
		return model.Start
	}
	return r.visits[at-1].stop
}

func (r *route) copyFrom(other *route) {
	own := r.visits
	*r = *other
	r.visits = own[:0]
	r.visits = append(r.visits, other.visits...)
}

func (r *route) appendStops(stops []int) []int {
	for _, own := range r.visits[:r.size()] {
		stops = append(stops, int(own.stop))
	}
	return stops
}

// serve returns when a vehicle that is free at some moment has driven a leg, and served a stop.
func (l *Layout) serve(v *vehicle, free, leg int64, stop int32) int64 {
	if end := max(free+leg, l.stops[stop].release) + v.Durations[stop]; end < v.closes {
		return end
	}
	return l.serveByCalendar(v, free, leg, stop)
}

func (l *Layout) serveByCalendar(v *vehicle, free, leg int64, stop int32) int64 {
	open := v.Calendar.OpenTime(free) + leg
	ready := model.Clock{Open: open, Period: v.Calendar.PeriodOf(open)}
	return v.Calendar.Elapsed(timing.Work(v.Calendar, &l.plant.Jobs[stop], v.Durations[stop], ready))
}

func (v *vehicle) comeHome(free, leg int64) int64 {
	if leg == 0 || free+leg <= v.closes {
		return free + leg
	}
	return v.Calendar.EndAt(v.Calendar.OpenTime(free) + leg)
}

// past is how far a moment lies beyond a limit, which may be model.Never.
func past(moment, limit int64) int64 { return max(moment, limit) - limit }

// retime follows a change of a route's visits from a position on.
func (s *search) retime(m, from int) {
	r, v := &s.routes[m], &s.vehicles[m]
	r.tardiness, r.overrun = 0, 0
	if !s.timed || r.size() == 0 {
		r.visits[r.size()].latest = model.Never
		return
	}
	stops, home := r.visits[:r.size()], &r.visits[r.size()]
	free := v.opens
	if from > 0 {
		free = stops[from-1].end
	}
	for at := from; at < len(stops); at++ {
		free = s.serve(v, free, stops[at].leg, stops[at].stop)
		stops[at].end = free
	}
	home.end = v.comeHome(free, home.leg)

	r.overrun = past(home.end, v.until)
	home.latest, home.rate = max(home.end, v.until), s.penalties.overrun
	// Beyond its first open period, only a walk along the route tells what a delay costs.
	if home.latest >= v.closes && v.closes != model.Never {
		home.latest, home.rate = v.closes-1, 0
	}
	latest, rate := home.latest-home.leg, home.rate
	for at := range slices.Backward(stops) {
		own := &stops[at]
		stop := &s.stops[own.stop]
		r.tardiness += int64(stop.weight) * past(own.end, stop.due)
		r.overrun += past(own.end, stop.deadline)
		if limit := max(own.end, min(stop.due, stop.deadline)); limit <= latest && limit != model.Never {
			if limit < latest {
				latest, rate = limit, 0
			}
			rate += s.slopeAt(stop, limit)
		}
		own.latest, own.rate = latest-v.Durations[own.stop], rate
		latest = own.latest - own.leg
	}
}

// slopeAt is what each unit costs by which a stop ends after a moment.
func (s *search) slopeAt(stop *stop, end int64) (slope float64) {
	if end >= stop.due {
		slope = stop.weight
	}
	if end >= stop.deadline {
		slope += s.penalties.overrun
	}
	return slope
}

// settle scores a route that is timed.
func (s *search) settle(m int) {
	r, v := &s.routes[m], &s.vehicles[m]
	r.score = timing.Score{}
	if r.size() == 0 {
		return
	}
	r.score = timing.Score{
		Overload: past(r.load, v.capacity), Overrun: r.overrun, SetupTime: r.driving,
		Cost: r.tardiness + s.plant.SetupWeight*r.driving + v.UseCost,
	}
	for at := 0; s.hasBans && at < r.size(); at++ {
		r.score.Forbidden += s.bans(v, r.before(at), r.visits[at].stop)
	}
	if s.plant.MoveWeight > 0 {
		s.sequence = r.appendStops(s.sequence[:0])
		s.moved = timing.AppendMoved(s.moved[:0], s.plant, m, s.sequence)
		r.score = r.score.Plus(timing.Moves(s.plant, len(s.moved)))
	}
}

func (l *Layout) bans(v *vehicle, from, to int32) int64 {
	if to != l.depot() && l.plant.Forbids(v.Machine, int(from), int(to)) {
		return 1
	}
	return 0
}

// insert puts a stop before a position.
func (s *search) insert(m, at int, stop int32) {
	s.touch(m)
	r, v := &s.routes[m], &s.vehicles[m]
	into, onward := s.between(v, r.before(at), stop), s.between(v, stop, r.visits[at].stop)
	r.driving += into + onward - r.visits[at].leg
	r.load += s.stops[stop].load
	r.visits[at].leg = onward
	r.visits = append(r.visits, visit{})
	copy(r.visits[at+1:], r.visits[at:])
	r.visits[at] = visit{stop: stop, leg: into}
	s.routeOf[stop] = int32(m)
	s.retime(m, at)
}

// remove takes out the stops from one position up to another. The caller retimes the route.
func (s *search) remove(m, from, to int) {
	s.touch(m)
	r := &s.routes[m]
	for _, own := range r.visits[from:to] {
		r.driving, r.load = r.driving-own.leg, r.load-s.stops[own.stop].load
		s.routeOf[own.stop], s.absent = nowhere, append(s.absent, own.stop)
	}
	leg := s.between(&s.vehicles[m], r.before(from), r.visits[to].stop)
	r.driving += leg - r.visits[to].leg
	r.visits[to].leg = leg
	r.visits = append(r.visits[:from], r.visits[to:]...)
}
