// Package shop is the trainer for every shop. Its members are lists of package list.
//
// A Method improves one list: annealing for any shop, or a specialist. The trainer founds a population from
// dispatched lists, and then breeds it: a child takes its starts from two parents, and is improved in turn.
// The annealer seldom visits the arcs of the fixed set, which holds those that most parents have.
//
// Where the run is too short for a population of so large a shop, the islands cool one list each.
package shop

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/meta"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/shop/list"
	"github.com/parptm/parptm/solver/internal/timing"
)

// Supports lists the features that Annealing prices.
const Supports = model.ShopFeatures

// Lesson is one turn's work on a list.
type Lesson struct {
	// Work is in units of about 10 ns.
	Work int
	// From and To are parts of a cooling, from 0 for hot to 1 for cold.
	From, To float64
	// Frozen, if not nil, marks the jobs whose arcs are in the fixed set.
	Frozen []bool
}

// Improver is a local search.
type Improver interface {
	// Improve changes a list in place. It returns the best that it saw, which lasts until the next call.
	Improve(t *pool.Thread, rng *random.Stream, entries []list.Entry, lesson Lesson) []list.Entry
}

// Method is a kind of Improver.
type Method struct {
	New func() Improver
	// LeastWork is the least that makes a useful member.
	LeastWork float64
	// Generations is 0 for the usual number.
	Generations float64
}

// Trainer is ptm-plus for shops.
type Trainer struct {
	settings engine.Settings
	layout   *list.Layout
	best     *engine.Incumbent
	founder  *Dispatching
	// refines starts from the best plan, which another trainer has made better than this one could.
	refines   bool
	iteration int

	pupils []*pupil
	// A member takes so many turns of so much work. turn counts those that are over.
	turns, turn, work int
	// homes has one population, or one for each independent island. Without any, the pupils follow cycle.
	homes []*meta.Population[member]
	// spreads has the distance between each one's founders.
	spreads []float64
	fixed   *engine.FixedSets
	cycle   meta.Cycle
	// guests are other shares' members.
	guests [][]list.Entry
}

// pupil is a list that is being improved.
type pupil struct {
	Improver
	floor         *list.Floor
	dispatcher    *list.Dispatcher
	entries, best []list.Entry
	score         timing.Score
	// from is where its cooling starts.
	from   float64
	frozen []bool
}

// New fits the population to the run's work.
func New(settings engine.Settings, founder *Dispatching, method Method, threads int, refines bool) *Trainer {
	l := founder.layout
	a := &Trainer{settings: settings, layout: l, best: founder.best, founder: founder, refines: refines}
	for range settings.Islands {
		a.pupils = append(a.pupils, &pupil{Improver: method.New(), floor: list.NewFloor(l), dispatcher: founder.fork()})
	}

	homes := settings.Islands
	if settings.Cooperative {
		homes = 1
	}
	size, effort := sizeFor(budget(settings, threads)/float64(homes), method, settings.PopulationSize)
	if size == 0 {
		a.work, a.cycle = TurnWork, meta.NewCycle(settings, len(l.Jobs), LongestCycle)
		return a
	}

	a.turns = int(math.Ceil(effort / TurnWork))
	a.work, a.spreads = int(effort)/a.turns, make([]float64, homes)
	for range homes {
		a.homes = append(a.homes, &meta.Population[member]{
			Size: size, Fills: true, Compare: (*member).compare, Distance: (*member).distance,
		})
	}
	arcs := engine.OwnNumbers(len(l.Jobs) + len(l.Plant.Machines))
	a.fixed = engine.NewFixedSets(arcs, settings, func() bool { return false })
	return a
}

// budget is the work of all islands in the rest of the run.
func budget(settings engine.Settings, threads int) float64 {
	if settings.Iterations > 0 {
		return float64(settings.Iterations) * float64(settings.Islands) * TurnWork
	}
	return float64(time.Until(settings.Deadline)/workTime) * float64(min(threads, settings.Islands))
}

// sizeFor shares more work out between more members and better ones. The size is 0 if there is too little.
func sizeFor(budget float64, method Method, largest int) (size int, effort float64) {
	generations := cmp.Or(method.Generations, Generations)
	plenty := budget / method.LeastWork / (generations * FewestMembers)
	if plenty < 1 {
		return 0, 0
	}
	size = int(min(FewestMembers*meta.Power(plenty, Breadth), float64(largest)))
	return size, min(budget/(generations*float64(size)), MostEffort*method.LeastWork)
}

// NewPopulation makes room for the children that the pupils begin.
func (a *Trainer) NewPopulation(iteration int) int {
	a.iteration = iteration
	switch {
	case a.homes == nil:
		a.advanceCycle()
	case a.turn == 0:
		for _, home := range a.homes {
			home.MakeRoom(len(a.pupils) / len(a.homes))
		}
		a.welcomeLeader()
	}
	return len(a.pupils)
}

// advanceCycle starts each cycle from the best plan.
func (a *Trainer) advanceCycle() {
	if !a.cycle.Advance(a.iteration, time.Now()) {
		return
	}
	leader := a.leader()
	for _, own := range a.pupils {
		own.entries, own.from = slices.Clone(leader), SoloFrom
		if a.refines {
			own.from = RefineFrom
		}
	}
}

func (a *Trainer) leader() []list.Entry {
	arranged, _ := list.Arrange(a.layout, a.best.Plan()) // the run has checked its pins
	return arranged.Entries
}

