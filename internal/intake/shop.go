package intake

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/solver"
)

// draftOrder is a job as it was written. Its operations are the draft's jobs from first to last.
type draftOrder struct {
	id, place   string
	first, last int
	after       []string
}

// linkOrders puts each order's first operation after the last of those that it names.
func (d *draft) linkOrders() {
	if d.err() != nil {
		return
	}
	lasts := map[string]int{}
	for _, order := range d.orders {
		lasts[order.id] = order.last
	}
	for _, order := range d.orders {
		first := &d.jobs[order.first]
		for _, id := range order.after {
			if last, known := lasts[id]; known {
				first.after = append(first.after, last)
			} else {
				d.faults.Addf("%s.after names the unknown job %s", order.place, fault.Quote(id))
			}
		}
		slices.Sort(first.after)
		first.after = slices.Compact(first.after)
	}
}

func (d *draft) hasOperations() bool {
	return slices.ContainsFunc(d.jobs, func(job draftJob) bool { return job.order != "" })
}

func (d *draft) hasOwnSetups() bool {
	return slices.ContainsFunc(d.jobs, func(job draftJob) bool { return job.ownSetup != nil })
}

// isShop is false for an instance that the plants' format holds.
func (d *draft) isShop() bool {
	linked := slices.ContainsFunc(d.jobs, func(job draftJob) bool { return job.after != nil || job.startAt != nil })
	weighed := d.makespanWeight != nil && d.makespanWeight.Numerator > 0
	return linked || weighed || len(d.resources) > 0 || d.setups.own != nil || d.hasOperations()
}

// weightOfMakespan is 1 where operations would else have nothing to aim at.
func (d *draft) weightOfMakespan() ratio {
	dated := slices.ContainsFunc(d.jobs, func(job draftJob) bool { return job.due != nil })
	if d.makespanWeight == nil && !dated && d.hasOperations() {
		return one
	}
	return *cmp.Or(d.makespanWeight, &zero)
}

// addShop follows addPlant.
func (d *draft) addShop(p *problem.Problem, all numbers, calendars []int) {
	shop := &problem.Shop{MakespanWeight: all.weight.values[len(d.jobs)+1]}
	for r, resource := range d.resources {
		id, group := strings.Clone(resource.id), strings.Clone(resource.group)
		shop.Resources = append(shop.Resources, problem.Resource{ID: id, Group: group, Calendar: calendars[r]})
	}
	for m, machine := range d.machines {
		p.Plant.Machines[m].Needs = machine.needs
	}
	for j, own := range d.jobs {
		job := &p.Jobs[j]
		job.Order, job.After, job.Needs = strings.Clone(own.order), own.after, own.needs
		job.Wait, job.StartAt = max(all.wait.values[j], 0), all.startAt.at(j)
	}
	p.Plant.Shop, p.Setups.Own = shop, d.setups.own.list()
	d.warnOfIdleResources()
}

func (d *draft) warnOfIdleResources() {
	needed := map[string]bool{}
	note := func(needs []problem.Need) {
		for _, need := range needs {
			resource := d.resources[need.Resource]
			needed[cmp.Or(resource.group, resource.id)] = true
		}
	}
	for _, machine := range d.machines {
		note(machine.needs)
	}
	for _, job := range d.jobs {
		note(job.needs)
	}

	var idle []string
	for _, resource := range d.resources {
		if name := cmp.Or(resource.group, resource.id); !needed[name] {
			idle, needed[name] = append(idle, name), true
		}
	}
	if idle != nil {
		d.warnf("nothing needs these resources, so they hold up no job: %s", fault.Some(idle))
	}
}

// validate puts the solver's complaint in the user's names.
func validate(p *problem.Problem) error {
	err := p.Exact().Validate()
	if cycle, ok := errors.AsType[*solver.DeadlockError](err); ok {
		var ids []string
		for _, job := range slices.Concat(cycle.Jobs, cycle.Jobs[:1]) {
			ids = append(ids, cmp.Or(p.Jobs[job].Order, p.Jobs[job].ID))
		}
		ids = slices.Compact(ids)
		if len(ids) == 1 {
			return invalid("the job %s is after itself: take it out of its after", fault.Quote(ids[0]))
		}
		return invalid("the jobs' after lists make a cycle: %s", problem.CycleOf(ids))
	}
	if err != nil {
		return invalid("%v", err)
	}
	return nil
}

