package meta

import (
	"math"

	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/random"
)

// losses are evenly spaced quantiles of the exponential distribution.
var losses = func() (table [1024]float64) {
	for i := range table {
		table[i] = -model.Logarithm((float64(i) + 0.5) / float64(len(table)))
	}
	return table
}()

// DrawLoss is the largest loss that Metropolis's rule accepts this time.
func DrawLoss(rng *random.Stream, temperature float64) float64 {
	return temperature * losses[rng.Below(len(losses))]
}

// Power takes an exponent from 0 to 1. Unlike math.Pow it is the same on every CPU.
func Power(base, exponent float64) float64 {
	result := 1.0
	for range 16 {
		base, exponent = math.Sqrt(base), exponent*2
		if exponent >= 1 {
			result *= base
			exponent--
		}
	}
	return result
}

// LossOf is DrawLoss from dice.
func LossOf(dice *random.Dice, temperature float64) float64 {
	return temperature * losses[dice.Below(len(losses))]
}
