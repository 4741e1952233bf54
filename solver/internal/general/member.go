package general

import (
	"cmp"
	"slices"

	"github.com/parptm/parptm/solver/internal/general/lanes"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/timing"
)

// member is one plan of the population.
type member struct {
	plan  model.Plan
	score timing.Score
	// before has each job's predecessor. Machines are numbered after the jobs, and precede their first ones.
	before []int32
	// places has each job's machine and end.
	places []lanes.Place
}

// record takes the plan that a search is at.
func (m *member) record(search *lanes.Search) {
	m.plan, m.score, m.places = search.CopyPlan(m.plan), search.Score(), search.CopyPlaces(m.places)
	m.before = arcsOf(m.plan, len(m.places), m.before)
}

// arcsOf reuses room, which may be nil.
func arcsOf(plan model.Plan, jobs int, room []int32) (before []int32) {
	before = slices.Grow(room[:0], jobs)[:jobs]
	for machine, sequence := range plan {
		previous := jobs + machine
		for _, job := range sequence {
			before[job], previous = int32(previous), job
		}
	}
	return before
}

// distance counts the jobs that have another predecessor.
func (m *member) distance(other *member) (arcs int) {
	for job, before := range m.before {
		if before != other.before[job] {
			arcs++
		}
	}
	return arcs
}

func (m *member) compare(other *member) int {
	return cmp.Or(m.score.CompareCost(other.score), cmp.Compare(m.score.SetupTime, other.score.SetupTime))
}
