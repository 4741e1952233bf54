package general

// Cooling. Temperatures are multiples of the loss that HotQuantile of the losing moves stay below.
const (
	HotQuantile = 0.15
	// Cycles grow up to LongestCycle moves for each pair of jobs. Without setups there are no runs to melt, and
	// many short cycles find which jobs should be late.
	LongestCycle      = 600
	PlainLongestCycle = 60
	// A walker cools from Heat, or up to HeatSpread times that, to Chill. A founder leaves the last of that to its
	// children. One that only refines another trainer's plan starts from RefiningHeat.
	Heat         = 0.5
	HeatSpread   = 8
	Chill        = 0.008
	FounderChill = 0.012
	RefiningHeat = 0.02
	// RebuildPercent of the work goes to ruin and recreate, which counts as RebuildWork moves for each job.
	// Beyond RebuildUpTo jobs, moves gain more in that time.
	RebuildUpTo    = 1000
	RebuildPercent = 40
	RebuildWork    = 2
	// SetupPull is the energy of a mean setup, in temperatures. It gives a slope where few jobs are late.
	SetupPull = 1.0
	// UnpulledPercent of a population's members go without it.
	UnpulledPercent = 70
	// ExactPercent of the moves are not ruled out by an estimate.
	ExactPercent = 10
)

// Broken rules.
const (
	// One weighs RuleWeight, times RuleGrowth for as long as it stays broken. More repairs sooner, and crosses
	// fewer barriers.
	RuleWeight = 10
	RuleGrowth = 1.1
	// The search for fewer forbidden changes runs at UntangleHeat of them, and rests one iteration more after
	// every UntanglePatience.
	UntangleHeat     = 0.2
	UntanglePatience = 8
)

// Breeding.
const (
	// A population has Breadth times the root of its cycle's moves, divided by the jobs. Without setups a plan
	// cools sooner, so there are more. Below FewestMembers, one walker does better.
	Breadth       = 0.2
	PlainBreadth  = 0.5
	FewestMembers = 4
	// The founders take the part Founding of a cycle. The best plan so far joins after the part Welcome.
	Founding = 0.4
	Welcome  = 0.7
	// At first, survivors differ in the part Distance of their arcs.
	Distance = 0.2
	// An island makes Children in an iteration. Each is annealed from RepairHeat to RepairCooling times that.
	Children      = 8
	RepairHeat    = 0.02
	RepairCooling = 0.2
	// EdgePercent of the regions reach the plan's start or end, and AllMachinesPercent span all machines.
	EdgePercent        = 40
	AllMachinesPercent = 50
)

// Dividing a plant. Smaller parts lose more by the moves between them than they gain.
const (
	// From DivideFrom jobs on, cooperative islands divide the machines, if each gets MachinesPerPart.
	DivideFrom      = 200
	MachinesPerPart = 3
	// A share of a run on many workers takes at least SmallestPlantPart jobs.
	SmallestPlantPart = 400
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
