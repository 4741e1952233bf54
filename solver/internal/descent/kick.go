package descent

import (
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/tuning"
)

// Kick swaps two short blocks that lie near each other.
func Kick(d Descender, rng *random.Stream) {
	size := len(d.Order())
	former, gap, latter := 1+rng.Below(tuning.KickBlock), rng.Below(tuning.KickGap+1), 1+rng.Below(tuning.KickBlock)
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
	setup := float64(model.Sum(w.Setup)) / float64(len(w.Setup))
	work := float64(model.Sum(w.Processing)) / float64(w.Size)
	weight := float64(model.Sum(w.Weight[:w.Size])) / float64(w.Size)
	return (setup + work/100) * (float64(d.TardyWeightAhead()) + weight)
}
