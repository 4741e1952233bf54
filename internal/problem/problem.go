// Package problem is a user's problem: its names, units and dates, its exact
// integer form, and the schedule of a sequence.
package problem

import (
	"cmp"
	"encoding/json"
	"math"
	"math/big"
	"slices"
	"time"
	_ "time/tzdata" // zones work in a bare container too

	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/solver"
)

// Unit is a unit of time, by its name in the API.
type Unit string

// The units of bare numbers and of the objective.
const (
	Seconds Unit = "seconds"
	Minutes Unit = "minutes"
	Hours   Unit = "hours"
	Days    Unit = "days"
)

// Duration is 0 for an unknown unit.
func (u Unit) Duration() time.Duration { return lengths[u] }

var lengths = map[Unit]time.Duration{Seconds: time.Second, Minutes: time.Minute, Hours: time.Hour, Days: 24 * time.Hour}

// UnitOf is empty for a duration that is no unit.
func UnitOf(length time.Duration) Unit {
	return map[time.Duration]Unit{time.Second: Seconds, time.Minute: Minutes, time.Hour: Hours,
		24 * time.Hour: Days}[length]
}

// Job is a plain job or an operation. It has its times in ticks, and its weight in parts of Outline.WeightScale.
type Job struct {
	ID         string `json:"id"`
	Family     string `json:"family,omitempty"`
	Processing int64  `json:"p"`
	Due        *int64 `json:"d,omitempty"`
	Weight     int64  `json:"w"`
	// The rest is for plants. There Processing is the job's shortest time.
	Release  int64  `json:"r,omitempty"`
	Deadline *int64 `json:"deadline,omitempty"`
	Unbroken bool   `json:"unbroken,omitempty"`
	// Attributes are the user's own. Of an order's operations the last has them.
	Attributes map[string]string `json:"attributes,omitempty"`
	// The rest is for shops. An operation has its order's id, and the operations of one order follow each other.
	Order   string `json:"order,omitempty"`
	After   []int  `json:"after,omitempty"`
	Wait    int64  `json:"wait,omitempty"`
	StartAt *int64 `json:"start_at,omitempty"`
	Needs   []Need `json:"needs,omitempty"`

	// RunsOn is the machine of work that is under way.
	RunsOn *int `json:"runs_on,omitempty"`

	// Load and Home, the final setup, are for fleets. At is for routes.
	Load int64  `json:"load,omitempty"`
	Home int64  `json:"home,omitempty"`
	At   *Point `json:"at,omitempty"`
}

// Start ties tick 0 to the calendar.
type Start struct {
	At time.Time `json:"at"`
	// Zoned is false for wall-clock times, which are shown without an offset.
	Zoned bool `json:"zoned,omitempty"`
	// Zone is the name of the time zone, if it is more than At's offset.
	Zone string `json:"zone,omitempty"`
}

// Outline is a problem without its setups. Its JSON is a stored format.
type Outline struct {
	Name string `json:"name"`
	Jobs []Job  `json:"jobs"`
	Unit Unit   `json:"unit"`
	// ShownUnit is the one that tables for people use, if the file states another than Unit.
	ShownUnit Unit `json:"shown_unit,omitempty"`
	// TimeScale is the number of ticks in one Unit.
	TimeScale   int64  `json:"time_scale"`
	WeightScale int64  `json:"weight_scale"`
	Start       *Start `json:"start,omitempty"`
	// Plant is nil for the paper's problem.
	Plant *Plant `json:"plant,omitempty"`
	// Now is a tick, up to which all machines are closed.
	Now     int64     `json:"now,omitempty"`
	LeftOut []LeftOut `json:"left_out,omitempty"`
	Route   *Route    `json:"route,omitempty"`
}

// Setups are in ticks, and laid out as in solver.Problem.
type Setups struct {
	Matrix   [][]int64
	Families []int
	Initial  []int64
	// Forbidden and Machines are for plants.
	Forbidden [][]bool
	Machines  []MachineTimes
	// Own is for shops.
	Own []int64
}

// Problem is an instance as read.
type Problem struct {
	Outline
	Setups Setups
	// Warnings are the messages of Notices. A problem that is loaded to be solved has no notices.
	Warnings []string
	Notices  []notice.Notice
}

// Exact returns the solver's form, which shares the matrix.
func (p *Problem) Exact() *solver.Problem {
	jobs := make([]solver.Job, len(p.Jobs))
	for i, job := range p.Jobs {
		jobs[i].ProcessingTime = job.Processing
		if job.Due != nil {
			jobs[i].DueDate, jobs[i].Weight = *job.Due, job.Weight
		}
	}
	return &solver.Problem{
		Jobs:          jobs,
		Setups:        p.Setups.Matrix,
		Families:      p.Setups.Families,
		InitialSetups: p.Setups.Initial,
		Plant:         p.exactPlant(),
	}
}

