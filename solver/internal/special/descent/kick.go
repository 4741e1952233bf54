package descent

import (
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/random"
)

// Kick swaps two blocks of up to longest jobs, which lie up to apart.
func Kick(d Descender, rng *random.Stream, longest, apart int) {
	size := len(d.Permutation())
	former, gap, latter := 1+rng.Below(longest), rng.Below(apart+1), 1+rng.Below(longest)
	if former+gap+latter > size {
		former, gap, latter = 1, rng.Below(size-1), 1
	}
	from := rng.Below(size - former - gap - latter + 1)
	to := from + former + gap + latter
	d.Exchange(from, to-latter, to)
	if gap > 0 {
		d.Exchange(from+latter, from+latter+former, to)
	}
}

// TypicalLoss is what one typical setup more would cost in the middle of the
// window: the scale of the differences between neighbouring local minima.
func (w *Window) TypicalLoss(d Descender) float64 {
	var setups float64
	for job := range w.Size + 1 {
		setups += float64(model.Sum(w.row(job)))
	}
	setup := setups / float64((w.Size+1)*(w.Size+1))
	work := float64(model.Sum(w.Processing)) / float64(w.Size)
	weight := float64(model.Sum(w.Weight[:w.Size])) / float64(w.Size)
	return (setup + work/100) * (float64(d.TardyWeightAhead()) + weight)
}
