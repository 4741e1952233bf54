package route

// Routes.
const (
	// A job moves next to one of its RouteNeighbours nearest, with up to RouteBlock jobs at once. More
	// help where due dates keep near jobs apart, and make each try dearer. One more than RouteNeighbours must be a
	// multiple of 4.
	RouteNeighbours = 11
	RouteBlock      = 3
	// Of 100 cuts of a kick, so many lie anywhere, and so many close by in the
	// plan. The rest lie close by on the map. Far ones change the shape of the route, and mostly fail.
	FarCutPercent   = 20
	CloseCutPercent = 30
	// RouteTurn is the number of jobs that an island tries in one iteration.
	RouteTurn = 2000
	// A cycle starts at RouteHeat typical losses, and ends at RouteCooling times that.
	RouteHeat    = 3.0
	RouteCooling = 0.02
	// LongestRouteCycle is in a plant's moves for each pair of jobs.
	LongestRouteCycle = 4000
)

// Populations of routes.
const (
	// A population has RouteBreadth times the root of its cycle's tries, divided by the stops.
	// More find better shapes, and take longer to refine them. Below FewestRoutes, cooling does better.
	RouteBreadth = 6.0
	FewestRoutes = 8
	MostRoutes   = 100
	// Tries count for up to RouteIslands, since more children do not make up for generations.
	RouteIslands = 4
	// Survivors differ in the part RouteDistance of their legs at first, and in one from RouteFinale of the cycle on.
	RouteDistance = 0.2
	RouteFinale   = 0.95
	// The best plan joins a population after RouteWelcome of its cycle.
	RouteWelcome = 0.3
	// An island's turn makes RouteChildren. Each is the best of RouteCrosses descents, and then tries at least
	// LeastRouteRepair jobs in kicks.
	RouteChildren    = 12
	RouteCrosses     = 2
	LeastRouteRepair = 60
	// A cross is the cheapest of RouteCandidates.
	RouteCandidates = 4
	// It takes at least RouteGraft jobs from the father, and about LongestRouteGraft of all at most. Longer ones take
	// longer to repair.
	RouteGraft        = 6
	LongestRouteGraft = 0.3
)
