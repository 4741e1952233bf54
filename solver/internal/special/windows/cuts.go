package windows

import "github.com/parptm/parptm/solver/internal/random"

// drawCuts splits the free positions into an even number of windows, at new
// places every time so that jobs can cross them.
func (a *Trainer) drawCuts(rng *random.Stream) []int {
	if a.whole {
		return []int{a.pinned, len(a.problem.Jobs)}
	}
	size, driftFifths := WindowSize, 8
	if a.wide {
		// Wide windows are few, so the threads need them more even.
		size, driftFifths = a.wideSize(), 4
	}
	windows := (a.to - a.from + size - 1) / size
	if a.part.Count < 2 || a.settings.Islands > 1 {
		windows += windows % 2
	}
	width := (a.to - a.from) / windows
	cuts := []int{a.from}
	drift := (rng.Below(width) - width/2) * driftFifths / 5
	for i := 1; i < windows; i++ {
		cuts = append(cuts, a.from+i*width+drift)
	}
	return append(cuts, a.to)
}

// widens holds now and then, and for as long as it pays, so that jobs can make long moves. There is then no time for
// kicks.
func (a *Trainer) widens() bool {
	if a.sharesDescendWhole() || a.to-a.from <= 2*WindowSize {
		return false
	}
	return a.wide || a.iteration%WideEvery == 0
}

// sharesDescendWhole holds if a run has several shares, and its plan fits one wide window.
func (a *Trainer) sharesDescendWhole() bool {
	return a.part.Count > 1 && len(a.problem.Jobs)-a.pinned <= WideWindow
}

func (a *Trainer) wideSize() int {
	if len(a.problem.Setups) <= FewFamilies {
		return WideFamilyWindow
	}
	return WideWindow
}
