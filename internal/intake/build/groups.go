package build

import (
	"cmp"
	"slices"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/problem"
)

// A key names machines: an index into them, allMachines, or from firstGroup down a group.
const firstGroup = allMachines - 1

// addMachines adds an entry's members, each in the group of the entry's name and in the one that it names.
func (d *draft) addMachines(entry document.Machine) {
	d.checkLabel(entry.Place, "initial family", entry.InitialFamily)
	d.checkLabel(entry.Place, "group", entry.Group)
	own := draftMachine{
		place: entry.Place, initialFamily: entry.InitialFamily, rate: entry.Rate, availableFrom: entry.AvailableFrom.Offset(),
		calendar: d.calendarOf(entry.Calendar), needs: d.needsOf(entry.Needs, entry.Place), Vehicle: entry.Vehicle,
	}
	if entry.Count > 1 {
		own.groups = append(own.groups, d.groupKey(entry.ID))
	}
	if entry.Group != "" {
		own.groups = append(own.groups, d.groupKey(entry.Group))
	}

	for _, id := range entry.MemberIDs() {
		m := d.addMachine(id, entry.Place)
		if m == nil {
			return
		}
		*m = own
		m.id = id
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
func (d *draft) machineKeys(name string, place notice.Place) (keys []int) {
	folded := cell.Fold(name)
	if m, known := d.machineAt[folded]; known {
		keys = append(keys, m)
	}
	if group, known := d.groupAt[folded]; known {
		keys = append(keys, group)
	}
	if keys == nil {
		d.unknownMachine(name, place)
	}
	return keys
}

// keysOf has all that name a machine, the narrowest first.
func (d *draft) keysOf(m int) []int {
	return slices.Concat([]int{m}, d.machines[m].groups, []int{allMachines})
}

type draftResource struct {
	id, group string
	place     notice.Place
	calendar  draftCalendar
}

// addResources is addMachines for people and tools, which have one group at most.
func (d *draft) addResources(unit document.Resource) {
	d.checkLabel(unit.Place, "group", unit.Group)
	entry, count := draftResource{unit.ID, unit.Group, unit.Place, d.calendarOf(unit.Calendar)}, unit.Count
	if count > 1 && entry.group != "" && cell.Fold(entry.group) != cell.Fold(entry.id) {
		d.log.Failf("%s has a count, which makes a group of its name, and a group too: keep one", entry.place)
	}
	if count > 1 {
		entry.group = entry.id
	}
	if at := slices.IndexFunc(d.resources, entry.sharesGroup); at >= 0 {
		entry.group = d.resources[at].group
	}

	for _, id := range unit.MemberIDs() {
		d.checkLabel(entry.place, "id", id)
		switch _, repeated := d.resourceAt[cell.Fold(id)]; {
		case id == "":
			d.log.Failf("%s: the resource's id is missing", entry.place)
		case repeated:
			d.log.Failf("%s: the resource %s is a duplicate: give each its own id", entry.place, fault.Quote(id))
		case len(d.resources) == document.MostResources:
			d.log.Refuse(document.TooMany(entry.place.String()+": the instance", document.MostResources, "resources"))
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
			d.log.Failf("%s: the group %s has the name of a resource outside it", resource.place, fault.Quote(resource.group))
		}
	}
}

// needOf names the fault, and returns false, if there is no such resource or group.
func (d *draft) needOf(name string, place notice.Place) (problem.Need, bool) {
	if first, known := d.resourceGroupAt[cell.Fold(name)]; known {
		return problem.Need{Resource: first, Any: true}, true
	}
	r, known := d.resourceAt[cell.Fold(name)]
	if !known {
		var names []string
		for _, resource := range d.resources {
			names = append(names, cmp.Or(resource.group, resource.id))
		}
		d.log.Failf(
			"%s names the unknown resource %s: the resources are: %s",
			place, fault.Quote(name), cmp.Or(fault.Some(slices.Compact(names)), "none"),
		)
	}
	return problem.Need{Resource: r}, known
}

func (d *draft) needsOf(names document.Needs, place notice.Place) (needs []problem.Need) {
	for at, name := range slices.Concat(names.ForWork, names.ForSetup) {
		if need, known := d.needOf(name, place); known {
			need.Work, need.Setup = at < len(names.ForWork), at >= len(names.ForWork)
			needs = withNeed(needs, need)
		}
	}
	if len(needs) > document.MostNeeds {
		d.log.Refuse(document.TooMany(place.String(), document.MostNeeds, "resources"))
	}
	return needs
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
