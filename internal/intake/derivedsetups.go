package intake

import (
	"cmp"
	"math"
	"time"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/sheet"
)

// point is x and y, or longitude and latitude in degrees.
type point struct{ x, y float64 }

func (v values) pointIn(r sheet.Row) point {
	read := func(of role, most float64) float64 {
		f := v.field(r, of)
		if f.isNone() {
			v.faults.Addf("%s is empty: give each stop its place", f.place())
		}
		value, _ := cmp.Or(f.amount(), zero.Rat()).Float64()
		if math.Abs(value) > most {
			v.faults.Addf("%s: %s lies beyond ±%g", f.place(), fault.Quote(f.Text), most)
		}
		return value
	}
	if v.table.header.has(latitudeRole) {
		return point{read(longitudeRole, 360), read(latitudeRole, 90)}
	}
	return point{read(xRole, 1e9), read(yRole, 1e9)}
}

const earthRadius = 6371 // km

// greatCircle is in km.
func greatCircle(a, b point) float64 {
	const radians = math.Pi / 180
	across, along := math.Sin((b.y-a.y)*radians/2), math.Sin((b.x-a.x)*radians/2)
	haversine := across*across + math.Cos(a.y*radians)*math.Cos(b.y*radians)*along*along
	return 2 * earthRadius * math.Asin(math.Sqrt(min(haversine, 1)))
}

// legs returns the seconds that it takes from one point to another.
func (j *jobsReader) legs() (func(a, b point) int64, error) {
	distance, per := func(a, b point) float64 { return math.Hypot(a.x-b.x, a.y-b.y) }, j.unit.Duration()
	if j.table.header.has(latitudeRole) {
		distance, per = greatCircle, time.Hour
		if j.params.Speed == "" {
			q := question{
				"speed",
				[]Choice{set("30 km/h", "speed", "30"), set("50 km/h", "speed", "50"), set("70 km/h", "speed", "70")},
			}
			j.askf(q, "%s has latitudes and longitudes, so travel times need a speed in km/h, such as speed=40", j.table)
			return nil, j.err()
		}
	}
	speed, err := cell.ParseDecimal(cmp.Or(j.params.Speed, "1"))
	if err != nil || speed.Float() < 1e-4 {
		return nil, invalid("speed is %s: give a number of at least 0.0001", fault.Quote(j.params.Speed))
	}
	return func(a, b point) int64 { return int64(math.Round(distance(a, b) / speed.Float() * per.Seconds())) }, nil
}

// travel makes the setups from the stops' places.
func (j *jobsReader) travel() error {
	n := len(j.jobs)
	leg, err := j.legs()
	err = cmp.Or(err, j.limits.admit(int64(n)*int64(n)*8))
	if err != nil {
		return err
	}
	if len(j.points) != n {
		return invalid("only some of the tables of jobs have coordinates: give them in all, or in none")
	}
	seconds := int64(j.unit.Duration().Seconds())
	matrix := &series{values: make([]int64, n*n), scale: seconds}
	for from, a := range j.points {
		for to, b := range j.points {
			matrix.values[from*n+to] = leg(a, b)
		}
	}
	j.setups.matrix, j.setups.side = matrix.reduced(), n
	switch {
	case j.depot != nil:
		first := &series{scale: seconds}
		for _, stop := range j.points {
			first.values = append(first.values, leg(*j.depot, stop))
		}
		j.setups.initial = first.reduced()
	case j.params.Depot != "":
		return invalid("depot is %s, but %s has no such row", fault.Quote(j.params.Depot), j.table)
	default:
		q := question{"depot", []Choice{set("The route starts at "+j.jobs[0].id, "depot", j.jobs[0].id)}}
		j.assumef(q, "%s has no row called depot, so the route may start at any stop: name its origin with depot", j.table)
	}
	return nil
}

// setupsOfJobs pays each job's own setup before it, unless the job before has the same family.
func (j *jobsReader) setupsOfJobs() error {
	type class struct {
		family string
		setup  ratio
	}
	var classes []class
	index := map[class]int{}
	for i, job := range j.jobs {
		own := class{cell.Fold(job.family), *cmp.Or(j.ownSetups[i], j.defaultSetup, &zero)}
		if _, known := index[own]; !known {
			index[own], classes = len(classes), append(classes, own)
		}
		j.setups.classes = append(j.setups.classes, index[own])
	}
	side := len(classes)
	if err := j.limits.admit(int64(side) * int64(side) * 8); err != nil {
		return err
	}
	after := func(family string, next class) ratio {
		if family != "" && family == next.family {
			return zero
		}
		return next.setup
	}
	j.setups.matrix, j.setups.side = newSeries(side*side), side
	for from, before := range classes {
		for to, next := range classes {
			j.setups.matrix.set(from*side+to, after(before.family, next))
		}
	}
	j.closeMachines()
	for _, m := range j.machines {
		first, family := newSeries(0), cell.Fold(cmp.Or(m.initialFamily, j.params.InitialFamily))
		for _, own := range j.setups.classes {
			first.add(after(family, classes[own]))
		}
		j.setups.machines = append(j.setups.machines, machineSetups{initial: first})
	}
	j.setups.shareFirst()
	return nil
}
