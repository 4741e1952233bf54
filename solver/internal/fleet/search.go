package fleet

import (
	"math"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/meta"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/timing"
)

// nowhere is the route of a stop that is absent, or another search's.
const nowhere = -1

// search anneals the routes of some vehicles.
type search struct {
	*Layout
	rng       *random.Stream
	penalties penalties
	// active has its vehicles, and owned their stops that are not pinned.
	active, owned []int
	routes        []route
	routeOf       []int32
	score         timing.Score
	// absent has the stops that wait to be put back.
	absent []int32
	// frozen, if not nil, marks the stops whose arcs are in the fixed set.
	frozen []bool

	// saved has the touched routes as they were before this step.
	saved     []route
	touched   []int
	isTouched []bool

	// best has the routes of least, but for those that are stale.
	best    model.Plan
	least   timing.Score
	stale   []int
	isStale []bool

	insertion
	sequence, moved []int
}

// penalties are the energies of one unit of each broken rule.
type penalties struct{ overload, overrun float64 }

func newSearch(l *Layout) *search {
	n, vehicles := len(l.stops), len(l.vehicles)
	s := &search{
		Layout: l, routes: make([]route, vehicles), saved: make([]route, vehicles), routeOf: make([]int32, n),
		isTouched: make([]bool, vehicles), isStale: make([]bool, vehicles), best: make(model.Plan, vehicles),
		insertion: newInsertion(l),
	}
	s.penalties = penalties{overload: firstPenalty * l.rate() * l.span / l.meanLoad, overrun: firstPenalty * l.rate()}
	return s
}

// rate is the most that one unit of time typically costs.
func (l *Layout) rate() float64 {
	var useCost int64
	for m := range l.vehicles {
		useCost = max(useCost, l.vehicles[m].UseCost)
	}
	return l.travel + l.weight + float64(useCost+l.plant.MoveWeight)/(useSpans*l.span)
}

// harshest keeps the order of the rules.
func (l *Layout) harshest() penalties {
	overrun := mostPenalty * l.rate()
	return penalties{overload: mostPenalty * overrun * l.span / l.meanLoad, overrun: overrun}
}

// load takes the routes of some vehicles, or of all for nil. Their stops must be distinct.
func (s *search) load(plan model.Plan, vehicles []int) {
	s.active, s.owned, s.score = append(s.active[:0], vehicles...), s.owned[:0], timing.Score{}
	for m := 0; vehicles == nil && m < len(plan); m++ {
		s.active = append(s.active, m)
	}
	for j := range s.routeOf {
		s.routeOf[j] = nowhere
	}
	for _, m := range s.active {
		s.loadRoute(m, plan[m])
		s.owned = append(s.owned, plan[m][len(s.vehicles[m].Pinned):]...)
		s.score = s.score.Plus(s.routes[m].score)
		s.markStale(m)
	}
	s.least = timing.Worst
}

func (s *search) loadRoute(m int, sequence []int) {
	r, v := &s.routes[m], &s.vehicles[m]
	*r = route{visits: r.visits[:0]}
	for at := range len(sequence) + 1 {
		stop := s.depot()
		if at < len(sequence) {
			stop = int32(sequence[at])
			s.routeOf[stop], r.load = int32(m), r.load+s.stops[stop].load
		}
		r.visits = append(r.visits, visit{stop: stop, leg: s.between(v, r.before(at), stop)})
		r.driving += r.visits[at].leg
	}
	s.retime(m, 0)
	s.settle(m)
}

// complete adds stops that the plan lacks. It reports whether it has ended before the run.
func (s *search) complete(t *pool.Thread, stops []int) bool {
	for at, stop := range stops {
		if at%stopsPerLook == 0 && !t.Proceed() {
			s.undo()
			return false
		}
		s.put(int32(stop), math.Inf(1))
	}
	s.owned = append(s.owned, stops...)
	s.keep(s.rescore())
	return true
}

