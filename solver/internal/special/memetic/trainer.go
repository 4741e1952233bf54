package memetic

import (
	"math"
	"time"

	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/special/descent"
	"github.com/parptm/parptm/solver/internal/special/front"
	"github.com/parptm/parptm/solver/internal/special/tardy"
)

// Supports lists the features that the method can take.
const Supports = model.PaperFeatures

// Trainer breeds members from two parents each. The best that differ enough survive.
type Trainer struct {
	settings  engine.Settings
	workspace *descent.Workspace
	window    *descent.Window
	fixed     *engine.FixedSets
	iteration int
	islands   []population
	// tasks lists the members of this iteration.
	tasks     []place
	crossers  []*crosser
	meanSetup int64
	// news holds the elites that the other shares of the run have not had yet.
	news [][]int32
	// record is the best plan's cost at the iteration's start, so that timing changes nothing.
	record int64
	// plainJobs is nil where there are setups. Else each thread has a list.
	plainJobs *tardy.Jobs
	lists     []*tardy.List
}

// place is that of an offspring. Without one it stands for the island's fronts.
type place struct {
	island, slot int
	child        *offspring
}

// New needs a workspace whose window has found its neighbours. The plainJobs may be nil.
func New(
	settings engine.Settings,
	workspace *descent.Workspace,
	fixed *engine.FixedSets,
	plainJobs *tardy.Jobs,
	threads int,
) *Trainer {
	w := workspace.Window
	b := &Trainer{
		settings:  settings,
		workspace: workspace,
		window:    w,
		fixed:     fixed,
		plainJobs: plainJobs,
		islands:   make([]population, settings.Islands),
	}
	b.meanSetup = model.Sum(w.Setup) / int64(len(w.Setup))
	archive := new([][]int32)
	for i := range b.islands {
		if !settings.Cooperative {
			archive = new([][]int32)
		}
		b.islands[i] = newPopulation(min(FirstPopulation, settings.PopulationSize), w.Weight[:w.Size], archive)
		if b.meanSetup > 0 {
			b.islands[i].fronts = fronts{solver: front.New(w), needs: map[uint64]int{}}
		}
	}
	b.islands[0].seeds = [][]int32{engine.Identity(w.Size)}
	for range threads {
		b.crossers = append(b.crossers, newCrosser(w))
		if plainJobs != nil {
			b.lists = append(b.lists, tardy.NewList(plainJobs))
		}
	}
	return b
}

// NewPopulation makes room for each island's offspring.
func (b *Trainer) NewPopulation(iteration int) int {
	b.iteration, b.tasks, b.record = iteration, b.tasks[:0], b.workspace.Record()
	// The searches of fronts are the longest tasks, so they go first.
	for i := range b.islands {
		if len(b.islands[i].fronts.leads) > 0 {
			b.tasks = append(b.tasks, place{island: i})
		}
	}
	for i := range b.islands {
		b.islands[i].makeRoom()
		for slot, child := range b.islands[i].Children {
			b.tasks = append(b.tasks, place{i, slot, &child.Plan})
		}
	}
	return len(b.tasks)
}

// LocalOpt makes one offspring, and descends it.
func (b *Trainer) LocalOpt(t *pool.Thread, task int) {
	rng := random.New(b.settings.Seed, b.iteration, task)
	d, n, place := b.workspace.Descender(t), b.crossers[t.Index], b.tasks[task]
	home := &b.islands[place.island]
	if place.child == nil {
		b.solveFronts(t, home, engine.Rank{Iteration: b.iteration, Task: task})
		return
	}
	d.Ease(home.ease)
	switch {
	case place.slot < len(home.seeds):
		descent.LoadAwake(d, home.seeds[place.slot])
	case len(home.Parents) < 2:
		descent.LoadAwake(d, n.randomOrder(&rng))
	default:
		b.inherit(d, n, &rng, place)
	}
	d.Descend(t)
	if b.plainJobs != nil {
		b.standardise(t)
	}
	b.workspace.Keep(t, &place.child.Member)
	place.child.recordArcs()
	if home.ease == 0 {
		b.workspace.Offer(&place.child.Member, engine.Rank{Iteration: b.iteration, Task: task})
	}
}

