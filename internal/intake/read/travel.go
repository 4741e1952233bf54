package read

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/sheet"
	"github.com/parptm/parptm/solver"
)

// point is nil for a blank, where a table has the legs.
func (r row) point() *problem.Point {
	across, up := r.field(mapping.X), r.field(mapping.Y)
	if r.Has(mapping.Latitude) {
		across, up = r.field(mapping.Longitude), r.field(mapping.Latitude)
	}
	if across.isNone() && up.isNone() && r.hasTableOfLegs() {
		return nil
	}
	point := &problem.Point{OnGlobe: r.Has(mapping.Latitude)}
	switch {
	case !point.OnGlobe:
		point.X, point.Y = r.coordinate(across, onPlane(across)), r.coordinate(up, onPlane(up))
	case across.column == up.column:
		point.Y = r.coordinate(up, func(text string) (latitude float64, err error) {
			latitude, point.X, err = cell.ParsePlace(text)
			return latitude, err
		})
	default:
		point.X, point.Y = r.coordinate(across, cell.Longitude.Parse), r.coordinate(up, cell.Latitude.Parse)
	}
	return point
}

func (r *reader) hasTableOfLegs() bool {
	return len(r.mapping.OfKind(mapping.SetupGrid, mapping.SetupList)) > 0
}

func onPlane(f field) func(string) (float64, error) {
	return func(string) (float64, error) {
		number, err := f.decimal(f.Cell)
		if math.Abs(number.Float()) > cell.FurthestOnPlane {
			return 0, fmt.Errorf("lies beyond ±%g", cell.FurthestOnPlane)
		}
		return number.Float(), err
	}
}

func (r row) coordinate(f field, parse func(string) (float64, error)) float64 {
	stop := "the stop"
	if id := r.field(mapping.ID).Text; id != "" {
		stop += " " + fault.Quote(id)
	}
	value, err := parse(f.Text)
	switch err = cmp.Or(flawOf(f.Cell), err); {
	case f.isNone():
		f.Log.Failf("%s is empty: give %s its place", f.place(), stop)
	case err != nil:
		f.Log.Failf("%s: %s %v, so %s has no place", f.place(), fault.Quote(f.Text), err, stop)
	}
	return value
}

// takeDepot reports whether a row is where the route starts.
func (r *reader) takeDepot(row row) bool {
	id, placed := row.field(mapping.ID).Text, row.Has(mapping.X, mapping.Latitude)
	idle := strings.Trim(row.field(mapping.Duration).Text, "0.,:") == ""
	isDepot := idle && (cell.Fold(id) == "depot" || placed && cell.IsStart(id))
	if named := r.settings[document.Depot]; named != "" {
		isDepot = cell.Fold(id) == cell.Fold(named)
	}
	if !isDepot {
		return false
	}

	r.Log.Ignoref(notice.LeftOut, "%s was left out: the depot is where the route starts, not a stop", row.place())
	if placed {
		r.Depot = row.point()
	}
	r.depotAt = len(r.orders)
	if r.Returns != nil {
		r.depotHours.release = row.field(mapping.Release).moment(document.StartOfDay)
		row.readDates(&r.depotHours)
	}
	return true
}

// speed is 1 if none is needed or given. Without one that is needed, it asks.
func (r *reader) speed(place notice.Place, neededFor string) float64 {
	if r.Speed == nil && neededFor != "" {
		document.AskForSpeed(r.Log, place, neededFor)
	}
	return cmp.Or(r.Speed, &cell.One).Float()
}

// driving turns a distance into a time, to the second.
func (t *table) driving(c sheet.Cell, measure string) (cell.Ratio, error) {
	number, err := t.decimal(c)
	if err != nil || number.Float() < 0 {
		return cell.Zero, cmp.Or(err, cell.ErrNegative)
	}
	km, per, neededFor := 1.0, t.Unit.Duration(), ""
	if measure != mapping.Distance {
		factor := cell.Convert(measure, "km")
		if factor == nil {
			return cell.Zero, errors.New("is in " + measure + ", which is neither a time nor a distance")
		}
		km, _ = factor.Float64()
		per, neededFor = time.Hour, "distances in "+measure
	}

	if t.speedOnce == nil {
		t.speedOnce = new(t.speed(t.Source.Place(), neededFor))
	}
	seconds := math.Round(number.Float() * km / *t.speedOnce * per.Seconds())
	if seconds > 1e12 {
		return cell.Zero, cell.ErrTooLarge
	}
	return t.Elapsed(int64(seconds) * 1000), nil
}

// travel checks stops whose legs follow from their places.
func (r *reader) travel(stops []*order) {
	first, place := stops[0].point, notice.Place{File: stops[0].place.File, Sheet: stops[0].place.Sheet}
	if slices.ContainsFunc(stops, func(o *order) bool { return o.point == nil || o.point.OnGlobe != first.OnGlobe }) {
		r.Log.Failf("only some of the tables of jobs have coordinates: give them in all, or in none")
		return
	}
	if first.OnGlobe {
		r.checkOutliers(stops)
		r.speed(place, "latitudes and longitudes")
	}
	r.InitialFamily = ""

	switch depot := r.settings[document.Depot]; {
	case r.Depot != nil:
	case depot != "":
		r.Log.Failf("depot is %s, but %s has no such row", fault.Quote(depot), place)
	default:
		topic := notice.About(notice.Route, "depot", notice.Set("The route starts at "+stops[0].id, "depot", stops[0].id))
		if r.ComesHome() {
			topic.Choices = append(topic.Choices, notice.Set("The routes start and end anywhere", "return_to_depot", "false"))
			r.Log.Askf(topic.Taking("depot").Advising("add one, or name it with depot"),
				"%s has no row called depot, for the routes to start and end at", place)
			return
		}
		r.Log.Doubtf(topic.Taking("depot").Advising("name its origin with depot"),
			"%s has no row called depot, so the route may start at any stop", place)
	}
}

// checkOutliers asks about a stop that is far further from the others than they are from each other.
func (r *reader) checkOutliers(stops []*order) {
	const nearKM, timesTheUsual = 500, 20
	median := func(values []float64) float64 { return slices.Sorted(slices.Values(values))[(len(values)-1)/2] }
	var points []problem.Point
	var across, up, distances []float64
	for _, o := range stops {
		points, across, up = append(points, *o.point), append(across, o.point.X), append(up, o.point.Y)
	}
	kilometres := problem.Map{Speed: 1, Steps: 1, Step: 1}.Over(points)
	for _, km := range kilometres.From(solver.Point{X: median(across), Y: median(up)}) {
		distances = append(distances, float64(km))
	}

	furthest := max(nearKM, timesTheUsual*median(distances))
	for at, o := range stops {
		if km := distances[at]; km > furthest && len(stops) > 2 {
			r.Log.Confirmf(notice.About(notice.OddValue, o.id), "%s: %s is %.0f km from the other stops, so its latitude "+
				"and longitude may be swapped or mistyped", o.place, fault.Quote(o.id), km)
		}
	}
}
