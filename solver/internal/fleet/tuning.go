package fleet

import (
	"os"
	"strconv"
	"time"
)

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

var (
	Heat            = env("Heat", 1)
	Chill           = env("Chill", 0.02)
	BrokenPart      = env("BrokenPart", 0.5)
	Stricter        = env("Stricter", 1.1)
	Milder          = env("Milder", 1.1)
	Thaws           = int(env("Thaws", 2))
	OpenPermille    = int(env("OpenPermille", 10))
	ClearPermille   = int(env("ClearPermille", 5))
	LongestString   = int(env("LongestString", 10))
	MeanRemoved     = env("MeanRemoved", 10)
	SplitPercent    = int(env("SplitPercent", 50))
	SplitEndPercent = int(env("SplitEndPercent", 10))
	ShuffledPercent = int(env("ShuffledPercent", 35))
	BlinkEvery      = int(env("BlinkEvery", 50))
	LeastSteps      = env("LeastSteps", 5)
	MostSteps       = env("MostSteps", 300)
	Generations     = env("Generations", 30)
	FewestMembers   = env("FewestMembers", 6)
	Breadth         = env("Breadth", 0.5)
	ChildFrom       = env("ChildFrom", 0.3)
	ChildSpread     = env("ChildSpread", 0.3)
	FounderEffort   = env("FounderEffort", 2)
	Distance        = env("Distance", 0.4)
	SoloFrom        = env("SoloFrom", 0.1)
)

func env(n string, d float64) float64 {
	if v, err := strconv.ParseFloat(os.Getenv(n), 64); err == nil {
		return v
	}
	return d
}
