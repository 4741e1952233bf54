package exact

// Plants of up to ExhaustUpTo free jobs are solved by trying every set of jobs on
// every machine, if those are at most ExhaustSets. Each job more triples the time.
const (
	ExhaustUpTo = 12
	ExhaustSets = 1 << 15
)
