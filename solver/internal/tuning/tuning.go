// Package tuning holds the search's tunables, each with what it trades. None
// depends on which instance is being solved.
package tuning

import "time"

// The descent.
const (
	// Neighbours is the number of likely successors and predecessors of a job.
	// More find rarer moves, and make each cut dearer.
	Neighbours = 8
	// A kick swaps two blocks of up to KickBlock jobs, up to KickGap apart. A
	// larger one escapes further, and takes longer to repair.
	KickBlock = 8
	KickGap   = 30
	// Without setups an offspring gets PlainKicks. What counts there is which jobs are late, so they are short and far.
	PlainKicks     = 2
	PlainKickBlock = 3
	PlainKickGap   = 80
)

// Fitting the dispatch rule's scales.
const (
	// The first factor on the slack's scale is 1 more for every JobsPerSlack jobs.
	JobsPerSlack = 100
	// The search ends after about MostDispatches plans. More fit better, and delay the moves.
	MostDispatches = 24
)

// ThresholdStep is the paper's ε. A larger one adapts the fixed set sooner, and overshoots more.
const ThresholdStep = 0.05

// Crossover.
const (
	// Candidates is the number of crosses of which the cheapest descends. More
	// give better starts, and fewer descents.
	Candidates = 10
	// MinNovelty is the fewest arcs in which a cross must differ from both
	// parents. A lower one wastes descents on returning to a parent.
	MinNovelty = 4
	// Of 100 offspring, so many come from edge assembly, and so many from a
	// block of the father. The rest come from order crossover. Arcs count where
	// setups are long, and positions where they are short.
	EdgeAssemblyShare = 70
	BlockShare        = 15
	// LongestBlock and LongestChain bound what is taken from the father. More
	// mixes the parents faster, and breaks more of the mother.
	LongestBlock = 30
	LongestChain = 10
	// SubtourSlack is how much later than in the mother a subtour may start.
	// More saves setups, and makes jobs late.
	SubtourSlack = 4
	// Of 100 offspring, FixedShare keep the jobs that each island's best Voters
	// agree on. More converges sooner, and to worse plans.
	FixedShare = 3
	Voters     = 10
)

// Populations.
const (
	// MinDistance is the fewest arcs in which two survivors differ. More keeps
	// diversity, and loses fine gains.
	MinDistance = 6
	// An island starts with FirstPopulation members, and grows to Growth
	// hundredths after each elite round: small ones converge fast, large ones well.
	FirstPopulation = 30
	Growth          = 150
	// Patience is the number of iterations without gain before a restart.
	Patience = 15
	// A restart archives Elites members, and an elite round KeptElites. More
	// bring elite rounds sooner, from fewer distinct restarts.
	Elites     = 6
	KeptElites = 3
	// A restart puts the due dates off by up to MostEase hundredths of the mean
	// setup. That is halved every EaseSteps iterations, EaseStages times. Easing
	// finds plans that need nearly perfect setups, and delays all others.
	MostEase   = 250
	EaseSteps  = 16
	EaseStages = 3
)

// Annealing in windows.
const (
	// From AnnealFrom jobs on, one annealed plan beats a population. The exception
	// is a problem with few tardy jobs, where short setups count most: given
	// BreedLooseTime, a population wins there up to BreedLooseUpTo.
	AnnealFrom     = 150
	BreedLooseUpTo = 250
	BreedLooseTime = 3 * time.Second
	// Without setups a population wins up to BreedPlainUpTo, unless the tardy list serves.
	BreedPlainUpTo = 700
	// WindowSize is the most jobs in a window. More allows longer moves, each dearer.
	WindowSize = 200
	// Every WideEvery iterations a window holds up to WideWindow jobs, which takes as long as many narrow ones.
	WideEvery  = 16
	WideWindow = 1500
	// With up to FewFamilies its setups take little room, so it holds WideFamilyWindow.
	FewFamilies      = 500
	WideFamilyWindow = 2500
	// Windows stay wide while an iteration gains one part in WideGain of the cost.
	WideGain = 1000
	// WindowEffort is one member's work, in setups copied and cuts tried times the window's size.
	// More spreads the cost of cutting a window, and redraws the cuts less often.
	WindowEffort = 330_000
	// Heat is the first threshold, as a part of a window's typical loss. More
	// explores further, and needs longer to cool.
	Heat = 0.4
)

// Moves on a plant. Shares are of 100 moves.
const (
	// Partners is the number of likely neighbours of a job. More reach further, and are tried less often each.
	Partners = 24
	// A move aims next to a partner, anywhere, or else near in time, by up to
	// 2^NearScales positions. Near moves are taken most often; far ones gain most.
	PartnerShare  = 35
	AnywhereShare = 10
	NearScales    = 3
	// SameLaneShare of the moves without a partner stay on their machine, however many there are.
	SameLaneShare = 20
	// Exchanges of tails and reversals are dear to time, and change much at once.
	TailShare     = 4
	ReversalShare = 25
	// Stretches of up to 2^CrossScales jobs cross between machines. They keep the loads
	// level, which is what counts without setups, but they break runs of a family.
	CrossShare      = 15
	PlainCrossShare = 30
	CrossScales     = 4
	SwapShare       = 40
	// SingleShare of the blocks are one job. LooseBlockShare ignore families, and
	// add up to 2^(BlockScales-1) jobs. The rest are runs of one family, or parts of them.
	SingleShare     = 50
	LooseBlockShare = 10
	BlockScales     = 4
	// SplitShare of the inserts into another family's run split it; the rest go to its edge.
	SplitShare = 10
	// RoughGain is the multiple of its average gain that an earlier start may bring
	// across closures. More times more moves exactly, and misses fewer.
	RoughGain = 0.8
)

// Annealing a plant.
const (
	// TurnMoves is the number of moves that an island tries in one iteration.
	// More means fewer meetings of the threads, and coarser cooling.
	TurnMoves = 40_000
	// The first cycle of cooling tries FirstCycle moves for each job, and each later
	// one CycleGrowth times as many, up to LongestCycle for each pair of jobs. Short
	// cycles give a plan soon and many tries; long ones give better plans.
	FirstCycle   = 1500
	CycleGrowth  = 4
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
	// PolishShare is the part of an unsettled run's time that goes to polishing,
	// up to LongestReserve at its end.
	PolishShare    = 0.03
	LongestReserve = 300 * time.Millisecond
	// Polishing between iterations gets about TidyShare of the time. A move takes PolishWork for each job.
	TidyShare  = 0.02
	PolishWork = 4 * time.Nanosecond
)

// MostPlacings bounds the new jobs times all jobs for which each new job is tried
// in every place of the initial plan. More keeps more jobs still, and delays the search.
const MostPlacings = 100_000

// Plants of up to ExhaustUpTo free jobs are solved by trying every set of jobs on
// every machine, if those are at most ExhaustSets. Each job more triples the time.
const (
	ExhaustUpTo = 12
	ExhaustSets = 1 << 15
)
