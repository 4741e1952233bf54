package intake

import (
	"math"
	"slices"

	"github.com/parptm/parptm/internal/cell"
)

// absent marks an entry that has no value.
const absent = math.MinInt64

// series holds fractions as integers over one denominator, which grows as they
// come. A matrix of whole numbers so takes no more room than its final form.
type series struct {
	values     []int64
	scale      int64
	overflowed bool
}

func newSeries(length int) *series {
	return &series{values: slices.Repeat([]int64{absent}, length), scale: 1}
}

// scaled returns a fraction as it would be stored, and makes room for its denominator.
func (s *series) scaled(r ratio) int64 {
	if r.Denominator == s.scale {
		return r.Numerator
	}
	s.widen(r.Denominator)
	value, ok := cell.Multiply(r.Numerator, s.scale/r.Denominator)
	s.overflowed = s.overflowed || !ok
	return value
}

func (s *series) set(index int, r ratio) { s.values[index] = s.scaled(r) }

func (s *series) add(r ratio) {
	value := s.scaled(r)
	s.values = append(s.values, value)
}

// widen makes the scale a multiple of a denominator.
func (s *series) widen(denominator int64) {
	if s.scale%denominator == 0 || s.overflowed {
		return
	}
	factor := denominator / cell.GCD(s.scale, denominator)
	scale, ok := cell.Multiply(s.scale, factor)
	s.overflowed = !ok
	if !ok {
		return
	}
	s.scale = scale
	for i, value := range s.values {
		if value != absent {
			s.values[i], ok = cell.Multiply(value, factor)
			s.overflowed = s.overflowed || !ok
		}
	}
}

// unify gives all series the least scale that they can share.
func unify(all ...*series) (scale int64, ok bool) {
	for _, s := range all {
		all[0].widen(s.scale)
	}
	for _, s := range all {
		s.widen(all[0].scale)
		if s.overflowed {
			return 0, false
		}
	}
	return all[0].scale, true
}

func (s *series) fill(index int, r ratio) {
	if s.values[index] == absent {
		s.set(index, r)
	}
}

func (s *series) setIfGiven(index int, r *ratio) {
	if r != nil {
		s.set(index, *r)
	}
}

// at returns nil for an absent entry.
func (s *series) at(index int) *int64 {
	if s.values[index] == absent {
		return nil
	}
	return &s.values[index]
}

// list returns nil for no series.
func (s *series) list() []int64 {
	if s == nil {
		return nil
	}
	return s.values
}

// largest is at least 0.
func (s *series) largest() float64 {
	var largest int64
	for _, value := range s.values {
		largest = max(largest, value)
	}
	return float64(largest) / float64(s.scale)
}

// reduced brings a series without absent entries to its least scale.
func (s *series) reduced() *series {
	divisor := s.scale
	for _, value := range s.values {
		divisor = cell.GCD(divisor, value)
		if divisor == 1 {
			return s
		}
	}
	s.scale /= divisor
	for i := range s.values {
		s.values[i] /= divisor
	}
	return s
}