// checkSharedHours names each machine that is never open together with a resource that it needs, and each job that
// has only such machines.
func (d *draft) checkSharedHours(p *problem.Problem) {
	known := map[[2]int]bool{}
	meets := func(machine int, need problem.Need) bool {
		return slices.ContainsFunc(p.Resources(), func(resource problem.Resource) bool {
			wanted := p.Resources()[need.Resource]
			if resource.ID != wanted.ID && (!need.Any || resource.Group != wanted.Group) {
				return false
			}
			pair := [2]int{p.Plant.Machines[machine].Calendar, resource.Calendar}
			if _, found := known[pair]; !found {
				closed := merged(slices.Concat(p.Plant.Calendars[pair[0]], p.Plant.Calendars[pair[1]]))
				known[pair] = len(closed) == 0 || closed[0][0] > 0 || closed[0][1] < p.Plant.Horizon
			}
			return known[pair]
		})
	}
	apart := func(place string, machine int, need problem.Need) {
		name := d.resources[need.Resource].id
		if need.Any {
			name = d.resources[need.Resource].group
		}
		d.faults.Addf(
			"%s needs %s, but that is never there while %s is open: change the shifts of one",
			place, fault.Quote(name), fault.Quote(cmp.Or(d.machines[machine].id, "the machine")),
		)
	}

	for m, machine := range d.machines {
		for _, need := range machine.needs {
			if !meets(m, need) {
				apart(machine.place, m, need)
			}
		}
	}
	for j, job := range d.jobs {
		for _, need := range job.needs {
			last, met := 0, false
			for m := 0; m < len(d.machines) && !met; m++ {
				if p.CanRun(m, j) {
					last, met = m, meets(m, need)
				}
			}
			if !met {
				apart(job.place+": the job "+fault.Quote(job.id), last, need)
			}
		}
	}
}

// useOwnSetups is for an instance without listed pairs, and needs no matrix. A job without a family is one of its own.
func (d *draft) useOwnSetups() {
	d.closeMachines()
	classes := map[string]int{}
	for j, job := range d.jobs {
		family := cell.Fold(job.family)
		if _, known := classes[family]; !known || family == "" {
			classes[family] = j
		}
		d.setups.classes = append(d.setups.classes, classes[family])
	}
	if !d.hasFamilies() {
		d.setups.classes = nil
	}

	d.gatherOwnSetups()
	d.setups.machines = make([]machineSetups, len(d.machines))
	byFamily := map[string]*series{}
	for m, machine := range d.machines {
		initial := cell.Fold(cmp.Or(machine.initialFamily, d.params.InitialFamily))
		if byFamily[initial] == nil {
			byFamily[initial] = d.firstOwnSetups(initial)
		}
		d.setups.machines[m].initial = byFamily[initial]
	}
	d.setups.shareFirst()
}

// gatherOwnSetups notes what each job pays where no pair is listed.
func (d *draft) gatherOwnSetups() {
	d.setups.own = newSeries(0)
	for _, job := range d.jobs {
		d.setups.own.add(*cmp.Or(job.ownSetup, d.defaultSetup, &zero))
	}
}

// firstOwnSetups takes a folded initial family. Without one, default_setup is not paid.
func (d *draft) firstOwnSetups(initial string) *series {
	setups := newSeries(0)
	for _, job := range d.jobs {
		switch {
		case initial == "":
			setups.add(*cmp.Or(job.ownSetup, &zero))
		case initial == cell.Fold(job.family):
			setups.add(zero)
		default:
			setups.add(*cmp.Or(job.ownSetup, d.defaultSetup, &zero))
		}
	}
	return setups
}
