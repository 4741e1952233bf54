package build

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/solver"
)

func hasVehicles(doc *document.Instance) bool {
	return doc.ComesHome() ||
		slices.ContainsFunc(doc.Machines, func(m document.Machine) bool { return m.Vehicle != document.Vehicle{} })
}

func (d *draft) isFleet() bool { return d.atlas != nil || hasVehicles(d.doc) }

func (d *draft) hasCapacities() bool {
	return slices.ContainsFunc(d.machines, func(m *draftMachine) bool { return m.Capacity != nil })
}

// checkLoads names each stop that no vehicle can carry.
func (d *draft) checkLoads() {
	isLimited := d.hasCapacities()
	hasLoads := slices.ContainsFunc(d.jobs, func(job draftJob) bool { return job.load != nil })
	switch {
	case hasLoads && !isLimited:
		d.log.Doubtf(notice.About(notice.Route, "capacity"), "the stops have loads, but no vehicle has a capacity")
	case isLimited && !hasLoads:
		d.log.Doubtf(notice.About(notice.Route, "load"), "the vehicles have capacities, but no stop has a load")
	}

	for j := range d.jobs {
		job, fits := &d.jobs[j], false
		var most *ratio
		for m := 0; job.load != nil && m < len(d.machines) && !fits; m++ {
			if capacity := d.machines[m].Capacity; d.mayRun(job, m) {
				fits = capacity == nil || capacity.Rat().Cmp(job.load.Rat()) >= 0
				if !fits && (most == nil || capacity.Float() > most.Float()) {
					most = capacity
				}
			}
		}
		if !fits && most != nil {
			d.log.Failf("%s: no vehicle can carry the stop %s: its load is %s, and the largest that may take it holds %s",
				job.place, fault.Quote(job.id), problem.Decimal(job.load.Rat()), problem.Decimal(most.Rat()))
		}
	}
}

// carry takes a stop that is done out of what its vehicle can still hold. One that is out has been paid for.
func (d *draft) carry(m int, done document.Step) {
	machine := d.machines[m]
	machine.UseCost = nil
	if machine.Capacity == nil || done.Load == nil {
		return
	}
	left, err := document.Exactly(new(big.Rat).Sub(machine.Capacity.Rat(), done.Load.Rat()))
	if err != nil || left.Numerator < 0 {
		left = zero
	}
	machine.Capacity = &left
	d.log.Ignoref(notice.Status, "the loads of stops that are done count against their vehicles' capacities")
}

// fleetNumbers are a draft's, on their way to one scale.
type fleetNumbers struct {
	// until is by machine. step has one entry, which is that of an atlas.
	until, step *document.Series
	// loads has the jobs', and then the machines' capacities.
	loads *document.Series
}

// gatherFleet also adds each machine's cost of use to the weights.
func (d *draft) gatherFleet(weights *document.Series) fleetNumbers {
	all := fleetNumbers{
		until: document.NewSeries(len(d.machines)), step: document.NewSeries(1),
		loads: document.NewSeries(len(d.jobs) + len(d.machines)),
	}
	if d.atlas != nil {
		all.step.Set(0, d.atlas.step)
	}
	for j, job := range d.jobs {
		all.loads.Set(j, *cmp.Or(job.load, &zero))
	}
	for m, machine := range d.machines {
		all.until.SetIfGiven(m, machine.AvailableUntil.Offset())
		all.loads.SetIfGiven(len(d.jobs)+m, machine.Capacity)
		weights.Add(*cmp.Or(machine.UseCost, &zero))
	}
	return all
}

// addFleet follows addPlant.
func (d *draft) addFleet(p *problem.Problem, all numbers) error {
	own := all.fleet
	fleet := &problem.Fleet{LoadScale: own.loads.Scale, Returns: d.setups.final != nil}
	for m, weight := range all.weight.Values[len(all.weight.Values)-len(d.machines):] {
		cost, fits := cell.Multiply(weight, p.TimeScale)
		if !fits || own.loads.Overflowed {
			return invalid("%v", solver.ErrOverflow)
		}
		vehicle := problem.Vehicle{Capacity: own.loads.At(len(d.jobs) + m), Until: own.until.At(m), UseCost: cost}
		fleet.Vehicles = append(fleet.Vehicles, vehicle)
	}
	for j := range p.Jobs {
		p.Jobs[j].Load = own.loads.Values[j]
		if fleet.Returns {
			p.Jobs[j].Home = d.setups.final.Values[j]
		}
	}
	if d.atlas != nil {
		fleet.Map = &problem.Map{Speed: d.atlas.Speed, Steps: d.atlas.Steps, Step: own.step.Values[0]}
	}
	p.Plant.Fleet = fleet
	return nil
}
