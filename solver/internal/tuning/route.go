package tuning

// Routes.
const (
	// A job moves next to one of its RouteNeighbours nearest, with up to RouteBlock jobs at once.
	RouteNeighbours = 8
	RouteBlock      = 3
	// Of 100 cuts of a kick, so many lie anywhere, and so many close by in the
	// plan. The rest lie close by on the map. Far ones change the shape of the route, and mostly fail.
	FarCutShare   = 20
	CloseCutShare = 30
	// RouteTurn is the number of jobs that an island tries in one iteration.
	RouteTurn = 2000
	// A cycle starts at RouteHeat typical losses, and ends at RouteCooling times that.
	RouteHeat    = 3.0
	RouteCooling = 0.02
	// RouteCycle is the longest cycle, as a part of a plant's.
	RouteCycle = 0.1
)
