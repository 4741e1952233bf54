package problem

import (
	"slices"

	"github.com/parptm/parptm/solver"
)

// Plan is a solver's plan with the times that it pays, from which a schedule
// follows without the matrix. Its lists go by the jobs' order of start.
type Plan struct {
	IDs    []string
	Setups []int64
	// Placing is nil for a plan in stored format 1.
	Placing *Placing
}

// Placing is a stored format, as JSON.
type Placing struct {
	// Machines and Durations are nil for the paper's problem.
	Machines  []int   `json:"machines,omitempty"`
	Durations []int64 `json:"durations,omitempty"`
	// Forbidden lists the positions with a forbidden change, and LateAnyway those
	// whose job would be late even if it went first.
	Forbidden  []int `json:"forbidden,omitempty"`
	LateAnyway []int `json:"late_anyway,omitempty"`
	// Moved is nil without an initial plan.
	Moved []string `json:"moved"`
	// Resources has each one's sequence of positions.
	Resources [][]int `json:"resources,omitempty"`
}

// Plan names the jobs of a solver's plan.
func (p *Problem) Plan(sequences solver.Plan) Plan {
	exact := p.Exact()
	earliest := exact.EarliestEnds()
	placing := &Placing{}
	plan := Plan{Placing: placing}
	positions := make([]int, len(p.Jobs))
	for at, slot := range exact.Timetable(sequences) {
		job := p.Jobs[slot.Job]
		positions[slot.Job] = at
		plan.IDs = append(plan.IDs, job.ID)
		plan.Setups = append(plan.Setups, slot.Setup)
		if min(slot.End, earliest[slot.Job]) > job.dueOrNever() {
			placing.LateAnyway = append(placing.LateAnyway, at)
		}
		if slot.Forbidden {
			placing.Forbidden = append(placing.Forbidden, at)
		}
		if p.Plant == nil {
			continue
		}
		placing.Machines = append(placing.Machines, slot.Machine)
		placing.Durations = append(placing.Durations, p.Duration(slot.Machine, slot.Job))
	}
	for _, sequence := range sequences[min(len(sequences), len(p.Machines())):] {
		placing.Resources = append(placing.Resources, pick(positions, sequence))
	}
	return plan
}

// Sequences is the way back from Plan.
func (o *Outline) Sequences(plan Plan) (solver.Plan, error) {
	jobs, err := o.Indexes("sequence", plan.IDs, true)
	if err != nil || o.Plant == nil {
		return solver.Plan{jobs}, err
	}
	sequences := make(solver.Plan, len(o.Plant.Machines)+len(o.Resources()))
	for at, machine := range plan.Placing.Machines {
		sequences[machine] = append(sequences[machine], jobs[at])
	}
	for r, positions := range plan.Placing.Resources {
		sequences[len(o.Plant.Machines)+r] = pick(jobs, positions)
	}
	return sequences, nil
}

// Timetable times a plan. The slots go as its lists do.
func (o *Outline) Timetable(plan Plan) ([]solver.Slot, []solver.Hold, error) {
	jobs, err := o.Indexes("sequence", plan.IDs, true)
	if err != nil {
		return nil, nil, err
	}
	// In a problem made for this plan, each job has its setup whatever it follows.
	paid := make([]int64, len(jobs))
	fitted := &Problem{Outline: *o, Setups: Setups{Matrix: slices.Repeat([][]int64{paid}, len(jobs)), Initial: paid}}
	fitted.Setups.Machines = make([]MachineTimes, len(o.Machines()))
	exact := fitted.Exact()
	if exact.Plant != nil {
		exact.Plant.Map = nil
	}
	for at, job := range jobs {
		paid[job] = plan.Setups[at]
		if o.Plant != nil {
			exact.Jobs[job].ProcessingTime = plan.Placing.Durations[at]
		}
	}
	sequences, err := o.Sequences(plan)
	slots := exact.Timetable(sequences)
	if plan.Placing != nil {
		for _, at := range plan.Placing.Forbidden {
			slots[at].Forbidden = true
		}
	}
	if len(o.Resources()) == 0 {
		return slots, nil, err
	}
	return slots, exact.Holds(sequences), err
}

// Returns sends each machine of a fleet home, if it has jobs in a timetable.
func (o *Outline) Returns(slots []solver.Slot) []solver.Return {
	if o.Fleet() == nil {
		return nil
	}
	bare := &Problem{Outline: *o, Setups: Setups{Machines: make([]MachineTimes, len(o.Machines()))}}
	return bare.Exact().Returns(slots)
}
