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
	// Needs are those of every job on the machine.
	Needs []Need
	Vehicle
}

// Plant is a problem with the options that change which plan is best.
type Plant struct {
	Jobs                    []Task
	Machines                []Machine
	Families                []int
	SetupWeight, MoveWeight int64
	// Origins is each job's place in the initial plan, or nil without one.
	Origins []Origin
	// Loads and FinalSetups are by job, or nil.
	Loads, FinalSetups []int64

	// Links is by job in a shop, and else nil. Only a shop has the fields that follow, or OwnSetups.
	Links          []Link
	Resources      []Resource
	MakespanWeight int64
}

// Plan is each machine's sequence, and then each resource's.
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
	plan := make(Plan, 0, p.Lanes())
	for m := range p.Machines {
		plan = append(plan, slices.Clone(p.Machines[m].Pinned))
	}
	for _, resource := range p.Resources {
		plan = append(plan, slices.Clone(resource.Pinned))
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

// Paper returns the plant as the paper's problem, or nil if it is more than that.
func (p *Plant) Paper() *Problem {
	if !p.Features().Within(PaperFeatures) {
		return nil
	}
	m := &p.Machines[0]
	paper := &Problem{Jobs: make([]Job, len(p.Jobs)), Changeovers: m.Changeovers}
	for j, task := range p.Jobs {
		paper.Jobs[j] = Job{ProcessingTime: m.Durations[j], DueDate: task.DueDate, Weight: task.Weight}
	}
	return paper
}

// Alike reports whether two machines time every sequence the same, once its first job is done.
func (m *Machine) Alike(other *Machine) bool {
	sameNeeds := slices.EqualFunc(m.Needs, other.Needs, func(a, b Need) bool {
		return a.Setup == b.Setup && a.Work == b.Work && slices.Equal(a.Resources, b.Resources)
	})
	return m.SharesChanges(other) && sameNeeds && equal(m.Durations, other.Durations) &&
		m.Calendar.Equal(other.Calendar)
}

// SharesChanges reports whether two machines use the very same setups and forbidden changes.
func (m *Machine) SharesChanges(other *Machine) bool {
	return m.SharesSetups(other) && shared(m.Forbidden, other.Forbidden)
}

// SharesSetups reports whether two machines use the very same matrix.
func (m *Machine) SharesSetups(other *Machine) bool { return shared(m.Setups, other.Setups) }

func shared[T any](a, b []T) bool { return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0]) }

func equal[T comparable](a, b []T) bool { return shared(a, b) || slices.Equal(a, b) }

// Twin is Alike from the start.
func (m *Machine) Twin(other *Machine) bool {
	return m.Alike(other) && equal(m.InitialSetups, other.InitialSetups) && equal(m.ForbiddenFirst, other.ForbiddenFirst)
}

// Twins marks each machine that times every sequence as the one before it does.
func (p *Plant) Twins() []bool {
	twins := make([]bool, len(p.Machines))
	for m := 1; m < len(twins); m++ {
		twins[m] = p.Machines[m].Twin(&p.Machines[m-1])
	}
	return twins
}

// ShortestDurations has each job's, on any machine that can run it.
func (p *Plant) ShortestDurations() []int64 {
	shortest := slices.Repeat([]int64{Never}, len(p.Jobs))
	for m := range p.Machines {
		if m > 0 && shared(p.Machines[m].Durations, p.Machines[m-1].Durations) {
			continue
		}
		for job, duration := range p.Machines[m].Durations {
			if duration != Ineligible {
				shortest[job] = min(shortest[job], duration)
			}
		}
	}
	return shortest
}

// Means gives the scale of a plant: of the shortest durations, and of a few setups from each job on its first machine.
func (p *Plant) Means() (duration, setup float64) {
	const pairs = 8
	n := len(p.Jobs)
	for job, shortest := range p.ShortestDurations() {
		duration += float64(shortest)
		first := 0
		for p.Machines[first].Durations[job] == Ineligible {
			first++
		}
		for step := range pairs {
			setup += float64(p.Machines[first].Setup(job, (job+1+step*n/pairs)%n))
		}
	}
	return duration / float64(n), setup / float64(n*pairs)
}

// HasChoices reports whether any job can run on several machines.
func (p *Plant) HasChoices() bool {
	choices := 0
	for m := range p.Machines {
		for _, duration := range p.Machines[m].Durations {
			if duration != Ineligible {
				choices++
			}
		}
	}
	return choices > len(p.Jobs)
}
