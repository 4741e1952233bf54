package solver

import (
	"github.com/parptm/parptm/solver/internal/bound/exact"
	"github.com/parptm/parptm/solver/internal/bound/fluid"
	"github.com/parptm/parptm/solver/internal/bound/lagrange"
	"github.com/parptm/parptm/solver/internal/bound/prices"
	"github.com/parptm/parptm/solver/internal/construct"
	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/fleet"
	"github.com/parptm/parptm/solver/internal/general"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/ptm"
	"github.com/parptm/parptm/solver/internal/shop"
	"github.com/parptm/parptm/solver/internal/special/beam"
	"github.com/parptm/parptm/solver/internal/special/flow"
	"github.com/parptm/parptm/solver/internal/special/lines"
	"github.com/parptm/parptm/solver/internal/special/memetic"
	"github.com/parptm/parptm/solver/internal/special/ordering"
	"github.com/parptm/parptm/solver/internal/special/parallel"
	"github.com/parptm/parptm/solver/internal/special/route"
	"github.com/parptm/parptm/solver/internal/special/tabu"
	"github.com/parptm/parptm/solver/internal/special/tardy"
	"github.com/parptm/parptm/solver/internal/special/unlinked"
	"github.com/parptm/parptm/solver/internal/special/windows"
	"github.com/parptm/parptm/solver/internal/timing"
)

// role is a method's part in a run.
type role int

const (
	// Every starter that fits offers first plans.
	starter role = iota
	// The first trainer that fits fills in the island loop. The next follows only if that hands over.
	trainer
	// The first helper that fits works beside the trainer.
	helper
	// Bounders take turns between the iterations.
	bounder
)

// method is one row of the portfolio.
type method struct {
	// name is the one in Result.Method.
	name string
	role role
	// supports is declared by the method's package. A feature that it does not name rules the method out.
	supports model.Features
	// suits says where it pays, among the problems that it supports.
	suits func(*search) bool
	// begin makes the first plans, the trainer or the helper.
	begin func(*search)
	// breeds is set if it has a population and a fixed set, and so reads their options.
	breeds bool
}

// The methods that the run calls by name.
const (
	exhaustiveMethod = "exhaustive"
	fluidMethod      = "fluid"
	lagrangeMethod   = "lagrange"
	pricesMethod     = "prices"
)

// portfolio says which methods run on which problems, and why. docs/benchmarks.md has what each gives.
func portfolio() []method {
	return []method{
		// A dispatch rule starts every search that is too large to try in full.
		{name: "atcs", role: starter, supports: construct.Supports, suits: isLarge, begin: dispatch},
		// Without setups, the order of the fluid bound is close to the best plan.
		{name: fluidMethod, role: starter, supports: tardy.Supports, suits: suitsFluidStart, begin: solveFluid},
		// In a shop the rule looks along each order's way.
		{name: "dispatch", role: starter, supports: shop.Supports, suits: isShop, begin: dispatchByRule},
		// In a fleet each stop in turn goes where it costs least.
		{name: "insertion", role: starter, supports: fleet.Supports, suits: (*search).hasVehicles, begin: insertStops},

		// A dozen jobs are solved by dynamic programming, whatever the algorithm.
		{name: exhaustiveMethod, role: trainer, supports: exact.Supports, suits: isSmall, begin: exhaust},
		// So are a shop's eight, by branch and bound.
		{name: exhaustiveMethod, role: trainer, supports: shop.Supports, suits: isTinyShop, begin: branch},
		// The paper's own trainer runs when it is asked for.
		{name: "ptm", role: trainer, supports: ptm.Supports, suits: wantsPaper, begin: beginPaper, breeds: true},
		// On a map, reversing a stretch costs no travel, and gains most.
		{name: "route", role: trainer, supports: route.Supports, suits: suitsRoute, begin: beginRoute},
		// With many jobs and no setups, only the choice of the tardy ones counts.
		{name: "tardy-list", role: trainer, supports: tardy.Supports, suits: suitsTardyList, begin: beginTardyList},
		// A population is best for as long as it has the time to converge.
		{name: "memetic", role: trainer, supports: memetic.Supports, suits: suitsMemetic, begin: beginMemetic, breeds: true},
		// Beyond that, one plan that is annealed window by window is.
		{name: "windows", role: trainer, supports: windows.Supports, suits: isLarge, begin: beginWindows},
		// Before the next row can run, each job needs its machine.
		{
			name:     "general",
			role:     trainer,
			supports: lines.Supports,
			suits:    suitsAssigning,
			begin:    beginAssigning,
			breeds:   true,
		},
		// The trainers above solve each machine without the rules that they lack.
		{name: "lines", role: trainer, supports: lines.Supports, suits: suitsLines, begin: beginLines},
		// Every other plant, and what those leave.
		{name: "general", role: trainer, supports: general.Supports, suits: always, begin: beginGeneral, breeds: true},

		// Vehicles gain most by taking out strings of stops that lie close together, and putting them back.
		{
			name: "fleet", role: trainer, supports: fleet.Supports, suits: (*search).hasVehicles, begin: beginFleet,
			breeds: true,
		},

		// On one machine where only setups count, precedence is quick to test.
		{
			name:     "ordering",
			role:     trainer,
			supports: ordering.Supports,
			suits:    suitsOrdering,
			begin:    beginOrdering,
			breeds:   true,
		},
		// In a flow shop the best plans have nearly one sequence on all machines.
		{name: "flow", role: trainer, supports: flow.Supports, suits: suitsFlow, begin: beginFlow, breeds: true},
		// Where few links bind, the trainers for plants do better without them.
		{name: "unlinked", role: trainer, supports: unlinked.Supports, suits: suitsUnlinked, begin: beginUnlinked},
		// A change of one order's priority moves all its jobs at once, which counts most in a large shop.
		{name: "dispatch", role: trainer, supports: shop.Supports, suits: suitsPriorities, begin: beginPriorities},
		// In a job shop, critical paths say which moves can gain, and tails by how much.
		{name: "tabu", role: trainer, supports: tabu.Supports, suits: suitsTabu, begin: beginTabu, breeds: true},
		// Its plans are a good start also where resources and shifts delay them.
		{name: "tabu", role: trainer, supports: tabu.Relaxes, suits: suitsTabu, begin: beginRelaxedTabu, breeds: true},
		// Every other shop, and what those leave.
		{name: "shop", role: trainer, supports: shop.Supports, suits: always, begin: beginShop, breeds: true},
		// A shop that is also a fleet has every move scored in full.
		{name: "plain", role: trainer, supports: model.AllFeatures, suits: always, begin: beginPlain, breeds: true},

		// Priced by a relaxation, a beam finds the chains of short setups that moves miss.
		{name: "beam", role: helper, supports: beam.Supports, suits: suitsBeam, begin: beginBeam},
		// Like machines without setups have a relaxation that is quick enough to lead to plans.
		{name: "parallel-beam", role: helper, supports: parallel.Supports, suits: suitsParallel, begin: beginParallel},

		// The strong bound, wherever its tables fit.
		{name: lagrangeMethod, role: bounder, supports: lagrange.Supports, suits: wantsProof},
		// The bound for any size.
		{name: fluidMethod, role: bounder, supports: fluid.Supports, suits: wantsProof},
		// Those two know nothing of linked machines.
		{name: pricesMethod, role: bounder, supports: prices.Supports, suits: suitsPrices},
	}
}

