package tardy

import (
	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/meta"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/timing"
)

// Supports lists the features that the method can take.
const Supports = model.Pins

// Trainer is ptm-plus for many jobs without setups. An island cools one list of tardy
// jobs, and then kicks and repairs it; what lies outside a kick's span is its fixed set.
type Trainer struct {
	settings  engine.Settings
	best      *engine.Incumbent
	islands   []tardyIsland
	iteration int
	// progress is the part of the run that is over, and began that at its first iteration.
	progress, began float64
	// cooling is the part of the run that the first cooling took, and 0 until that is over.
	cooling float64
}

type tardyIsland struct {
	list *List
	// cooled is the part of the cooling that is over.
	cooled float64
	// lowest is the cost of the best plan since the cooling, and idle the number of kicks since.
	lowest int64
	idle   int
	// known is the score of the run's best plan when the island last took it.
	known timing.Score
	// beam takes the island's turns until it is done. Every other island has one after each cooling, if there is time.
	beam       *Beam
	rounds     int
	awaitsBeam bool
}

// coolingStep is the number of moves at one temperature.
const coolingStep = TardyRepair / 2

// NewTrainer starts from the best plan.
func NewTrainer(settings engine.Settings, jobs *Jobs, best *engine.Incumbent) *Trainer {
	a := &Trainer{settings: settings, best: best, islands: make([]tardyIsland, settings.Islands)}
	for i := range a.islands {
		a.islands[i] = tardyIsland{list: NewList(jobs)}
		a.islands[i].list.Load(best.Plan()[0])
	}
	return a
}

// NewPopulation starts new coolings, and near the end gathers the islands at the best plan.
func (a *Trainer) NewPopulation(iteration int) int {
	a.iteration = iteration
	a.progress = a.settings.Spent(iteration)
	if iteration == 0 {
		a.began = a.progress
	}
	if a.cooling == 0 && a.islands[0].cooled >= 1 {
		a.cooling = a.progress - a.began
	}
	for i := range a.islands {
		own := &a.islands[i]
		switch {
		case own.awaitsBeam:
			own.beam, own.awaitsBeam = a.newBeam(own), false
		case a.progress+a.cooling < TardyFinale && own.idle > TardyPatience:
			rng := random.New(a.settings.Seed, iteration, -1-i)
			own.cooled, own.idle = TardyWarmest*rng.Fraction(), 0
		case a.progress >= TardyFinale && a.settings.Cooperative && own.known != a.best.Score():
			own.list.Load(a.best.Plan()[0])
			own.known, own.lowest = a.best.Score(), own.list.Cost
		}
	}
	return len(a.islands)
}

// newBeam returns nil unless it can end in time, at the pace so far.
func (a *Trainer) newBeam(own *tardyIsland) *Beam {
	beam := NewBeam(own.list, own.rounds)
	if beam == nil {
		return nil
	}
	needed := float64(beam.Work()) / float64(own.list.Work) * (a.progress - a.began)
	if a.progress+float64(needed) > TardyFinale {
		return nil
	}
	own.rounds++
	return beam
}

// LocalOpt takes one island a turn further.
func (a *Trainer) LocalOpt(t *pool.Thread, task int) {
	own, rng := &a.islands[task], random.New(a.settings.Seed, a.iteration, task)
	rank := engine.Rank{Iteration: a.iteration, Task: task}
	// A turn is a measure of work, since moves differ tenfold with the heat.
	until := own.list.Work + TardyTurn
	for (own.list.Work < until || a.settings.Overtime(t)) && t.Proceed() {
		switch {
		case own.cooled < 1:
			a.cool(t, own, &rng)
			own.awaitsBeam = own.cooled >= 1 && task%2 == 0
			a.best.Offer(model.Plan{own.list.Sequence()}, rank)
		case own.beam != nil:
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

// explore makes a step of the beam. After its last, the island takes each piece that it does better.
func (own *tardyIsland) explore(t *pool.Thread, rng *random.Stream) {
	work, over := own.beam.Step()
	own.list.Work += work
	if !over {
		return
	}
	kept := own.list.Sequence()
	own.beam.Give(own.list)
	walkList(t, own.list, rng, 0, 4*coolingStep)
	own.list.Load(own.list.Cross(kept, own.list.Sequence()))
	own.beam = nil
	t.Descents.Add(1)
}

func (a *Trainer) cool(t *pool.Thread, own *tardyIsland, rng *random.Stream) {
	own.cooled += coolingStep / float64(TardyCooling*own.list.Size())
	if a.cooling == 0 || a.progress >= TardyFinale {
		own.cooled = max(own.cooled, (a.progress-TardyHurry)/(TardyFinale-TardyHurry))
	}
	heat := TardyHot * meta.Power(TardyCold/TardyHot, min(own.cooled, 1))
	own.list.Widen()
	walkList(t, own.list, rng, heat, coolingStep)
	if own.cooled >= 1 {
		walkList(t, own.list, rng, 0, 4*coolingStep)
	}
	own.lowest = own.list.Cost
	t.Descents.Add(1)
}

func (a *Trainer) kick(t *pool.Thread, own *tardyIsland, rng *random.Stream) {
	list := own.list
	kept, keptCost := list.Sequence(), list.Cost
	own.idle++
	list.Kick(rng, func() float64 { return meta.DrawLoss(rng, TardyKickHeat*list.TypicalLoss) })
	const stages = 8
	for stage, heat := 0, TardyRepairHeat; stage < stages; stage, heat = stage+1, heat*0.6 {
		if stage == stages/2 {
			list.Release()
		}
		walkList(t, list, rng, heat, TardyRepair/stages)
	}
	t.Descents.Add(1)
	if float64(list.Cost-keptCost) > meta.DrawLoss(rng, TardyDrift*list.TypicalLoss*(1-a.progress)) {
		list.Load(list.Cross(kept, list.Sequence()))
	}
}

func walkList(t *pool.Thread, list *List, rng *random.Stream, heat float64, moves int) {
	for move := 0; move < moves && (move%256 != 0 || t.Proceed()); move++ {
		switch {
		case !list.Draw(rng):
		case float64(list.Price()) <= meta.DrawLoss(rng, heat*list.TypicalLoss):
			list.Apply()
		default:
			list.Undo()
		}
	}
}

// Survive keeps every island's plan.
func (a *Trainer) Survive(*pool.Thread, int) {}

// FixSet gives the best plan each piece that a cooperative island does better.
func (a *Trainer) FixSet() {
	if !a.settings.Cooperative {
		return
	}
	for i, own := range a.islands {
		child := own.list.Cross(a.best.Plan()[0], own.list.Sequence())
		a.best.Offer(model.Plan{child}, engine.Rank{Iteration: a.iteration, Task: len(a.islands) + i})
	}
}

// Export gives the first island's plan.
func (a *Trainer) Export(parcel *engine.Parcel) {
	parcel.Members = [][]int{a.islands[0].list.Sequence()}
}

// Import gives the best plan each piece that another share does better.
func (a *Trainer) Import(parcel engine.Parcel) {
	for _, sequence := range parcel.Members {
		if jobs := a.islands[0].list.Jobs; jobs.Fits(sequence) {
			a.best.Offer(model.Plan{jobs.Cross(a.best.Plan()[0], sequence)}, engine.Rank{Iteration: -1})
		}
	}
}
