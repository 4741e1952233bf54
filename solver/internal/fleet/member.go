package fleet

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/timing"
)

// member is a plan in a population.
type member struct {
	plan  model.Plan
	score timing.Score
	// before and after are by stop, and have the number of stops for the depot.
	before, after []int32
}

func (m *member) record(l *Layout, plan model.Plan, score timing.Score) {
	m.plan, m.score = plan.Clone(), score
	m.before, m.after = slices.Repeat([]int32{l.depot()}, len(l.stops)), slices.Repeat([]int32{l.depot()}, len(l.stops))
	for _, sequence := range plan {
		for at := 1; at < len(sequence); at++ {
			m.before[sequence[at]], m.after[sequence[at-1]] = int32(sequence[at-1]), int32(sequence[at])
		}
	}
}

func (m *member) compare(other *member) int { return m.score.Compare(other.score) }

// distance is the broken pairs distance: the arcs that the other has in neither direction.
func (m *member) distance(other *member) (broken int) {
	for stop, next := range m.after {
		if next != other.after[stop] && next != other.before[stop] {
			broken++
		}
	}
	return broken
}

// cross is Nagata and Kobayashi's selective route exchange. The father's routes around one stop replace those of the
// mother that have most in common with them. It also returns the stops that are then in no route.
func (l *Layout) cross(rng *random.Stream, mother, father *member) (child model.Plan, missing []int) {
	given, isGiven := l.routesAround(rng, father.plan), make([]bool, len(l.stops))
	for _, m := range given {
		for _, stop := range father.plan[m] {
			isGiven[stop] = true
		}
	}

	child = make(model.Plan, len(mother.plan))
	overlaps := make([]int, len(child))
	for m, sequence := range mother.plan {
		child[m] = slices.DeleteFunc(slices.Clone(sequence), func(stop int) bool { return isGiven[stop] })
		overlaps[m] = len(sequence) - 2*len(child[m])
	}
	for _, own := range given {
		best := nowhere
		for m := range child {
			isLike := l.vehicles[m].kind == l.vehicles[own].kind && (m == own || l.plant.MoveWeight == 0)
			if isLike && (best == nowhere || overlaps[m] > overlaps[best]) {
				best = m
			}
		}
		missing = append(missing, child[best]...)
		child[best], overlaps[best] = father.plan[own], math.MinInt
	}
	random.Shuffle(rng, missing)
	return child, missing
}

// routesAround picks up to half of a plan's routes, which pass closest to one stop.
func (l *Layout) routesAround(rng *random.Stream, plan model.Plan) []int {
	centre := int32(rng.Below(len(l.stops)))
	var used []int
	distances := make([]int64, len(plan))
	for m, sequence := range plan {
		if len(sequence) == 0 {
			continue
		}
		used, distances[m] = append(used, m), model.Never
		for _, stop := range sequence {
			distances[m] = min(distances[m], l.between(&l.vehicles[0], centre, int32(stop)))
		}
	}
	slices.SortStableFunc(used, func(a, b int) int { return cmp.Compare(distances[a], distances[b]) })
	return used[:1+rng.Below(max(len(used)/2, 1))]
}

// rename gives like vehicles the routes that have most of their stops in the initial plan. It shares the sequences.
func (l *Layout) rename(plan model.Plan) model.Plan {
	if l.plant.Origins == nil || l.plant.MoveWeight > 0 {
		return plan
	}
	type pair struct{ from, to int }
	shared := map[pair]int{}
	for m, sequence := range plan {
		for _, stop := range sequence {
			origin := l.plant.Origins[stop].Machine
			if origin >= 0 && origin < len(plan) && l.vehicles[origin].kind == l.vehicles[m].kind {
				shared[pair{m, origin}]++
			}
		}
	}
	pairs := slices.SortedFunc(maps.Keys(shared), func(a, b pair) int {
		return cmp.Or(shared[b]-shared[a], a.from-b.from, a.to-b.to)
	})
	for from := range plan {
		for to := range plan {
			if l.vehicles[from].kind == l.vehicles[to].kind {
				pairs = append(pairs, pair{from, to})
			}
		}
	}

	renamed, given, taken := make(model.Plan, len(plan)), make([]bool, len(plan)), make([]bool, len(plan))
	for _, p := range pairs {
		if !given[p.from] && !taken[p.to] {
			renamed[p.to], given[p.from], taken[p.to] = plan[p.from], true, true
		}
	}
	return renamed
}
