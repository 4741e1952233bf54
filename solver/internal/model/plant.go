package model

import "slices"

// Ineligible is the duration of a job on a machine that cannot run it.
const Ineligible = -1

// Task is what holds for a job on every machine.
type Task struct {
	DueDate, Weight int64
	// Deadline is Never for a job without one.
	Release, Deadline int64
	Unbroken          bool
}

// CostAt is the job's weighted tardiness.
func (t *Task) CostAt(completion int64) int64 {
	return Job{DueDate: t.DueDate, Weight: t.Weight}.CostAt(completion)
}

// OverrunAt is the time past the job's hard deadline.
func (t *Task) OverrunAt(completion int64) int64 { return max(completion, t.Deadline) - t.Deadline }

// Machine is one line or vehicle.
type Machine struct {
	Changeovers
	Durations []int64
	// Forbidden is laid out like Setups, and ForbiddenFirst by job. Both, and any row, may be nil.
	Forbidden      [][]bool
	ForbiddenFirst []bool
	Calendar       *Calendar
	Pinned         []int
}

// Plant is a problem with the options that change which plan is best.
type Plant struct {
	Jobs                    []Task
	Machines                []Machine
	Families                []int
	SetupWeight, MoveWeight int64
	// Origins is each job's place in the initial plan, or nil without one.
	Origins []Origin
}

// Plan is each machine's sequence.
type Plan [][]int

// Clone shares nothing with the plan.
func (p Plan) Clone() Plan {
	clone := make(Plan, len(p))
	for m, sequence := range p {
		clone[m] = slices.Clone(sequence)
	}
	return clone
}

// Class is a job's row in Setups and Forbidden.
func (p *Plant) Class(job int) int {
	if p.Families != nil {
		return p.Families[job]
	}
	return job
}

// Forbids reports whether job to may not follow job from, or Start.
func (p *Plant) Forbids(m *Machine, from, to int) bool {
	if from == Start {
		return m.ForbiddenFirst != nil && m.ForbiddenFirst[to]
	}
	if m.Forbidden == nil {
		return false
	}
	row := m.Forbidden[p.Class(from)]
	return row != nil && row[p.Class(to)]
}

// Pinned is the plan of the pinned jobs alone.
func (p *Plant) Pinned() Plan {
	plan := make(Plan, len(p.Machines))
	for m := range p.Machines {
		plan[m] = slices.Clone(p.Machines[m].Pinned)
	}
	return plan
}

// Missing lists the jobs that a plan lacks.
func (p *Plant) Missing(plan Plan) []int {
	planned := make([]bool, len(p.Jobs))
	for _, job := range slices.Concat(plan...) {
		planned[job] = true
	}
	var missing []int
	for job := range p.Jobs {
		if !planned[job] {
			missing = append(missing, job)
		}
	}
	return missing
}

// HasRules reports whether any plan can break a rule.
func (p *Plant) HasRules() bool {
	return slices.ContainsFunc(p.Jobs, func(t Task) bool { return t.Deadline != Never }) ||
		slices.ContainsFunc(p.Machines, func(m Machine) bool { return m.Forbidden != nil || m.ForbiddenFirst != nil })
}

// Paper returns the plant as the paper's problem, or nil if it is more than that.
func (p *Plant) Paper() *Problem {
	m := &p.Machines[0]
	released := slices.ContainsFunc(p.Jobs, func(t Task) bool { return t.Release > 0 })
	if len(p.Machines) > 1 || !m.Calendar.AlwaysOpen() || released || p.HasRules() || p.SetupWeight > 0 || p.MoveWeight > 0 {
		return nil
	}
	paper := &Problem{Jobs: make([]Job, len(p.Jobs)), Changeovers: m.Changeovers}
	for j, task := range p.Jobs {
		paper.Jobs[j] = Job{ProcessingTime: m.Durations[j], DueDate: task.DueDate, Weight: task.Weight}
	}
	return paper
}

// Alike reports whether two machines time every sequence the same, once its first job is done.
func (m *Machine) Alike(other *Machine) bool {
	return shared(m.Setups, other.Setups) && shared(m.Forbidden, other.Forbidden) && slices.Equal(m.Durations, other.Durations) &&
		slices.Equal(m.Calendar.Closes, other.Calendar.Closes) && slices.Equal(m.Calendar.Offsets, other.Calendar.Offsets)
}

func shared[T any](a, b []T) bool { return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0]) }
