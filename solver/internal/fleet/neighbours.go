package fleet

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
)

// nearest keeps the closest stops that it is shown, in order.
type nearest struct {
	stops     []int32
	distances []float64
}

// reach is the distance from which no stop is kept.
func (n *nearest) reach() float64 {
	if len(n.stops) < neighbours {
		return math.Inf(1)
	}
	return n.distances[neighbours-1]
}

func (n *nearest) show(stop int, distance float64) {
	if distance >= n.reach() {
		return
	}
	at := sort.Search(len(n.stops), func(i int) bool { return n.distances[i] > distance })
	kept := min(len(n.stops), neighbours-1)
	n.stops = slices.Insert(n.stops[:kept], at, int32(stop))
	n.distances = slices.Insert(n.distances[:kept], at, distance)
}

// findNeighbours reports whether it has ended before the run.
func (l *Layout) findNeighbours(t *pool.Thread) bool {
	n, v := len(l.stops), &l.vehicles[0]
	l.near = make([][]int32, n)
	if v.Map != nil {
		return l.sweep(t, v.Map.Points)
	}
	var found nearest
	for j := 0; j < n && t.Proceed(); j++ {
		found = nearest{distances: found.distances[:0]}
		// Beginning behind the stop spreads the choice among equals.
		for step := 1; step < n; step++ {
			other := (j + step) % n
			found.show(other, float64(v.Setup(j, other)))
		}
		l.near[j] = found.stops
	}
	return t.Proceed()
}

// sweep looks to both sides of each stop, along the axis on which the stops lie furthest apart.
func (l *Layout) sweep(t *pool.Thread, points []model.Point) bool {
	along := widestAxis(points)
	order := make([]int, len(points))
	for j := range order {
		order[j] = j
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(along[a], along[b]) })

	var found nearest
	for at, j := range order {
		found = nearest{distances: found.distances[:0]}
		for step, open := 1, true; open; step++ {
			open = false
			for _, other := range [...]int{at + step, at - step} {
				if other < 0 || other >= len(order) {
					continue
				}
				if gap := along[order[other]] - along[j]; gap*gap < found.reach() {
					found.show(order[other], points[j].Squared(points[order[other]]))
					open = true
				}
			}
		}
		l.near[j] = found.stops
		if !t.Proceed() {
			return false
		}
	}
	return true
}

func widestAxis(points []model.Point) []float64 {
	axes := make([][]float64, 3)
	for _, p := range points {
		axes[0], axes[1], axes[2] = append(axes[0], p.X), append(axes[1], p.Y), append(axes[2], p.Z)
	}
	return slices.MaxFunc(axes, func(a, b []float64) int {
		return cmp.Compare(slices.Max(a)-slices.Min(a), slices.Max(b)-slices.Min(b))
	})
}
