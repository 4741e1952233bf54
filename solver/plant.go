package solver

import (
	"cmp"
	"slices"

	"github.com/parptm/parptm/solver/internal/construct"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/shop/list"
	"github.com/parptm/parptm/solver/internal/timing"
)

// Plant is what a problem has beyond one machine that never stops. Every field may be left out.
//
// On each machine everything happens as early as it can. A setup takes open
// time, pauses when the machine closes, and may run before the job's release.
// Lateness is elapsed time, open or not.
//
// In a shop, each operation of an order is a job that is After the one before it, and the last has the due date.
// A setup then also waits for its resources, and the work for its own and for its predecessors. Both go on only while
// all that they hold is open.
type Plant struct {
	// Machines run side by side, and each job runs on one. None means one.
	Machines []Machine
	// Rules, if not nil, has an entry for each job.
	Rules []JobRules
	// Forbidden[i][j] forbids the change that Setups[i][j] prices. Rows may be nil.
	Forbidden [][]bool
	// SetupWeight is the cost of one unit of setup time.
	SetupWeight int64

	// After, if not nil, lists for each job those that must end before it starts.
	After [][]int
	// Resources are people and tools. Needs, if not nil, has each job's.
	Resources []Resource
	Needs     [][]Need
	// OwnSetups, if not nil, has each job's setup where Setups is [Unlisted]. Without Setups it is paid after every
	// job of another family, and Families may then hold any numbers from 0 up to the number of jobs.
	OwnSetups []int64
	// MakespanWeight is the cost of one unit of time until the last job ends.
	MakespanWeight int64

	// FinalSetups, if not nil, has the way home, or the last clean-down, after each job. A machine with jobs pays it once.
	FinalSetups []int64
	// Loads, if not nil, has each job's.
	Loads []int64
	// Map, if not nil, stands in for Setups.
	Map *Map
}

// Ineligible in [Machine.ProcessingTimes] means that the machine cannot run the job.
const Ineligible = -1

// Machine is one line or vehicle. Where a field is nil, the problem's applies.
type Machine struct {
	// ProcessingTimes has each job's time on this machine, or [Ineligible].
	ProcessingTimes []int64
	// Setups, InitialSetups and Forbidden are laid out like the problem's and the plant's.
	Forbidden     [][]bool
	Setups        [][]int64
	InitialSetups []int64
	// ForbiddenFirst[j] forbids job j to come first.
	ForbiddenFirst []bool
	// Closed periods are in order, from 0 on, and do not touch. The machine is open at all other times.
	Closed []Period
	// Needs are those of every job on it.
	Needs []Need

	// Capacity, if not nil, bounds the sum of its jobs' loads. The excess counts as overload.
	Capacity *int64
	// AvailableUntil, if not nil, is when it should be home. The excess counts as overrun.
	AvailableUntil *int64
	// UseCost is paid if it has any job.
	UseCost int64
}

// Period runs from one moment up to another.
type Period struct{ From, To int64 }

// JobRules say when a job may run.
type JobRules struct {
	// ReleaseDate is the job's earliest start.
	ReleaseDate int64
	// HardDeadline, if not nil, is the moment by which it must end.
	HardDeadline *int64
	// Unbroken makes it wait for an open period that holds all of it.
	Unbroken bool
	// Wait is the elapsed time from its end until a job that is After it may start.
	Wait int64
	// StartAt, if not nil, is an appointment. The job starts no earlier, and a delay counts as overrun.
	StartAt *int64
}

// Plan is each machine's sequence of indexes into Problem.Jobs, and then each resource's.
type Plan [][]int

// Slot is a job in a timetable.
type Slot struct {
	Job, Machine int
	// Setup is the open time that the setup takes, from SetupStart to SetupEnd.
	Setup, SetupStart, SetupEnd int64
	// Start and End are the job's own. It pauses wherever its machine is closed between them.
	Start, End int64
	// Idle is the open time between the setup and the job.
	Idle int64
	// Forbidden is true if the change to this job is.
	Forbidden bool
	// WaitedFor is what fixed Start.
	WaitedFor Wait
	// WaitedOn is the job of a WaitPredecessor, or the resource of a WaitResource.
	WaitedOn int
}

// Wait is the cause of a job's start. A later release may have more.
type Wait string

const (
	// WaitNow is for a job that starts with the plan.
	WaitNow = Wait(timing.Now)
	// WaitMachine is for the job before it, or its setup.
	WaitMachine = Wait(timing.Machine)
	// WaitRelease is for its release date.
	WaitRelease = Wait(timing.Release)
	// WaitClosed is for the machine to open, or to stay open for long enough.
	WaitClosed = Wait(timing.Closed)
	// WaitPredecessor is for a job that it is after, or for that one's wait.
	WaitPredecessor = Wait(timing.Predecessor)
	// WaitResource is for a resource of its setup or its work, which was busy or away.
	WaitResource = Wait(timing.Resource)
)

