package route

import (
	"cmp"
	"math"
	"slices"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/random"
)

// routePopulation keeps the best routes that lie far enough apart. A cycle lowers
// that distance to nothing, so that many shapes of a route are refined before one wins.
type routePopulation struct {
	size              int
	parents, children []*route
	// spare holds the routes that did not survive, for their room.
	spare []*route
	// next is the mother of the first child.
	next int
}

type route struct {
	Member
	// place is that among the parents, and else -1. distances are to them.
	place     int
	distances []int
	// nearest is the distance to the nearest survivor so far.
	nearest int
}

func (p *routePopulation) makeRoom(children int) {
	p.next += len(p.children)
	p.children = p.children[:0]
	for range children {
		child := &route{}
		if last := len(p.spare) - 1; last >= 0 {
			child, p.spare = p.spare[last], p.spare[:last]
		}
		p.children = append(p.children, child)
	}
}

// breed makes a child the best of a few crosses, and then kicks it.
func (p *routePopulation) breed(t *pool.Thread, own *Tour, rng *random.Stream, slot int) {
	child, at := p.children[slot], (p.next+slot)%len(p.parents)
	mother := p.parents[at]
	tried, sequence, least := 0, mother.Sequence, int64(math.MaxInt64)
	for range RouteCrosses {
		father := p.parents[(at+1+rng.Below(len(p.parents)-1))%len(p.parents)]
		if !own.Cross(rng, &mother.Member, &father.Member) {
			continue
		}
		tried += own.Descend(t)
		t.Descents.Add(1)
		if cost := own.Cost(); cost < least && cost != mother.Cost && cost != father.Cost {
			own.Save(&child.Member)
			sequence, least = child.Sequence, cost
		}
	}

	own.Load(sequence)
	walkRoute(t, own, rng, 0, max(RouteTurn/RouteChildren-tried, LeastRouteRepair), nil)
	p.record(own, slot)
}

// record measures a child's distances in its own task, which leaves little for one thread to do.
func (p *routePopulation) record(own *Tour, slot int) {
	child := p.children[slot]
	own.Save(&child.Member)
	child.place, child.distances = -1, child.distances[:0]
	for _, parent := range p.parents {
		child.distances = append(child.distances, child.Distance(&parent.Member))
	}
}

// selectSurvivors takes the cheapest routes that are so many legs apart, and fills up with the most distant.
func (p *routePopulation) selectSurvivors(apart int) {
	var survivors, crowded []*route
	routes := slices.Concat(p.parents, p.children)
	slices.SortStableFunc(routes, func(x, y *route) int { return cmp.Compare(x.Cost, y.Cost) })
	for _, own := range routes {
		if len(survivors) < p.size && own.keepsAway(survivors, apart) {
			survivors = append(survivors, own)
		} else {
			crowded = append(crowded, own)
		}
	}

	slices.SortStableFunc(crowded, func(x, y *route) int { return cmp.Compare(y.nearest, x.nearest) })
	filling := min(p.size-len(survivors), len(crowded))
	p.adopt(append(survivors, crowded[:filling]...))
	p.spare = append(p.spare, crowded[filling:]...)
}

func (r *route) keepsAway(survivors []*route, apart int) bool {
	r.nearest = math.MaxInt
	for _, other := range survivors {
		if r.nearest = min(r.nearest, r.distance(other)); r.nearest < apart {
			return false
		}
	}
	return true
}

func (r *route) distance(other *route) int {
	switch {
	case other.place >= 0:
		return r.distances[other.place]
	case r.place >= 0:
		return other.distances[r.place]
	default:
		return r.Distance(&other.Member)
	}
}

// adopt makes the survivors the parents.
func (p *routePopulation) adopt(survivors []*route) {
	count := len(survivors)
	distances := make([]int, count*count)
	for i, own := range survivors {
		for j, other := range survivors[:i] {
			legs := own.distance(other)
			distances[i*count+j], distances[j*count+i] = legs, legs
		}
	}
	for i, own := range survivors {
		own.place, own.distances = i, append(own.distances[:0], distances[i*count:][:count]...)
	}
	p.parents = survivors
}
