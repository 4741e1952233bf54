package meta

// Cycles of cooling.
const (
	// TurnMoves is the number of moves that an island tries in one iteration.
	// More means fewer meetings of the threads, and coarser cooling.
	TurnMoves = 40_000
	// The first cycle of cooling tries FirstCycle moves for each job, and each later one CycleGrowth times as
	// many. Short cycles give a plan soon and many tries; long ones give better plans.
	FirstCycle  = 1500
	CycleGrowth = 4
)
