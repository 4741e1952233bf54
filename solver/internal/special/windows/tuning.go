package windows

import "time"

// Annealing in windows.
const (
	// WindowSize is the most jobs in a window. More allows longer moves, each dearer.
	WindowSize = 200
	// Every WideEvery iterations a window holds up to WideWindow jobs, which takes as long as many narrow ones.
	WideEvery  = 16
	WideWindow = 1500
	// With up to FewFamilies its setups take little room, so it holds WideFamilyWindow.
	FewFamilies      = 500
	WideFamilyWindow = 2500
	// Windows stay wide while an iteration gains one part in WideGain of the cost.
	WideGain = 1000
	// WindowEffort is one member's work, in setups copied and cuts tried times the window's size.
	// More spreads the cost of cutting a window, and redraws the cuts less often.
	WindowEffort = 330_000
	// Heat is the first threshold, as a part of a window's typical loss. More
	// explores further, and needs longer to cool.
	Heat = 0.4
)

// One run on many workers.
const (
	// SmallestPart is the fewest jobs that a share takes of one machine's plan.
	SmallestPart = 150
)

// The beam search.
const (
	// Its turn lasts as long as an iteration's members: WindowWork for each window.
	WindowWork = 6 * time.Millisecond
	// Windows that take over its plan go on at BeamHeat of their threshold.
	BeamHeat = 0.3
)
