package intake

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/problem"
)

// A key names machines: an index into them, allMachines, or from firstGroup down a group.
const firstGroup = allMachines - 1

// memberIDs are those that an entry with a count stands for.
func memberIDs(id string, count int) (ids []string) {
	if count == 1 {
		return []string{id}
	}
	for number := range count {
		ids = append(ids, fmt.Sprintf("%s %d", id, number+1))
	}
	return ids
}

// addMachines adds an entry's members, each in the group of the entry's name and in the one that it names.
func (d *draft) addMachines(entry draftMachine, count int, group string) {
	var groups []int
	if count > 1 {
		groups = append(groups, d.groupKey(entry.id))
	}
	if group != "" {
		groups = append(groups, d.groupKey(group))
	}
	for _, id := range memberIDs(entry.id, count) {
		m := d.addMachine(id, entry.place)
		if m == nil {
			return
		}
		*m = entry
		m.id, m.groups = id, groups
	}
}

func (d *draft) groupKey(name string) int {
	at := slices.IndexFunc(d.groups, func(group string) bool { return cell.Fold(group) == cell.Fold(name) })
	if at < 0 {
		at, d.groups = len(d.groups), append(d.groups, name)
		if d.groupAt == nil {
			d.groupAt = map[string]int{}
		}
		d.groupAt[cell.Fold(name)] = firstGroup - at
	}
	return firstGroup - at
}

// machineKeys are those of the machine and of the group that have a name. It names the fault if there is neither.
func (d *draft) machineKeys(name, place string) (keys []int) {
	folded := cell.Fold(name)
	if m, known := d.machineAt[folded]; known {
		keys = append(keys, m)
	}
	if group, known := d.groupAt[folded]; known {
		keys = append(keys, group)
	}
	if keys == nil {
		d.machineNamed(name, place)
	}
	return keys
}

// keysOf has all that name a machine, the narrowest first.
func (d *draft) keysOf(m int) []int {
	return slices.Concat([]int{m}, d.machines[m].groups, []int{allMachines})
}

type draftResource struct {
	id, group, place string
	calendar         draftCalendar
}

// addResources is addMachines for people and tools, which have one group at most.
func (d *draft) addResources(entry draftResource, count int) {
	if count > 1 && entry.group != "" && cell.Fold(entry.group) != cell.Fold(entry.id) {
		d.faults.Addf("%s has a count, which makes a group of its name, and a group too: keep one", entry.place)
	}
	if count > 1 {
		entry.group = entry.id
	}
	if at := slices.IndexFunc(d.resources, entry.sharesGroup); at >= 0 {
		entry.group = d.resources[at].group
	}

	for _, id := range memberIDs(entry.id, count) {
		d.checkLabel(entry.place+": the id", id)
		switch _, repeated := d.resourceAt[cell.Fold(id)]; {
		case id == "":
			d.faults.Addf("%s: the resource's id is missing", entry.place)
		case repeated:
			d.faults.Addf("%s: the resource %s is a duplicate: give each its own id", entry.place, fault.Quote(id))
		case len(d.resources) == MostResources:
			d.refuse(fault.New(fault.TooLarge, "%s: there are more than the limit of %d resources", entry.place, MostResources))
		default:
			if d.resourceAt == nil {
				d.resourceAt = map[string]int{}
			}
			entry.id, d.resourceAt[cell.Fold(id)] = id, len(d.resources)
			d.resources = append(d.resources, entry)
			continue
		}
		return
	}
}

func (r draftResource) sharesGroup(other draftResource) bool {
	return r.group != "" && cell.Fold(r.group) == cell.Fold(other.group)
}

// indexGroups lets each group's name stand for its first member.
func (d *draft) indexGroups() {
	d.resourceGroupAt = map[string]int{}
	for r, resource := range slices.Backward(d.resources) {
		if resource.group == "" {
			continue
		}
		d.resourceGroupAt[cell.Fold(resource.group)] = r
		if named, known := d.resourceAt[cell.Fold(resource.group)]; known && !resource.sharesGroup(d.resources[named]) {
			d.faults.Addf("%s: the group %s has the name of a resource outside it", resource.place, fault.Quote(resource.group))
		}
	}
}

// needOf names the fault, and returns false, if there is no such resource or group.
func (d *draft) needOf(name, place string) (problem.Need, bool) {
	if first, known := d.resourceGroupAt[cell.Fold(name)]; known {
		return problem.Need{Resource: first, Any: true}, true
	}
	r, known := d.resourceAt[cell.Fold(name)]
	if !known {
		var names []string
		for _, resource := range d.resources {
			names = append(names, cmp.Or(resource.group, resource.id))
		}
		d.faults.Addf(
			"%s names the unknown resource %s: the resources are: %s",
			place, fault.Quote(name), cmp.Or(fault.Some(slices.Compact(names)), "none"),
		)
	}
	return problem.Need{Resource: r}, known
}

// withNeed makes one of two needs for the same.
func withNeed(needs []problem.Need, need problem.Need) []problem.Need {
	at := slices.IndexFunc(needs, func(n problem.Need) bool { return n.Resource == need.Resource && n.Any == need.Any })
	if at < 0 {
		return append(needs, need)
	}
	needs[at].Setup, needs[at].Work = needs[at].Setup || need.Setup, needs[at].Work || need.Work
	return needs
}
