package fluid

import (
	"math"
	"slices"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/meta/shor"
	"github.com/parptm/parptm/solver/internal/model"
)

// sinkhorn prices the buckets by Sinkhorn's scaling, at a blur that falls level by
// level. It also returns the bucket by which half of each job is poured.
func (f *fluid) sinkhorn(t *pool.Thread) (prices, middles []float64) {
	buckets := len(f.room)
	prices, middles = make([]float64, buckets), make([]float64, len(f.jobs))
	var weight, length float64
	for _, own := range f.jobs {
		weight, length = weight+float64(own.Weight), length+float64(own.length)
	}
	blur := (weight + 1) / (length + 1) * float64(f.width) * float64(buckets) / 8
	parts := make([]float64, len(f.jobs)*buckets)
	factors, loads := make([]float64, buckets), make([]float64, buckets)
	for range FluidLevels {
		blur *= FluidCooling
		for j := range f.jobs {
			f.spread(parts[j*buckets:][:buckets], &f.jobs[j], prices, blur)
		}
		for k := range factors {
			factors[k] = 1
		}
		for round := 0; round < roundsFor(max(len(f.jobs), 1)) && t.Proceed(); round++ {
			f.load(loads, parts, factors)
			for k := range factors {
				// A price never falls below 0.
				highest := 1 / max(decay(prices[k]/blur), 1e-30)
				factors[k] = max(min(factors[k]*overshoot((float64(f.room[k])+1e-9)/(loads[k]+1e-9)), highest), 1e-30)
			}
		}
		if !t.Proceed() {
			break
		}
		for k := range prices {
			prices[k] -= float64(blur * model.Logarithm(factors[k]))
		}
		// Scaling finds the differences long before the level, which is where time ceases to be scarce.
		lowest := slices.Min(prices)
		for k := range prices {
			prices[k] -= lowest
		}
	}
	for j := range middles {
		middles[j] = median(parts[j*buckets:][:buckets], factors)
	}
	return prices, middles
}

// spread weighs each bucket by how much dearer it is for a job than its cheapest.
func (f *fluid) spread(parts []float64, own *fluidJob, prices []float64, blur float64) {
	first, ratio := min(f.first(own), len(parts)-1), float64(own.Weight)/(float64(own.length)+1e-9)
	for k := first; k < len(parts); k++ {
		middle := float64((float64(k) + 0.5) * float64(f.width))
		parts[k] = prices[k] + float64(ratio*max(middle-float64(own.DueDate), 0))
	}
	least := slices.Min(parts[first:])
	for k := first; k < len(parts); k++ {
		parts[k] = decay((parts[k] - least) / blur)
	}
}

func (f *fluid) load(loads, parts, factors []float64) {
	clear(loads)
	for j, own := range f.jobs {
		pourJob(loads, parts[j*len(loads):][:len(loads)], factors, float64(own.length))
	}
	for k := range loads {
		loads[k] *= factors[k]
	}
}

// pourJob adds a job's parts to the loads, so that with the factors they come to its length.
func pourJob(loads, parts, factors []float64, length float64) {
	if hasVectorKernel {
		pourJobVector(&loads[0], &parts[0], &factors[0], len(loads), length)
		return
	}
	amount := length / shor.Dot(parts, factors)
	for k, share := range parts {
		loads[k] += float64(amount * share)
	}
}

// overshoot nearly doubles a small correction, which then spreads over the buckets much faster.
func overshoot(ratio float64) float64 {
	return ratio * (1 + float64(FluidOvershoot*(min(max(ratio, 0.8), 1.2)-1)))
}

func median(parts, factors []float64) float64 {
	left := shor.Dot(parts, factors) / 2
	for k, share := range parts {
		own := float64(share * factors[k])
		if own > left {
			return float64(k) + left/own
		}
		left -= own
	}
	return float64(len(parts))
}

// decay is about exp(-x), and unlike math.Exp the same on every CPU.
func decay(x float64) float64 {
	if x > 80 {
		return 0
	}
	power := 1 - math.Abs(x)/4096
	for range 12 {
		power *= power
	}
	return power
}
