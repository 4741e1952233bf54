// Package list keeps a shop's plan as one list of its jobs, each with its machine, in which every job follows its
// predecessors. Placing the jobs in that order gives each machine its sequence, and each job the resources that suit
// it best. So no list has a deadlock, and like resources need no moves of their own.
//
// Floor is the fast path of package timing for such lists. Search anneals one, and Dispatcher and Arrange make one.
package list

import (
	"fmt"
	"slices"

	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/random"
)

// None is no job.
const None = model.Start

// Entry is a job in a list. Its start follows from the entries before it.
type Entry struct {
	Job, Machine int32
	Start        int64
}

// Job has what placing reads, close together.
type Job struct {
	model.Task
	// Appointment is model.Never for a job without one.
	Appointment, Wait int64
	After, Next       []int32
	// Machines can run it, and Shortest is its least duration on them.
	Machines []int32
	Shortest int64
	// needs is by the machine's kind of needs.
	needs [][]need
}

type machine struct {
	*model.Machine
	needKind           int32
	hasSetups, hasBans bool
}

// need names lanes.
type need struct {
	lanes       []int32
	setup, work bool
	// mixed is set if their calendars differ.
	mixed bool
}

// laneRules is what holds for a machine or a resource.
type laneRules struct {
	// calendar is an index into the distinct calendars, or alwaysOpen.
	calendar int32
	pinned   []int
	// salt is the same for lanes that can stand in for each other.
	salt uint64
}

const alwaysOpen = -1

// Layout is a plant as the lists read it. Threads share it.
type Layout struct {
	Plant                   *model.Plant
	Jobs                    []Job
	MeanDuration, MeanSetup float64
	// Order has each job after its predecessors.
	Order []int

	machines  []machine
	lanes     []laneRules
	calendars []*model.Calendar
	// pinnedTo has each job's lanes of resources, or is nil.
	pinnedTo              [][]int32
	hasSetups, hasChoices bool
	HasPrecedence         bool
}

// NewLayout takes a shop, or any other plant.
func NewLayout(plant *model.Plant) *Layout {
	l := &Layout{Plant: plant, Jobs: make([]Job, len(plant.Jobs)), Order: plant.PrecedenceOrder()}
	l.MeanDuration, l.MeanSetup = plant.Means()
	l.addLanes()
	l.addJobs()
	l.addNeeds()
	return l
}

func (l *Layout) addLanes() {
	for m := range l.Plant.Machines {
		given := &l.Plant.Machines[m]
		own := machine{Machine: given, hasBans: given.Forbidden != nil || given.ForbiddenFirst != nil}
		own.hasSetups = given.Setups != nil || given.OwnSetups != nil || given.InitialSetups != nil || given.Map != nil
		l.hasSetups = l.hasSetups || own.hasSetups || own.hasBans
		l.machines = append(l.machines, own)
		l.addLane(given.Calendar, given.Pinned)
	}
	for _, resource := range l.Plant.Resources {
		l.addLane(resource.Calendar, resource.Pinned)
	}
	l.pinnedTo = l.resourcesIn(l.Plant.Pinned())
}

func (l *Layout) addLane(calendar *model.Calendar, pinned []int) {
	index := alwaysOpen
	if !calendar.AlwaysOpen() {
		index = slices.IndexFunc(l.calendars, calendar.Equal)
		if index < 0 {
			index, l.calendars = len(l.calendars), append(l.calendars, calendar)
		}
	}
	l.lanes = append(l.lanes, laneRules{calendar: int32(index), pinned: pinned, salt: random.Hash(len(l.lanes))})
}

// resourcesIn has each job's lanes of resources in a plan, or is nil if those are empty.
func (l *Layout) resourcesIn(plan model.Plan) (lanes [][]int32) {
	for lane := len(l.machines); lane < len(plan); lane++ {
		for _, job := range plan[lane] {
			if lanes == nil {
				lanes = make([][]int32, len(l.Jobs))
			}
			lanes[job] = append(lanes[job], int32(lane))
		}
	}
	return lanes
}

