package lagrange

// The relaxation's grid.
const (
	// MostArcs and MostStates bound the time of a pass and the memory of its tables.
	MostArcs   = 200_000_000
	MostStates = 1_500_000
	// A job takes up to MostTicks of a grid of true times. Beyond that the grid is
	// coarse, with CoarseTicks, and is of no use below FewestTicks.
	MostTicks   = 600
	CoarseTicks = 128
	FewestTicks = 24
	// The horizon lies one part in HorizonMargin past the end of the best plan.
	HorizonMargin = 8
)

// Raising the prices.
const (
	// Nothing is ruled out or swept before FirstSearches line searches.
	FirstSearches = 15
	// The ascent ends when a long run of searches closes less than one part in SlowGain of the gap.
	SlowGain = 200
)

// Closing the gap.
const (
	// The first sweep keeps FirstWidth states in a layer, and each later one WidthGrowth times as many.
	FirstWidth  = 64
	WidthGrowth = 4
	// AscentPerSweep is the work of the ascent before a sweep, as a multiple of the last sweep's.
	AscentPerSweep = 8
	// MostWidth and MostLinks, over all layers, cap a sweep's memory.
	MostWidth = 1 << 20
	MostLinks = 1 << 25
)
