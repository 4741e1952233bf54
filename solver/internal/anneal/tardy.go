package anneal

import (
	"github.com/parptm/parptm/solver/internal/island"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/pool"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/tardy"
	"github.com/parptm/parptm/solver/internal/tuning"
)

// Tardy is ptm-plus for many jobs without setups. An island cools one list of tardy
// jobs, and then kicks and repairs it; what lies outside a kick's span is its fixed set.
type Tardy struct {
	settings  island.Settings
	best      *island.Incumbent
	islands   []tardyIsland
	iteration int
	// progress is the part of the run that is over, and began that at its first iteration.
	progress, began float64
	// cooling is the part of the run that the first cooling took, and 0 until that is over.
	cooling float64
}

type tardyIsland struct {
	list *tardy.List
	// cooled is the part of the cooling that is over.
	cooled float64
	// lowest is the cost of the best plan since the cooling, and idle the number of kicks since.
	lowest int64
	idle   int
	// known is the score of the run's best plan when the island last took it.
	known model.Score
	// scout takes the island's turns until it is done. Every other island has one after each cooling, if there is time.
	scout          *tardy.Scout
	rounds         int
	awaitsScouting bool
}

// coolingStep is the number of moves at one temperature.
const coolingStep = tuning.TardyRepair / 2

// NewTardy starts from the best plan.
func NewTardy(settings island.Settings, book *tardy.Book, best *island.Incumbent) *Tardy {
	a := &Tardy{settings: settings, best: best, islands: make([]tardyIsland, settings.Islands)}
	for i := range a.islands {
		a.islands[i] = tardyIsland{list: tardy.NewList(book)}
		a.islands[i].list.Load(best.Plan()[0])
	}
	return a
}

// NewPopulation starts new coolings, and near the end gathers the islands at the best plan.
func (a *Tardy) NewPopulation(iteration int) int {
	a.iteration = iteration
	if a.progress = a.settings.Progress(); a.settings.Iterations > 0 {
		a.progress = float64(iteration) / float64(a.settings.Iterations)
	}
	if iteration == 0 {
		a.began = a.progress
	}
	if a.cooling == 0 && a.islands[0].cooled >= 1 {
		a.cooling = a.progress - a.began
	}
	for i := range a.islands {
		own := &a.islands[i]
		switch {
		case own.awaitsScouting:
			own.scout, own.awaitsScouting = a.newScout(own), false
		case a.progress+a.cooling < tuning.TardyFinale && own.idle > tuning.TardyPatience:
			rng := random.New(a.settings.Seed, iteration, -1-i)
			own.cooled, own.idle = tuning.TardyWarmest*rng.Fraction(), 0
		case a.progress >= tuning.TardyFinale && a.settings.Cooperative && own.known != a.best.Score():
			own.list.Load(a.best.Plan()[0])
			own.known, own.lowest = a.best.Score(), own.list.Cost
		}
	}
	return len(a.islands)
}

// newScout returns nil unless it can end in time, at the pace so far.
func (a *Tardy) newScout(own *tardyIsland) *tardy.Scout {
	scout := tardy.NewScout(own.list, own.rounds)
	if scout == nil {
		return nil
	}
	needed := float64(scout.Work()) / float64(own.list.Work) * (a.progress - a.began)
	if a.progress+float64(needed) > tuning.TardyFinale {
		return nil
	}
	own.rounds++
	return scout
}

// LocalOpt takes one island a turn further.
func (a *Tardy) LocalOpt(t *pool.Thread, task int) {
	own, rng := &a.islands[task], random.New(a.settings.Seed, a.iteration, task)
	rank := island.Rank{Iteration: a.iteration, Task: task}
	// A turn is a measure of work, since moves differ tenfold with the heat.
	until := own.list.Work + tuning.TardyTurn
	for (own.list.Work < until || a.settings.Overtime(t)) && t.Proceed() {
		switch {
		case own.cooled < 1:
			a.cool(t, own, &rng)
			own.awaitsScouting = own.cooled >= 1 && task%2 == 0
			a.best.Offer(model.Plan{own.list.Sequence()}, rank)
		case own.scout != nil:
			own.explore(t, &rng)
		default:
			a.kick(t, own, &rng)
		}
		if own.list.Cost < own.lowest {
			own.lowest, own.idle = own.list.Cost, 0
			a.best.Offer(model.Plan{own.list.Sequence()}, rank)
		}
	}
}