func (s *search) touch(m int) {
	if !s.isTouched[m] {
		s.isTouched[m], s.touched = true, append(s.touched, m)
		s.saved[m].copyFrom(&s.routes[m])
	}
}

func (s *search) markStale(m int) {
	if !s.isStale[m] {
		s.isStale[m], s.stale = true, append(s.stale, m)
	}
}

func (s *search) rescore() timing.Score {
	score := s.score
	for _, m := range s.touched {
		s.settle(m)
		score = score.Minus(s.saved[m].score).Plus(s.routes[m].score)
	}
	return score
}

// keep accepts the step.
func (s *search) keep(score timing.Score) {
	for _, m := range s.touched {
		s.isTouched[m] = false
		s.markStale(m)
	}
	s.score, s.touched = score, s.touched[:0]
	if !score.Less(s.least) {
		return
	}
	for _, m := range s.stale {
		s.best[m], s.isStale[m] = s.routes[m].appendStops(s.best[m][:0]), false
	}
	s.least, s.stale = score, s.stale[:0]
}

func (s *search) undo() {
	for _, m := range s.touched {
		s.routes[m], s.saved[m], s.isTouched[m] = s.saved[m], s.routes[m], false
		for _, own := range s.routes[m].visits[:s.routes[m].size()] {
			s.routeOf[own.stop] = int32(m)
		}
	}
	s.touched = s.touched[:0]
}

func (s *search) energy(score timing.Score) float64 {
	pull := s.travel - float64(s.plant.SetupWeight)
	return float64(score.Cost) + float64(pull*float64(score.SetupTime)) + float64(s.ban*float64(score.Forbidden)) +
		float64(s.penalties.overload*float64(score.Overload)) + float64(s.penalties.overrun*float64(score.Overrun))
}

// anneal makes so many steps, while it cools from one part of the range of temperatures to another.
func (s *search) anneal(t *pool.Thread, steps int, from, to float64) {
	s.keep(s.score)
	for done := 0; done < steps && len(s.owned) > 0; done += stepsPerTurn {
		part := from + float64((to-from)*float64(done)/float64(steps))
		temperature := s.unit() * heat * meta.Power(chill/heat, part)
		var overloaded, overrun int
		for step := range stepsPerTurn {
			if step%stepsPerLook == 0 && !t.Proceed() {
				return
			}
			s.step(temperature)
			overloaded += int(min(s.score.Overload, 1))
			overrun += int(min(s.score.Overrun, 1))
		}
		s.adapt(overloaded, overrun)
	}
}

// unit is what a typical small change of the plan costs.
func (s *search) unit() float64 {
	tardiness := s.score.Cost - s.plant.SetupWeight*s.score.SetupTime - s.plant.MoveWeight*s.score.Moved
	for _, m := range s.active {
		if s.routes[m].size() > 0 {
			tardiness -= s.vehicles[m].UseCost
		}
	}
	return float64(s.travel*s.leg) + min(float64(tardiness)/float64(len(s.owned)), float64(s.weight*s.span))
}

func (s *search) step(temperature float64) {
	s.ruin()
	limit := s.energy(s.score) + meta.DrawLoss(s.rng, temperature)
	if s.recreate(limit - s.energy(s.rescore())) {
		if score := s.rescore(); s.energy(score) <= limit {
			s.keep(score)
			return
		}
	}
	s.undo()
}

// adapt raises the penalty of a rule that too many of a turn's steps have broken, and lowers the other.
func (s *search) adapt(overloaded, overrun int) {
	adapted := func(penalty, most float64, broken int) float64 {
		if float64(broken) > brokenPart*stepsPerTurn {
			return min(penalty*penaltyStep, most)
		}
		return max(penalty/penaltyStep, most*leastPenalty)
	}
	s.penalties.overload = adapted(s.penalties.overload, s.harsh.overload, overloaded)
	before := s.penalties.overrun
	s.penalties.overrun = adapted(before, s.harsh.overrun, overrun)
	if s.penalties.overrun != before {
		for _, m := range s.active {
			s.retime(m, 0)
		}
	}
}
