package lanes

import (
	"math"
	"slices"

	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/timing"
)

// piece is the stops of a lane from first to last.
type piece struct {
	lane        *lane
	first, last int
	reversed    bool
}

// edit gives a lane its first keep jobs, and then the pieces.
type edit struct {
	lane   *lane
	keep   int
	pieces [4]piece
	count  int
	// change is what walk found. Price sets jobs and moved.
	change timing.Score
	jobs   []int
	moved  int
}

func (s *Search) edit(l *lane, keep int) *edit {
	e := &s.edits[s.editing]
	s.editing++
	e.lane, e.keep, e.count = l, keep, 0
	return e
}

func (e *edit) add(l *lane, first, last int, reversed bool) {
	if first <= last {
		e.pieces[e.count] = piece{l, first, last, reversed}
		e.count++
	}
}

func (e *edit) build() {
	e.jobs = append(e.jobs[:0], e.lane.jobs[:e.keep]...)
	for _, p := range e.pieces[:e.count] {
		from := len(e.jobs)
		e.jobs = append(e.jobs, p.lane.jobs[p.first-1:p.last]...)
		if p.reversed {
			slices.Reverse(e.jobs[from:])
		}
	}
}

// walk returns an edit's energy. Unless exact is set, it bounds each stretch
// that only shifts, in constant time. It may give up with +Inf past limit.
func (s *Search) walk(e *edit, exact bool, limit float64) float64 {
	l, change := e.lane, &e.change
	kept, end := &l.stops[e.keep], &l.stops[l.last()]
	clock, previous := kept.clock(), int(kept.job)
	change.Forbidden, change.Overrun = kept.forbidden-end.forbidden, kept.overrun-end.overrun
	change.Cost, change.SetupTime = kept.tardiness-end.tardiness, kept.setups-end.setups
	for i := range e.count {
		p := &e.pieces[i]
		at, direction, count := p.first, 1, p.last-p.first+1
		shifts := !p.reversed && p.lane.kind == l.kind
		if p.reversed {
			at, direction = p.last, -1
		} else if shifts {
			count = 1
		}
		for ; count > 0; count-- {
			job := p.lane.jobs[at-1]
			duration := l.Durations[job]
			if duration == model.Ineligible {
				return math.Inf(1)
			}
			task, setup := &s.plant.Jobs[job], l.Setup(previous, job)
			clock = l.Calendar.Work(clock.Period, max(clock.Open+setup, l.releases[job]), duration, task.Unbroken)
			moment := l.Calendar.Elapsed(clock)
			change.Cost += task.Weight * (max(moment, task.DueDate) - task.DueDate)
			change.Overrun += task.OverrunAt(moment)
			change.SetupTime += setup
			if s.layout.forbids && s.plant.Forbids(l.Machine, previous, job) {
				change.Forbidden++
			}
			previous = job
			at += direction
		}
		if !shifts || p.first == p.last {
			continue
		}
		first, last := &p.lane.stops[p.first], &p.lane.stops[p.last]
		previous = int(last.job)
		change.Forbidden += last.forbidden - first.forbidden
		change.SetupTime += last.setups - first.setups
		change.Overrun += last.overrun - first.overrun
		change.Cost += last.tardiness - first.tardiness
		if !exact {
			clock = s.boundShift(p, clock, change)
			continue
		}
		allowed := int64(model.Never)
		if i == e.count-1 && clock.Open > first.end {
			allowed = s.allowedCost(*change, limit)
		}
		var within bool
		if clock, within = retime(p, clock, change, allowed); !within {
			return math.Inf(1)
		}
	}
	change.Cost += s.plant.SetupWeight * change.SetupTime
	return s.Weights.energy(change)
}

// allowedCost is how much more tardiness keeps a change within limit, or a little more.
func (s *Search) allowedCost(change timing.Score, limit float64) int64 {
	change.Cost += s.plant.SetupWeight * change.SetupTime
	return int64(max(min((limit-s.Weights.energy(&change))/s.Weights.Cost, 1<<62), -1)) + 1
}

// retime adds to change what differs after the first stop of a piece, which now ends at clock.
func retime(p *piece, clock model.Clock, change *timing.Score, allowed int64) (end model.Clock, within bool) {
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
			clock = calendar.Work(clock.Period, start, next.duration, next.unbroken)
			open, closes, offset = clock.Open, calendar.Closes[clock.Period], calendar.Offsets[clock.Period]
		}
		tardiness += next.weight * (max(open+offset, next.due) - next.due)
		overrun += max(open+offset, next.deadline) - next.deadline
		if tardiness-(next.tardiness-first.tardiness) > allowed {
			return clock, false
		}
	}
	change.Cost += tardiness - (stops[at].tardiness - first.tardiness)
	change.Overrun += overrun - (stops[at].overrun - first.overrun)
	if at+1 < len(stops) {
		return stops[len(stops)-1].clock(), true
	}
	return model.Clock{Open: open, Period: clock.Period}, true
}

// boundShift is like retime, but gives the least that the change and the end can be.
func (s *Search) boundShift(p *piece, clock model.Clock, change *timing.Score) model.Clock {
	stops := p.lane.stops
	first, last := &stops[p.first], &stops[p.last]
	shift, idle := clock.Open-first.end, last.idle-first.idle
	// A shift is cut off at the first job that waits.
	reach := &stops[min(p.last, int(first.nextWait)-1)]
	calendar := p.lane.Calendar
	if shift >= 0 {
		// Lateness in open time is a lower bound on lateness in elapsed time.
		change.Cost += shift * (reach.tardyWeight - first.tardyWeight)
		return model.Clock{Open: last.end + max(shift-idle, 0), Period: int(last.period)}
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
	return end
}
