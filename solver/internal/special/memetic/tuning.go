package memetic

import "time"

// The descent.
const (
	// Without setups an offspring gets PlainKicks. What counts there is which jobs are late, so they are short and far.
	PlainKicks     = 2
	PlainKickBlock = 3
	PlainKickGap   = 80
)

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
	EdgeAssemblyPercent = 70
	BlockPercent        = 15
	// LongestBlock and LongestChain bound what is taken from the father. More
	// mixes the parents faster, and breaks more of the mother.
	LongestBlock = 30
	LongestChain = 10
	// SubtourSlack is how much later than in the mother a subtour may start.
	// More saves setups, and makes jobs late.
	SubtourSlack = 4
	// Of 100 offspring, FixedPercent keep the jobs that each island's best Voters
	// agree on. More converges sooner, and to worse plans.
	FixedPercent = 3
	Voters       = 10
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

// One run on many workers.
const (
	// Migrants is about the most members that a share sends in a round.
	Migrants = 6
)

// The beam search.
const (
	// Its turn lasts as long as an iteration's members: MemberWork for each of their jobs.
	MemberWork = 650 * time.Nanosecond
)

// Branch and bound on a plan's front. Work is in setups read.
const (
	// Fronts of fewer than ShortestFront jobs are left to the moves.
	ShortestFront = 15
	// A front's first search has FrontWork for each pair of its jobs, and each later one FrontGrowth times as much.
	FrontWork   = 100
	FrontGrowth = 4
	// An island earns FrontIncome for each job of each member, and saves up to FrontSavings iterations' worth.
	FrontIncome  = 700
	FrontSavings = 5
	// A search that neither ends nor gains is charged FrontFine times, since due dates inside the front can make all of
	// them fail.
	FrontFine = 5
	// An island remembers up to MostTails tails.
	MostTails = 1 << 16
)
