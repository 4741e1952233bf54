// Package shor raises the prices of a Lagrangian relaxation.
package shor

import (
	"math"
	"slices"
)

// Ascent is Shor's r-algorithm, which stretches space across the ridges that
// plain subgradient steps would zigzag over. Conversions forbid fused multiply-adds.
type Ascent struct {
	point, slope, direction []float64
	// space turns stretched coordinates into prices.
	space  [][]float64
	stride float64
	// steps counts those of this line search.
	steps int
}

// New starts at a point that lies about gap below the top.
func New(point, slope []float64, gap float64) *Ascent {
	a := &Ascent{point: point, slope: slices.Clone(slope)}
	for i := range point {
		a.space = append(a.space, make([]float64, len(point)))
		a.space[i][i] = 1
	}
	a.stride = gap / max(math.Sqrt(Dot(slope, slope)), 1) * FirstStride
	a.aim()
	return a
}

func (a *Ascent) aim() {
	a.direction, a.steps = a.toPrices(a.unitOf(a.slope)), 0
}

// Ahead returns the next points of the line search.
func (a *Ascent) Ahead(count int) (points [][]float64) {
	trial := *a
	for range count {
		trial.step()
		points = append(points, trial.point)
	}
	return points
}

func (a *Ascent) step() {
	a.point = slices.Clone(a.point)
	for j := range a.point {
		a.point[j] += float64(a.stride * a.direction[j])
	}
	a.steps++
	if a.steps%3 == 0 {
		a.stride *= StrideGrowth
	}
}

// Advance takes the slope at the next point, and reports whether the line search goes on.
func (a *Ascent) Advance(slope []float64) bool {
	const longestSearch = 30
	a.step()
	if Dot(a.direction, slope) > 0 && a.steps < longestSearch {
		return true
	}
	if a.steps == 1 {
		a.stride *= StrideDecay
	}
	for j := range slope {
		a.slope[j] = slope[j] - a.slope[j]
	}
	ridge := a.unitOf(a.slope)
	for i, across := range a.toPrices(ridge) {
		for j := range ridge {
			a.space[i][j] += float64(float64((1/Stretch-1)*across) * ridge[j])
		}
	}
	copy(a.slope, slope)
	a.aim()
	return false
}

// unitOf is a slope in stretched space, at length 1 unless it is flat.
func (a *Ascent) unitOf(slope []float64) []float64 {
	unit := make([]float64, len(slope))
	for i, row := range a.space {
		for j := range row {
			unit[j] += float64(row[j] * slope[i])
		}
	}
	length := max(math.Sqrt(Dot(unit, unit)), 1e-100)
	for j := range unit {
		unit[j] /= length
	}
	return unit
}

func (a *Ascent) toPrices(stretched []float64) []float64 {
	prices := make([]float64, len(stretched))
	for i, row := range a.space {
		prices[i] = Dot(row, stretched)
	}
	return prices
}

// Dot keeps four sums, so that no addition waits for the one before.
func Dot(a, b []float64) float64 {
	var s0, s1, s2, s3 float64
	for ; len(a) >= 4 && len(b) >= 4; a, b = a[4:], b[4:] {
		s0 += float64(a[0] * b[0])
		s1 += float64(a[1] * b[1])
		s2 += float64(a[2] * b[2])
		s3 += float64(a[3] * b[3])
	}
	for i := range a {
		s0 += float64(a[i] * b[i])
	}
	return s0 + s1 + (s2 + s3)
}
