package problem

import (
	"encoding/json"
	"math"
	"math/big"

	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/solver"
)

// Fleet is what a plant's machines have as vehicles. Its JSON is a stored format.
type Fleet struct {
	// Vehicles has one for each machine.
	Vehicles []Vehicle `json:"vehicles"`
	// LoadScale is the number of parts in one unit of load.
	LoadScale int64 `json:"load_scale"`
	// Returns is set if there is a way home.
	Returns bool `json:"returns,omitempty"`
	// Map is nil where the setups are stored.
	Map *Map `json:"map,omitempty"`
}

// Vehicle has its capacity in parts of Fleet.LoadScale, and its cost in the solver's units.
type Vehicle struct {
	Capacity *int64 `json:"capacity,omitempty"`
	Until    *int64 `json:"until,omitempty"`
	UseCost  int64  `json:"use_cost,omitempty"`
}

// Map turns the distances between the jobs' places into setups, as solver.Map does.
type Map struct {
	Speed float64 `json:"speed"`
	Steps float64 `json:"steps"`
	Step  int64   `json:"step"`
}

// Route is set where the setups are travel. Its JSON is a stored format.
type Route struct {
	Depot *Point `json:"depot,omitempty"`
}

// Point is x and y, or longitude and latitude in degrees.
type Point struct {
	X       float64 `json:"x"`
	Y       float64 `json:"y"`
	OnGlobe bool    `json:"on_globe,omitempty"`
}

// EarthRadius is in km.
const EarthRadius = 6371

// Over lays the map over some places, all of one kind.
func (m Map) Over(points []Point) *solver.Map {
	exact := &solver.Map{Speed: m.Speed, Steps: m.Steps, Step: m.Step}
	for _, point := range points {
		exact.Points = append(exact.Points, point.Exact())
		if point.OnGlobe {
			exact.Radius = EarthRadius
		}
	}
	return exact
}

// Exact is the solver's form.
func (p Point) Exact() solver.Point { return solver.Point{X: p.X, Y: p.Y} }

// Fleet is nil for an instance that is none.
func (o *Outline) Fleet() *Fleet {
	if o.Plant == nil {
		return nil
	}
	return o.Plant.Fleet
}

// Vehicle is empty without a fleet.
func (o *Outline) Vehicle(machine int) Vehicle {
	if o.Fleet() == nil {
		return Vehicle{}
	}
	return o.Fleet().Vehicles[machine]
}

// Load turns parts into the user's unit.
func (f *Fleet) Load(parts int64) json.Number { return Decimal(big.NewRat(parts, f.LoadScale)) }

func (p *Problem) addExactFleet(plant *solver.Plant) {
	fleet := p.Fleet()
	for m, own := range fleet.Vehicles {
		machine := &plant.Machines[m]
		machine.Capacity, machine.AvailableUntil, machine.UseCost = own.Capacity, own.Until, own.UseCost
	}
	var points []Point
	for _, job := range p.Jobs {
		plant.Loads, plant.FinalSetups = append(plant.Loads, job.Load), append(plant.FinalSetups, job.Home)
		points = append(points, optional.Value(job.At))
	}
	if fleet.Map != nil {
		plant.Map = fleet.Map.Over(points)
	}
}

// hashFleet takes the jobs in the fingerprint's order.
func (p *Problem) hashFleet(write func(...int64), order []int) {
	fleet := p.Fleet()
	write(fleet.LoadScale)
	for _, own := range fleet.Vehicles {
		write(flag(own.Capacity != nil), optional.Value(own.Capacity), flag(own.Until != nil), optional.Value(own.Until),
			own.UseCost)
	}
	bits := func(value float64) int64 { return int64(math.Float64bits(value)) }
	for _, job := range pick(p.Jobs, order) {
		write(job.Load, job.Home)
		if fleet.Map != nil {
			write(bits(job.At.X), bits(job.At.Y), flag(job.At.OnGlobe))
		}
	}
	if m := fleet.Map; m != nil {
		write(bits(m.Speed), bits(m.Steps), m.Step)
	}
}