// Baselines are objectives.
type Baselines struct{ AsSubmitted, EarliestDueDate json.Number }

// Baselines scores the two orders that a planner has without a solver. On several
// machines, each job in turn goes where it ends soonest. In a shop, each machine takes the first of its waiting jobs.
func (p *Problem) Baselines() Baselines {
	exact, order := p.Exact(), indexes(len(p.Jobs))
	runningFirst := func(a, b int) int { return int(flag(p.Jobs[a].RunsOn == nil) - flag(p.Jobs[b].RunsOn == nil)) }
	slices.SortStableFunc(order, runningFirst)
	submitted := exact.Cost(order)
	dues := make([]int64, len(p.Jobs))
	for _, own := range p.Orders() {
		for j := own.First; j <= own.Last; j++ {
			dues[j] = p.Jobs[own.Last].dueOrNever()
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Or(runningFirst(a, b), cmp.Compare(dues[a], dues[b])) })
	return Baselines{AsSubmitted: p.Objective(submitted), EarliestDueDate: p.Objective(exact.Cost(order))}
}

func (j Job) dueOrNever() int64 {
	if j.Due == nil {
		return math.MaxInt64
	}
	return *j.Due
}

func indexes(n int) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	return order
}

func (o *Outline) costScale() *big.Int {
	return new(big.Int).Mul(big.NewInt(o.TimeScale), big.NewInt(o.WeightScale))
}

// Objective turns the solver's cost into the user's units.
func (o *Outline) Objective(cost int64) json.Number {
	return Decimal(new(big.Rat).SetFrac(big.NewInt(cost), o.costScale()))
}

// CostAtMost returns the greatest cost whose Objective is not above objective.
func (o *Outline) CostAtMost(objective *big.Rat) int64 {
	scaled := new(big.Int).Mul(objective.Num(), o.costScale())
	scaled.Div(scaled, objective.Denom())
	if !scaled.IsInt64() || scaled.Int64() == math.MaxInt64 {
		return math.MaxInt64
	}
	// An objective such as 1/3 is shown rounded down, and may come back as a target.
	if cost := scaled.Int64(); Rat(o.Objective(cost+1)).Cmp(objective) <= 0 {
		return cost + 1
	}
	return scaled.Int64()
}

// CostAtLeast returns the least cost whose Objective is not below objective.
func (o *Outline) CostAtLeast(objective *big.Rat) int64 {
	cost := o.CostAtMost(objective)
	if cost < math.MaxInt64 && Rat(o.Objective(cost)).Cmp(objective) < 0 {
		return cost + 1
	}
	return cost
}

// MachineIDs lists the machines' ids.
func (o *Outline) MachineIDs() (ids []string) {
	for _, machine := range o.Machines() {
		ids = append(ids, machine.ID)
	}
	return ids
}

// Known sorts ids into those of the instance's jobs and the rest.
func (o *Outline) Known(ids []string) (known, unknown []string) {
	index := o.index()
	for _, id := range ids {
		if _, found := index[id]; found {
			known = append(known, id)
		} else {
			unknown = append(unknown, id)
		}
	}
	return known, unknown
}

func (o *Outline) index() map[string]int {
	index := make(map[string]int, len(o.Jobs))
	for i, job := range o.Jobs {
		index[job.ID] = i
	}
	return index
}

// Indexes finds the jobs of the list called field. With complete, all must be there.
func (o *Outline) Indexes(field string, ids []string, complete bool) ([]int, error) {
	if len(ids) == 0 && !complete {
		return nil, nil
	}
	index := o.index()
	var sequence []int
	var unknown, repeated, missing []string
	seen := make([]int, len(o.Jobs))
	for _, id := range ids {
		i, known := index[id]
		if !known {
			unknown = append(unknown, id)
			continue
		}
		seen[i]++
		if seen[i] == 2 {
			repeated = append(repeated, id)
		}
		sequence = append(sequence, i)
	}
	for i, count := range seen {
		if complete && count == 0 {
			missing = append(missing, o.Jobs[i].ID)
		}
	}
	var faults fault.List
	for _, group := range []struct {
		what string
		ids  []string
	}{{"missing", missing}, {"unknown", unknown}, {"repeated", repeated}} {
		if len(group.ids) > 0 {
			faults.Addf("%s has %s jobs: %s", field, group.what, fault.Some(group.ids))
		}
	}
	return sequence, faults.Err()
}
