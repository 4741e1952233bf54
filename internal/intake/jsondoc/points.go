package jsondoc

import (
	"cmp"
	"math"
	"strconv"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/problem"
)

// recordWithPoint reads an object that may also have coordinates.
func (r *reader) recordWithPoint(place string, read readers) *problem.Point {
	var x, y, longitude, latitude *float64
	read["x"] = func(at string) { x = r.coordinate(at, cell.FurthestOnPlane) }
	read["y"] = func(at string) { y = r.coordinate(at, cell.FurthestOnPlane) }
	read["longitude"] = func(at string) { longitude = r.coordinate(at, cell.Longitude.Furthest) }
	read["latitude"] = func(at string) { latitude = r.coordinate(at, cell.Latitude.Furthest) }
	r.record(place, nil, read)

	switch onPlane, onGlobe := cmp.Or(x, y) != nil, cmp.Or(longitude, latitude) != nil; {
	case x != nil && y != nil && !onGlobe:
		return &problem.Point{X: *x, Y: *y}
	case longitude != nil && latitude != nil && !onPlane:
		return &problem.Point{X: *longitude, Y: *latitude, OnGlobe: true}
	case onPlane || onGlobe:
		r.Log.Failf("%s must have x and y, or else latitude and longitude", notice.At(place))
	}
	return nil
}

func (r *reader) coordinate(place string, furthest float64) *float64 {
	text := r.numeral()
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || !(math.Abs(value) <= furthest) {
		r.Log.Failf("%s is %s: give a number within ±%g", notice.At(place), fault.Quote(text), furthest)
	}
	return &value
}
