package descent

// The descent.
const (
	// Neighbours is the number of likely successors and predecessors of a job.
	// More find rarer moves, and make each cut dearer.
	Neighbours = 8
	// A kick swaps two blocks of up to KickBlock jobs, up to KickGap apart. A
	// larger one escapes further, and takes longer to repair.
	KickBlock = 8
	KickGap   = 30
)
