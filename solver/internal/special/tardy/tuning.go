package tardy

// Moves on the list of tardy jobs. Spans are in mean job lengths.
const (
	// Exchanges of several jobs are dear to price, and seldom gain. Toggles make a job tardy or on time. The rest shift
	// entries.
	TardyExchangePercent = 5
	TardyTogglePercent   = 47
	// TardyReach is the most entries that a shift passes. More reaches further, at a cost in step.
	TardyReach = 255
	// A new entry is the best of up to TardyRecruits jobs. More finds likelier ones, and fewer different ones.
	TardyRecruits = 31
	// The last TardyMemory jobs that were toggled with a delay above TardyLongDelay take part in exchanges.
	TardyMemory    = 48
	TardyLongDelay = 30
	// An exchange has up to TardyPartners further jobs, of which the last is the best of TardyPartnerTries.
	TardyPartners     = 3
	TardyPartnerTries = 6
	// Of 100 kicks, TardyExchangeKicks are exchanges, and TardyShiftKicks shifts. A kick spans at least a random part of
	// TardyKickSpan.
	TardyExchangeKicks = 35
	TardyShiftKicks    = 25
	TardyKickSpan      = 200
	TardyKickTries     = 2000
	// A kick is repaired up to TardyKickMargin beyond its span.
	TardyKickMargin = 20
)

// Annealing the list. Temperatures are in typical losses.
const (
	// An island does TardyTurn of work in an iteration, in entries priced. Drawing a move counts as TardyDrawWork.
	TardyTurn     = 1_200_000
	TardyDrawWork = 5
	// A cooling tries TardyCooling moves for each job, from TardyHot to TardyCold. Hotter settles long delays better, and
	// takes longer.
	TardyCooling = 250
	TardyHot     = 8.0
	TardyCold    = 0.03
	// A kick's loss is drawn at TardyKickHeat. Its repair tries TardyRepair moves, from TardyRepairHeat down.
	TardyKickHeat   = 300.0
	TardyRepair     = 8000
	TardyRepairHeat = 0.7
	// A repaired plan may lose at TardyDrift, which falls to 0 over the run.
	TardyDrift = 0.1
	// An island cools anew after TardyPatience kicks without gain, and skips up to the part TardyWarmest of the cooling.
	TardyPatience = 25
	TardyWarmest  = 0.3
	// These are parts of the run. From TardyHurry on the first cooling is pressed to end by TardyFinale,
	// when cooperative islands gather at the best plan. A later one starts only if it can end by then.
	TardyHurry  = 0.3
	TardyFinale = 0.88
)

// MostTardy of 100 jobs may be tardy for the list to serve. With more, the other searches are a little better.
const MostTardy = 27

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
	// The first round has BeamCandidates jobs at each due date, BeamSteps of the ascent, and a beam of BeamWidth.
	// They grow for BeamRounds.
	BeamCandidates = 32
	BeamSteps      = 500
	BeamWidth      = 300
	BeamRounds     = 3
	// The first plan's tardy jobs are candidates up to BeamNear due dates from their place.
	BeamNear = 3
	// The first prices take ClockSlope times what time is worth to the first plan. Too much is mended sooner than too
	// little.
	ClockSlope = 1.3
)

// Raising its prices.
const (
	// The stride is AscentStride typical losses. Its root falls by the part AscentFade.
	AscentStride = 1.5
	AscentFade   = 0.75
	// These are the weights of the latest step in the running means.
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
