package timing

import "github.com/parptm/parptm/solver/internal/model"

// Return is the end of a machine that has jobs. The solver's own Return explains the fields.
type Return struct {
	Machine, Last     int
	Setup, Start, End int64
	Load              int64
}

// ReturnOf sends a machine home, once its last job has ended. The way needs no resource, and pauses like a setup.
func ReturnOf(plant *model.Plant, m, last int, end, load int64) Return {
	r := Return{Machine: m, Last: last, Setup: plant.FinalSetup(last), Start: end, End: end, Load: load}
	if r.Setup > 0 {
		calendar := plant.Machines[m].Calendar
		open := calendar.OpenTime(end)
		r.Start, r.End = calendar.StartAt(open), calendar.EndAt(open+r.Setup)
	}
	return r
}

// AddReturn counts what a machine adds by having jobs.
func (s *Score) AddReturn(plant *model.Plant, r Return) {
	vehicle := plant.Machines[r.Machine].Vehicle
	s.Overload += max(r.Load-model.Limit(vehicle.Capacity), 0)
	s.Overrun += max(r.End, model.Limit(vehicle.Until)) - model.Limit(vehicle.Until)
	s.Cost += vehicle.UseCost + plant.SetupWeight*r.Setup
	s.SetupTime += r.Setup
	s.Makespan = max(s.Makespan, r.End)
}

// Returns has one for each machine with jobs in a timetable.
func Returns(plant *model.Plant, slots []Slot) (returns []Return) {
	lasts, loads := make([]*Slot, len(plant.Machines)), make([]int64, len(plant.Machines))
	for at, slot := range slots {
		lasts[slot.Machine] = &slots[at]
		loads[slot.Machine] += plant.Load(slot.Job)
	}
	for m, last := range lasts {
		if last != nil {
			returns = append(returns, ReturnOf(plant, m, last.Job, last.End, loads[m]))
		}
	}
	return returns
}

// LoadOf sums a sequence's.
func LoadOf(plant *model.Plant, sequence []int) (load int64) {
	for _, job := range sequence {
		load += plant.Load(job)
	}
	return load
}
