package prices

import "time"

// Cells. A mean job is up to CellsPerJob long, and at least FewestCellsPerJob. A step prices up to MostWays.
const (
	CellsPerJob       = 16
	FewestCellsPerJob = 2
	MostWays          = 4_000_000
	wayWork           = 8 * time.Nanosecond
)

// Steps. The stride is a part of the way to the known plan. It shrinks after Patience steps without gain.
const (
	FirstStride = 0.2
	LastStride  = 0.0005
	Shrink      = 0.6
	Patience    = 6
	// Turn is the weight of the newest subgradient in the direction.
	Turn = 0.3
)
