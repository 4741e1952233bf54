package tuning

// The beam search over tardy jobs. Backlogs are in mean job lengths.
const (
	// A mean job is BacklogCells long. More cells see short delays better, at a cost in step.
	BacklogCells = 16
	// A backlog may pass the first plan's longest by BacklogRoom. Rounding may shorten it by BacklogSlip cells.
	BacklogRoom = 5
	BacklogSlip = 6
	// Beyond LongestBacklog, moves do as well. MostBacklogCells, over all jobs, caps the memory.
	LongestBacklog   = 64
	MostBacklogCells = 4_000_000
	// The first round has ScoutCandidates jobs at each due date, ScoutSteps of the ascent, and a beam of ScoutWidth.
	// They grow for ScoutRounds.
	ScoutCandidates = 32
	ScoutSteps      = 500
	ScoutWidth      = 300
	ScoutRounds     = 3
	// The first plan's tardy jobs are candidates up to ScoutNear due dates from their place.
	ScoutNear = 3
	// The first prices take ClockSlope times what time is worth to the first plan. Too much is mended sooner than too little.
	ClockSlope = 1.3
)

// Raising its prices.
const (
	// The stride is AscentStride typical losses. Its root falls by the part AscentFade.
	AscentStride = 1.5
	AscentFade   = 0.75
	// These are the shares of the latest step in the running means.
	AscentDrift  = 0.2
	AscentSpread = 0.05
	AscentMean   = 0.1
	// LeastSpread keeps the steps of a job short if it is seldom wrong.
	LeastSpread = 0.1
	// A job's step pulls its neighbours along, over about 5 jobs and over about 50.
	NearPull     = 0.2
	NearPullKept = 0.8
	FarPull      = 0.02
	FarPullKept  = 0.98
)

// Its work is in entries of the list priced. A choice of the sweep counts as one.
const (
	ChargeWork    = 4
	CellsPerWork  = 60
	PlacesPerWork = 25
)
