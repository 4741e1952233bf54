package solver

import (
	"errors"
	"fmt"
	"math"

	"github.com/parptm/parptm/solver/internal/model"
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

// Problem is a set of jobs for one machine. The solver only reads it, so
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
}

// Start stands for the machine's state before the first job in [Problem.Setup].
const Start = -1

// ErrOverflow reports a problem whose worst-case cost does not fit in 63 bits.
var ErrOverflow = errors.New("the worst-case cost could overflow 63 bits: use a coarser time unit, fewer decimals or smaller weights")

// Setup returns the setup before job to when it follows job from, or [Start].
func (p *Problem) Setup(from, to int) int64 {
	changeovers := p.changeovers()
	return changeovers.Setup(from, to)
}

// Cost returns the total weighted tardiness of the jobs in the given order.
// The problem must be valid, and sequence must hold no job twice.
func (p *Problem) Cost(sequence []int) int64 {
	return p.model().Cost(sequence)
}

func (p *Problem) changeovers() model.Changeovers {
	return model.Changeovers{Setups: p.Setups, Families: p.Families, InitialSetups: p.InitialSetups}
}

func (p *Problem) model() *model.Problem {
	jobs := make([]model.Job, len(p.Jobs))
	for j, job := range p.Jobs {
		jobs[j] = model.Job(job)
	}
	return &model.Problem{Jobs: jobs, Changeovers: p.changeovers()}
}

// Validate names the first thing that makes the problem unsolvable.
func (p *Problem) Validate() error {
	if err := p.validateShape(); err != nil {
		return err
	}
	longest, err := p.longestSetups()
	if err != nil {
		return err
	}
	var horizon int64
	for j, job := range p.Jobs {
		setup := longest[p.class(j)]
		if p.InitialSetups != nil {
			if p.InitialSetups[j] < 0 {
				return fmt.Errorf("InitialSetups[%d] is negative", j)
			}
			setup = max(setup, p.InitialSetups[j])
		}
		if job.ProcessingTime < 0 || job.Weight < 0 {
			return fmt.Errorf("job Jobs[%d] has a negative ProcessingTime or Weight", j)
		}
		horizon = model.SaturatingAdd(horizon, model.SaturatingAdd(setup, job.ProcessingTime))
	}
	var worst int64
	for _, job := range p.Jobs {
		if job.DueDate < horizon {
			overdue := -max(min(job.DueDate, 0), -math.MaxInt64)
			worst = model.SaturatingAdd(worst, model.SaturatingMul(job.Weight, model.SaturatingAdd(horizon, overdue)))
		}
	}
	if horizon == math.MaxInt64 || worst == math.MaxInt64 {
		return ErrOverflow
	}
	return nil
}

func (p *Problem) validateShape() error {
	n := len(p.Jobs)
	switch {
	case n == 0:
		return errors.New("the problem has no Jobs")
	case p.InitialSetups != nil && len(p.InitialSetups) != n:
		return fmt.Errorf("InitialSetups has %d entries for %d jobs", len(p.InitialSetups), n)
	case p.Families != nil && len(p.Families) != n:
		return fmt.Errorf("the list of Families has %d entries for %d jobs", len(p.Families), n)
	case p.Families == nil && p.Setups != nil && len(p.Setups) != n:
		return fmt.Errorf("the matrix of Setups has %d rows for %d jobs", len(p.Setups), n)
	}
	for j, family := range p.Families {
		if family < 0 || family >= len(p.Setups) {
			return fmt.Errorf("entry Families[%d] is %d, but Setups has %d rows", j, family, len(p.Setups))
		}
	}
	return nil
}

// longestSetups returns the largest entry in each column of Setups.
func (p *Problem) longestSetups() ([]int64, error) {
	longest := make([]int64, max(len(p.Jobs), len(p.Setups)))
	for from, row := range p.Setups {
		if len(row) != len(p.Setups) {
			return nil, fmt.Errorf("row Setups[%d] has %d entries, not %d", from, len(row), len(p.Setups))
		}
		for to, setup := range row {
			// As unsigned, a negative setup is larger too: one test covers both.
			if uint64(setup) <= uint64(longest[to]) || (from == to && p.Families == nil) {
				continue
			}
			if setup < 0 {
				return nil, fmt.Errorf("entry Setups[%d][%d] is negative", from, to)
			}
			longest[to] = setup
		}
	}
	return longest, nil
}

func (p *Problem) class(job int) int {
	if p.Families != nil {
		return p.Families[job]
	}
	return job
}
