package tabu

// The search.
const (
	// A member takes at least LeastWork for each pair of jobs.
	LeastWork = 5
	// A reversed pair stays so for Tenure steps, and up to TenureSpread more. A job stays on its new machine for up
	// to MachineTenure more still. Longer breaks more cycles, and bars more good moves.
	Tenure        = 3
	TenureSpread  = 6
	MachineTenure = 10
	// LongestShift is the most jobs that a move reorders.
	LongestShift = 40
	tableBits    = 13
)

// Tardiness.
const (
	// With more than mostOrders the tails take too long.
	mostOrders     = 104
	LeastTardyWork = 2.0
	// A job passes up to TardyShift others, and up to Shortlist moves are timed in a step.
	TardyShift = 2
	Shortlist  = 4
	// Tenures are in hundredths of the number of moves.
	TardyTenure       = 12
	TardyTenureSpread = 20
)

// Work: a step takes stepWork, and one more for each jobsPerWork that it times.
const (
	stepWork    = 30
	jobsPerWork = 3
)
