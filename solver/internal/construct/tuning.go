package construct

// Fitting the dispatch rule's scales.
const (
	// The first factor on the slack's scale is 1 more for every JobsPerSlack jobs.
	JobsPerSlack = 100
	// The search ends after about MostDispatches plans. More fit better, and delay the moves.
	MostDispatches = 24
)

// Annealing in windows.
const (
	// From AnnealFrom jobs on, one annealed plan beats a population. The exception
	// is a problem with few tardy jobs, where short setups count most: given
	// BreedLooseTime, a population wins there up to BreedLooseUpTo.
	AnnealFrom = 150
)
