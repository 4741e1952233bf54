package heads

// Limits that keep the bound quick: on the jobs times the sets of machines, on the heads that are tried for a set,
// and on the setups that are read.
const (
	setWork   = 1_000_000
	mostHeads = 100
	setupWork = 20_000_000
)
