package shop

import "time"

// Work. A pupil does up to TurnWork in an iteration. Timing a job in the annealer is stepWork, a move about
// moveSteps of those, and dispatching a job DispatchWork.
const (
	workTime     = 12 * time.Nanosecond
	TurnWork     = 1_500_000
	stepWork     = 4
	moveSteps    = 20
	DispatchWork = 30
	// Scoring a job by package timing is plainWork.
	plainWork = 30
)

// Annealing. Temperatures are in what a typical job loses by waiting for another.
const (
	// A member takes at least AnnealWork for each pair of jobs.
	AnnealWork = 400
	Heat       = 0.55
	Chill      = 0.04
	// A descent without heat takes DescentMoves for each job.
	DescentMoves = 60
	// The makespan's weight counts as MakespanHeat of a job's, and leastRate is for shops that have no weight.
	MakespanHeat = 0.15
	leastRate    = 0.1
	// These are the energies of a mean setup, and of a mean job's wait, in temperatures.
	SetupPull = 0.5
	FlowPull  = 0.02
	// A forbidden change weighs as much as so many mean jobs past a hard limit.
	ForbiddenSpans = 20
	// Cycles without a population grow up to LongestCycle moves for each pair of jobs.
	LongestCycle = 300
	// Each cooling starts so far down: that of a cycle, of a child, and of a plan that another trainer has made.
	SoloFrom    = 0.05
	ChildFrom   = 0.2
	ChildSpread = 0.3
	RefineFrom  = 0.6
)

// Annealing before a specialist, which takes over at the part Handover of a cooling. A member takes MixedWork times
// the specialist's work. Finding the best order of orders takes MixedGenerations.
const (
	Handover         = 0.82
	MixedWork        = 0.5
	MixedGenerations = 80
	// The annealing is MixedHeat times as hot, since the specialist does the fine work.
	MixedHeat = 1.9
)

// Breeding.
const (
	// A run breeds if it can pay for Generations of FewestMembers. Its further work raises their number to the power
	// Breadth, and the rest goes to each member, up to MostEffort times the least.
	Generations   = 30
	FewestMembers = 4
	Breadth       = 0.5
	MostEffort    = 100
	// At first, survivors lie the part Distance as far apart as the founders did.
	Distance = 0.4
	// The best plan so far joins after the part Welcome of the run. It is looked at every welcomeEvery generations.
	Welcome      = 0.6
	welcomeEvery = 8
	// RelinkPercent of the children lie between their parents, and CutPercent have one's start and the other's end.
	// The rest mix their orders. A child takes from RelinkFrom to RelinkFrom+RelinkSpread of its father.
	RelinkPercent = 25
	CutPercent    = 15
	RelinkFrom    = 0.2
	RelinkSpread  = 0.3
	// CompactPercent are then dispatched, with up to CompactIdle for each unit of idle time.
	CompactPercent = 10
	CompactIdle    = 8
)

// Dispatching.
const (
	// It has from LeastDispatching to MostDispatching of a run: ScarceDispatching more for each time that one member
	// would take the whole run.
	LeastDispatching  = 0.05
	MostDispatching   = 0.5
	ScarceDispatching = 0.06
	// With an initial plan that rises Mending times as fast, and the rule begins with firstLoyalty to it.
	Mending      = 25
	firstLoyalty = 1
	// The first FittingTries change only the rule, each parameter by up to the factor WidestChange. Later
	// RefitPercent do.
	FittingTries    = 100
	RefitPercent    = 5
	WidestChange    = 2.5
	widestParameter = 100.0
	// An order's bias changes by up to BiasChange, and for a founder by FounderNoise, or up to NoiseSpread times that.
	BiasChange   = 1.0
	FounderNoise = 0.5
	NoiseSpread  = 8
)

// firstParameters suit most shops.
var firstParameters = [parameters]float64{
	ownWork: 0.4, workLeft: 0.6, lead: 2, slackRate: 0.1, setupRate: 3, idleRate: 3, thrift: 1,
}

// Polishing. Temperatures are in mean setups, moved jobs or mean jobs.
const (
	PolishHeat  = 0.3
	PolishChill = 0.02
	// LevelPull is what an order's end weighs against the makespan.
	LevelPull = 0.01
	// The first cycle has PolishMoves for each job. A settled run ends after PolishPatience cycles without gain, of
	// at most LongestPolish moves.
	PolishMoves    = 200
	PolishPatience = 4
	LongestPolish  = 400_000
)
