package lagrange

import (
	"math"
	"slices"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/meta"
)

// eliminate drops for good the states and arcs of one graph that lie on no path
// within limit. It needs an exact grid, on which a plan is a path.
func (e *evaluation) eliminate(thread *pool.Thread, graph int, limit int64) (work Work) {
	const unreached = math.MaxInt64
	t, n := e.tables[graph], len(e.jobs)
	// reach is the least value of all else, when a path enters a state.
	reach := slices.Repeat([]int64{unreached}, n*t.stride)
	for m, own := range e.starts {
		for _, a := range own.first {
			value := e.value - e.paths[m] + int64(a.toll)
			if own.graph == graph && a.step != noArc && value+int64(t.best[a.offset]) <= limit {
				reach[a.offset] = min(reach[a.offset], value)
			}
		}
	}
	live, kept := make([]bool, len(t.rows)), make([]meta.Set, len(t.rows))
	for index := range t.horizon {
		if index%blockSize == 0 && !thread.Proceed() {
			return work
		}
		for i := range n {
			state, at := i*t.stride+index, index/blockSize*n+i
			if reach[state] == unreached {
				t.cost[state] = barred
				continue
			}
			live[at] = true
			if later := t.settle(i, index) - index; later > 0 {
				reach[state+later] = min(reach[state+later], reach[state])
				continue
			}
			value, arcs, followers := reach[state]+int64(t.cost[state]-e.prices[i]), t.arcsFrom(i), t.followersOf(t.rows[at])
			work += Work(len(followers)) * forwardWork
			for _, j := range followers {
				to, paid := arcs[j].offset+int32(index), value+int64(arcs[j].toll)
				if paid+int64(t.after(to, i)) <= limit {
					reach[to] = min(reach[to], paid)
					kept[at].Add(int(j))
				}
			}
		}
	}
	t.list(
		func(i, from int) bool { return live[from/blockSize*n+i] },
		func(i, from, j int) bool { return kept[from/blockSize*n+i].Has(j) },
	)
	return work + Work(len(reach))*forwardWork
}
