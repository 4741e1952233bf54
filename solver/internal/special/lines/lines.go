// Package lines lets the specialists for the paper's problem work on a plant.
//
// Each machine with its jobs becomes a stand-in: the paper's problem, without the rules that the specialists lack.
// The stand-ins' plans are scored on the plant itself. If they do about as well there, the specialists go on until
// they stall or most of the run is over. Otherwise they stop at once. Either way the general trainer follows.
package lines

import (
	"slices"
	"sync/atomic"

	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/timing"
)

// Supports lists the features under which a stand-in's plans are worth trying.
const Supports = model.PaperFeatures | model.Machines | model.UnlikeMachines | model.Closures | model.UnbrokenJobs |
	model.Releases | model.Deadlines | model.ForbiddenChanges | model.SetupWeight | model.MoveWeight

// Recruit returns the team for a stand-in, whose best plan so far it is given, or nil if the run ends meanwhile.
type Recruit func(engine.Settings, *engine.Incumbent) *engine.Team

// Repair mends what a stand-in's plan does badly on the plant.
type Repair func(*pool.Thread, model.Plan) model.Plan

// Trainer trains every line in each iteration.
type Trainer struct {
	settings engine.Settings
	best     *engine.Incumbent
	repair   Repair
	lines    []*line
	// gainedAt is the last iteration in which a stand-in gained.
	iteration, gainedAt int
	// plan has each line's best sequence, and stale is set until that has been offered.
	plan  model.Plan
	stale atomic.Bool
	// misled is set once the stand-ins are found to lead away from the plant's best plans.
	misled bool
	// hasChoices is set if jobs could change machines, which no stand-in tries.
	hasChoices bool
	group      *pool.Group
}

type line struct {
	machine int
	// jobs has the plant's number of each of the stand-in's.
	jobs    []int
	best    *engine.Incumbent
	team    *engine.Team
	members int
}

// Suits reports whether the machines have enough jobs for a specialist.
func Suits(plant *model.Plant) bool {
	return len(plant.Missing(plant.Pinned())) >= FewestJobs*len(plant.Machines)
}

// New starts from the best plan. It returns nil if the run ends meanwhile.
func New(group *pool.Group, settings engine.Settings, best *engine.Incumbent, recruit Recruit, repair Repair) *Trainer {
	a := &Trainer{settings: settings.FirstPart(Part), best: best, repair: repair, plan: best.Plan().Clone(), group: group}
	a.hasChoices = best.Plant().HasChoices()
	for m, sequence := range a.plan {
		if len(sequence)-len(best.Plant().Machines[m].Pinned) < FewestJobs/2 {
			continue
		}
		own := a.newLine(m, sequence)
		own.team = recruit(a.settings, own.best)
		if own.team == nil {
			return nil
		}
		a.lines = append(a.lines, own)
	}
	return a
}

func (a *Trainer) newLine(m int, sequence []int) *line {
	plant := a.best.Plant()
	own, numberOf := &line{machine: m, jobs: slices.Sorted(slices.Values(sequence))}, make([]int, len(plant.Jobs))
	for number, job := range own.jobs {
		numberOf[job] = number
	}

	alone := standIn(plant, &plant.Machines[m], own.jobs, numberOf)
	never := func(timing.Score) bool { return false }
	own.best = engine.NewIncumbent(alone, never, func(model.Plan, timing.Score) { a.stale.Store(true) })
	own.best.Offer(model.Plan{pick(numberOf, sequence)}, engine.Rank{Iteration: -4})
	return own
}

// NewPopulation has the members of all lines.
func (a *Trainer) NewPopulation(iteration int) (members int) {
	a.iteration = iteration
	for _, own := range a.lines {
		own.members = own.team.NewPopulation(iteration)
		members += own.members
	}
	return members
}

// LocalOpt passes a member to its line.
func (a *Trainer) LocalOpt(t *pool.Thread, member int) {
	for _, own := range a.lines {
		if member < own.members {
			own.team.LocalOpt(t, member)
			return
		}
		member -= own.members
	}
}

// Survive is each line's.
func (a *Trainer) Survive(t *pool.Thread, island int) {
	for _, own := range a.lines {
		own.team.Survive(t, island)
	}
}

// FixSet is each line's. It also offers the lines' best plans to the plant.
func (a *Trainer) FixSet() {
	for _, own := range a.lines {
		own.team.FixSet()
	}
	a.offer()
}

// Salvage is each line's.
func (a *Trainer) Salvage() {
	for _, own := range a.lines {
		own.team.Salvage()
	}
	a.offer()
}

func (a *Trainer) offer() {
	if !a.stale.Swap(false) {
		return
	}
	a.gainedAt = a.iteration
	for _, own := range a.lines {
		a.plan[own.machine] = pick(own.jobs, own.best.Plan()[0])
	}
	a.best.Offer(a.plan, engine.Rank{Iteration: a.iteration})
}

// Over checks the stand-ins after each doubling of the iterations, and at the end.
func (a *Trainer) Over() bool {
	done := a.iteration + 1
	spent := a.settings.Spent(done)
	var promised int64
	for _, own := range a.lines {
		promised += own.best.Score().Cost
	}

	// Where the plant's cost is not the stand-ins', the general trainer has more to gain than they have left.
	stalled := done > Patience*(a.gainedAt+1) && spent > LeastPart && (a.best.Score().Cost != promised || a.hasChoices)
	last := spent >= 1 || promised == 0 || stalled
	if done&(done-1) == 0 || last {
		a.group.Each(1, func(t *pool.Thread, _ int) { a.check(t) })
	}
	return last || a.misled
}

// Led reports whether the stand-ins' plans were good ones for the plant, until their time was up.
func (a *Trainer) Led() bool { return !a.misled && a.settings.Spent(a.iteration+1) >= 1 }

// check compares the plan's score with what it would be under closures alone, which the stand-ins do know.
func (a *Trainer) check(t *pool.Thread) {
	plant := a.best.Plant()
	promised := timing.Evaluate(withClosuresAlone(plant), a.plan)
	keeps := func(plan model.Plan) bool {
		score := timing.Evaluate(plant, plan)
		return score.CompareRules(promised) <= 0 && float64(score.Cost) <= float64(promised.Cost)*(1+Tolerance)
	}
	if keeps(a.plan) {
		return
	}

	repaired := a.repair(t, a.plan)
	a.best.Offer(repaired, engine.Rank{Iteration: a.iteration, Task: 1})
	a.misled = !keeps(repaired)
}
