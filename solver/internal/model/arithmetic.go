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
