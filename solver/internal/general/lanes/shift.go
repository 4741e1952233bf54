package lanes

import (
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/timing"
)

// shiftSupports lists the features under which this file can price a stretch that only moves in time.
// With any other, each of its jobs is timed in full.
const shiftSupports = model.PaperFeatures | model.Machines | model.UnlikeMachines | model.Closures |
	model.UnbrokenJobs | model.Releases | model.Deadlines | model.ForbiddenChanges |
	model.SetupWeight | model.MoveWeight

// retime adds what differs after the first stop of a piece, and reports whether its tardiness is allowed.
func (s *Search) retime(p *piece, progress *timing.Progress, allowed int64) bool {
	clock, change := progress.Clock, &progress.Score
	calendar, stops := p.lane.Calendar, p.lane.stops[p.first:p.last+1]
	open, closes, offset := clock.Open, calendar.Closes[clock.Period], calendar.Offsets[clock.Period]
	first := &stops[0]
	var tardiness, overrun int64
	at := 0
	for at+1 < len(stops) && open != stops[at].end {
		at++
		next := &stops[at]
		start := max(open+next.step, next.release)
		open = start + next.duration
		if open >= closes {
			clock = timing.Work(calendar, &s.plant.Jobs[next.job], next.duration, model.Clock{Open: start, Period: clock.Period})
			open, closes, offset = clock.Open, calendar.Closes[clock.Period], calendar.Offsets[clock.Period]
		}
		tardiness += next.weight * (max(open+offset, next.due) - next.due)
		overrun += max(open+offset, next.deadline) - next.deadline
		if tardiness-(next.tardiness-first.tardiness) > allowed {
			return false
		}
	}
	change.Cost += tardiness - (stops[at].tardiness - first.tardiness)
	change.Overrun += overrun - (stops[at].overrun - first.overrun)
	progress.Clock = model.Clock{Open: open, Period: clock.Period}
	if at+1 < len(stops) {
		progress.Clock = stops[len(stops)-1].clock()
	}
	return true
}

// boundShift is like retime, but gives the least that the change and the end can be.
func (s *Search) boundShift(p *piece, progress *timing.Progress) {
	stops, change := p.lane.stops, &progress.Score
	first, last := &stops[p.first], &stops[p.last]
	shift, idle := progress.Clock.Open-first.end, last.idle-first.idle
	// A shift is cut off at the first job that waits.
	reach := &stops[min(p.last, int(first.nextWait)-1)]
	calendar := p.lane.Calendar
	if shift >= 0 {
		// Lateness in open time is a lower bound on lateness in elapsed time.
		change.Cost += shift * (reach.tardyWeight - first.tardyWeight)
		progress.Clock = model.Clock{Open: last.end + max(shift-idle, 0), Period: int(last.period)}
		return
	}
	end := last.clock()
	switch {
	case idle == 0:
		end.Open += shift
	case s.layout.unbroken:
		// A job that waited for a longer period may now fit before it.
		reach = last
		end.Open += shift - idle
	}
	for end.Period > 0 && end.Open <= calendar.Closes[end.Period-1] {
		end.Period--
	}
	gain, slope := reach.tardiness-first.tardiness, -shift*(reach.tardyWeight-first.tardyWeight)
	switch {
	case calendar.AlwaysOpen():
		gain = min(gain, slope)
	case s.Rough && slope < gain:
		// A job that gets in before a closure gains the whole of it. On average that stretches the shift.
		stretch := float64(calendar.Elapsed(last.clock())) / float64(last.end+1)
		gain = int64(min(float64(gain), float64(slope)*stretch*RoughGain))
	}
	change.Cost -= gain
	change.Overrun -= reach.overrun - first.overrun
	progress.Clock = end
}