// Timetable times a plan, and lists its jobs by start. The problem must be
// valid, and the plan must pass [Problem.CheckPlan].
func (p *Problem) Timetable(plan Plan) []Slot {
	slots := make([]Slot, 0, len(p.Jobs))
	for _, s := range timing.Timetable(p.plant(), model.Plan(plan)) {
		slots = append(slots, Slot{
			Job: s.Job, Machine: s.Machine, Setup: s.Setup, SetupStart: s.SetupStart, SetupEnd: s.SetupEnd,
			Start: s.Start, End: s.End, Idle: s.Idle, Forbidden: s.Forbidden, WaitedFor: Wait(s.WaitedFor),
			WaitedOn: s.WaitedOn,
		})
	}
	return slots
}

// EarliestEnds returns when each job would end if it went first on the machine that suits it best, as did all that it
// is after.
func (p *Problem) EarliestEnds() []int64 {
	plant := p.plant()
	if plant.IsShop() {
		return list.NewLayout(plant).EarliestEnds()
	}
	ends := slices.Repeat([]int64{model.Never}, len(p.Jobs))
	for m, isTwin := range plant.Twins() {
		machine := &plant.Machines[m]
		for job, duration := range machine.Durations {
			if duration != Ineligible && !isTwin {
				ends[job] = min(ends[job], machine.Calendar.Elapsed(timing.Append(plant, machine, timing.Idle, job).Clock))
			}
		}
	}
	return ends
}

func (p *Problem) machines() []Machine {
	if p.Plant == nil || len(p.Plant.Machines) == 0 {
		return []Machine{{}}
	}
	return p.Plant.Machines
}

// plant shares the problem's matrices.
func (p *Problem) plant() *model.Plant {
	own := cmp.Or(p.Plant, &Plant{})
	plant := &model.Plant{Jobs: make([]model.Task, len(p.Jobs)), Families: p.Families, SetupWeight: own.SetupWeight}
	plant.Loads, plant.FinalSetups = own.Loads, own.FinalSetups
	durations := make([]int64, len(p.Jobs))
	for j, job := range p.Jobs {
		durations[j] = job.ProcessingTime
		task := model.Task{DueDate: job.DueDate, Weight: job.Weight, Deadline: model.Never}
		if job.Weight == 0 {
			task.DueDate = model.Never
		}
		if own.Rules != nil {
			task.Release, task.Unbroken = max(own.Rules[j].ReleaseDate, 0), own.Rules[j].Unbroken
			task.Deadline = *cmp.Or(own.Rules[j].HardDeadline, &task.Deadline)
		}
		plant.Jobs[j] = task
	}
	common := model.Machine{Changeovers: p.changeovers(), Durations: durations, Forbidden: own.Forbidden}
	if own.Map != nil {
		common.Map = own.Map.model()
	}
	calendars := calendars{}
	for _, machine := range p.machines() {
		common.Calendar = calendars.of(machine.Closed)
		plant.Machines = append(plant.Machines, machine.model(common))
	}
	if own.isShop() {
		own.addShop(plant, calendars)
	}
	return plant
}

// calendars has one for each list of closed periods that machines share.
type calendars map[sharedPeriods]*model.Calendar

type sharedPeriods struct {
	first *Period
	count int
}

func (c calendars) of(periods []Period) *model.Calendar {
	var key sharedPeriods
	if len(periods) > 0 {
		key = sharedPeriods{&periods[0], len(periods)}
	}
	if c[key] == nil {
		closed := make([]model.Period, len(periods))
		for i, period := range periods {
			closed[i] = model.Period(period)
		}
		c[key] = model.NewCalendar(closed)
	}
	return c[key]
}

// model lays the machine over what all have in common.
func (m Machine) model(own model.Machine) model.Machine {
	own.ForbiddenFirst = m.ForbiddenFirst
	own.Vehicle = model.Vehicle{Capacity: m.Capacity, Until: m.AvailableUntil, UseCost: m.UseCost}
	if m.Forbidden != nil {
		own.Forbidden = m.Forbidden
	}
	if m.ProcessingTimes != nil {
		own.Durations = m.ProcessingTimes
	}
	if m.Setups != nil {
		own.Setups = m.Setups
	}
	if m.InitialSetups != nil {
		own.InitialSetups = m.InitialSetups
	}
	return own
}

// Dispatch returns the plan in which each job in turn goes to the machine on which it ends soonest, of those
// with room. In a shop, a machine that is free takes the waiting job that comes first in the sequence, and jobs
// that it lacks come last.
func (p *Problem) Dispatch(sequence []int) Plan { return Plan(inOrder(p.plant(), sequence)) }

func inOrder(plant *model.Plant, sequence []int) model.Plan {
	if plant.IsShop() {
		return dispatchShop(list.NewLayout(plant), sequence)
	}
	return construct.Soonest(plant, plant.Pinned(), sequence)
}
