package timing

import (
	"cmp"
	"slices"

	"github.com/parptm/parptm/solver/internal/model"
)

// Cause is what fixed a job's start.
type Cause string

// The causes.
const (
	Now     Cause = "now"
	Machine Cause = "machine"
	Release Cause = "release"
	Closed  Cause = "closed"
)

// Slot is a job in a timetable. The solver's own Slot explains the fields.
type Slot struct {
	Job, Machine                int
	Setup, SetupStart, SetupEnd int64
	Start, End, Idle            int64
	Forbidden                   bool
	WaitedFor                   Cause
}

// Timetable lists a plan's jobs by start.
func Timetable(plant *model.Plant, plan model.Plan) []Slot {
	slots := make([]Slot, 0, len(plant.Jobs))
	for m, sequence := range plan {
		before := Idle
		for _, job := range sequence {
			after := Append(plant, &plant.Machines[m], before, job)
			slots = append(slots, slotBetween(plant, m, before, after))
			before = after
		}
	}
	slices.SortStableFunc(slots, func(a, b Slot) int { return cmp.Compare(a.Start, b.Start) })
	return slots
}

func slotBetween(plant *model.Plant, m int, before, after Progress) Slot {
	calendar, job := plant.Machines[m].Calendar, after.Last
	setup := after.Score.SetupTime - before.Score.SetupTime
	start := after.Clock.Open - plant.Machines[m].Durations[job]
	slot := Slot{
		Job: job, Machine: m, Setup: setup,
		Start: calendar.StartAt(start), End: calendar.Elapsed(after.Clock), Idle: start - before.Clock.Open - setup,
		Forbidden: after.Score.Forbidden > before.Score.Forbidden,
	}

	ready := calendar.Elapsed(before.Clock)
	if before.Last == model.Start {
		ready = 0
	}
	slot.SetupStart, slot.SetupEnd = slot.Start, slot.Start
	if setup > 0 {
		ready = calendar.EndAt(before.Clock.Open + setup)
		slot.SetupStart, slot.SetupEnd = calendar.StartAt(before.Clock.Open), ready
	}

	switch release := plant.Jobs[job].Release; {
	case slot.Start > max(ready, release):
		slot.WaitedFor = Closed
	case release > ready:
		slot.WaitedFor = Release
	case before.Last == model.Start && setup == 0:
		slot.WaitedFor = Now
	default:
		slot.WaitedFor = Machine
	}
	return slot
}
