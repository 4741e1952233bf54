package solver

import (
	"slices"
	"time"

	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/fleet"
	"github.com/parptm/parptm/solver/internal/general/lanes"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/shop"
	"github.com/parptm/parptm/solver/internal/shop/list"
	"github.com/parptm/parptm/solver/internal/special/lines"
	"github.com/parptm/parptm/solver/internal/special/unlinked"
)

// search applies the portfolio to one plant.
type search struct {
	plant    *model.Plant
	features model.Features
	// paper is the plant as the paper's problem, or nil if it is more than that.
	paper    *model.Problem
	options  Options
	settings engine.Settings
	// group searches, and finishers go on when it has stopped.
	group, finishers *pool.Group
	best             *engine.Incumbent
	// raise takes a proved bound, while no thread searches.
	raise func(bound int64)

	// methods are the rows of the portfolio that may run. Trainers before next have had their turn.
	methods []method
	next    int
	team    *engine.Team
	// ran lists the methods that have begun. It changes only while no thread searches.
	ran        *[]method
	arranged   *lanes.Layout
	lines      *lines.Trainer
	listed     *list.Layout
	dispatcher *shop.Dispatching
	unlinked   *unlinked.Trainer
	roads      *fleet.Layout
	// refines is set once a specialist for shops has made a plan that the next trainer should go on from.
	refines bool
	// exhausted is set once the best plan is known to be best in every way.
	mayExhaust, exhausted bool
}

func (s *search) fits(m method, role role) bool {
	return m.role == role && s.features.Within(m.supports) && m.suits(s)
}

// start makes the first plans.
func (s *search) start() {
	for _, m := range s.methods {
		if !s.group.Over() && s.fits(m, starter) {
			s.record(m)
			m.begin(s)
		}
	}
}

// nextTeam returns the next trainer with its helper, or nil if there is nothing left to train.
func (s *search) nextTeam() *engine.Team {
	s.team = &engine.Team{}
	found := slices.IndexFunc(s.methods[s.next:], func(m method) bool { return s.fits(m, trainer) })
	if found < 0 {
		return nil
	}
	chosen := s.methods[s.next+found]
	s.next += found + 1
	chosen.begin(s)
	if s.team.Trainer != nil || s.exhausted {
		s.record(chosen)
	}
	if s.team.Trainer == nil {
		return nil
	}

	for _, m := range s.methods {
		if s.team.Helper != nil || !s.fits(m, helper) {
			continue
		}
		m.begin(s)
		if s.team.Helper != nil {
			s.record(m)
		}
	}
	return s.team
}

// bounder returns the row of a bound, if it fits.
func (s *search) bounder(name string) (row method, fits bool) {
	at := slices.IndexFunc(s.methods, func(m method) bool { return m.name == name && s.fits(m, bounder) })
	if at < 0 {
		return method{}, false
	}
	return s.methods[at], true
}

func (s *search) record(m method) {
	if !s.hasRun(m.name) {
		*s.ran = append(*s.ran, m)
	}
}

func (s *search) hasRun(name string) bool {
	return slices.ContainsFunc(*s.ran, func(m method) bool { return m.name == name })
}

// alone runs a task on one of the pool's threads, unless the search is over.
func (s *search) alone(task func(*pool.Thread)) {
	s.group.Each(1, func(t *pool.Thread, _ int) { task(t) })
}

// layout returns nil if the run ends before it is made.
func (s *search) layout(t *pool.Thread) *lanes.Layout {
	if s.arranged == nil {
		s.arranged = lanes.NewLayout(t, s.plant)
	}
	return s.arranged
}

func (s *search) fixedSets(names engine.Numbering) *engine.FixedSets {
	return engine.NewFixedSets(names, s.settings, s.group.Stopped)
}

// hasVehicles rules out the methods for plants and shops, and their polishing.
func (s *search) hasVehicles() bool { return s.features.Has(model.Vehicles | model.Coordinates) }

// pinned is for one machine.
func (s *search) pinned() []int { return s.plant.Machines[0].Pinned }

func (s *search) freeJobs() int { return len(s.plant.Missing(s.plant.Pinned())) }

// hasLessThan is false for a run on iterations, whose choices must not depend on time.
func (s *search) hasLessThan(length time.Duration) bool {
	return s.options.Iterations == 0 && s.options.TimeLimit < length
}
