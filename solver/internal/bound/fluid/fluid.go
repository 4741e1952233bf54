// Package fluid bounds a plant of any size. Each job is treated as a fluid that may be split over buckets of time,
// which makes a transport problem. Sinkhorn's scaling finds prices for the buckets, and any prices give a bound.
package fluid

import (
	"cmp"
	"slices"
	"time"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/timing"
)

// Supports lists the features that the method can take.
const Supports = model.PaperFeatures | model.Machines | model.UnlikeMachines | model.Closures | model.UnbrokenJobs |
	model.Releases | model.Deadlines | model.ForbiddenChanges | model.SetupWeight | model.MoveWeight

// fluid lets each job, at its shortest duration and setup, be poured into buckets
// of time. Any prices on the buckets' room give a lower bound.
type fluid struct {
	jobs []fluidJob
	// Bucket k begins at k*width, and has room[k] of open time. Time after the last is free.
	width int64
	room  []int64
	// fixed is the cost of the pinned jobs and of the shortest setups.
	fixed int64
}

type fluidJob struct {
	model.Task
	job    int
	length int64
}

func bucketsFor(jobs int) int { return min(max(FluidCells/jobs, FewestBuckets), 2*jobs) }

func roundsFor(jobs int) int {
	return min(FluidRounds, FluidRounds*FluidCells/(jobs*bucketsFor(jobs))+1)
}

// Work is that of Bound, which scales two cells in a unit.
func Work(plant *model.Plant) time.Duration {
	return time.Duration(len(plant.Jobs) * bucketsFor(len(plant.Jobs)) * FluidLevels * roundsFor(len(plant.Jobs)) / 2)
}

// Bound bounds a plant of any size, given a plan. It also returns the free jobs in
// the order in which they are poured, which is nil if the run ends meanwhile.
func Bound(t *pool.Thread, plant *model.Plant, guide model.Plan) (bound int64, order []int) {
	f := newFluid(t, plant, guide)
	prices, middles := f.sinkhorn(t)
	if !t.Proceed() {
		return 0, nil
	}
	bound = f.value(prices)
	middleOf := make([]float64, len(plant.Jobs))
	for j, own := range f.jobs {
		order, middleOf[own.job] = append(order, own.job), middles[j]
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(middleOf[a], middleOf[b]) })
	return bound, order
}

func newFluid(t *pool.Thread, plant *model.Plant, guide model.Plan) *fluid {
	f := &fluid{room: make([]int64, bucketsFor(len(plant.Jobs)))}
	for m := range plant.Machines {
		machine := &plant.Machines[m]
		f.width = max(f.width, machine.Calendar.Elapsed(timing.Run(plant, machine, guide[m]).Clock)/int64(len(f.room))+1)
	}
	for m := range plant.Machines {
		machine := &plant.Machines[m]
		pinned := timing.Run(plant, machine, machine.Pinned)
		f.fixed += pinned.Score.Cost
		openBy := func(k int) int64 { return max(machine.Calendar.OpenTime(int64(k)*f.width), pinned.Clock.Open) }
		for k := range f.room {
			f.room[k] = model.SaturatingAdd(f.room[k], openBy(k+1)-openBy(k))
		}
	}
	setups := shortestSetups(t, plant)
	for _, job := range plant.Missing(plant.Pinned()) {
		own := fluidJob{Task: plant.Jobs[job], job: job, length: model.Never}
		for m := range plant.Machines {
			if duration := plant.Machines[m].Durations[job]; duration != model.Ineligible {
				own.length = min(own.length, duration+setups[job])
			}
		}
		f.fixed += plant.SetupWeight * setups[job]
		if setups[job] > 0 {
			// A setup may run before the release.
			own.Release = 0
		}
		f.jobs = append(f.jobs, own)
	}
	return f
}

// shortestSetups is each job's, after any other job and on any machine. It is 0 for a job that may come first with
// none.
func shortestSetups(t *pool.Thread, plant *model.Plant) []int64 {
	least := slices.Repeat([]int64{model.Never}, len(plant.Jobs))
	var seen []*model.Machine
	for m := range plant.Machines {
		machine := &plant.Machines[m]
		for job := range least {
			least[job] = min(least[job], machine.ListedSetup(model.Start, job))
		}
		if slices.ContainsFunc(seen, machine.Alike) {
			continue
		}
		seen = append(seen, machine)
		for from := 0; from < len(least) && slices.Max(least) > 0 && t.Proceed(); from++ {
			for job := range least {
				if job != from {
					least[job] = min(least[job], machine.ListedSetup(from, job))
				}
			}
		}
	}
	return least
}

// first is the earliest bucket in which a job can run.
func (f *fluid) first(j *fluidJob) int { return int(min(j.Release/f.width, int64(len(f.room)))) }

func (f *fluid) costIn(j *fluidJob, bucket int) int64 {
	return model.SaturatingMul(j.Weight, max(int64(bucket)*f.width, j.DueDate)-j.DueDate)
}

// value takes each price in whole parts, and is exact.
func (f *fluid) value(prices []float64) int64 {
	const parts = 1 << 10
	whole := make([]int64, len(f.room)+1)
	var paid, rent int64
	for k, room := range f.room {
		if prices[k] > 0 {
			whole[k] = int64(min(prices[k]*parts, 1<<60))
		}
		rent = model.SaturatingAdd(rent, model.SaturatingMul(whole[k], room))
	}
	for j := range f.jobs {
		own, least := &f.jobs[j], int64(model.Never)
		for k := f.first(own); k < len(whole); k++ {
			least = min(
				least,
				model.SaturatingAdd(model.SaturatingMul(f.costIn(own, k), parts), model.SaturatingMul(whole[k], own.length)),
			)
		}
		paid = model.SaturatingAdd(paid, least)
	}
	return f.fixed + max(paid-rent, 0)/parts
}
