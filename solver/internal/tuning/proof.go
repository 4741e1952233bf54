package tuning

import "time"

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
	// Stretch is Shor's α. More crosses ridges sooner, and may stall short of the top.
	Stretch      = 2.0
	FirstStride  = 0.5
	StrideGrowth = 1.2
	StrideDecay  = 0.95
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

// The bound's time, for each unit of the search's.
const (
	// It has LeastProofShare while the search gains, or if it cannot finish in time.
	LeastProofShare = 0.02
	// The search has stalled after as long again as its last gain took, plus LeastStall for each pair of jobs.
	LeastStall        = 15 * time.Microsecond
	StalledProofShare = 0.12
	// It has FullProofShare once the gap is below NearGap, or the search has had Leisure for each pair of jobs.
	FullProofShare = 10
	NearGap        = 0.03
	Leisure        = 250 * time.Microsecond
	// On several machines proofs seldom end, and the search still gains late.
	PlantProofShare = 0.7
	// The tables are built once one part in ProofAdvance of their work is saved up.
	ProofAdvance = 8
	// IterationWork is what an iteration counts as in a run on iterations.
	IterationWork = time.Millisecond
)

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

// Like machines without setups.
const (
	// MostOpenings bounds the jobs times the start times.
	MostOpenings = 1_000_000
	// The ascent makes StepsBeforeList steps for each job before the first sweep, and StepsBetweenLists before each
	// later one. Better prices make a narrow sweep do the work of a wide one.
	StepsBeforeList      = 16
	StepsBetweenLists    = 6
	StepsBeforeNarrowing = 50
	FirstListWidth       = 256
	ListWidthGrowth      = 4
	MostListWidth        = 1 << 16
	// Haste weighs how early a start does its jobs, against their cost. More crosses stretches without cost better, and misleads elsewhere.
	Haste = 0.0002
	// The lister starts from the best plan of iteration ListFrom. A later one gives better first prices.
	ListFrom = 2
	// ListTurn is the work in one iteration, which should last as long as that of two islands.
	ListTurn = 18 * time.Millisecond
)