// explore makes a step of the scout. After its last, the island takes each piece that it does better.
func (own *tardyIsland) explore(t *pool.Thread, rng *random.Stream) {
	work, over := own.scout.Step()
	own.list.Work += work
	if !over {
		return
	}
	kept := own.list.Sequence()
	own.scout.Give(own.list)
	walkList(t, own.list, rng, 0, 4*coolingStep)
	own.list.Load(own.list.Cross(kept, own.list.Sequence()))
	own.scout = nil
	t.Descents.Add(1)
}

func (a *Tardy) cool(t *pool.Thread, own *tardyIsland, rng *random.Stream) {
	own.cooled += coolingStep / float64(tuning.TardyCooling*own.list.Size())
	if a.cooling == 0 || a.progress >= tuning.TardyFinale {
		own.cooled = max(own.cooled, (a.progress-tuning.TardyHurry)/(tuning.TardyFinale-tuning.TardyHurry))
	}
	heat := tuning.TardyHot * power(tuning.TardyCold/tuning.TardyHot, min(own.cooled, 1))
	own.list.Widen()
	walkList(t, own.list, rng, heat, coolingStep)
	if own.cooled >= 1 {
		walkList(t, own.list, rng, 0, 4*coolingStep)
	}
	own.lowest = own.list.Cost
	t.Descents.Add(1)
}

func (a *Tardy) kick(t *pool.Thread, own *tardyIsland, rng *random.Stream) {
	list := own.list
	kept, keptCost := list.Sequence(), list.Cost
	own.idle++
	list.Kick(rng, func() float64 { return drawLoss(rng, tuning.TardyKickHeat*list.TypicalLoss) })
	const stages = 8
	for stage, heat := 0, tuning.TardyRepairHeat; stage < stages; stage, heat = stage+1, heat*0.6 {
		if stage == stages/2 {
			list.Release()
		}
		walkList(t, list, rng, heat, tuning.TardyRepair/stages)
	}
	t.Descents.Add(1)
	if float64(list.Cost-keptCost) > drawLoss(rng, tuning.TardyDrift*list.TypicalLoss*(1-a.progress)) {
		list.Load(list.Cross(kept, list.Sequence()))
	}
}

func walkList(t *pool.Thread, list *tardy.List, rng *random.Stream, heat float64, moves int) {
	for move := 0; move < moves && (move%256 != 0 || t.Proceed()); move++ {
		switch {
		case !list.Draw(rng):
		case float64(list.Price()) <= drawLoss(rng, heat*list.TypicalLoss):
			list.Apply()
		default:
			list.Undo()
		}
	}
}

// Survive keeps every island's plan.
func (a *Tardy) Survive(*pool.Thread, int) {}

// FixSet gives the best plan each piece that a cooperative island does better.
func (a *Tardy) FixSet() {
	if !a.settings.Cooperative {
		return
	}
	for i, own := range a.islands {
		child := own.list.Cross(a.best.Plan()[0], own.list.Sequence())
		a.best.Offer(model.Plan{child}, island.Rank{Iteration: a.iteration, Task: len(a.islands) + i})
	}
}

// Export gives the first island's plan.
func (a *Tardy) Export(parcel *island.Parcel) {
	parcel.Members = [][]int{a.islands[0].list.Sequence()}
}

// Import gives the best plan each piece that another share does better.
func (a *Tardy) Import(parcel island.Parcel) {
	for _, sequence := range parcel.Members {
		if book := a.islands[0].list.Book; book.Fits(sequence) {
			a.best.Offer(model.Plan{book.Cross(a.best.Plan()[0], sequence)}, island.Rank{Iteration: -1})
		}
	}
}
