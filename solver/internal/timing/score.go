package timing

import (
	"cmp"

	"github.com/parptm/parptm/solver/internal/model"
)

// Score ranks plans. The first difference among Forbidden, Overrun, Cost,
// SetupTime and Moved decides.
type Score struct {
	Forbidden, Overrun int64
	// Cost is the objective plus the weight of the moved jobs.
	Cost             int64
	SetupTime, Moved int64
}

// Worst is behind every plan's score.
var Worst = Score{Forbidden: model.Never}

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
func Objective(p *model.Plant, s Score) int64 { return s.Cost - p.MoveWeight*s.Moved }

// Moves is the score of so many moved jobs.
func Moves(p *model.Plant, count int) Score {
	return Score{Cost: p.MoveWeight * int64(count), Moved: int64(count)}
}

// Progress is a machine part of the way through its sequence.
type Progress struct {
	Clock model.Clock
	Last  int
	Score Score
}

// Idle is a machine before its first job.
var Idle = Progress{Last: model.Start}

// Append runs one more job, as early as it can.
func Append(p *model.Plant, m *model.Machine, before Progress, job int) Progress {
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
func Run(p *model.Plant, m *model.Machine, sequence []int) Progress {
	progress := Idle
	for _, job := range sequence {
		progress = Append(p, m, progress, job)
	}
	return progress
}

// Evaluate times a plan from its start.
func Evaluate(p *model.Plant, plan model.Plan) Score {
	score := Moves(p, len(Moved(p, plan)))
	for m, sequence := range plan {
		score = score.Plus(Run(p, &p.Machines[m], sequence).Score)
	}
	return score
}
