package model

import "cmp"

// Score ranks plans. The first difference among Forbidden, Overrun, Cost,
// SetupTime and Moved decides.
type Score struct {
	Forbidden, Overrun int64
	// Cost is the objective plus the weight of the moved jobs.
	Cost             int64
	SetupTime, Moved int64
}

// Worst is behind every plan's score.
var Worst = Score{Forbidden: Never}

// CompareRules compares the broken rules alone.
func (s Score) CompareRules(other Score) int {
	return cmp.Or(cmp.Compare(s.Forbidden, other.Forbidden), cmp.Compare(s.Overrun, other.Overrun))
}

// CompareCost compares all that "optimal" speaks of.
func (s Score) CompareCost(other Score) int {
	return cmp.Or(s.CompareRules(other), cmp.Compare(s.Cost, other.Cost))
}

// Less reports whether s is the better score.
func (s Score) Less(other Score) bool {
	switch {
	case s.Forbidden != other.Forbidden:
		return s.Forbidden < other.Forbidden
	case s.Overrun != other.Overrun:
		return s.Overrun < other.Overrun
	case s.Cost != other.Cost:
		return s.Cost < other.Cost
	case s.SetupTime != other.SetupTime:
		return s.SetupTime < other.SetupTime
	default:
		return s.Moved < other.Moved
	}
}

// Plus adds two parts of a plan.
func (s Score) Plus(other Score) Score {
	return Score{s.Forbidden + other.Forbidden, s.Overrun + other.Overrun, s.Cost + other.Cost, s.SetupTime + other.SetupTime, s.Moved + other.Moved}
}

// Minus takes a part out.
func (s Score) Minus(other Score) Score {
	return Score{s.Forbidden - other.Forbidden, s.Overrun - other.Overrun, s.Cost - other.Cost, s.SetupTime - other.SetupTime, s.Moved - other.Moved}
}

// Objective is a score's cost without the weight of the moved jobs.
func (p *Plant) Objective(s Score) int64 { return s.Cost - p.MoveWeight*s.Moved }

// Moves is the score of so many moved jobs.
func (p *Plant) Moves(count int) Score {
	return Score{Cost: p.MoveWeight * int64(count), Moved: int64(count)}
}

// Progress is a machine part of the way through its sequence.
type Progress struct {
	Clock Clock
	Last  int
	Score Score
}

// Idle is a machine before its first job.
var Idle = Progress{Last: Start}

// Append runs one more job, as early as it can.
func (p *Plant) Append(m *Machine, before Progress, job int) Progress {
	task, setup := &p.Jobs[job], m.Setup(before.Last, job)
	start := before.Clock.Open + setup
	if task.Release > 0 {
		start = max(start, m.Calendar.OpenTime(task.Release))
	}
	after := Progress{Clock: m.Calendar.Work(before.Clock.Period, start, m.Durations[job], task.Unbroken), Last: job, Score: before.Score}
	end := m.Calendar.Elapsed(after.Clock)
	after.Score.Cost += task.CostAt(end) + p.SetupWeight*setup
	after.Score.Overrun += task.OverrunAt(end)
	after.Score.SetupTime += setup
	if p.Forbids(m, before.Last, job) {
		after.Score.Forbidden++
	}
	return after
}

// Run times a machine's sequence.
func (p *Plant) Run(m *Machine, sequence []int) Progress {
	progress := Idle
	for _, job := range sequence {
		progress = p.Append(m, progress, job)
	}
	return progress
}

// Score times a plan from its start.
func (p *Plant) Score(plan Plan) Score {
	score := p.Moves(len(p.Moved(plan)))
	for m, sequence := range plan {
		score = score.Plus(p.Run(&p.Machines[m], sequence).Score)
	}
	return score
}

// Dispatch adds each job in turn to the machine on which it ends soonest.
func (p *Plant) Dispatch(plan Plan, jobs []int) Plan {
	plan = plan.Clone()
	progress := make([]Progress, len(plan))
	for m, sequence := range plan {
		progress[m] = p.Run(&p.Machines[m], sequence)
	}
	for _, job := range jobs {
		best, soonest := 0, int64(Never)
		for m := range p.Machines {
			machine := &p.Machines[m]
			if machine.Durations[job] == Ineligible {
				continue
			}
			if end := machine.Calendar.Elapsed(p.Append(machine, progress[m], job).Clock); end < soonest {
				best, soonest = m, end
			}
		}
		plan[best] = append(plan[best], job)
		progress[best] = p.Append(&p.Machines[best], progress[best], job)
	}
	return plan
}
