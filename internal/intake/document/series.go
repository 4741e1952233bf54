package document

import (
	"math"
	"slices"

	"github.com/parptm/parptm/internal/cell"
)

// Absent marks an entry that has no value.
const Absent = math.MinInt64

// Series holds fractions as integers over one denominator, which grows as they
// come. A matrix of whole numbers so takes no more room than its final form.
type Series struct {
	Values     []int64
	Scale      int64
	Overflowed bool
}

// NewSeries has only absent entries.
func NewSeries(length int) *Series {
	return &Series{Values: slices.Repeat([]int64{Absent}, length), Scale: 1}
}

// Scaled returns a fraction as it would be stored, and makes room for its denominator.
func (s *Series) Scaled(r cell.Ratio) int64 {
	if r.Denominator == s.Scale {
		return r.Numerator
	}
	s.widen(r.Denominator)
	value, ok := cell.Multiply(r.Numerator, s.Scale/r.Denominator)
	s.Overflowed = s.Overflowed || !ok
	return value
}

// Set replaces an entry.
func (s *Series) Set(index int, r cell.Ratio) { s.Values[index] = s.Scaled(r) }

// Add appends an entry.
func (s *Series) Add(r cell.Ratio) {
	value := s.Scaled(r)
	s.Values = append(s.Values, value)
}

// widen makes the scale a multiple of a denominator.
func (s *Series) widen(denominator int64) {
	if s.Scale%denominator == 0 || s.Overflowed {
		return
	}
	factor := denominator / cell.GCD(s.Scale, denominator)
	scale, ok := cell.Multiply(s.Scale, factor)
	s.Overflowed = !ok
	if !ok {
		return
	}
	s.Scale = scale
	for i, value := range s.Values {
		if value != Absent {
			s.Values[i], ok = cell.Multiply(value, factor)
			s.Overflowed = s.Overflowed || !ok
		}
	}
}

// Unify gives all series the least scale that they can share.
func Unify(all ...*Series) (scale int64, ok bool) {
	for _, s := range all {
		all[0].widen(s.Scale)
	}
	for _, s := range all {
		s.widen(all[0].Scale)
		if s.Overflowed {
			return 0, false
		}
	}
	return all[0].Scale, true
}

// Fill sets an entry that is absent.
func (s *Series) Fill(index int, r cell.Ratio) {
	if s.Values[index] == Absent {
		s.Set(index, r)
	}
}

// SetIfGiven does nothing for nil.
func (s *Series) SetIfGiven(index int, r *cell.Ratio) {
	if r != nil {
		s.Set(index, *r)
	}
}

// At returns nil for an absent entry.
func (s *Series) At(index int) *int64 {
	if s.Values[index] == Absent {
		return nil
	}
	return &s.Values[index]
}

// List returns nil for no series.
func (s *Series) List() []int64 {
	if s == nil {
		return nil
	}
	return s.Values
}

// Largest is at least 0.
func (s *Series) Largest() float64 {
	var largest int64
	for _, value := range s.Values {
		largest = max(largest, value)
	}
	return float64(largest) / float64(s.Scale)
}

// Reduced brings a series without absent entries to its least scale.
func (s *Series) Reduced() *Series {
	divisor := s.Scale
	for _, value := range s.Values {
		divisor = cell.GCD(divisor, value)
		if divisor == 1 {
			return s
		}
	}
	s.Scale /= divisor
	for i := range s.Values {
		s.Values[i] /= divisor
	}
	return s
}

// Ratio is an entry that is not absent.
func (s *Series) Ratio(index int) cell.Ratio { return cell.NewRatio(s.Values[index], s.Scale) }
