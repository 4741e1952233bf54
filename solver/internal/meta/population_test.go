package meta

import (
	"cmp"
	"slices"
	"testing"

	"github.com/parptm/parptm/solver/internal/random"
)

func numbers(size int, fills bool) *Population[int] {
	return &Population[int]{
		Size: size, Fills: fills,
		Compare:  func(a, b *int) int { return cmp.Compare(*a, *b) },
		Distance: func(a, b *int) int { return max(*a-*b, *b-*a) },
	}
}

func generation(p *Population[int], apart int, children ...int) (parents []int) {
	p.MakeRoom(len(children))
	for i, child := range children {
		p.Children[i].Plan = child
		if i%2 == 0 {
			p.Measure(i)
		}
	}
	p.Select(apart)
	for _, parent := range p.Parents {
		parents = append(parents, parent.Plan)
	}
	return parents
}

// A distance that is remembered wrongly shows as a difference from choosing afresh.
func TestTheBestThatLieFarEnoughApartSurvive(t *testing.T) {
	rng, p := random.New(1, 0, 0), numbers(6, false)
	var want []int
	for turn := range 300 {
		apart, children := 1+rng.Below(20), make([]int, 5)
		for i := range children {
			children[i] = rng.Below(200) - turn
		}
		candidates := slices.Sorted(slices.Values(slices.Concat(want, children)))
		want = candidates[:1:1]
		for _, candidate := range candidates {
			if len(want) < p.Size && candidate-want[len(want)-1] >= apart {
				want = append(want, candidate)
			}
		}
		if got := generation(p, apart, children...); !slices.Equal(got, want) {
			t.Fatalf("generation %d keeps %v, want %v", turn, got, want)
		}
	}
}

func TestTheMostDistantFillUp(t *testing.T) {
	if got := generation(numbers(3, true), 10, 1, 2, 8, 30); !slices.Equal(got, []int{1, 30, 8}) {
		t.Errorf("the survivors are %v", got)
	}
}
