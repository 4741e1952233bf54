package list

import (
	"slices"

	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/timing"
)

func (f *Floor) placeWithResources(s *step, needs []need, ready int64, cause int32) bool {
	own := &f.lanes[s.Machine]
	for i := range needs {
		n := &needs[i]
		taken := hold{lane: n.lanes[0], setup: n.setup && s.setup > 0, work: n.work}
		if !taken.setup && !taken.work {
			continue
		}
		if len(n.lanes) > 1 {
			taken.lane = f.choose(s, n, taken, max(ready, own.free+s.setup))
		}
		if taken.lane == None || !f.admits(taken.lane, s.Job) {
			return false
		}
		f.held = append(f.held, taken)
	}

	setUp, setupCause := f.timeSetup(s)
	if setUp > ready {
		ready, cause = setUp, setupCause
	}
	ready, s.cause = f.gather(s.Machine, true, ready, cause)
	s.Start, s.end = f.spanAll(ready, s.duration, f.layout.Jobs[s.Job].Unbroken)
	s.open = s.end
	if calendar := f.layout.lanes[s.Machine].calendar; calendar != alwaysOpen {
		s.open -= f.cursors[calendar].Offset
	}

	f.occupy(s.Machine, s.Job, s.end)
	for _, taken := range f.held {
		if taken.work {
			f.occupy(taken.lane, s.Job, s.end)
		} else {
			f.occupy(taken.lane, s.Job, setUp)
		}
	}
	f.ready[s.Job], s.state = s.end+f.layout.Jobs[s.Job].Wait, f.state
	return true
}

func (f *Floor) timeSetup(s *step) (end int64, cause int32) {
	own := &f.lanes[s.Machine]
	if s.setup == 0 {
		return own.free, own.last
	}
	ready, cause := f.gather(s.Machine, false, own.free, own.last)
	_, end = f.spanAll(ready, s.setup, false)
	return end, cause
}

// gather waits for the resources of the work or of the setup, and notes their calendars and the machine's.
func (f *Floor) gather(machine int32, working bool, ready int64, cause int32) (int64, int32) {
	f.hours = f.hours[:0]
	f.addHours(machine)
	for _, taken := range f.held {
		if working && !taken.work || !working && !taken.setup {
			continue
		}
		if unit := &f.lanes[taken.lane]; unit.free > ready {
			ready, cause = unit.free, unit.last
		}
		f.addHours(taken.lane)
	}
	return ready, cause
}

func (f *Floor) addHours(lane int32) {
	if calendar := f.layout.lanes[lane].calendar; calendar != alwaysOpen {
		f.hours = append(f.hours, &f.cursors[calendar])
	}
}

func (f *Floor) spanAll(ready, length int64, unbroken bool) (start, end int64) {
	for _, cursor := range f.hours {
		if ready < cursor.From || cursor.To <= ready+length {
			return timing.Span(f.hours, ready, length, unbroken)
		}
	}
	return ready, ready + length
}

// choose takes the resource that delays the job least, and of those the one that was busy longest, which leaves
// the others for jobs that are ready sooner. It returns None if all are pinned to other jobs.
func (f *Floor) choose(s *step, n *need, taken hold, workFrom int64) int32 {
	if f.wanted != nil {
		for _, lane := range f.wanted[s.Job] {
			if slices.Contains(n.lanes, lane) {
				return lane
			}
		}
	}
	from := workFrom
	if taken.setup {
		from = f.lanes[s.Machine].free
	}

	best, soonest, busiest := int32(None), int64(model.Never), int64(0)
	for _, index := range n.lanes {
		unit := &f.lanes[index]
		moment := max(unit.free, from)
		if n.mixed {
			taken.lane = index
			moment = f.endWith(s, taken, workFrom)
		}
		if unit.pins == 0 && (moment < soonest || moment == soonest && unit.free > busiest) {
			best, soonest, busiest = index, moment, unit.free
		}
	}
	return best
}

// endWith is the job's end with one more resource.
func (f *Floor) endWith(s *step, taken hold, workFrom int64) int64 {
	f.held = append(f.held, taken)
	setUp, _ := f.timeSetup(s)
	ready, _ := f.gather(s.Machine, true, max(setUp, workFrom), None)
	_, end := f.spanAll(ready, s.duration, f.layout.Jobs[s.Job].Unbroken)
	f.held = f.held[:len(f.held)-1]
	return end
}