func always(*search) bool { return true }

func isSmall(s *search) bool {
	return s.features.Within(exact.Supports) && exact.Small(s.plant) && s.mayExhaust
}

func isLarge(s *search) bool { return !isSmall(s) }

func isShop(s *search) bool { return s.plant.IsShop() }

func isTinyShop(s *search) bool { return isShop(s) && exact.Tiny(s.plant) && s.mayExhaust }

func suitsOrdering(s *search) bool { return ordering.Suits(s.lists()) }

func suitsFlow(s *search) bool { return flow.Of(s.lists()) != nil }

func suitsTabu(s *search) bool { return tabu.Suits(s.lists()) }

func suitsUnlinked(s *search) bool {
	_, found := unlinked.StandIn(s.plant)
	return found
}

func suitsPriorities(s *search) bool {
	if s.unlinked != nil && !s.unlinked.Misleads() {
		return false
	}

	return s.plant.HasDueDates() || !s.features.Within(tabu.Relaxes) || !suitsTabu(s)
}

func wantsPaper(s *search) bool { return s.options.Algorithm == PTM }

func wantsProof(s *search) bool { return !s.options.NoProof }

func suitsPrices(s *search) bool { return wantsProof(s) && isShop(s) }

func suitsFluidStart(s *search) bool {
	return !wantsPaper(s) && len(s.plant.Jobs) >= tardyFrom && !s.hasLessThan(4*fluid.Work(s.plant))
}

func suitsRoute(s *search) bool {
	return route.OnMap(s.paper, s.freeJobs()) && timing.ManyAreLate(s.paper, s.best.Plan()[0])
}

func suitsTardyList(s *search) bool {
	jobs := tardy.NewJobs(s.paper, s.pinned())
	return jobs != nil && jobs.Size() >= tardyFrom && jobs.Suits(s.best.Plan()[0])
}

func suitsMemetic(s *search) bool {
	switch jobs := s.freeJobs(); {
	case !s.features.Has(model.Setups):
		return jobs <= breedPlainUpTo
	case jobs <= breedUpTo:
		return true
	default:
		// With few late jobs short setups count most, and crossing arcs finds them.
		return jobs <= breedLooseUpTo && !s.hasLessThan(breedLooseTime) && !timing.ManyAreLate(s.paper, s.best.Plan()[0])
	}
}

func suitsLines(s *search) bool {
	return lines.Suits(s.plant) && (!s.plant.HasChoices() || suitsAssigning(s))
}

// suitsAssigning is for setups by job. With families, or with more jobs, the general trainer makes better use of the
// time.
func suitsAssigning(s *search) bool {
	byJob := s.features.Has(model.Setups) && s.plant.Families == nil
	return byJob && len(s.plant.Jobs) <= assignUpTo && lines.Suits(s.plant) && s.plant.HasChoices()
}

func suitsBeam(s *search) bool {
	_, hosts := s.team.Trainer.(engine.Host)
	return hosts && s.features.Has(model.Setups) && s.freeJobs() <= beamUpTo
}

func suitsParallel(s *search) bool { return !wantsPaper(s) && parallel.Suits(s.plant) }
