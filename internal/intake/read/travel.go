package read

import (
	"cmp"
	"errors"
	"math"
	"math/big"
	"slices"
	"strings"
	"time"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/sheet"
)

// point is x and y, or longitude and latitude in degrees.
type point struct {
	x, y    float64
	onGlobe bool
}

func (r row) point() point {
	read := func(role mapping.Role, most float64) float64 {
		f := r.field(role)
		if f.isNone() {
			r.Log.Failf("%s is empty: give each stop its place", f.place())
		}
		// Degrees have no thousands, so their mark is never in doubt.
		if most <= 360 && !f.Numeric {
			f.Text, f.Numeric = strings.Replace(f.Text, ",", ".", 1), true
		}
		value, _ := cmp.Or(f.signed(), new(big.Rat)).Float64()
		if math.Abs(value) > most {
			r.Log.Failf("%s: %s lies beyond ±%g", f.place(), fault.Quote(f.Text), most)
		}
		return value
	}
	if r.Has(mapping.Latitude) {
		return point{read(mapping.Longitude, 360), read(mapping.Latitude, 90), true}
	}
	return point{x: read(mapping.X, 1e9), y: read(mapping.Y, 1e9)}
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
		r.depot = new(row.point())
	}
	return true
}

const earthRadius = 6371 // km

// distance is in km on the globe.
func distance(a, b point) float64 {
	if !a.onGlobe {
		return math.Hypot(a.x-b.x, a.y-b.y)
	}
	const radians = math.Pi / 180
	across, along := math.Sin((b.y-a.y)*radians/2), math.Sin((b.x-a.x)*radians/2)
	haversine := across*across + math.Cos(a.y*radians)*math.Cos(b.y*radians)*along*along
	return 2 * earthRadius * math.Asin(math.Sqrt(min(haversine, 1)))
}

// speed is 1 if none is needed or given. Without one that is needed, it asks, and is 0.
func (r *reader) speed(place notice.Place, neededFor string) float64 {
	text := r.settings[document.Speed]
	if text == "" && neededFor != "" {
		topic := notice.About(notice.Route, "speed",
			notice.Set("30 km/h", "speed", "30"), notice.Set("50 km/h", "speed", "50"), notice.Set("70 km/h", "speed", "70"))
		r.Log.Askf(topic.Taking("speed").Advising("set one, such as speed=40"),
			"%s has %s, so travel times need a speed in km/h", place, neededFor)
		return 0
	}
	speed, err := cell.ParseDecimal(cmp.Or(text, "1"))
	if err != nil || speed.Float() < 1e-4 {
		r.Log.Failf("speed is %s: give a number of at least 0.0001", fault.Quote(text))
		return 0
	}
	return speed.Float()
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
	seconds := math.Round(number.Float() * km / cmp.Or(*t.speedOnce, 1) * per.Seconds())
	if seconds > 1e12 {
		return cell.Zero, cell.ErrTooLarge
	}
	return t.Elapsed(int64(seconds) * 1000), nil
}

// travel makes the setups from the stops' places.
func (r *reader) travel(stops []*order) {
	first, place := stops[0].point, notice.Place{File: stops[0].place.File, Sheet: stops[0].place.Sheet}
	if slices.ContainsFunc(stops, func(o *order) bool { return o.point == nil || o.point.onGlobe != first.onGlobe }) {
		r.Log.Failf("only some of the tables of jobs have coordinates: give them in all, or in none")
		return
	}
	per, neededFor := r.Unit.Duration(), ""
	if first.onGlobe {
		per, neededFor = time.Hour, "latitudes and longitudes"
		r.checkOutliers(stops)
	}
	speed := r.speed(place, neededFor)
	if !r.mayHaveMatrix(len(stops)) {
		return
	}

	legsFrom := func(legs *document.Series, from point) {
		for _, to := range stops {
			legs.Values = append(legs.Values, int64(math.Round(distance(from, *to.point)/speed*per.Seconds())))
		}
	}
	seconds := int64(r.Unit.Duration().Seconds())
	r.Matrix = &document.Series{Values: make([]int64, 0, len(stops)*len(stops)), Scale: seconds}
	for _, from := range stops {
		legsFrom(r.Matrix, *from.point)
	}
	r.Matrix, r.InitialFamily = r.Matrix.Reduced(), ""

	switch depot := r.settings[document.Depot]; {
	case r.depot != nil:
		r.Initial = &document.Series{Scale: seconds}
		legsFrom(r.Initial, *r.depot)
		r.Initial = r.Initial.Reduced()
	case depot != "":
		r.Log.Failf("depot is %s, but %s has no such row", fault.Quote(depot), place)
	default:
		topic := notice.About(notice.Route, "depot", notice.Set("The route starts at "+stops[0].id, "depot", stops[0].id))
		r.Log.Doubtf(topic.Taking("depot").Advising("name its origin with depot"),
			"%s has no row called depot, so the route may start at any stop", place)
	}
}

// checkOutliers asks about a stop that is far further from the others than they are from each other.
func (r *reader) checkOutliers(stops []*order) {
	const nearKM, timesTheUsual = 500, 20
	median := func(of func(*order) float64) float64 {
		var values []float64
		for _, o := range stops {
			values = append(values, of(o))
		}
		slices.Sort(values)
		return values[(len(values)-1)/2]
	}
	centre := point{median(func(o *order) float64 { return o.point.x }),
		median(func(o *order) float64 { return o.point.y }), true}
	usual := median(func(o *order) float64 { return distance(centre, *o.point) })

	for _, o := range stops {
		if km := distance(centre, *o.point); km > max(nearKM, timesTheUsual*usual) && len(stops) > 2 {
			r.Log.Confirmf(notice.About(notice.OddValue, o.id), "%s: %s is %.0f km from the other stops, so its latitude "+
				"and longitude may be swapped or mistyped", o.place, fault.Quote(o.id), km)
		}
	}
}
