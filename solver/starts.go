package solver

import (
	"cmp"
	"slices"

	"github.com/parptm/parptm/solver/internal/construct"
	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/general/lanes"
	"github.com/parptm/parptm/solver/internal/model"
)

// offerSimplePlans gives the run a valid plan before anything can stop it: the
// user's own, the order as given, and the order by due date on the soonest or the quickest machines.
func (r *run) offerSimplePlans() {
	var plans []model.Plan
	if r.options.ResumePlan != nil {
		plans = append(plans, r.complete(r.options.ResumePlan))
	}
	if initial := r.options.initialPlan(); initial != nil {
		r.home = r.complete(initial)
		plans = append(plans, r.home)
	}
	pinned := r.plant.Pinned()
	free := r.plant.Missing(pinned)
	if r.plant.IsShop() {
		plans = append(plans, dispatchShop(r.lists(), free), dispatchShop(r.lists(), r.byDueDate(free)))
	} else {
		plans = append(plans, construct.Soonest(r.plant, pinned, free), construct.Soonest(r.plant, pinned, r.byDueDate(free)))
		plans = append(plans, construct.Frugal(r.plant, r.byDueDate(free))...)
	}
	for task, plan := range plans {
		r.best.Offer(plan, engine.Rank{Iteration: -4, Task: task})
	}
}

func (r *run) due(job int) int64 { return min(r.plant.Jobs[job].DueDate, r.plant.Jobs[job].Deadline) }

// byDueDate gives a job the due date of one that is after it, if that is earlier.
func (r *run) byDueDate(jobs []int) []int {
	dues, successors := make([]int64, len(r.plant.Jobs)), r.plant.Successors()
	for _, job := range slices.Backward(r.plant.PrecedenceOrder()) {
		dues[job] = r.due(job)
		for _, next := range successors[job] {
			dues[job] = min(dues[job], dues[next])
		}
	}
	return slices.SortedStableFunc(slices.Values(jobs), func(a, b int) int { return cmp.Compare(dues[a], dues[b]) })
}

// complete puts the pinned jobs first, and each job that a plan lacks before the
// first on its machine that is due later. A job on a machine that cannot run it counts as lacking.
func (r *run) complete(partial Plan) model.Plan {
	if r.plant.IsShop() {
		return completeShop(r.lists(), r.reduction.Narrow(model.Plan(partial)))
	}
	plan := r.plant.Pinned()
	isFree := make([]bool, len(r.plant.Jobs))
	for _, job := range r.plant.Missing(plan) {
		isFree[job] = true
	}
	for m, sequence := range r.reduction.Narrow(model.Plan(partial)) {
		for _, job := range sequence {
			if isFree[job] && r.plant.Machines[m].Durations[job] != Ineligible {
				plan[m] = append(plan[m], job)
			}
		}
	}
	appended := construct.Soonest(r.plant, plan, r.byDueDate(r.plant.Missing(plan)))
	for m, sequence := range plan {
		pinned, missing := len(r.plant.Machines[m].Pinned), appended[m][len(sequence):]
		merged := slices.Clone(sequence[:pinned])
		for _, job := range sequence[pinned:] {
			for len(missing) > 0 && r.due(missing[0]) < r.due(job) {
				merged = append(merged, missing[0])
				missing = missing[1:]
			}
			merged = append(merged, job)
		}
		plan[m] = append(merged, missing...)
	}
	return plan
}

// placeNewJobs gives each job that the initial plan lacks its best place in it, if they are few. In a shop
// the dispatch rule does that, and in a fleet the first insertion.
func (r *run) placeNewJobs(t *pool.Thread) {
	if r.plant.IsShop() {
		r.dispatching().Follow(r.home)
		return
	}
	if r.hasVehicles() {
		return
	}
	added := slices.DeleteFunc(
		r.plant.Missing(r.plant.Pinned()),
		func(job int) bool { return r.plant.Origins[job].Machine != model.New },
	)
	if len(added) == 0 || len(added)*len(r.plant.Jobs) > mostPlacings || r.layout(t) == nil {
		return
	}
	search := lanes.NewSearch(r.layout(t))
	search.Load(r.home, nil)
	search.DescendByInserts(t, added)
	r.home = search.CopyPlan(nil)
	r.best.Offer(r.home, engine.Rank{Iteration: -3})
}
