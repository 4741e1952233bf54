package shor

import (
	"math"
	"testing"
)

// Plain subgradient steps zigzag across the steep ridge of such a function, and hardly move along it.
func TestTheAscentClimbsANarrowRidge(t *testing.T) {
	top, steepness := []float64{3, -40, 7}, []float64{1000, 1, 30}
	visit := func(point []float64) (value float64, slope []float64) {
		for i, at := range point {
			value -= steepness[i] * math.Abs(at-top[i])
			slope = append(slope, math.Copysign(steepness[i], top[i]-at))
		}
		return value, slope
	}

	start := make([]float64, len(top))
	best, slope := visit(start)
	ascent := New(start, slope, -best)
	for range 200 {
		value, slope := visit(ascent.Ahead(1)[0])
		best = max(best, value)
		ascent.Advance(slope)
	}
	if best < -0.1 {
		t.Errorf("the best value is %v, and the top is 0", best)
	}
}
