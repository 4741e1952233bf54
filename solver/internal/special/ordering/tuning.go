package ordering

// The search.
const (
	// A member takes at least LeastWork for each pair of jobs.
	LeastWork = 30
	// A kick makes up to MostKicks exchanges, of blocks of up to LongestKick jobs.
	MostKicks   = 4
	LongestKick = 30
	kickTries   = 20
	// The temperature starts at Heat of the plan's mean setup, and falls to Cooling times that.
	Heat    = 0.3
	Cooling = 0.1
	// mostJobs bounds the tables of setups.
	mostJobs     = 2000
	triesPerWork = 4
)
