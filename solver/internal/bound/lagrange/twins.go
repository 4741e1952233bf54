package lagrange

import "slices"

// Twins have the same setups in and out, so two of them in a row can change
// places without delaying another job. Some best plan has each such pair in its
// cheaper order, and by number where both cost the same.

func (g *graph) findTwins() {
	g.twin = make([]uint8, len(g.jobs))
	for j := range g.jobs {
		g.twin[j] = uint8(j)
		for i := range j {
			if int(g.twin[i]) == i && g.areTwins(g.jobs[i], g.jobs[j]) {
				g.twin[j] = uint8(i)
				break
			}
		}
	}
}

func (g *graph) areTwins(a, b int) bool {
	same := func(from, to, otherFrom, otherTo int) bool {
		m := g.machine
		return m.ListedSetup(from, to) == m.ListedSetup(otherFrom, otherTo) &&
			g.plant.Forbids(m, from, to) == g.plant.Forbids(m, otherFrom, otherTo)
	}
	startsDiffer := func(own *start) bool {
		m := own.machine
		return m.ListedSetup(own.Last, a) != m.ListedSetup(own.Last, b) ||
			g.plant.Forbids(m, own.Last, a) != g.plant.Forbids(m, own.Last, b)
	}
	tellsApart := func(job int) bool { return job != a && job != b && (!same(a, job, b, job) || !same(job, a, job, b)) }
	return same(a, b, b, a) && !slices.ContainsFunc(g.jobs, tellsApart) && !slices.ContainsFunc(g.starts, startsDiffer)
}

// loses reports whether j would be better just before i than just after it, whenever in a block i ends.
func (g *graph) loses(i, j, from int) bool {
	if !g.exact || g.twin[i] != g.twin[j] {
		return false
	}
	calendar, first, second := g.machine.Calendar, g.jobs[i], g.jobs[j]
	for _, job := range [...]int{first, second} {
		if !calendar.AlwaysOpen() && (g.plant.Jobs[job].Unbroken || g.machine.Durations[job] == 0) {
			return false
		}
	}
	step := int(g.arcs[i*len(g.jobs)+j].step)
	start := int64(from)*g.tick - g.machine.Durations[first]
	if release := g.plant.Jobs[second].Release; release > 0 && start < calendar.OpenTime(release) {
		return false
	}
	// margin is what the other order must save. Rounded values may hide a unit each.
	var margin int32
	if g.scale.down > 0 {
		margin = 2
	} else if i < j {
		margin = 1
	}
	own, other := g.cost[i*g.stride:][:g.horizon], g.cost[j*g.stride:][:g.horizon]
	earliest := int(g.machine.Durations[first] / g.tick)
	ahead := int(min(g.machine.Durations[second]/g.tick, int64(g.horizon))) - earliest
	for end := max(from, earliest); end < from+blockSize; end++ {
		if end+step >= g.horizon {
			return !g.endless
		}
		if swapped := other[end+ahead] + own[end+step]; swapped >= barred || swapped+margin > own[end]+other[end+step] {
			return false
		}
	}
	return true
}
