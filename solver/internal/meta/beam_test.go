package meta

import (
	"slices"
	"testing"

	"github.com/parptm/parptm/solver/internal/random"
)

func TestABeamKeepsTheLowestAndKnowsTheNext(t *testing.T) {
	rng := random.New(1, 0, 0)
	for width := 1; width < 40; width++ {
		var b Beam[float32]
		b.Reset(width)
		values := make([]float32, 200)
		for i := range values {
			values[i] = float32(rng.Below(300) - 150)
			b.Add(RankOf(values[i]), values[i])
			if b.Crowded() {
				b.Trim()
			}
		}
		b.Trim()

		slices.Sort(values)
		slices.Sort(b.States)
		if !slices.Equal(b.States, values[:width]) || ValueOf(b.Limit) != values[width] {
			t.Fatalf("it keeps %v below %v, of %v", b.States, ValueOf(b.Limit), values)
		}
	}
}
