package tardy

import (
	"math"
	"slices"
)

// ascent moves the prices by subgradient steps, scaled for each job as in Adam (Kingma and Ba).
// Time is worth about as much to a job as to its neighbours, so they take part of its step.
type ascent struct {
	*relaxation
	// order is that of a good plan.
	order []int32
	// drift and spread are running means of each job's surplus, and of its square. mean is that of its price.
	drift, spread, mean []float64
	step, steps         int
}

func newAscent(r *relaxation, order []int32, steps int) *ascent {
	size := r.Size()
	return &ascent{
		relaxation: r,
		order:      order,
		steps:      steps,
		drift:      make([]float64, size),
		spread:     make([]float64, size),
		mean:       make([]float64, size),
	}
}

func blend(old, value, share float64) float64 { return old + float64(share*(value-old)) }

// advance makes a step, and reports whether there was a path. The last leaves the mean prices.
func (a *ascent) advance() bool {
	a.solve()
	surplus := a.surplus()
	if surplus == nil {
		return false
	}
	for job, own := range surplus {
		a.drift[job] = blend(a.drift[job], own, AscentDrift)
		a.spread[job] = blend(a.spread[job], float64(own*own), AscentSpread)
	}
	pulls := make([]float64, a.Size())
	a.addPulls(pulls, NearPull, NearPullKept)
	a.addPulls(pulls, FarPull, FarPullKept)

	left := 1 - AscentFade*float64(a.step)/float64(a.steps)
	stride := AscentStride * a.TypicalLoss * left * left
	a.step++
	for job, pull := range pulls {
		own := a.drift[job] / math.Sqrt(a.spread[job]+LeastSpread)
		a.prices[job] += float32(stride * (own + pull))
		a.mean[job] = blend(a.mean[job], float64(a.prices[job]), max(AscentMean, 1/float64(a.step)))
		if a.step == a.steps {
			a.prices[job] = float32(a.mean[job])
		}
	}
	return true
}

// addPulls spreads the jobs' drifts, by length, along the plan in both directions. The part kept passes each job.
func (a *ascent) addPulls(pulls []float64, strength, kept float64) {
	perCell := float64(a.cell) / float64(a.meanLength())
	var before, after float64
	for _, job := range a.order {
		length := perCell * float64(a.cells[job])
		before = float64(kept*before) + float64(a.drift[job]*length)
		pulls[job] += float64(strength * before * length)
	}
	for _, job := range slices.Backward(a.order) {
		length := perCell * float64(a.cells[job])
		pulls[job] += float64(strength * kept * after * length)
		after = float64(kept*after) + float64(a.drift[job]*length)
	}
}
