package flow

// The search.
const (
	// A member takes at least LeastWork for each pair of orders on each machine.
	LeastWork = 50
	// FewestRemoved orders are taken out, and up to RemovedSpread more.
	FewestRemoved = 3
	RemovedSpread = 5
	// Heat is in mean durations.
	Heat = 0.05
	// mostSetups bounds the table of setups.
	mostSetups = 8_000_000
)

// Work: a place takes placeWork more than its stages.
const (
	placeWork     = 3
	stagesPerWork = 3
)