// inherit loads a cross of two parents, and wakes only the arcs that neither had.
func (b *Trainer) inherit(d descent.Descender, n *crosser, rng *random.Stream, place place) {
	home := &b.islands[place.island]
	mother, father := home.Mother(place.slot), home.Father(rng, place.slot)
	if b.meanSetup == 0 {
		inheritPlaces(d, n, rng, mother.Permutation, father.Permutation)
		return
	}
	kind, least := rng.Below(100), int64(math.MaxInt64)
	for range Candidates {
		switch {
		case kind < EdgeAssemblyPercent:
			n.edgeAssembly(rng, mother, father)
		case kind < EdgeAssemblyPercent+BlockPercent:
			n.blockCrossover(rng, mother.Permutation, father.Permutation)
		default:
			n.orderCrossover(rng, mother.Permutation, father.Permutation)
		}
		if cost := n.costIfNovel(mother, father, home.ease); cost <= least {
			least, n.order, n.chosen = cost, n.chosen, n.order
		}
	}
	order := n.chosen
	if rng.Below(100) < FixedPercent {
		order = n.order
		b.fixed.Of(place.island).Impose(order, n.chosen)
	}
	d.Load(order)
	previous, inherited := int32(len(order)), true
	for _, job := range order {
		if mother.before[job] != previous && father.before[job] != previous {
			d.Wake(job)
			inherited = false
		}
		previous = job
	}
	if inherited {
		descent.Kick(d, rng, descent.KickBlock, descent.KickGap)
	}
}

// Survive selects an island's next parents.
func (b *Trainer) Survive(t *pool.Thread, at int) {
	home := &b.islands[at]
	// The first members are random, and their tails of no use.
	if b.iteration > 0 && home.fronts.solver != nil {
		home.fronts.note(b.window, home.Children, home.ease)
	}
	if b.plainJobs != nil {
		b.crossPieces(t, home, engine.Rank{Iteration: b.iteration, Task: len(b.tasks) + at})
	}
	home.selectSurvivors()
}

// FixSet lets the best members vote, and restarts the islands that have stalled.
func (b *Trainer) FixSet() {
	orders, rng := make([][][]int32, len(b.islands)), random.New(b.settings.Seed, b.iteration, -1)
	for i := range b.islands {
		home := &b.islands[i]
		for _, m := range home.Parents[:min(Voters, len(home.Parents))] {
			orders[i] = append(orders[i], m.Plan.Permutation)
		}
		ease := model.SaturatingMul(b.meanSetup, int64(rng.Below(MostEase+1))) / 100
		if elites := home.advance(ease, b.settings.PopulationSize); len(elites) > 0 {
			b.news = append(b.news[max(len(b.news)-Migrants, 0):], elites[0])
		}
	}
	b.fixed.Update(orders)
}

// IterationWork grows with the populations.
func (b *Trainer) IterationWork() (work time.Duration) {
	for i := range b.islands {
		work += time.Duration(b.islands[i].Size*b.window.Size) * MemberWork
	}
	return work
}

// Welcome adds a member to the first island.
func (b *Trainer) Welcome(sequence []int) {
	home := &b.islands[0]
	home.arrivals = append(home.arrivals, b.workspace.Permutation(sequence))
}

// Export gives the best member of each recent restart, and the position counts.
func (b *Trainer) Export(parcel *engine.Parcel) {
	for _, order := range b.news {
		parcel.Members = append(parcel.Members, b.workspace.Names.Jobs(order))
	}
	b.news = nil
	b.fixed.Export(parcel)
}

// Import adds another share's members to the next elite round. They may fill half of it.
func (b *Trainer) Import(parcel engine.Parcel) {
	home := &b.islands[0]
	for _, jobs := range parcel.Members {
		if order := b.workspace.Names.Permutation(jobs); order != nil && len(*home.archive) < home.Size/2 {
			*home.archive = append(*home.archive, order)
		}
	}
	b.fixed.Import(parcel)
}
