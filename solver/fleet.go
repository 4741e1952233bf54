package solver

import (
	"errors"
	"fmt"
	"slices"

	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/timing"
)

// Map gives the setups between jobs from their places, so that many stops need no matrix.
type Map struct {
	// Points has each job's.
	Points []Point
	// Radius is 0 on a plane. On a globe X is the longitude and Y the latitude, in degrees.
	Radius float64
	// A setup is the distance over Speed, times Steps, rounded, and then times Step. All three are above 0.
	Speed, Steps float64
	Step         int64
}

// Point is a place on a Map.
type Point struct{ X, Y float64 }

// From returns the setups from any place, such as a depot, to each job.
func (m *Map) From(place Point) []int64 {
	own, origin := m.model(), m.inSpace(place)
	setups := make([]int64, len(m.Points))
	for job, point := range own.Points {
		setups[job] = own.Between(origin, point)
	}
	return setups
}

// All returns the setups row by row. As [Problem.Setups] they let more methods run.
func (m *Map) All() []int64 {
	own, n := m.model(), len(m.Points)
	setups := make([]int64, n*n)
	for from := range n {
		for to := range from {
			setups[from*n+to] = own.Between(own.Points[from], own.Points[to])
			setups[to*n+from] = setups[from*n+to]
		}
	}
	return setups
}

func (m *Map) inSpace(point Point) model.Point {
	if m.Radius > 0 {
		return model.OnSphere(point.X, point.Y)
	}
	return model.Point{X: point.X, Y: point.Y}
}

func (m *Map) model() *model.Map {
	own := &model.Map{Radius: m.Radius, Speed: m.Speed, Steps: m.Steps, Step: m.Step}
	own.Points = make([]model.Point, len(m.Points))
	for job, point := range m.Points {
		own.Points[job] = m.inSpace(point)
	}
	return own
}

// Return is the end of a machine that has jobs.
type Return struct {
	// Last is its last job.
	Machine, Last int
	// Setup is the open time that the way home takes, from Start to End.
	Setup, Start, End int64
	// Load is that of all its jobs.
	Load int64
}

// Returns takes a [Problem.Timetable], and has an entry for each machine with jobs.
func (p *Problem) Returns(slots []Slot) (returns []Return) {
	timed := make([]timing.Slot, len(slots))
	for at, slot := range slots {
		timed[at] = timing.Slot{Job: slot.Job, Machine: slot.Machine, End: slot.End}
	}
	for _, own := range timing.Returns(p.plant(), timed) {
		returns = append(returns, Return(own))
	}
	return returns
}

func (p *Problem) validateFleet() error {
	plant, jobs := p.Plant, len(p.Jobs)
	isNegative := func(value int64) bool { return value < 0 }
	amounts := slices.Concat(plant.Loads, plant.FinalSetups)
	for _, machine := range plant.Machines {
		amounts = append(amounts, machine.UseCost, model.Limit(machine.Capacity))
	}
	switch m := plant.Map; {
	case slices.ContainsFunc(amounts, isNegative):
		return errors.New("an entry of Loads or FinalSetups, a Capacity or a UseCost is negative")
	case m == nil:
	case len(m.Points) != jobs:
		return fmt.Errorf("the Map has %d Points, not %d", len(m.Points), jobs)
	case !(m.Speed > 0 && m.Steps > 0 && m.Step > 0 && m.Radius >= 0):
		return errors.New("the Map needs Speed, Steps and Step above 0, and no negative Radius")
	case p.Setups != nil || plant.OwnSetups != nil ||
		slices.ContainsFunc(plant.Machines, func(m Machine) bool { return m.Setups != nil }):
		return errors.New("a Map stands in for Setups and OwnSetups: give only one")
	}
	return errors.Join(sized("Loads", plant.Loads, jobs), sized("FinalSetups", plant.FinalSetups, jobs))
}
