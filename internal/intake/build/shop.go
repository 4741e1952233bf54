package build

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/solver"
)

// draftOrder is a job as it was written. Its operations are the draft's jobs from first to last.
type draftOrder struct {
	*document.Job
	first, last int
}

// linkOrders puts each order's first operation after the last of those that it names.
func (d *draft) linkOrders() {
	if d.log.Err() != nil {
		return
	}
	lasts := map[string]int{}
	for _, order := range d.orders {
		lasts[order.ID] = order.last
	}
	for _, order := range d.orders {
		first := &d.jobs[order.first]
		for _, id := range order.After {
			if last, known := lasts[id]; known {
				first.after = append(first.after, last)
			} else {
				d.log.Failf("%s: after names the unknown job %s", order.Place, fault.Quote(id))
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
	weighed := d.doc.MakespanWeight != nil && d.doc.MakespanWeight.Numerator > 0
	return linked || weighed || len(d.resources) > 0 || d.setups.own != nil || d.hasOperations()
}

// weightOfMakespan is 1 where operations would else have nothing to aim at.
func (d *draft) weightOfMakespan() ratio {
	dated := slices.ContainsFunc(d.jobs, func(job draftJob) bool { return job.due != nil })
	if d.doc.MakespanWeight == nil && !dated && d.hasOperations() {
		return one
	}
	return *cmp.Or(d.doc.MakespanWeight, &zero)
}

// addShop follows addPlant.
func (d *draft) addShop(p *problem.Problem, all numbers, calendars []int) {
	shop := &problem.Shop{MakespanWeight: all.weight.Values[len(d.jobs)+1]}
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
		job.Wait, job.StartAt = max(all.wait.Values[j], 0), all.startAt.At(j)
	}
	p.Plant.Shop, p.Setups.Own = shop, d.setups.own.List()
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
		d.log.Ignoref(notice.Resources, "nothing needs these resources, so they hold up no job: %s", fault.Some(idle))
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
		d.log.Failf(
			"%s needs %s, but that is never there while %s is open: change the shifts of one",
			place, fault.Quote(name), fault.Quote(cmp.Or(d.machines[machine].id, "the machine")),
		)
	}

	for m, machine := range d.machines {
		for _, need := range machine.needs {
			if !meets(m, need) {
				apart(machine.place.String(), m, need)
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
				apart(job.place.String()+": the job "+fault.Quote(job.id), last, need)
			}
		}
	}
}
