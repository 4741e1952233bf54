package lines

// When the stand-ins run, and for how long.
const (
	// FewestJobs is the mean for a machine below which the general trainer does as well. A machine with under half
	// as many is left to it.
	FewestJobs = 24
	// The stand-ins have up to the part Part of the run, or of what is left of it.
	Part = 0.92
	// They have stalled after Patience times the iterations that their last gain took, and LeastPart of their time.
	Patience  = 2
	LeastPart = 0.15
	// They mislead if a plan costs the part Tolerance more on the plant than under closures alone.
	Tolerance = 0.15
)
