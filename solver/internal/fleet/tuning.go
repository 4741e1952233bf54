package fleet

import "time"

// Work. A step is one ruin with its recreation.
const (
	stepTime = 4 * time.Microsecond
	// An island makes up to turnSteps in an iteration, and with one plan up to soloSteps for each stop.
	turnSteps = 5000
	soloSteps = 10
	// The temperature and the penalties change every stepsPerTurn.
	stepsPerTurn = 50
	// The search looks whether the run has ended after so many steps, or stops that it inserts.
	stepsPerLook = 10
	stopsPerLook = 32
	// mostLegs bounds the entries of all tables of legs.
	mostLegs = 4_000_000
	// A region has at least fewestRoutes.
	fewestRoutes = 8
)

// Neighbours. With more than scanUpTo stops, one is tried only in the routes of its triedNeighbours.
const (
	neighbours        = 64
	typicalNeighbours = 10
	triedNeighbours   = 20
	scanUpTo          = 200
	// Without a table of legs, a route of more than shortRoute stops is tried only next to the neighbours.
	shortRoute = 50
)

// Penalties are in what a unit of time costs, or for loads a typical leg with its stop.
const (
	firstPenalty = 3
	mostPenalty  = 1000
	leastPenalty = 1e-8
	// A cost of use counts as spread over useSpans stops.
	useSpans = 10
	// Where driving is free, it still has the part travelPull of a typical weight.
	travelPull     = 0.02
	longestCleared = 30
)

// A penalty changes by the factor penaltyStep, so that about brokenPart of the steps end with its rule broken.
const brokenPart, penaltyStep = 0.5, 1.1

// The temperature falls from heat to chill, in units of a typical leg's cost.
const heat, chill = 1, 0.02

// Ruin and recreation, in the terms of SISR.
const (
	meanRemoved   = 10
	longestString = 10
	// A split string leaves a stretch inside it in place, which ends at each stop with splitEndPercent.
	splitPercent, splitEndPercent = 50, 10
	// Stops are put back at random in shuffledPercent of the steps, and otherwise sorted.
	shuffledPercent = 35
	blinkEvery      = 50
	// A few steps open a new route, or clear a whole one.
	openPermille, clearPermille = 10, 5
	// A frozen stop is drawn again so many times before it is the seed.
	thaws = 2
)

// The population is as large as lets it breed for so many generations.
const (
	generations, fewestMembers = 30, 6
	// breadth is the power of the spare work by which it grows. The rest goes into each member.
	breadth = 0.5
	// A member gets so many steps for each stop, and a founder founderEffort times as many.
	leastSteps, mostSteps, founderEffort = 5, 300, 2
	// A child begins between childFrom and childFrom+childSpread of the cooling, and a lone plan at soloFrom.
	childFrom, childSpread, soloFrom = 0.3, 0.3, 0.1
	// At the start, members must differ by apartness times the spread of the founders.
	apartness = 0.4
)
