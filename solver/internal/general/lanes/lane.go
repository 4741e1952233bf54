package lanes

import (
	"slices"

	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/timing"
)

// stop is a job in a lane, with the sums up to and including it.
type stop struct {
	// step is the setup before the job. It and the times are in open time.
	step, duration, release int64
	due, weight, deadline   int64
	end, cost               int64
	tardiness, overrun      int64
	tardyWeight, idle       int64
	setups, forbidden       int64
	job, period             int32
	// nextWait is the next stop at which the machine waits, or one past the last.
	nextWait int32
}

func (s *stop) clock() model.Clock { return model.Clock{Open: s.end, Period: int(s.period)} }

func (s *stop) score() timing.Score {
	return timing.Score{Forbidden: s.forbidden, Overrun: s.overrun, Cost: s.cost, SetupTime: s.setups}
}

func (s *stop) progress() timing.Progress {
	return timing.Progress{Clock: s.clock(), Last: int(s.job), Score: s.score()}
}

// lane is one machine's sequence. Stop 0 is the machine's start, so jobs count from 1.
type lane struct {
	*machine
	index  int
	stops  []stop
	jobs   []int
	pinned int
	moved  int
	// open is false for a lane that is another thread's to change.
	open bool
}

func (l *lane) last() int { return len(l.stops) - 1 }

// place is where a job is.
type place struct{ lane, stop int32 }

// refresh times the lane's jobs after the first keep.
func (s *Search) refresh(l *lane, keep int) {
	l.stops = slices.Grow(l.stops[:keep+1], len(l.jobs)-keep)[:len(l.jobs)+1]
	before := &l.stops[keep]
	progress := before.progress()
	for at := keep + 1; at < len(l.stops); at++ {
		job, next := l.jobs[at-1], &l.stops[at]
		progress.Append(s.plant, l.Machine, job)
		next.job, next.end, next.period = int32(job), progress.Clock.Open, int32(progress.Clock.Period)
		next.cost, next.overrun = progress.Score.Cost, progress.Score.Overrun
		next.setups, next.forbidden = progress.Score.SetupTime, progress.Score.Forbidden

		task := &s.plant.Jobs[job]
		next.step, next.duration, next.release = next.setups-before.setups, l.Durations[job], l.releases[job]
		next.due, next.weight, next.deadline = task.DueDate, task.Weight, task.Deadline
		next.tardiness = next.cost - s.plant.SetupWeight*next.setups
		next.idle = before.idle + next.end - next.duration - next.step - before.end
		next.tardyWeight = before.tardyWeight
		if next.tardiness > before.tardiness {
			next.tardyWeight += task.Weight
		}

		s.places[job] = place{int32(l.index), int32(at)}
		before = next
	}
	l.linkWaits()
}

func (l *lane) linkWaits() {
	next := int32(len(l.stops))
	for at := l.last(); at > 0; at-- {
		l.stops[at].nextWait = next
		if l.stops[at].idle > l.stops[at-1].idle {
			next = int32(at)
		}
	}
}

// countMoved is the number of the sequence's jobs that timing.Moved lists.
func (s *Search) countMoved(machine int, sequence []int) (moved int) {
	ends := s.ends[:0]
	for _, job := range sequence {
		origin := s.plant.Origins[job]
		switch {
		case origin.Machine == model.New:
		case origin.Machine != machine:
			moved++
		case len(ends) == 0 || ends[len(ends)-1] < origin.Position:
			ends = append(ends, origin.Position)
		default:
			at, _ := slices.BinarySearch(ends, origin.Position)
			ends[at] = origin.Position
			moved++
		}
	}
	s.ends = ends
	return moved
}

func (l *lane) endOf(stop int) int64 { return l.Calendar.Elapsed(l.stops[stop].clock()) }

// stopNear is the last stop that ends by a moment.
func (l *lane) stopNear(moment int64) int {
	low, high := 0, len(l.stops)
	for high-low > 1 {
		middle := (low + high) / 2
		if l.endOf(middle) <= moment {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}
