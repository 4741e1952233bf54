package solver

import (
	"github.com/parptm/parptm/solver/internal/bound/exact"
	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/shop"
	"github.com/parptm/parptm/solver/internal/shop/list"
	"github.com/parptm/parptm/solver/internal/special/flow"
	"github.com/parptm/parptm/solver/internal/special/ordering"
	"github.com/parptm/parptm/solver/internal/special/tabu"
	"github.com/parptm/parptm/solver/internal/special/unlinked"
	"github.com/parptm/parptm/solver/internal/timing"
)

// This file builds the portfolio's methods for shops.

// lists is the plant as package list reads it.
func (s *search) lists() *list.Layout {
	if s.listed == nil {
		s.listed = list.NewLayout(s.plant)
	}
	return s.listed
}

func (s *search) dispatching() *shop.Dispatching {
	if s.dispatcher == nil {
		s.dispatcher = shop.NewDispatching(s.lists(), s.best)
	}
	return s.dispatcher
}

func dispatchByRule(s *search) {
	s.alone(func(*pool.Thread) { s.best.Offer(s.dispatching().First(), engine.Rank{Iteration: -3}) })
}

// branch starts from a local minimum, which rules most plans out.
func branch(s *search) {
	s.finishers.Each(1, func(t *pool.Thread, _ int) {
		l := s.lists()
		arranged, _ := list.Arrange(l, s.best.Plan()) // the run has checked its pins
		descended := shop.Descend(t, new(random.Stream), l, arranged.Entries)
		s.best.Offer(list.NewFloor(l).Plan(descended), engine.Rank{Iteration: -2})

		s.exhausted = s.branchFrom(t)
		if s.exhausted && s.plant.MoveWeight == 0 {
			s.raise(timing.Objective(s.plant, s.best.Score()))
		}
	})
}

func (s *search) branchFrom(t *pool.Thread) (proved bool) {
	offer := func(plan model.Plan) { s.best.Offer(plan, engine.Rank{Iteration: -1}) }
	return exact.Branch(t, s.lists(), s.best.Score(), s.exhausted, offer)
}

// takeFirstPart ends the team before the run.
func (s *search) takeFirstPart(part float64) {
	s.settings = s.settings.FirstPart(part)
	s.team.Until = new(s.settings)
}

// beginPriorities takes the more of the run, the less of it a search by moves would need.
func beginPriorities(s *search) {
	s.takeFirstPart(s.dispatching().Part(s.settings, s.group.Size()))
	s.team.Trainer = s.dispatching().Begin(s.settings)
}

func (s *search) beginShopWith(method shop.Method) {
	s.dispatching().HandOver()
	s.team.Trainer = shop.New(s.settings, s.dispatching(), method, s.group.Size(), s.refines)
}

func beginOrdering(s *search) { s.beginShopWith(ordering.Method(s.lists())) }

func beginFlow(s *search) {
	s.takeFirstPart(flowPart)
	s.beginShopWith(flow.Of(s.lists()).Method())
	s.refines = true
}

func beginTabu(s *search) {
	method := tabu.Method(s.lists())
	if s.plant.HasDueDates() {
		method = shop.AfterAnnealing(s.lists(), method)
	}
	s.beginShopWith(method)
}

func beginRelaxedTabu(s *search) {
	s.takeFirstPart(relaxedPart)
	beginTabu(s)
	s.refines = true
}

func beginUnlinked(s *search) {
	s.unlinked = unlinked.New(s.settings.FirstPart(unlinked.Part), s.lists(), s.best, s.recruit)
	if s.unlinked != nil {
		s.team.Trainer = s.unlinked
	}
}

func beginShop(s *search) {
	s.refines = s.refines || s.unlinked != nil && !s.unlinked.Misleads()
	s.beginShopWith(shop.Annealing(s.lists()))
}

func beginPlain(s *search) { s.beginShopWith(shop.PlainAnnealing(s.lists())) }
