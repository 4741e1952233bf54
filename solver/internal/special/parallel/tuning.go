package parallel

import "time"

// Like machines without setups.
const (
	// MostOpenings bounds the jobs times the start times.
	MostOpenings = 1_000_000
	// The ascent makes StepsBeforeSweep steps for each job before the first sweep, and StepsBetweenSweeps before each
	// later one. Better prices make a narrow sweep do the work of a wide one.
	StepsBeforeSweep     = 16
	StepsBetweenSweeps   = 6
	StepsBeforeNarrowing = 50
	FirstWidth           = 256
	WidthGrowth          = 4
	MostWidth            = 1 << 16
	// Haste weighs how early a start does its jobs, against their cost. More crosses stretches without cost better, and
	// misleads elsewhere.
	Haste = 0.0002
)

// Beside a trainer.
const (
	// The search starts from the best plan of firstIteration. A later one gives better first prices.
	firstIteration = 2
	turnWork       = 18 * time.Millisecond
)
