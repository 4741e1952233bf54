package solver

import (
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/timing"
)

// Job is one item to schedule. Times are in any one unit.
type Job struct {
	// ProcessingTime is how long the job holds the machine. At least 0.
	ProcessingTime int64
	// DueDate is the latest completion that costs nothing. It may be negative.
	DueDate int64
	// Weight is the cost per unit of tardiness. A job of weight 0 is never late.
	Weight int64
}

// Problem is a set of jobs for one machine, or a plant. The solver only reads it, so
// concurrent runs may share one.
type Problem struct {
	Jobs []Job
	// Setups[i][j] is paid before job j when it follows job i. The diagonal is
	// ignored. Nil means no setups. With Families, i and j are families, and
	// the diagonal is paid between two jobs of one family.
	Setups [][]int64
	// Families, if not nil, gives each job's row and column in Setups.
	Families []int
	// InitialSetups[j] is paid before job j when it is first. Nil means none.
	InitialSetups []int64
	// Plant, if not nil, adds machines, calendars and rules.
	Plant *Plant
}

// Start stands for the machine's state before the first job in [Problem.Setup].
const Start = -1

// Setup returns the setup before job to when it follows job from, or [Start].
func (p *Problem) Setup(from, to int) int64 {
	if p.Plant != nil && p.Plant.Map != nil && from != Start {
		pair := *p.Plant.Map
		pair.Points = pair.Points[to : to+1]
		return pair.From(p.Plant.Map.Points[from])[0]
	}
	changeovers := p.changeovers()
	return changeovers.Setup(from, to)
}

// Cost returns the total weighted tardiness of the jobs in the given order, plus
// the weights of the setups and the makespan. On several machines that is the cost of [Problem.Dispatch].
// The problem must be valid, and sequence must hold no job twice.
func (p *Problem) Cost(sequence []int) int64 {
	plant := p.plant()
	return timing.Evaluate(plant, inOrder(plant, sequence)).Cost
}

func (p *Problem) changeovers() model.Changeovers {
	changeovers := model.Changeovers{Setups: p.Setups, Families: p.Families, InitialSetups: p.InitialSetups}
	if p.Plant != nil {
		changeovers.OwnSetups = p.Plant.OwnSetups
	}
	return changeovers
}
