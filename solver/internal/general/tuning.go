package general

// Annealing a plant.
const (
	// The first cycle of cooling tries FirstCycle moves for each job, and each later
	// one CycleGrowth times as many, up to LongestCycle for each pair of jobs. Short
	// cycles give a plan soon and many tries; long ones give better plans.
	LongestCycle = 600
	// A cycle starts at the loss that HotShare of all losing moves stay below,
	// and ends at Cooling times that. A wider range is safer, and slower.
	HotShare = 0.15
	Cooling  = 0.02
	// Without setups there are no runs to melt, and many short cycles find which jobs should be late.
	PlainHotShare     = 0.1
	PlainCooling      = 0.03
	PlainLongestCycle = 60
	// Each repeated one starts and ends up to PlainChill times colder, since the last gains are finer.
	PlainChill = 10
	// Repeated cycles start up to MostHeat times as hot, which melts what the first ones could not.
	MostHeat = 20
	// SetupPull is the energy of a mean setup, in temperatures. It gives a slope
	// where few jobs are late, and distorts the objective.
	SetupPull = 0.3
	// ExactShare of the moves are not ruled out by an estimate.
	ExactShare = 10
	// From ShareFrom jobs on, cooperative islands divide the machines among them, if
	// each gets MachinesPerShare. That adds their work up, and hides some moves.
	ShareFrom        = 200
	MachinesPerShare = 3
	// A broken rule weighs RuleWeight first temperatures, times RuleGrowth for as
	// long as it stays broken. More repairs sooner, and crosses fewer barriers.
	RuleWeight = 2
	RuleGrowth = 1.1
)

// Polishing: less setup time, and then fewer moved jobs, at no more cost.
const (
	// PolishMoves is the number of moves for each job in the first cycle.
	PolishMoves = 400
	// A settled run ends after PolishPatience cycles without gain, of at most
	// LongestPolish moves each. More finds the last setups, and ends later.
	PolishPatience = 4
	LongestPolish  = 1_500_000
)

// One run on many workers.
const (
	// SmallestPlantPart is that for a plant. Smaller parts lose more by the moves between them than they gain.
	SmallestPlantPart = 400
)
