package solver

import (
	"time"

	"github.com/parptm/parptm/solver/internal/construct"
)

// Which method suits which size. The portfolio says why.
const (
	breedUpTo      = construct.FitFrom - 1
	breedLooseUpTo = 250
	breedLooseTime = 3 * time.Second
	breedPlainUpTo = 700
	tardyFrom      = 400
	beamUpTo       = 500
	assignUpTo     = 500
)

// assigningPart of a run finds the machines, before the specialists take each one's jobs.
const assigningPart = 0.4

// flowPart of a run keeps one sequence on all machines. relaxedPart searches a shop without the rules that the tabu
// search lacks.
const (
	flowPart    = 0.75
	relaxedPart = 0.4
)

// Polishing: less setup time, and then fewer moved jobs, at no more cost.
const (
	// polishPart of an unsettled run's time goes to polishing, up to longestReserve at its end.
	polishPart     = 0.03
	longestReserve = 300 * time.Millisecond
	// Keeping a shop's plan takes checkWork for each job, and resourceWork more for each resource.
	checkWork    = 6 * time.Microsecond
	resourceWork = 15 * time.Nanosecond
	// Polishing between iterations gets about tidyPart of the time. A move takes polishWork for each job.
	tidyPart   = 0.02
	polishWork = 4 * time.Nanosecond
	// In a shop it begins after as long as tidyChecks plans take to keep.
	tidyChecks = 50
)

// mostPlacings bounds the new jobs times all jobs for which each new job is tried
// in every place of the initial plan. More keeps more jobs still, and delays the search.
const mostPlacings = 100_000

// The bound's time, for each unit of the search's.
const (
	// It has leastProofTime while the search gains, or if it cannot finish in time.
	leastProofTime = 0.02
	// The search has stalled after as long again as its last gain took, plus leastStall for each pair of jobs.
	leastStall       = 15 * time.Microsecond
	stalledProofTime = 0.12
	// It has fullProofTime once the gap is below nearGap, or the search has had leisure for each pair of jobs.
	fullProofTime = 10
	nearGap       = 0.03
	leisure       = 250 * time.Microsecond
	// On several machines proofs seldom end, and the search still gains late.
	plantProofTime = 0.7
	// pricingTime is for the bound by prices.
	pricingTime = 0.03
	// The tables are built once one part in proofAdvance of their work is saved up.
	proofAdvance = 8
	// iterationWork is what an iteration counts as in a run on iterations.
	iterationWork = 4 * time.Millisecond
)
