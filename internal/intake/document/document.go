// Package document is an instance as it was meant, whatever file it came from. Every reader fills one in, package
// build validates it, and it can be written as the JSON of the API.
package document

import (
	"fmt"
	"iter"
	"math/big"
	"strings"
	"time"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/problem"
)

// Instance has the fields of the API's InstanceDocument. Times are in its unit, and nil is what is not given.
type Instance struct {
	Name string
	// ShownUnit is that of a table's durations.
	Unit, ShownUnit problem.Unit
	Start           *problem.Start
	// Now is before all that is planned.
	Now         *Moment
	StartWithin *cell.Ratio

	Jobs      []Job
	Machines  []Machine
	Resources []Resource
	Calendar  Calendar
	Pausable  *bool

	// Matrix and Initial are by job. An instance has Matrix or Pairs, or neither.
	Matrix, Initial *Series
	Pairs           *Pairs
	Forbidden       []Change
	InitialFamily   string
	DefaultSetup    *cell.Ratio
	SumsSetups      bool

	SetupWeight, MakespanWeight *cell.Ratio
	Travel
}

// Moment is a time from the start.
type Moment struct {
	cell.Ratio
	// Dated is set if it was written as a date.
	Dated bool
}

// Offset is nil for nil.
func (m *Moment) Offset() *cell.Ratio {
	if m == nil {
		return nil
	}
	return &m.Ratio
}

// Step says where and how long a plain job or an operation runs.
type Step struct {
	Place      notice.Place
	ID, Family string

	Duration       *cell.Ratio
	Durations      []MachineTime
	Quantity, Rate *big.Rat
	Machines       []string

	Release, StartAt *Moment
	Wait, Setup      *cell.Ratio
	Pausable         *bool
	Load             *cell.Ratio
	Needs
	Progress
}

// Progress is how far a job or an operation has come.
type Progress struct {
	// Status is empty if none is given.
	Status problem.Status
	// Machine is where it runs or ran.
	Machine      string
	Remaining    *cell.Ratio
	QuantityDone *big.Rat
	EndedAt      *Moment
}

// MachineTime is a duration on a machine, or on a group of them.
type MachineTime struct {
	Machine string
	Time    cell.Ratio
}

// Needs name resources, or groups of them.
type Needs struct{ ForWork, ForSetup []string }

// Job is an order.
type Job struct {
	Step
	Weight        cell.Ratio
	Due, Deadline *Moment
	StartWithin   *cell.Ratio
	After         []string
	Attributes    map[string]string
	Operations    []Step
	At            *problem.Point
}

// Unit is a machine or a resource, or Count like ones.
type Unit struct {
	Place     notice.Place
	ID, Group string
	Count     int
	Calendar  Calendar
}

// Resource is a person or a tool.
type Resource = Unit

// Machine is a line or a vehicle.
type Machine struct {
	Unit
	InitialFamily string
	Rate          *big.Rat
	AvailableFrom *Moment
	Needs
	Vehicle
}

// Calendar says when a machine or a resource is open.
type Calendar struct {
	// Shifts may be empty and not nil, which overrules the instance's shifts.
	Shifts       []Shift
	Closed, Open []Period
	// ClosedByDefault is for one that has no shifts, and is open only in its Open periods.
	ClosedByDefault bool
}

// Shift ends on the next day if it does not end after it starts.
type Shift struct {
	Place notice.Place
	Days  cell.Weekdays
	cell.Hours
}

// Length is at most a day.
func (s Shift) Length() time.Duration {
	if s.To <= s.From {
		return s.To + cell.Day - s.From
	}
	return s.To - s.From
}

// Period is from one moment up to another.
type Period struct {
	Place    notice.Place
	From, To *Moment
}

// Change is a forbidden pair, by family where jobs have families, and else by id. Machine may be empty.
type Change struct{ From, To, Machine string }

// Pairs are setups by label. They are read anew on each pass, since a large grid would take many times its size.
type Pairs struct {
	// Source is for messages.
	Source string
	// ByID is set if the labels are the jobs' ids, and ByAttribute if any pair has an attribute.
	ByID, ByAttribute bool
	// All may reuse a pair once it has been visited.
	All iter.Seq[*Pair]
}

// StartingAt gives the label of a depot the meaning of the start.
func (p *Pairs) StartingAt(depot string) {
	all := p.All
	p.All = func(yield func(*Pair) bool) {
		var own Pair
		for pair := range all {
			own = *pair
			if strings.EqualFold(own.From, depot) {
				own.From = StartLabel
			}
			if strings.EqualFold(own.To, depot) {
				own.To = StartLabel
			}
			if !yield(&own) {
				return
			}
		}
	}
}

// StartLabel is the origin of the first setup, and the end of the way home.
const StartLabel = "start"

// Pair is one setup. Machine and Attribute may be empty.
type Pair struct {
	Place                        notice.Place
	Machine, Attribute, From, To string
	Time                         cell.Ratio
	Forbidden                    bool
	// Complain is nil, or names a fault of the pair. It is called only if a plan can pay the setup.
	Complain func()
}

// MemberIDs are those that a unit with a count stands for.
func (u Unit) MemberIDs() (ids []string) {
	if u.Count <= 1 {
		return []string{u.ID}
	}
	for number := range u.Count {
		ids = append(ids, fmt.Sprintf("%s %d", u.ID, number+1))
	}
	return ids
}
