package model

import "slices"

// Link ties a job to others, and to people and tools. An operation of an order is a job with a link.
type Link struct {
	// After lists the jobs that must end, and wait, before this one starts.
	After []int
	// Wait is the elapsed time from this job's end until a successor may start.
	Wait int64
	// Appointment, if not nil, is the start after which the job overruns. Its release is no earlier.
	Appointment *int64
	Needs       []Need
}

// Resource is one person or tool.
type Resource struct {
	Calendar *Calendar
	Pinned   []int
}

// Need is for one of some resources, during a job's setup, its work, or both.
type Need struct {
	// Resources has one entry, or is a whole group, in order. Groups do not overlap.
	Resources   []int
	Setup, Work bool
}

// Has reports whether a resource will do.
func (n Need) Has(resource int) bool {
	_, found := slices.BinarySearch(n.Resources, resource)
	return found
}

// Applies reports whether a job with so long a setup holds a resource for the need.
func (n Need) Applies(setup int64) bool { return n.Work || setup > 0 }

// Lanes counts a plan's sequences: one for each machine, and then one for each resource.
func (p *Plant) Lanes() int { return len(p.Machines) + len(p.Resources) }

// IsShop reports whether the machines cannot be timed and scored one by one.
func (p *Plant) IsShop() bool { return p.Links != nil }

// Link is empty on a plant that is no shop.
func (p *Plant) Link(job int) Link {
	if p.Links == nil {
		return Link{}
	}
	return p.Links[job]
}

// Needs adds up a job's and its machine's. The result must not be changed.
func (p *Plant) Needs(job, machine int) []Need {
	own, machines := p.Link(job).Needs, p.Machines[machine].Needs
	switch {
	case len(own) == 0:
		return machines
	case len(machines) == 0:
		return own
	default:
		return MergeNeeds(slices.Concat(own, machines))
	}
}

// MergeNeeds makes one need of those that one resource serves. A member of a group serves a need for the group.
func MergeNeeds(needs []Need) (merged []Need) {
	slices.SortStableFunc(needs, func(a, b Need) int { return len(a.Resources) - len(b.Resources) })
	for _, need := range needs {
		at := slices.IndexFunc(merged, func(m Need) bool { return need.Has(m.Resources[0]) })
		if at < 0 {
			merged = append(merged, need)
			continue
		}
		merged[at].Setup = merged[at].Setup || need.Setup
		merged[at].Work = merged[at].Work || need.Work
	}
	return merged
}

// Successors is the reverse of the links' After.
func (p *Plant) Successors() [][]int {
	successors := make([][]int, len(p.Jobs))
	for job, link := range p.Links {
		for _, before := range link.After {
			successors[before] = append(successors[before], job)
		}
	}
	return successors
}

// PrecedenceOrder lists each job after those that it must follow. It leaves out the jobs on or behind a cycle.
func (p *Plant) PrecedenceOrder() (order []int) {
	waiting, successors := make([]int, len(p.Jobs)), p.Successors()
	for job := range p.Jobs {
		waiting[job] = len(p.Link(job).After)
		if waiting[job] == 0 {
			order = append(order, job)
		}
	}

	for at := 0; at < len(order); at++ {
		for _, next := range successors[order[at]] {
			waiting[next]--
			if waiting[next] == 0 {
				order = append(order, next)
			}
		}
	}
	return order
}

// HasDueDates reports whether any job can be tardy.
func (p *Plant) HasDueDates() bool {
	return slices.ContainsFunc(p.Jobs, func(task Task) bool { return task.Weight > 0 })
}

// Cursors has one for each lane's calendar.
func (p *Plant) Cursors() (cursors []Cursor) {
	for m := range p.Machines {
		cursors = append(cursors, p.Machines[m].Calendar.Cursor())
	}
	for _, resource := range p.Resources {
		cursors = append(cursors, resource.Calendar.Cursor())
	}
	return cursors
}
