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
	Now         Cause = "now"
	Machine     Cause = "machine"
	Release     Cause = "release"
	Closed      Cause = "closed"
	Predecessor Cause = "predecessor"
	Resource    Cause = "resource"
)

// Slot is a job in a timetable. The solver's own Slot explains the fields.
type Slot struct {
	Job, Machine                int
	Setup, SetupStart, SetupEnd int64
	Start, End, Idle            int64
	Forbidden                   bool
	WaitedFor                   Cause
	WaitedOn                    int
}

// Timetable lists a plan's jobs by start.
// The plan may lack jobs and resources, and must have no deadlock.
func Timetable(plant *model.Plant, plan model.Plan) []Slot {
	t := newTimer(plant, plan)
	_ = t.run() // Check finds a deadlock

	slots := make([]Slot, 0, len(plant.Jobs))
	for m, sequence := range plan[:min(len(plan), len(plant.Machines))] {
		calendar, free := plant.Machines[m].Calendar, int64(0)
		for _, job := range sequence {
			slot := t.slots[job]
			slot.Idle = calendar.OpenTime(slot.Start) - calendar.OpenTime(free) - slot.Setup
			if slot.Setup == 0 {
				slot.SetupStart, slot.SetupEnd = slot.Start, slot.Start
			}
			slots, free = append(slots, slot), slot.End
		}
	}
	slices.SortStableFunc(slots, func(a, b Slot) int { return cmp.Compare(a.Start, b.Start) })
	return slots
}

// Holds lists what each job has of the plan's resources, by job.
func Holds(plant *model.Plant, plan model.Plan) (holds []Hold) {
	for _, own := range newTimer(plant, plan).holds {
		for _, hold := range own {
			holds = append(holds, hold.Hold)
		}
	}
	return holds
}
