package route

import (
	"cmp"
	"math"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/meta"
	"github.com/parptm/parptm/solver/internal/random"
)

// population keeps the best routes that lie far enough apart. A cycle lowers
// that distance to nothing, so that many shapes of a route are refined before one wins.
type population struct{ meta.Population[Member] }

func newPopulation(size int) population {
	return population{meta.Population[Member]{
		Size: size, Fills: true, Distance: (*Member).Distance,
		Compare: func(a, b *Member) int { return cmp.Compare(a.Cost, b.Cost) },
	}}
}

// breed makes a child the best of a few crosses, and then kicks it.
func (p *population) breed(t *pool.Thread, own *Tour, rng *random.Stream, slot int) {
	child, mother := &p.Children[slot].Plan, p.Mother(slot)
	tried, sequence, least := 0, mother.Sequence, int64(math.MaxInt64)
	for range RouteCrosses {
		father := p.Father(rng, slot)
		if !own.Cross(rng, mother, father) {
			continue
		}
		tried += own.Descend(t)
		t.Descents.Add(1)
		if cost := own.Cost(); cost < least && cost != mother.Cost && cost != father.Cost {
			own.Save(child)
			sequence, least = child.Sequence, cost
		}
	}

	own.Load(sequence)
	walkRoute(t, own, rng, 0, max(RouteTurn/RouteChildren-tried, LeastRouteRepair), nil)
}
