package parallel

// Like machines without setups.
const (
	// MostOpenings bounds the jobs times the start times.
	MostOpenings = 1_000_000
	// The ascent makes StepsBeforeList steps for each job before the first sweep, and StepsBetweenLists before each
	// later one. Better prices make a narrow sweep do the work of a wide one.
	StepsBeforeList      = 16
	StepsBetweenLists    = 6
	StepsBeforeNarrowing = 50
	FirstListWidth       = 256
	ListWidthGrowth      = 4
	MostListWidth        = 1 << 16
	// Haste weighs how early a start does its jobs, against their cost. More crosses stretches without cost better, and misleads elsewhere.
	Haste = 0.0002
)
