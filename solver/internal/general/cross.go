package general

import (
	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/general/lanes"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/random"
)

// region is a part of a chart of a plan: some machines, for a time.
type region struct {
	machines []bool
	from, to int64
}

func (r *region) holds(place lanes.Place) bool {
	return r.machines[place.Machine] && r.from <= place.End && place.End <= r.to
}

// crosser is one thread's room for making a child.
type crosser struct {
	plant  *model.Plant
	region region
	plan   model.Plan
	before []int32
	// grafted marks the jobs that are where the father has them.
	grafted []bool
	grafts  []int
}

func newCrosser(plant *model.Plant) *crosser {
	return &crosser{
		plant: plant, plan: make(model.Plan, len(plant.Machines)), grafted: make([]bool, len(plant.Jobs)),
		region: region{machines: make([]bool, len(plant.Machines))},
	}
}

// drawRegion lies between the ends of two of the father's jobs.
func (c *crosser) drawRegion(rng *random.Stream, father *member) {
	one, other := father.places[rng.Below(len(father.places))], father.places[rng.Below(len(father.places))]
	c.region.from, c.region.to = min(one.End, other.End), max(one.End, other.End)
	switch kind := rng.Below(100); {
	case kind < EdgePercent/2:
		c.region.from = 0
	case kind < EdgePercent:
		c.region.to = model.Never
	}

	all := rng.Below(100) < AllMachinesPercent
	for m := range c.region.machines {
		c.region.machines[m] = all || m == one.Machine
	}
}

// cross gives the mother the father's region. The jobs that this pushes out go where the father has them too.
func (c *crosser) cross(rng *random.Stream, mother, father *member) {
	c.drawRegion(rng, father)
	for job := range c.grafted {
		c.grafted[job] = c.region.holds(father.places[job]) || c.region.holds(mother.places[job])
	}

	for m := range c.plan {
		pinned := len(c.plant.Machines[m].Pinned)
		c.grafts = c.grafts[:0]
		for _, job := range father.plan[m][pinned:] {
			if c.grafted[job] {
				c.grafts = append(c.grafts, job)
			}
		}

		sequence, grafts := c.plan[m][:0], c.grafts
		sequence = append(sequence, mother.plan[m][:pinned]...)
		for _, job := range mother.plan[m][pinned:] {
			if c.grafted[job] {
				continue
			}
			for len(grafts) > 0 && father.places[grafts[0]].End < mother.places[job].End {
				sequence, grafts = append(sequence, grafts[0]), grafts[1:]
			}
			sequence = append(sequence, job)
		}
		sequence = append(sequence, grafts...)
		c.plan[m] = sequence
	}
	c.before = arcsOf(c.plan, len(c.grafted), c.before)
}

// loose lists the jobs at the ends of the child's loose arcs: those that neither parent has, and those in the
// region that are not fixed.
func (c *crosser) loose(mother, father *member, fixed *engine.FixedSet, room []int32) []int32 {
	jobs := room[:0]
	for job, before := range c.before {
		novel := before != mother.before[job] && before != father.before[job]
		free := c.region.holds(father.places[job]) && fixed.At(job) != before
		if !novel && !free {
			continue
		}
		jobs = append(jobs, int32(job))
		if int(before) < len(c.before) {
			jobs = append(jobs, before)
		}
	}
	return jobs
}
