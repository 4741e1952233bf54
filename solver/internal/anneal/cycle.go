package anneal

import (
	"time"

	"github.com/parptm/parptm/solver/internal/island"
	"github.com/parptm/parptm/solver/internal/tuning"
)

// cycle says how far the cooling has got. Cycles grow, so that a good plan comes
// early however long the run may be, and the last is fitted to the run's end.
type cycle struct {
	settings island.Settings
	// length and longest are in iterations.
	length, longest float64
	// The current iteration cools from one part of the cycle to another.
	from, to float64
	last     bool
	// turn is the smoothed duration of an iteration.
	turn  time.Duration
	began time.Time
}

func newCycle(settings island.Settings, jobs int, movesPerPair float64) cycle {
	n := float64(jobs)
	first := max(n*tuning.FirstCycle/tuning.TurnMoves, 2)
	return cycle{settings: settings, length: first / tuning.CycleGrowth, longest: max(n*n*movesPerPair/tuning.TurnMoves, first), to: 1}
}

// advance moves on by one iteration, and reports whether that starts a cycle.
func (c *cycle) advance(iteration int, now time.Time) (restarted bool) {
	left := c.iterationsLeft(iteration, now)
	c.from = c.to
	if restarted = c.from >= 1; restarted {
		c.from, c.last = 0, false
		c.length = min(c.length*tuning.CycleGrowth, c.longest)
	}
	// Unless a whole longer cycle fits after this one, this one takes what is left.
	next := min(c.length*tuning.CycleGrowth, c.longest)
	c.last = c.last || left < float64(c.length*(1-c.from))+next/2
	c.to = min(c.from+1/c.length, 1)
	if c.last {
		c.to = c.from + (1-c.from)/max(left, 1)
	}
	return restarted
}

// followClock puts the cycle where the time alone says, which is alike for all
// shares of a run. The last cycle ends with the run, and the first takes some seconds.
func (c *cycle) followClock() {
	const shortest = 4 * time.Second
	length, now := c.settings.Deadline.Sub(c.settings.Started), c.settings.Progress()
	start, end := 0.0, 1.0
	for start == 0 && end*float64(length) > tuning.CycleGrowth*float64(shortest) {
		if earlier := end / tuning.CycleGrowth; now < earlier {
			end = earlier
		} else {
			start = earlier
		}
	}
	c.from = (now - start) / (end - start)
	c.to = c.from
}

func (c *cycle) iterationsLeft(iteration int, now time.Time) float64 {
	if c.settings.Iterations > 0 {
		return float64(c.settings.Iterations - iteration)
	}
	took := now.Sub(c.began)
	c.began = now
	switch {
	case iteration == 0:
		return 2 * c.longest * tuning.CycleGrowth
	case c.turn == 0:
		c.turn = took
	default:
		// One long iteration, such as a population's first, says little about the next.
		c.turn += (min(took, 2*c.turn) - c.turn) / 8
	}
	return float64(c.settings.Deadline.Sub(now))/float64(max(c.turn, 1)) - 1
}

// progress is the part of the cycle that is over after a part of this iteration.
func (c *cycle) progress(part float64) float64 { return c.from + float64((c.to-c.from)*part) }

// iterations is a guess at the cycle's length.
func (c *cycle) iterations() float64 { return 1 / (c.to - c.from) }

// repeats reports whether the cycles have stopped growing.
func (c *cycle) repeats() bool { return c.length == c.longest }