func (l *Layout) addJobs() {
	shortest := l.Plant.ShortestDurations()
	for j := range l.Jobs {
		job, link := &l.Jobs[j], l.Plant.Link(j)
		job.Task, job.Wait, job.Shortest, job.Appointment = l.Plant.Jobs[j], link.Wait, shortest[j], model.Never
		if link.Appointment != nil {
			job.Appointment = *link.Appointment
		}
		for _, before := range link.After {
			job.After = append(job.After, int32(before))
			l.Jobs[before].Next = append(l.Jobs[before].Next, int32(j))
			l.HasPrecedence = true
		}
	}

	// Jobs that can use the same machines share the list.
	prints, lists := make([]uint64, len(l.Jobs)), map[uint64][]int32{}
	for m, machine := range l.machines {
		for j, duration := range machine.Durations {
			if duration != model.Ineligible {
				prints[j] += l.lanes[m].salt
			}
		}
	}
	for j, key := range prints {
		if lists[key] == nil {
			lists[key] = l.eligible(j)
		}
		l.Jobs[j].Machines = lists[key]
		l.hasChoices = l.hasChoices || len(lists[key]) > 1
	}
	for m, machine := range l.machines {
		for _, job := range machine.Pinned {
			l.Jobs[job].Machines = []int32{int32(m)}
		}
	}
}

func (l *Layout) eligible(job int) (machines []int32) {
	for m, machine := range l.machines {
		if machine.Durations[job] != model.Ineligible {
			machines = append(machines, int32(m))
		}
	}
	return machines
}

// CanRun is false for a job that is pinned elsewhere.
func (l *Layout) CanRun(job, machine int32) bool {
	if machines := l.Jobs[job].Machines; len(machines) == 1 {
		return machines[0] == machine
	}
	return l.machines[machine].Durations[job] != model.Ineligible
}

// addNeeds adds up each distinct list of a job's needs with each of a machine's.
func (l *Layout) addNeeds() {
	if len(l.Plant.Resources) == 0 {
		return
	}
	var examples []int
	kinds := map[string]int32{}
	for m := range l.machines {
		key := needsKey(l.machines[m].Needs)
		if _, known := kinds[key]; !known {
			kinds[key], examples = int32(len(examples)), append(examples, m)
		}
		l.machines[m].needKind = kinds[key]
	}

	tables, groups := map[string][][]need{}, map[[2]int]need{}
	for j := range l.Jobs {
		key := needsKey(l.Plant.Links[j].Needs)
		if tables[key] == nil {
			for _, m := range examples {
				tables[key] = append(tables[key], l.convert(l.Plant.Needs(j, m), groups))
			}
		}
		l.Jobs[j].needs = tables[key]
	}
	l.saltGroups(groups)
}

func needsKey(needs []model.Need) string {
	var key []byte
	for _, n := range needs {
		key = fmt.Append(key, n.Resources[0], len(n.Resources), n.Setup, n.Work, ";")
	}
	return string(key)
}

// convert shares the lanes of each group, which goes by its first resource and its size.
func (l *Layout) convert(needs []model.Need, groups map[[2]int]need) (converted []need) {
	for _, given := range needs {
		key := [2]int{given.Resources[0], len(given.Resources)}
		own, known := groups[key]
		if !known {
			for _, resource := range given.Resources {
				own.lanes = append(own.lanes, int32(len(l.machines)+resource))
				own.mixed = own.mixed || l.lanes[len(l.machines)+resource].calendar != l.lanes[own.lanes[0]].calendar
			}
			groups[key] = own
		}
		own.setup, own.work = given.Setup, given.Work
		converted = append(converted, own)
	}
	return converted
}

// saltGroups finds the groups in which it never matters who is who.
func (l *Layout) saltGroups(groups map[[2]int]need) {
	for _, group := range groups {
		alike := !group.mixed && !slices.ContainsFunc(group.lanes, func(lane int32) bool {
			_, named := groups[[2]int{int(lane) - len(l.machines), 1}]
			return named || len(l.lanes[lane].pinned) > 0
		})
		for _, lane := range group.lanes[1:] {
			if alike {
				l.lanes[lane].salt = l.lanes[group.lanes[0]].salt
			}
		}
	}
}

// AreTwins reports whether two resources can stand in for each other in every plan.
func (l *Layout) AreTwins(lane, other int) bool { return l.lanes[lane].salt == l.lanes[other].salt }
