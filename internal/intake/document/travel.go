package document

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/problem"
)

// Travel is what an instance has of routes.
type Travel struct {
	// IsTravel says that the setups are legs, where nothing else does.
	IsTravel bool
	Depot    *problem.Point
	// Speed is nil for 1. LegStep is what legs from coordinates are rounded to, or nil for a second.
	Speed, LegStep *cell.Ratio
	Returns        *bool
	// Final is by job.
	Final *Series
}

// Vehicle is what a machine has in a fleet.
type Vehicle struct {
	Capacity, UseCost *cell.Ratio
	AvailableUntil    *Moment
}

// HasPlaces reports whether any job has coordinates.
func (d *Instance) HasPlaces() bool {
	return slices.ContainsFunc(d.Jobs, func(job Job) bool { return job.At != nil })
}

// UsesMap reports whether the setups follow from coordinates.
func (d *Instance) UsesMap() bool { return d.Matrix == nil && d.Pairs == nil && d.HasPlaces() }

// ComesHome reports whether a machine's last job is followed by a setup.
func (t Travel) ComesHome() bool { return *cmp.Or(t.Returns, new(t.Final != nil)) }

// ParseSpeed takes text that may be empty.
func ParseSpeed(text string, log *notice.Log) *cell.Ratio {
	if text == "" {
		return nil
	}
	const parts = 1_000_000_000
	number, err := cell.ParseDecimal(text)
	speed, tooLarge := number.Times(parts, parts)
	if err != nil || tooLarge != nil || number.Float() < 1e-4 {
		log.Failf("speed is %s: give a number of at least 0.0001", fault.Quote(text))
		return &cell.One
	}
	return &speed
}

// AskForSpeed names what needs one in km/h.
func AskForSpeed(log *notice.Log, place notice.Place, neededFor string) {
	topic := notice.About(notice.Route, "speed",
		notice.Set("30 km/h", "speed", "30"), notice.Set("50 km/h", "speed", "50"), notice.Set("70 km/h", "speed", "70"))
	log.Askf(topic.Taking("speed").Advising("set one, such as speed=40"),
		"%s has %s, so travel times need a speed in km/h", place, neededFor)
}

func (o *object) putPoint(point *problem.Point) {
	if point == nil {
		return
	}
	x, y := strconv.FormatFloat(point.X, 'f', -1, 64), strconv.FormatFloat(point.Y, 'f', -1, 64)
	if point.OnGlobe {
		o.put("latitude", y)
		o.put("longitude", x)
		return
	}
	o.put("x", x)
	o.put("y", y)
}

func (w *writer) travel() {
	if w.IsTravel {
		w.field("travel", "true")
	}
	if w.Depot != nil {
		var depot object
		depot.putPoint(w.Depot)
		w.field("depot", depot.text())
	}
	w.field("speed", optional(w.Speed))
	w.field("round_legs_to", optional(w.LegStep))
	w.field("return_to_depot", flag(w.Returns))
}
