package ptm

import (
	"slices"

	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/general/lanes"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/random"
)

// Plant is the terrain whose slots are pairs of a machine and a position.
type Plant struct {
	layout   *lanes.Layout
	best     *engine.Incumbent
	start    model.Plan
	free     []int
	searches []*lanes.Search // by thread
}

// NewPlant has room for so many threads.
func NewPlant(layout *lanes.Layout, best *engine.Incumbent, threads int) *Plant {
	free := layout.Plant.Missing(layout.Plant.Pinned())
	return &Plant{layout: layout, best: best, start: best.Plan(), free: free, searches: make([]*lanes.Search, threads)}
}

// Descend gives each job in turn its best insert, on any machine, until none gains.
func (p *Plant) Descend(t *pool.Thread, fixed *engine.FixedSet, rng *random.Stream, from engine.Rank) []int32 {
	if p.searches[t.Index] == nil {
		p.searches[t.Index] = lanes.NewSearch(p.layout)
	}
	search, plan := p.searches[t.Index], p.start
	if rng != nil {
		plan = p.draw(fixed, rng)
	}
	search.Load(plan, nil)
	search.DescendByInserts(t, p.free)
	t.Descents.Add(1)
	plan = search.CopyPlan(nil)
	if p.best.Wants(search.Score()) {
		p.best.Offer(plan, from)
	}
	var slots []int32
	for m, sequence := range plan {
		for position, job := range sequence[len(p.layout.Plant.Machines[m].Pinned):] {
			slot := position*len(plan) + m
			for len(slots) <= slot {
				slots = append(slots, engine.Free)
			}
			slots[slot] = int32(job)
		}
	}
	return slots
}

// draw fills the slots in turn, each with its fixed job or a random one that its machine can run.
func (p *Plant) draw(fixed *engine.FixedSet, rng *random.Stream) model.Plan {
	plant := p.layout.Plant
	var waiting []int32
	for _, job := range p.free {
		if !fixed.Has(job) {
			waiting = append(waiting, int32(job))
		}
	}
	random.Shuffle(rng, waiting)
	plan, exhausted := plant.Pinned(), make([]bool, len(plant.Machines))
	for slot, left := 0, len(p.free); left > 0; slot++ {
		m, job := slot%len(plan), fixed.At(slot)
		if job == engine.Free && !exhausted[m] {
			at := slices.IndexFunc(waiting, func(job int32) bool { return plant.Machines[m].Durations[job] != model.Ineligible })
			exhausted[m] = at < 0
			if at >= 0 {
				job = waiting[at]
				waiting = slices.Delete(waiting, at, at+1)
			}
		}
		if job != engine.Free {
			plan[m] = append(plan[m], int(job))
			left--
		}
	}
	return plan
}