// welcomeLeader brings the best plan in, once the population can stand up to it.
func (a *Trainer) welcomeLeader() {
	parents := a.homes[0].Parents
	if len(parents) == 0 || len(a.guests) > 0 || a.iteration/a.turns%welcomeEvery > 0 {
		return
	}
	ripe := a.settings.Cooperative && a.settings.Spent(a.iteration) > Welcome
	first, best := parents[0].Plan.score, a.best.Score()
	if best.CompareRules(first) < 0 || ripe && best.CompareCost(first) < 0 {
		a.guests = append(a.guests, a.leader())
	}
}

// LocalOpt is one turn of one pupil.
func (a *Trainer) LocalOpt(t *pool.Thread, task int) {
	own, rng := a.pupils[task], random.New(a.settings.Seed, a.iteration, task)
	from, to := a.cycle.Progress(0), a.cycle.Progress(1)
	if a.homes != nil {
		from, to = float64(a.turn)/float64(a.turns), float64(a.turn+1)/float64(a.turns)
	}
	if a.turn == 0 {
		own.score = timing.Worst
		if a.homes != nil {
			a.begin(own, &rng, task)
		}
	}

	cooled := func(part float64) float64 { return own.from + float64((1-own.from)*part) }
	found := own.Improve(t, &rng, own.entries, Lesson{a.work, cooled(from), cooled(to), own.frozen})
	t.Descents.Add(1)
	if score := own.floor.Score(found); score.Less(own.score) {
		own.best, own.score = append(own.best[:0], found...), score
		if score.Less(a.best.Score()) || a.settings.Iterations > 0 && a.best.Wants(score) {
			a.best.Offer(own.floor.Plan(found), engine.Rank{Iteration: a.iteration, Task: task})
		}
	}

	if a.homes != nil && a.turn == a.turns-1 {
		home, slot := a.homes[task%len(a.homes)], task/len(a.homes)
		home.Children[slot].Plan.record(a.layout, own.floor, own.best, own.score)
		home.Measure(slot)
	}
}

// begin gives a pupil a guest, a founder or a child.
func (a *Trainer) begin(own *pupil, rng *random.Stream, task int) {
	island, slot := task%len(a.homes), task/len(a.homes)
	home := a.homes[island]
	own.frozen = nil
	switch {
	case task < len(a.guests):
		own.entries, own.from = append(own.entries[:0], a.guests[task]...), 1
	case len(home.Parents) < home.Size && a.refines:
		own.entries, own.from = append(own.entries[:0], a.founder.start...), RefineFrom*rng.Fraction()
	case len(home.Parents) < home.Size:
		own.entries, own.from = a.founder.draw(own.dispatcher, rng, own.entries), 0
	default:
		mother := home.Mother(slot)
		own.entries = a.cross(rng, mother, home.Father(rng, slot), own)
		own.from = ChildFrom + float64(ChildSpread*rng.Fraction())
		own.frozen = frozenIn(a.layout, own.entries, a.fixed.Of(island))
	}
	own.best = append(own.best[:0], own.entries...)
	own.score = own.floor.Score(own.best)
}

// Survive selects a population's next parents. They may lie ever closer, so that many shapes of a plan are
// refined before one wins.
func (a *Trainer) Survive(_ *pool.Thread, island int) {
	if island >= len(a.homes) || a.turn < a.turns-1 {
		return
	}
	home := a.homes[island]
	left := 1 - a.settings.Spent(a.iteration)
	home.Select(max(int(Distance*left*a.spreads[island]), 1))
	if a.spreads[island] == 0 && len(home.Parents) == home.Size {
		a.spreads[island] = spread(home.Parents)
	}
}

// FixSet lets the parents vote on arcs. Without parents, cooperative islands go on from the best of their lists.
func (a *Trainer) FixSet() {
	if a.homes == nil {
		a.gather()
		return
	}
	if a.turn == 0 {
		a.guests = a.guests[min(len(a.guests), len(a.pupils)):]
	}
	a.turn = (a.turn + 1) % a.turns
	if a.turn > 0 {
		return
	}

	arcs := make([][][]int32, len(a.homes))
	for island, home := range a.homes {
		for _, parent := range home.Parents {
			arcs[island] = append(arcs[island], parent.Plan.before)
		}
	}
	a.fixed.Update(arcs)
}

func (a *Trainer) gather() {
	if !a.settings.Cooperative {
		return
	}
	best := slices.MinFunc(a.pupils, func(a, b *pupil) int { return a.score.Compare(b.score) })
	for _, own := range a.pupils {
		copy(own.entries, best.entries)
	}
}

// Export gives the best member, as its jobs and then their machines.
func (a *Trainer) Export(parcel *engine.Parcel) {
	if a.homes == nil || len(a.homes[0].Parents) == 0 {
		return
	}
	var jobs, machines []int
	for _, entry := range a.homes[0].Parents[0].Plan.entries {
		jobs, machines = append(jobs, int(entry.Job)), append(machines, int(entry.Machine))
	}
	parcel.Members = [][]int{jobs, machines}
}

// Import takes another share's best member, once the population can stand up to it.
func (a *Trainer) Import(parcel engine.Parcel) {
	n := len(a.layout.Jobs)
	if a.homes == nil || len(a.guests) >= len(a.pupils) || len(a.homes[0].Parents) < a.homes[0].Size ||
		len(parcel.Members) != 2 || len(parcel.Members[0]) != n || len(parcel.Members[1]) != n {
		return
	}
	wish := make(model.Plan, len(a.layout.Plant.Machines))
	for at, job := range parcel.Members[0] {
		machine := parcel.Members[1][at]
		if job < 0 || job >= n || machine < 0 || machine >= len(wish) {
			return
		}
		wish[machine] = append(wish[machine], job)
	}
	if arranged, err := list.Arrange(a.layout, wish); err == nil {
		a.guests = append(a.guests, arranged.Entries)
	}
}
