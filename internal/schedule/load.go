package schedule

import "github.com/parptm/parptm/api"

// duration is the time for which the slot at a position works.
func (t timed) duration(at int) int64 {
	if t.Plant == nil {
		return t.slots[at].End - t.slots[at].Start
	}
	return t.plan.Placing.Durations[at]
}

// closedTime is how long a lane is closed between two moments.
func (t timed) closedTime(lane int, from, to int64) (total int64) {
	for _, period := range overlapping(t.ClosedAt(lane), from, max(from, to)) {
		total += min(period[1], max(from, to)) - max(period[0], from)
	}
	return total
}

func (t timed) load(makespan int64) (loads []api.Load) {
	machines := len(t.Machines())
	working, setup := make([]int64, machines+len(t.Resources())), make([]int64, machines+len(t.Resources()))
	for at, slot := range t.slots {
		working[slot.Machine] += t.duration(at)
		setup[slot.Machine] += slot.Setup
		for _, hold := range t.holds[slot.Job] {
			if hold.Work {
				working[machines+hold.Resource] += t.duration(at)
			}
			if hold.Setup {
				setup[machines+hold.Resource] += slot.Setup
			}
		}
	}

	for _, r := range t.returns {
		setup[r.Machine] += r.Setup
	}

	for lane := range working {
		open := makespan - t.Now - t.closedTime(lane, t.Now, makespan)
		load := api.Load{
			Working: t.Time(working[lane]), Setup: t.Time(setup[lane]), Idle: t.Time(open - working[lane] - setup[lane]),
		}
		if lane < machines {
			load.ID, load.Kind = t.Machines()[lane].ID, "machine"
		} else {
			load.ID, load.Kind = t.Resources()[lane-machines].ID, "resource"
		}
		loads = append(loads, load)
	}
	return loads
}
