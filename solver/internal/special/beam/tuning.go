package beam

// The beam search's grid.
const (
	// A tick is LongestTick of the median job. A shorter one blurs due dates less, and makes each pass dearer.
	LongestTick = 0.8
	// Each further share of a run has a grid that is finer by FinerTick, of TickChoices, and so finds other plans.
	FinerTick   = 0.93
	TickChoices = 8
	// A job counts as at least ShortestJob ticks, below which the passes are unstable.
	// The tick shrinks until that stretches at most ShortJobPercent of the jobs, or there are MostTicksPerJob.
	ShortestJob     = 0.5
	ShortJobPercent = 5
	MostTicksPerJob = 4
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
)

// Beside a trainer.
const (
	// The search is left out if its first plan would come after one part in hurry of the run.
	hurry = 3
	// It rests for twice as many iterations, up to longestRest, after each sweep that ends more than
	// nearMiss above the best plan.
	nearMiss    = 0.05
	longestRest = 4
)
