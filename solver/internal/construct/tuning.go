package construct

// Fitting the dispatch rule's scales.
const (
	// Below FitFrom jobs a population gains more in the same time.
	FitFrom = 150
	// The first factor on the slack's scale is 1 more for every JobsPerSlack jobs.
	JobsPerSlack = 100
	// The search ends after about MostDispatches plans. More fit better, and delay the moves.
	MostDispatches = 24
)
