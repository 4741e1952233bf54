package route

import (
	"math"
	"slices"

	"github.com/parptm/parptm/solver/internal/random"
)

// Kick makes two neighbouring stretches change places, each either way round. Its
// cuts lie at jobs that are near each other, or anywhere.
func (t *Tour) Kick(rng *random.Stream) {
	anywhere := func() int { return t.pinned + rng.Below(t.last-t.pinned+1) }
	cuts := [3]int{anywhere()}
	for i := 1; i < len(cuts); i++ {
		from := cuts[rng.Below(i)]
		switch kind := rng.Below(100); {
		case kind < FarCutPercent || from == 0:
			cuts[i] = anywhere()
		case kind < FarCutPercent+CloseCutPercent:
			reach := 4 << rng.Below(4)
			cuts[i] = from - reach + rng.Below(2*reach+1)
		default:
			nearest := t.nearest[t.job[from]]
			cuts[i] = t.position[nearest[rng.Below(len(nearest))]] - rng.Below(2)
		}
		cuts[i] = min(max(cuts[i], t.pinned), t.last)
	}
	slices.Sort(cuts[:])
	if cuts[0] == cuts[1] || cuts[1] == cuts[2] {
		return
	}
	m := move{keep: cuts[0], resume: cuts[2], a: stretch{cuts[1] + 1, cuts[2]}, b: stretch{cuts[0] + 1, cuts[1]}}
	switch rng.Below(4) {
	case 0:
		m.a = stretch{m.a.last, m.a.first}
	case 1:
		m.b = stretch{m.b.last, m.b.first}
	case 2:
		m.a, m.b = stretch{m.b.last, m.b.first}, stretch{m.a.last, m.a.first}
	}
	kick := move{change: math.MaxInt64}
	t.price(&kick, m)
	if kick.change < math.MaxInt64 {
		t.apply(kick)
	}
}
