package tuning

import "time"

// The beam search's grid.
const (
	// A tick is LongestTick of the median job. A shorter one blurs due dates less, and makes each pass dearer.
	LongestTick = 0.8
	// Each further share of a run has a grid that is finer by FinerTick, of TickChoices, and so finds other plans.
	FinerTick   = 0.93
	TickChoices = 8
	// A job counts as at least ShortestJob ticks, below which the passes are unstable.
	// The tick shrinks until that stretches at most ShortJobShare of 100 jobs, or there are MostTicksPerJob.
	ShortestJob     = 0.5
	ShortJobShare   = 5
	MostTicksPerJob = 4
	// Above BeamUpTo jobs a pass takes too long.
	BeamUpTo = 500
	// The grid ends at GridHorizon times the end of the first plan.
	GridHorizon = 1.05
	// A part of the path below LeastFlow is not split further. Less smooths the slope, and takes longer.
	LeastFlow = 0.02
)

// The beam search.
const (
	// The ascent makes FirstBeamSteps steps for each job before the first sweep, and
	// LaterBeamSteps before each later one. Its first stride is BeamStride of a mean price.
	FirstBeamSteps = 2.0
	LaterBeamSteps = 0.8
	BeamStride     = 0.7
	// The first sweep keeps FirstBeam starts in a layer, and each later one twice
	// as many, up to BeamPerJob for each job. MostBeamCells, over all layers, caps the memory.
	FirstBeam     = 100
	BeamPerJob    = 110
	MostBeamCells = 3_000_000
	// BeamPlans of each sweep descend.
	BeamPlans = 2
	// The search is left out if its first plan would come after one part in BeamHurry of the run.
	BeamHurry = 3
	// It rests for twice as many iterations, up to LongestBeamRest, after each sweep that ends more than BeamMiss above the best plan.
	BeamMiss        = 0.05
	LongestBeamRest = 4
	// Its turn lasts as long as an iteration's members: MemberWork for each of their jobs, or WindowWork for each window.
	MemberWork = 650 * time.Nanosecond
	WindowWork = 6 * time.Millisecond
	// Windows that take over its plan go on at BeamHeat of their threshold.
	BeamHeat = 0.3
)

// Branch and bound on a plan's front. Work is in setups read.
const (
	// Fronts of fewer than ShortestFront jobs are left to the moves.
	ShortestFront = 15
	// A front's first search has FrontWork for each pair of its jobs, and each later one FrontGrowth times as much.
	FrontWork   = 100
	FrontGrowth = 4
	// An island earns FrontShare for each job of each member, and saves up to FrontSavings iterations' worth.
	FrontShare   = 700
	FrontSavings = 5
	// A search that neither ends nor gains is charged FrontFine times, since due dates inside the front can make all of them fail.
	FrontFine = 5
	// An island remembers up to MostTails tails.
	MostTails = 1 << 16
)
