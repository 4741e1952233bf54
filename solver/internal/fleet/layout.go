// Package fleet is the trainer for vehicles. It ruins and recreates routes as in Christiaens and Vanden Berghe's slack
// induction by string removals, and breeds them by exchanging routes. Capacities and hard limits may be broken on the
// way, at penalties that adapt.
package fleet

import (
	"cmp"
	"slices"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
)

// Supports lists the features that the method can take.
const Supports = model.FleetFeatures

// stop has what an insertion reads of a job, close together.
type stop struct {
	release, due, deadline int64
	load, home             int64
	weight                 float64
}

type vehicle struct {
	*model.Machine
	// It is open throughout from opens to closes.
	opens, closes   int64
	capacity, until int64
	// kind is the first vehicle that is the same in every way.
	kind int
	// from[a][b] and to[b][a] are the leg from a to b, and the last entry of from[a] is the way home. Both are nil
	// where they would be too large.
	from, to [][]int64
}

// Layout is a plant as the search reads it. Searches share it.
type Layout struct {
	plant    *model.Plant
	stops    []stop
	vehicles []vehicle
	// free has the stops that are not pinned, and near each stop's nearest.
	free []int
	near [][]int32
	// timed is false if no time can cost anything.
	timed, hasBans bool
	// travel is the energy of one unit of driving. span is a typical leg with its stop, and weight a typical stop's.
	travel, leg, span, weight, meanLoad float64
}

// NewLayout returns nil if the run ends meanwhile.
func NewLayout(t *pool.Thread, plant *model.Plant) *Layout {
	l := &Layout{plant: plant, free: plant.Missing(plant.Pinned())}
	l.hasBans = plant.Features().Has(model.ForbiddenChanges)
	for j, task := range plant.Jobs {
		l.stops = append(l.stops, stop{
			release: task.Release, due: task.DueDate, deadline: task.Deadline, weight: float64(task.Weight),
			load: plant.Load(j), home: plant.FinalSetup(j),
		})
		l.timed = l.timed || task.Weight > 0 || task.Deadline != model.Never
	}
	l.addVehicles()
	if !l.findNeighbours(t) {
		return nil
	}
	l.measure()
	return l
}

func (l *Layout) addVehicles() {
	room := mostLegs
	for m := range l.plant.Machines {
		machine := &l.plant.Machines[m]
		cursor := machine.Calendar.Cursor()
		cursor.Reach(0)
		v := vehicle{
			Machine: machine, opens: cursor.From, closes: cursor.To, kind: m,
			capacity: model.Limit(machine.Capacity), until: model.Limit(machine.Until),
		}
		if twin := slices.IndexFunc(l.vehicles, v.isLike); twin >= 0 {
			v.kind = twin
		}
		twin := slices.IndexFunc(l.vehicles, func(other vehicle) bool { return other.SharesSetups(machine) })
		switch size := len(l.stops) * len(l.stops); {
		case twin >= 0:
			v.from, v.to = l.vehicles[twin].from, l.vehicles[twin].to
		case size <= room:
			room -= size
			v.from, v.to = l.tabulate(machine)
		}
		l.vehicles, l.timed = append(l.vehicles, v), l.timed || v.until != model.Never
	}
}

func (v vehicle) isLike(other vehicle) bool {
	return v.capacity == other.capacity && v.until == other.until && v.UseCost == other.UseCost &&
		len(v.Pinned)+len(other.Pinned) == 0 && v.Twin(other.Machine)
}

func (l *Layout) tabulate(machine *model.Machine) (from, to [][]int64) {
	n := len(l.stops)
	from = slices.Collect(slices.Chunk(make([]int64, n*(n+1)), n+1))
	symmetric := true
	for a, row := range from {
		for b := range n {
			row[b] = machine.Setup(a, b)
			symmetric = symmetric && (b >= a || row[b] == from[b][a])
		}
		row[n] = l.stops[a].home
	}
	if symmetric {
		return from, from
	}

	to = slices.Collect(slices.Chunk(make([]int64, n*(n+1)), n+1))
	for b, row := range to {
		for a := range n {
			row[a] = from[a][b]
		}
	}
	return from, to
}

// depot stands for the way home in a route.
func (l *Layout) depot() int32 { return int32(len(l.stops)) }

// between is a vehicle's leg from a stop, or model.Start, to a stop or the depot.
func (l *Layout) between(v *vehicle, from, to int32) int64 {
	switch {
	case from != model.Start && v.from != nil:
		return v.from[from][to]
	case to != l.depot():
		return v.Setup(int(from), int(to))
	case from == model.Start:
		return 0
	default:
		return l.stops[from].home
	}
}

// measure finds the scales of the temperature and the penalties.
func (l *Layout) measure() {
	var dated float64
	n := float64(len(l.stops))
	for j, duration := range l.plant.ShortestDurations() {
		near := l.near[j][:min(len(l.near[j]), typicalNeighbours)]
		for _, other := range near {
			l.leg += float64(l.vehicles[0].Setup(j, int(other))) / float64(len(near)) / n
		}
		l.span += float64(duration) / n
		l.meanLoad += float64(l.stops[j].load) / n
		if l.stops[j].weight > 0 {
			l.weight, dated = l.weight+l.stops[j].weight, dated+1
		}
	}
	l.leg, l.meanLoad, l.weight = max(l.leg, 1), max(l.meanLoad, 1), l.weight/max(dated, 1)
	l.span += l.leg
	l.travel = float64(l.plant.SetupWeight)
	if l.travel == 0 {
		l.travel = travelPull * cmp.Or(l.weight, 1)
	}
}
