package list

// Moves.
const (
	// Tries is the number of moves that are drawn at each cut.
	Tries = 2
	// Of the moves, these parts go back to the initial plan, to another machine, and past a job on another machine,
	// each where that can matter.
	HomePercent     = 15
	ReassignPercent = 15
	ResourcePercent = 20
	// Of the rest, these parts take a whole order along, or a run on one machine.
	OrderPercent = 6
	RunPercent   = 25
	// LooseRunPercent of the runs ignore the setups.
	LooseRunPercent = 35
	// The rival is the best of Relatives by its setup, or anywhere, or else close behind on the same machine.
	FamilyPercent = 40
	FarPercent    = 25
	Relatives     = 8
	// In a job shop a far move seldom gains, and takes long to time.
	JobShopFarPercent = 3
	// IdlePercent of the moves off the critical tree are tried. They gain nothing, but make room.
	IdlePercent = 20
	// FrozenPercent of the sweeps pass a frozen job by.
	FrozenPercent = 75
)

// Trust is the part of the critical tree's bound that counts. Closures make it too sure.
const Trust = 0.7

// Limits of a move. The keys of its edits must fit between two positions.
const (
	mostEdits       = 48
	longestRun      = 12
	longestLooseRun = 3
	runSpacing      = 4
	farthest        = 2000
)

// Work is counted in steps that are timed.
const (
	drawWork          = 2
	moveWork          = 6
	workBetweenChecks = 20_000
)

// nearlySorted is the furthest that sorting moves an entry one place at a time.
const nearlySorted = 200

// Dispatching.
const (
	// A job waits at up to mostQueues of its machines, and a machine looks at up to lookahead of its jobs.
	mostQueues = 16
	lookahead  = 96
	// A job is queued so many mean jobs before its release.
	noticeSpans = 5
)
