package tuning

// Moves on the list of tardy jobs. Shares are of 100 moves, and spans are in mean job lengths.
const (
	// Exchanges of several jobs are dear to price, and seldom gain. Toggles make a job tardy or on time. The rest shift entries.
	TardyExchangeShare = 5
	TardyToggleShare   = 47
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
	// Of 100 kicks, TardyExchangeKicks are exchanges, and TardyShiftKicks shifts. A kick spans at least a random part of TardyKickSpan.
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
	// A cooling tries TardyCooling moves for each job, from TardyHot to TardyCold. Hotter settles long delays better, and takes longer.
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

// From TardyFrom jobs on, a search starts from the fluid's order. The list then serves if at most
// MostTardy of 100 are tardy. With more, the other searches are a little better.
const (
	TardyFrom = 400
	MostTardy = 27
)
