package fluid

// The fluid bound. More buckets, levels and rounds give better prices, and take longer.
const (
	// FluidCells is the number of jobs times buckets.
	FluidCells     = 250_000
	FewestBuckets  = 100
	FluidLevels    = 16
	FluidRounds    = 100
	FluidCooling   = 0.65
	FluidOvershoot = 0.93
)
