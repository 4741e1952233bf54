package model

import (
	"math"
	"math/bits"
)

// SaturatingAdd takes values of at least 0.
func SaturatingAdd(a, b int64) int64 {
	if a > math.MaxInt64-b {
		return math.MaxInt64
	}
	return a + b
}

// SaturatingMul takes values of at least 0.
func SaturatingMul(a, b int64) int64 {
	high, low := bits.Mul64(uint64(a), uint64(b))
	if high != 0 || low > math.MaxInt64 {
		return math.MaxInt64
	}
	return int64(low)
}

// GCD is the greatest common divisor.
func GCD(a, b int64) int64 {
	for a != 1 && b != 0 {
		a, b = b, a%b
	}
	return a
}

// Sum saturates.
func Sum(values []int64) (total int64) {
	for _, value := range values {
		total = SaturatingAdd(total, value)
	}
	return total
}

// Logarithm is the natural logarithm to about 1e-7, and unlike math.Log the same
// to the last bit on every CPU.
func Logarithm(x float64) float64 {
	fraction, exponent := math.Frexp(x)
	z := (fraction - 1) / (fraction + 1)
	series := 0.0
	for k := 13.0; k >= 1; k -= 2 {
		series = float64(series*float64(z*z)) + 1/k
	}
	return float64(2*z*series) + float64(float64(exponent)*math.Ln2)
}
