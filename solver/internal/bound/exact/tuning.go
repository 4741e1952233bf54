package exact

// Plants of up to ExhaustUpTo free jobs are solved by trying every set of jobs on
// every machine, if those are at most ExhaustSets. Each job more triples the time.
const (
	ExhaustUpTo = 12
	ExhaustSets = 1 << 15
)

// Shops of up to BranchUpTo jobs are solved by branch and bound. Plans of equal cost get up to TieNodes.
const (
	BranchUpTo = 8
	TieNodes   = 400_000
)
