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
	// WindowSize is the most jobs in a window. More allows longer moves, each dearer.
	WindowSize = 200
	// WindowEffort is one member's work, in cuts tried times the window's size.
	// More spreads the cost of cutting a window, and redraws the cuts less often.
	WindowEffort = 300_000
	// Heat is the first threshold, in hundredths of a window's typical loss. More
	// explores further, and needs longer to cool.
	Heat = 40
)
