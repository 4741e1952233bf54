package solver

import "time"

// Annealing in windows.
const (
	// From AnnealFrom jobs on, one annealed plan beats a population. The exception
	// is a problem with few tardy jobs, where short setups count most: given
	// breedLooseTime, a population wins there up to breedLooseUpTo.
	breedLooseUpTo = 250
	breedLooseTime = 3 * time.Second
	// Without setups a population wins up to breedPlainUpTo, unless the tardy list serves.
	breedPlainUpTo = 700
)

// Polishing: less setup time, and then fewer moved jobs, at no more cost.
const (
	// polishShare is the part of an unsettled run's time that goes to polishing,
	// up to longestReserve at its end.
	polishShare    = 0.03
	longestReserve = 300 * time.Millisecond
	// Polishing between iterations gets about tidyShare of the time. A move takes polishWork for each job.
	tidyShare  = 0.02
	polishWork = 4 * time.Nanosecond
)

// mostPlacings bounds the new jobs times all jobs for which each new job is tried
// in every place of the initial plan. More keeps more jobs still, and delays the search.
const (
	mostPlacings = 100_000
)

// From tardyFrom jobs on, a search starts from the fluid's order. The list then serves if at most
// MostTardy of 100 are tardy. With more, the other searches are a little better.
const (
	tardyFrom = 400
)

// One run on many workers.
const (
	// A run has rounds rounds, each from shortestRound to longestRound. More mix
	// the parts of a plan better, and load the database.
	rounds        = 20
	shortestRound = 250 * time.Millisecond
	longestRound  = time.Second
	// partPatience is the part of a round for which a share goes on with its old
	// part while another's has not come. More loses fewer parts, and more time to a dead share.
	partPatience = 0.4
)

// The bound's time, for each unit of the search's.
const (
	// It has leastProofShare while the search gains, or if it cannot finish in time.
	leastProofShare = 0.02
	// The search has stalled after as long again as its last gain took, plus leastStall for each pair of jobs.
	leastStall        = 15 * time.Microsecond
	stalledProofShare = 0.12
	// It has fullProofShare once the gap is below nearGap, or the search has had leisure for each pair of jobs.
	fullProofShare = 10
	nearGap        = 0.03
	leisure        = 250 * time.Microsecond
	// On several machines proofs seldom end, and the search still gains late.
	plantProofShare = 0.7
	// The tables are built once one part in proofAdvance of their work is saved up.
	proofAdvance = 8
	// iterationWork is what an iteration counts as in a run on iterations.
	iterationWork = time.Millisecond
)

// Like machines without setups.
const (
	// The lister starts from the best plan of iteration listFrom. A later one gives better first prices.
	listFrom = 2
	// listTurn is the work in one iteration, which should last as long as that of two islands.
	listTurn = 18 * time.Millisecond
)

// The beam search's grid.
const (
	// Above beamUpTo jobs a pass takes too long.
	beamUpTo = 500
)

// The beam search.
const (
	// The search is left out if its first plan would come after one part in beamHurry of the run.
	beamHurry = 3
	// It rests for twice as many iterations, up to longestBeamRest, after each sweep that ends more than beamMiss above the best plan.
	beamMiss        = 0.05
	longestBeamRest = 4
)
