package timing

import (
	"cmp"

	"github.com/parptm/parptm/solver/internal/model"
)

// Score ranks plans. The first difference among Forbidden, Overload, Overrun, Cost,
// SetupTime, Moved and Makespan decides.
type Score struct {
	Forbidden, Overload, Overrun int64
	// Cost is the objective plus the weight of the moved jobs.
	Cost             int64
	SetupTime, Moved int64
	// Makespan is a whole plan's. The parts of a plan have none, and Plus and Minus leave it out.
	Makespan int64
}

// AddJob counts a job that is timed. The weights of the makespan and of moved jobs are left to the caller.
func (s *Score) AddJob(plant *model.Plant, job int, setup, start, end int64, forbidden bool) {
	task := &plant.Jobs[job]
	s.Cost += task.CostAt(end) + plant.SetupWeight*setup
	s.Overrun += task.OverrunAt(end)
	s.SetupTime += setup
	s.Makespan = max(s.Makespan, end)
	if appointment := plant.Link(job).Appointment; appointment != nil {
		s.Overrun += start - *appointment
	}
	if forbidden {
		s.Forbidden++
	}
}

// Worst is behind every plan's score.
var Worst = Score{Forbidden: model.Never}

// CompareRules compares the broken rules alone.
func (s Score) CompareRules(other Score) int {
	return cmp.Or(
		cmp.Compare(s.Forbidden, other.Forbidden), cmp.Compare(s.Overload, other.Overload),
		cmp.Compare(s.Overrun, other.Overrun),
	)
}

// CompareCost compares all that "optimal" speaks of.
func (s Score) CompareCost(other Score) int {
	return cmp.Or(s.CompareRules(other), cmp.Compare(s.Cost, other.Cost))
}

// Compare puts the better score first.
func (s Score) Compare(other Score) int {
	switch {
	case s == other:
		return 0
	case s.Less(other):
		return -1
	default:
		return 1
	}
}

// Less reports whether s is the better score.
func (s Score) Less(other Score) bool {
	switch {
	case s.Forbidden != other.Forbidden:
		return s.Forbidden < other.Forbidden
	case s.Overload != other.Overload:
		return s.Overload < other.Overload
	case s.Overrun != other.Overrun:
		return s.Overrun < other.Overrun
	case s.Cost != other.Cost:
		return s.Cost < other.Cost
	case s.SetupTime != other.SetupTime:
		return s.SetupTime < other.SetupTime
	case s.Moved != other.Moved:
		return s.Moved < other.Moved
	default:
		return s.Makespan < other.Makespan
	}
}

// Plus adds two parts of a plan.
func (s Score) Plus(other Score) Score {
	return Score{
		Forbidden: s.Forbidden + other.Forbidden,
		Overload:  s.Overload + other.Overload,
		Overrun:   s.Overrun + other.Overrun,
		Cost:      s.Cost + other.Cost,
		SetupTime: s.SetupTime + other.SetupTime,
		Moved:     s.Moved + other.Moved,
	}
}

// Minus takes a part out.
func (s Score) Minus(other Score) Score {
	return Score{
		Forbidden: s.Forbidden - other.Forbidden,
		Overload:  s.Overload - other.Overload,
		Overrun:   s.Overrun - other.Overrun,
		Cost:      s.Cost - other.Cost,
		SetupTime: s.SetupTime - other.SetupTime,
		Moved:     s.Moved - other.Moved,
	}
}

// Objective is a score's cost without the weight of the moved jobs.
func Objective(p *model.Plant, s Score) int64 { return s.Cost - p.MoveWeight*s.Moved }

// Moves is the score of so many moved jobs.
func Moves(p *model.Plant, count int) Score {
	return Score{Cost: p.MoveWeight * int64(count), Moved: int64(count)}
}
