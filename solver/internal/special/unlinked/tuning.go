package unlinked

// When the stand-in runs, and for how long.
const (
	// Up to LinkedPercent of the jobs, or one, may have predecessors or needs of their own.
	LinkedPercent = 10
	// It has the part Part of the run. After the part Trial of that, it stops if its plan costs the part Tolerance
	// more in the shop.
	Part      = 0.7
	Trial     = 0.1
	Tolerance = 0.3
)
