package model

import (
	"math"
	"slices"
)

// Vehicle is what a machine has in a fleet. Capacity and Until are nil for no limit.
type Vehicle struct {
	Capacity, Until *int64
	UseCost         int64
}

// Limit is Never for none.
func Limit(limit *int64) int64 {
	if limit == nil {
		return Never
	}
	return *limit
}

// IsFleet reports whether anything counts once a machine's last job has ended.
func (p *Plant) IsFleet() bool {
	return p.FinalSetups != nil || slices.ContainsFunc(p.Machines, func(m Machine) bool { return m.Vehicle != Vehicle{} })
}

// Load is a job's.
func (p *Plant) Load(job int) int64 {
	if p.Loads == nil {
		return 0
	}
	return p.Loads[job]
}

// FinalSetup is paid after a machine's last job.
func (p *Plant) FinalSetup(job int) int64 {
	if p.FinalSetups == nil {
		return 0
	}
	return p.FinalSetups[job]
}

// Map gives the setups between jobs from their places, so that there need be no matrix.
type Map struct {
	// Points lie on a plane, or with a Radius on a sphere around the origin.
	Points []Point
	Radius float64
	// A setup is the distance over Speed, times Steps, rounded, and then times Step.
	Speed, Steps float64
	Step         int64
}

// Point is a place in space.
type Point struct{ X, Y, Z float64 }

// OnSphere takes degrees.
func OnSphere(longitude, latitude float64) Point {
	const radians = math.Pi / 180
	sinAround, cosAround := math.Sincos(longitude * radians)
	sinUp, cosUp := math.Sincos(latitude * radians)
	return Point{cosUp * cosAround, cosUp * sinAround, sinUp}
}

// Squared is the square of the straight distance, which ranks pairs as their setups do.
func (a Point) Squared(b Point) float64 {
	x, y, z := a.X-b.X, a.Y-b.Y, a.Z-b.Z
	return float64(x*x) + float64(y*y) + float64(z*z)
}

// Between is the setup from one place to another.
func (m *Map) Between(a, b Point) int64 {
	distance := math.Sqrt(a.Squared(b))
	if m.Radius > 0 {
		distance = 2 * m.Radius * math.Asin(min(distance/2, 1))
	}
	return int64(math.Round(distance/m.Speed*m.Steps)) * m.Step
}

// Longest is no less than any setup. It is Never if that could overflow.
func (m *Map) Longest() int64 {
	var furthest float64
	for _, point := range m.Points {
		furthest = max(furthest, 2*math.Sqrt(point.Squared(m.Points[0])))
	}
	if m.Radius > 0 {
		furthest *= m.Radius * math.Pi / 2
	}
	if longest := (furthest/m.Speed*m.Steps + 1) * float64(m.Step); longest < Never/2 {
		return int64(longest)
	}
	return Never
}
