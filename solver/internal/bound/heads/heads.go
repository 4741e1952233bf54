// Package heads bounds any shop by heads and tails: how soon each job can start, and how much must follow it.
// Each order's own chain bounds its tardiness. Each machine, and each set of machines that some jobs are confined
// to, bounds the makespan.
package heads

import (
	"cmp"
	"slices"

	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/shop/list"
	"github.com/parptm/parptm/solver/internal/timing"
)

// Bound holds for every plan that keeps the pins.
type Bound struct {
	// Floor is a score that no plan beats in any of its parts. Of its cost, Tardiness is the jobs'.
	Floor     timing.Score
	Tardiness int64
	// Heads has each job's earliest start.
	Heads []int64
}

// Of leaves the resources out.
func Of(l *list.Layout) Bound {
	plant := l.Plant
	b := Bound{Heads: make([]int64, len(l.Jobs))}
	pins, opens := make([]*timing.Slot, len(l.Jobs)), make([]int64, len(plant.Machines))
	for _, slot := range timing.Timetable(plant, plant.Pinned()[:len(opens)]) {
		pins[slot.Job], opens[slot.Machine] = &slot, max(opens[slot.Machine], slot.End)
	}

	cursors, ends := plant.Cursors(), make([]int64, len(l.Jobs))
	for _, j := range l.Order {
		job, pin := &l.Jobs[j], pins[j]
		ready := job.Release
		for _, before := range job.After {
			ready = max(ready, ends[before]+l.Jobs[before].Wait)
		}

		b.Heads[j], ends[j] = model.Never, model.Never
		for _, m := range job.Machines {
			from, duration := max(ready, opens[m]), plant.Machines[m].Durations[j]
			if pin != nil {
				from = max(ready, pin.Start)
			}
			if from < b.Heads[j] || from+duration < ends[j] {
				start, end := timing.Span([]*model.Cursor{&cursors[m]}, from, duration, job.Unbroken)
				b.Heads[j], ends[j] = min(b.Heads[j], start), min(ends[j], end)
			}
		}
		b.Floor.AddJob(plant, j, 0, b.Heads[j], ends[j], pin != nil && pin.Forbidden)
	}

	b.Tardiness = b.Floor.Cost
	if plant.MakespanWeight > 0 {
		b.Floor.Makespan = max(b.Floor.Makespan, makespan(l, b.Heads))
	}
	if plant.SetupWeight > 0 {
		b.Floor.SetupTime = leastSetupTime(l)
	}
	b.Floor.Cost += plant.MakespanWeight*b.Floor.Makespan + plant.SetupWeight*b.Floor.SetupTime
	return b
}

// task is a job between its head and its tail.
type task struct{ head, duration, tail int64 }

func makespan(l *list.Layout, heads []int64) (bound int64) {
	tails := make([]int64, len(l.Jobs))
	for _, j := range slices.Backward(l.Order) {
		for _, next := range l.Jobs[j].Next {
			tails[j] = max(tails[j], l.Jobs[j].Wait+l.Jobs[next].Shortest+tails[next])
		}
	}

	for _, set := range machineSets(l) {
		var tasks []task
		inSet, confined := make([]bool, len(l.Plant.Machines)), map[*int32]bool{}
		for _, m := range set {
			inSet[m] = true
		}
		for j := range l.Jobs {
			machines := l.Jobs[j].Machines
			if _, known := confined[&machines[0]]; !known {
				confined[&machines[0]] = !slices.ContainsFunc(machines, func(m int32) bool { return !inSet[m] })
			}
			if confined[&machines[0]] {
				tasks = append(tasks, task{heads[j], l.Jobs[j].Shortest, tails[j]})
			}
		}
		bound = max(bound, shareOut(tasks, int64(len(set))))
	}
	return bound
}

// machineSets has all machines, and the smallest of the sets that jobs can use.
func machineSets(l *list.Layout) [][]int32 {
	var sets [][]int32
	seen := map[*int32]bool{}
	for j := range l.Jobs {
		if machines := l.Jobs[j].Machines; !seen[&machines[0]] {
			sets, seen[&machines[0]] = append(sets, machines), true
		}
	}
	slices.SortStableFunc(sets, func(a, b []int32) int { return len(a) - len(b) })

	all := make([]int32, len(l.Plant.Machines))
	for m := range all {
		all[m] = int32(m)
	}
	return append(sets[:min(len(sets), max(setWork/len(l.Jobs), 1))], all)
}

// shareOut bounds the end of tasks on so many machines: those with at least some head and some tail take that head,
// their share of the work, and that tail. On one machine this is the bound of Jackson's preemptive schedule.
func shareOut(tasks []task, machines int64) (bound int64) {
	slices.SortFunc(tasks, func(a, b task) int { return cmp.Compare(b.tail, a.tail) })
	var heads []int64
	for _, own := range tasks {
		heads = append(heads, own.head)
	}
	slices.Sort(heads)
	heads = slices.Compact(heads)

	for at := 0; at < len(heads); at += 1 + len(heads)/mostHeads {
		var work int64
		for _, own := range tasks {
			if own.head >= heads[at] {
				work += own.duration
				bound = max(bound, heads[at]+(work+machines-1)/machines+own.tail)
			}
		}
	}
	return bound
}

// leastSetupTime is what it takes to enter each family once, or each job without families. Each machine may spare
// one of them by starting with it.
func leastSetupTime(l *list.Layout) (total int64) {
	plant := l.Plant
	if len(l.Jobs)*len(l.Jobs)*len(plant.Machines) > setupWork {
		return 0
	}
	changes, starts := map[int]int64{}, map[int]int64{}
	lower := func(least map[int]int64, class int, setup int64) {
		if known, found := least[class]; !found || setup < known {
			least[class] = setup
		}
	}
	for to := range l.Jobs {
		change := int64(model.Never)
		for _, m := range l.Jobs[to].Machines {
			machine := &plant.Machines[m]
			lower(starts, plant.Class(to), machine.Setup(model.Start, to))
			for from, duration := range machine.Durations {
				if duration != model.Ineligible && plant.Class(from) != plant.Class(to) {
					change = min(change, machine.Setup(from, to))
				}
			}
		}
		lower(changes, plant.Class(to), change)
	}

	var savings []int64
	for class, change := range changes {
		if change == model.Never {
			change = starts[class]
		}
		total, savings = total+change, append(savings, max(change-starts[class], 0))
	}
	slices.Sort(savings)
	return total - model.Sum(savings[max(len(savings)-len(plant.Machines), 0):])
}
