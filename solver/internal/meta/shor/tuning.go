package shor

// Raising the prices.
const (
	// Stretch is Shor's α. More crosses ridges sooner, and may stall short of the top.
	Stretch      = 2.0
	FirstStride  = 0.5
	StrideGrowth = 1.2
	StrideDecay  = 0.95
)
