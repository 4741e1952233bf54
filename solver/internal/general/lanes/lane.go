package lanes

import (
	"slices"

	"github.com/parptm/parptm/solver/internal/model"
)

// stop is a job in a lane, with the sums up to and including it.
type stop struct {
	// step is the setup before the job. It and the times are in open time.
	step, duration, release int64
	due, weight, deadline   int64
	end                     int64
	tardiness, overrun      int64
	tardyWeight, idle       int64
	setups, forbidden       int64
	job, period             int32
	// nextWait is the next stop at which the machine waits, or one past the last.
	nextWait int32
	unbroken bool
}

func (s *stop) clock() model.Clock { return model.Clock{Open: s.end, Period: int(s.period)} }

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
	for at := keep + 1; at < len(l.stops); at++ {
		job, next := l.jobs[at-1], &l.stops[at]
		task := &s.plant.Jobs[job]
		next.job, next.unbroken = int32(job), task.Unbroken
		next.step, next.duration, next.release = l.Setup(int(before.job), job), l.Durations[job], l.releases[job]
		next.due, next.weight, next.deadline = task.DueDate, task.Weight, task.Deadline

		ready := before.end + next.step
		clock := l.Calendar.Work(int(before.period), max(ready, next.release), next.duration, task.Unbroken)
		next.end, next.period = clock.Open, int32(clock.Period)
		next.idle = before.idle + next.end - next.duration - ready

		end := l.Calendar.Elapsed(clock)
		next.tardiness, next.tardyWeight = before.tardiness, before.tardyWeight
		if end > task.DueDate {
			next.tardiness += task.Weight * (end - task.DueDate)
			next.tardyWeight += task.Weight
		}
		next.overrun = before.overrun + task.OverrunAt(end)
		next.setups, next.forbidden = before.setups+next.step, before.forbidden
		if s.layout.forbids && s.plant.Forbids(l.Machine, int(before.job), job) {
			next.forbidden++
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

// countMoved is the number of the sequence's jobs that model.Plant.Moved lists.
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
