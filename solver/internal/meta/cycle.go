package meta

import (
	"time"

	"github.com/parptm/parptm/solver/internal/engine"
)

// Cycle says how far the cooling has got. Cycles grow, so that a good plan comes
// early however long the run may be, and the last is fitted to the run's end.
type Cycle struct {
	settings engine.Settings
	// length and longest are in iterations.
	length, longest float64
	// The current iteration cools from one part of the cycle to another.
	from, to float64
	last     bool
	// turn is the smoothed duration of an iteration.
	turn  time.Duration
	began time.Time
}

// NewCycle has not begun.
func NewCycle(settings engine.Settings, jobs int, movesPerPair float64) Cycle {
	n := float64(jobs)
	first := max(n*FirstCycle/TurnMoves, 2)
	return Cycle{settings: settings, length: first / CycleGrowth, longest: max(n*n*movesPerPair/TurnMoves, first), to: 1}
}

// Advance moves on by one iteration, and reports whether that starts a cycle.
func (c *Cycle) Advance(iteration int, now time.Time) (restarted bool) {
	left := c.iterationsLeft(iteration, now)
	c.from = c.to
	restarted = c.from >= 1
	if restarted {
		c.from, c.last = 0, false
		c.length = min(c.length*CycleGrowth, c.longest)
	}
	// Unless a whole longer cycle fits after this one, this one takes what is left.
	next := min(c.length*CycleGrowth, c.longest)
	c.last = c.last || left < float64(c.length*(1-c.from))+next/2
	c.to = min(c.from+1/c.length, 1)
	if c.last {
		c.to = c.from + (1-c.from)/max(left, 1)
	}
	return restarted
}

// FollowClock puts the cycle where the time alone says, which is alike for all
// shares of a run. The last cycle ends with the run, and the first takes some seconds.
func (c *Cycle) FollowClock() {
	const shortest = 4 * time.Second
	length, now := c.settings.Deadline.Sub(c.settings.Started), c.settings.Progress()
	start, end := 0.0, 1.0
	for start == 0 && end*float64(length) > CycleGrowth*float64(shortest) {
		if earlier := end / CycleGrowth; now < earlier {
			end = earlier
		} else {
			start = earlier
		}
	}
	c.from = (now - start) / (end - start)
	c.to = c.from
}

func (c *Cycle) iterationsLeft(iteration int, now time.Time) float64 {
	if c.settings.Iterations > 0 {
		return float64(c.settings.Iterations - iteration)
	}
	first, took := c.began.IsZero(), now.Sub(c.began)
	c.began = now
	switch {
	case first:
		return 2 * c.longest * CycleGrowth
	case c.turn == 0:
		c.turn = took
	default:
		// One long iteration, such as a population's first, says little about the next.
		c.turn += (min(took, 2*c.turn) - c.turn) / 8
	}
	return float64(c.settings.Deadline.Sub(now))/float64(max(c.turn, 1)) - 1
}

// Progress is the part of the cycle that is over after a part of this iteration.
func (c *Cycle) Progress(part float64) float64 { return c.from + float64((c.to-c.from)*part) }

// Iterations is a guess at the cycle's length.
func (c *Cycle) Iterations() float64 { return 1 / (c.to - c.from) }

// Repeats reports whether the cycles have stopped growing.
func (c *Cycle) Repeats() bool { return c.length == c.longest }
