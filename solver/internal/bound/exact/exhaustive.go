// Package exact solves small plants by dynamic programming, and gives any plant its simplest bound.
package exact

import (
	"math/bits"
	"slices"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/timing"
)

// Supports lists the features that the method can take.
const Supports = model.PaperFeatures | model.Machines | model.UnlikeMachines | model.Closures | model.UnbrokenJobs |
	model.Releases | model.Deadlines | model.ForbiddenChanges | model.SetupWeight | model.MoveWeight | model.Vehicles |
	model.Coordinates

// Small reports whether Exhaust is quick on a plant.
func Small(plant *model.Plant) bool {
	free := len(plant.Missing(plant.Pinned()))
	return free <= ExhaustUpTo && len(plant.Machines)<<free <= ExhaustSets
}

// label is one way to run a set of jobs on a machine.
type label struct {
	timing.Progress
	// kept is the initial position of the last job that counts as not moved.
	kept   int
	parent *label
}

func (a *label) beats(b *label) bool {
	return a.Clock.Open <= b.Clock.Open && a.kept <= b.kept && !b.Score.Less(a.Score)
}

// exhaustive finds each machine's best sequence for every set of free jobs.
type exhaustive struct {
	plant  *model.Plant
	thread *pool.Thread
	free   []int
	// limit is a score that need not be reached.
	limit   timing.Score
	isFleet bool
}

// Exhaust returns a plan that is best in every part of its score, given any plan. Only in a fleet does that
// include the makespan. It returns nil if the run ends meanwhile.
func Exhaust(t *pool.Thread, plant *model.Plant, known model.Plan) model.Plan {
	e := &exhaustive{plant: plant, thread: t, free: plant.Missing(plant.Pinned()), limit: timing.Evaluate(plant, known)}
	e.isFleet = plant.IsFleet()
	all := 1<<len(e.free) - 1
	// totals[set] is the best score of a set on the machines so far, and subsets[m][set] what machine m takes of it.
	totals := slices.Repeat([]timing.Score{timing.Worst}, all+1)
	totals[0] = timing.Score{}
	ways, subsets := make([][]*label, len(plant.Machines)), make([][]int, len(plant.Machines))
	for m := range plant.Machines {
		ways[m] = e.bestWays(m)
		if ways[m] == nil {
			return nil
		}
		totals, subsets[m] = addMachine(totals, ways[m])
	}
	if !totals[all].Less(e.limit) {
		return known
	}
	plan := make(model.Plan, len(plant.Machines))
	for m, set := len(plan)-1, all; m >= 0; m-- {
		for l := ways[m][subsets[m][set]]; l.parent != nil; l = l.parent {
			plan[m] = append(plan[m], l.Last)
		}
		slices.Reverse(plan[m])
		set &^= subsets[m][set]
	}
	return plan
}

func addMachine(before []timing.Score, ways []*label) (totals []timing.Score, subsets []int) {
	totals, subsets = slices.Repeat([]timing.Score{timing.Worst}, len(before)), make([]int, len(before))
	for done, score := range before {
		if score == timing.Worst {
			continue
		}
		left := (len(before) - 1) &^ done
		for subset := left; ; subset = (subset - 1) & left {
			if way := ways[subset]; way != nil {
				total := score.Plus(way.Score)
				total.Makespan = max(score.Makespan, way.Score.Makespan)
				if total.Less(totals[done|subset]) {
					totals[done|subset], subsets[done|subset] = total, subset
				}
			}
			if subset == 0 {
				break
			}
		}
	}
	return totals, subsets
}

// bestWays returns the best label of each set, or nil for a set that cannot beat the limit.
func (e *exhaustive) bestWays(m int) []*label {
	machine, n := &e.plant.Machines[m], len(e.free)
	starts := []*label{{Progress: timing.Idle, kept: -1}}
	for _, job := range machine.Pinned {
		var next []*label
		for _, l := range starts {
			next = e.extend(next, m, l, job, 0)
		}
		starts = next
	}
	// The labels of a set are kept by last job. The empty set has its labels at 0.
	labels, best := make([][]*label, max(n, 1)<<n), make([]*label, 1<<n)
	labels[0] = starts
	for set := range best {
		if !e.thread.Proceed() {
			return nil
		}
		left := uint(len(best)-1) &^ uint(set)
		for last := range max(n, 1) {
			for _, l := range labels[set*n+last] {
				if ended := e.sendHome(m, l); best[set] == nil || ended.Score.Less(best[set].Score) {
					best[set] = ended
				}
				for rest := left; rest != 0; rest &= rest - 1 {
					i := bits.TrailingZeros(rest)
					if machine.Durations[e.free[i]] != model.Ineligible {
						state := (set|1<<i)*n + i
						labels[state] = e.extend(labels[state], m, l, e.free[i], left&^(1<<i))
					}
				}
			}
			labels[set*n+last] = nil
		}
	}
	return best
}

// sendHome is a label as the machine's whole sequence.
func (e *exhaustive) sendHome(m int, l *label) *label {
	if !e.isFleet || l.parent == nil {
		return l
	}
	var load int64
	for own := l; own.parent != nil; own = own.parent {
		load += e.plant.Load(own.Last)
	}
	ended := *l
	end := e.plant.Machines[m].Calendar.Elapsed(l.Clock)
	ended.Score.AddReturn(e.plant, timing.ReturnOf(e.plant, m, l.Last, end, load))
	return &ended
}

// extend adds the ways to run a job after a label: as moved, and as not moved.
func (e *exhaustive) extend(labels []*label, m int, parent *label, job int, left uint) []*label {
	next := label{
		Progress: timing.Append(e.plant, &e.plant.Machines[m], parent.Progress, job),
		kept:     parent.kept,
		parent:   parent,
	}
	if !next.Score.Plus(e.boundRest(left, next.Clock)).Less(e.limit) {
		return labels
	}
	if e.plant.Origins == nil || e.plant.Origins[job].Machine == model.New {
		return record(labels, next)
	}
	if origin := e.plant.Origins[job]; origin.Machine == m && origin.Position > parent.kept {
		stays := next
		stays.kept = origin.Position
		labels = record(labels, stays)
	}
	next.Score = next.Score.Plus(timing.Moves(e.plant, 1))
	return record(labels, next)
}

// boundRest is what the jobs that are left would cost on the only machine if each could come next.
func (e *exhaustive) boundRest(left uint, clock model.Clock) (rest timing.Score) {
	if len(e.plant.Machines) > 1 {
		return rest
	}
	machine := &e.plant.Machines[0]
	now := machine.Calendar.Elapsed(clock)
	for ; left != 0; left &= left - 1 {
		job := e.free[bits.TrailingZeros(left)]
		rest.Cost += e.plant.Jobs[job].CostAt(now + machine.Durations[job])
	}
	return rest
}

// record keeps a label, unless one that is as good in every way is there.
func record(labels []*label, next label) []*label {
	if slices.ContainsFunc(labels, func(l *label) bool { return l.beats(&next) }) {
		return labels
	}
	return append(slices.DeleteFunc(labels, next.beats), new(next))
}

// LeastObjective takes the best plan, which need not have the least objective where moves cost.
// It returns 0 if the run ends meanwhile.
func LeastObjective(t *pool.Thread, plant *model.Plant, best model.Plan) int64 {
	unweighted := *plant
	unweighted.MoveWeight, unweighted.Origins = 0, nil
	if plant.MoveWeight > 0 {
		best = Exhaust(t, &unweighted, best)
	}
	return timing.Evaluate(&unweighted, best).Cost
}
