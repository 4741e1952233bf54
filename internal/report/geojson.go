package report

import (
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"math"
	"slices"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/optional"
)

// geometry is a Point of one position, or a LineString of several. A position has its longitude first.
type geometry[Coordinates [2]float64 | [][2]float64] struct {
	Type        string      `json:"type"`
	Coordinates Coordinates `json:"coordinates"`
}

type feature[Coordinates [2]float64 | [][2]float64, Properties any] struct {
	Type       string                `json:"type"`
	Geometry   geometry[Coordinates] `json:"geometry"`
	Properties Properties            `json:"properties"`
}

// routeProperties has stroke for the maps that colour lines by it.
type routeProperties struct {
	Kind        string    `json:"kind"`
	Vehicle     string    `json:"vehicle"`
	Stops       int       `json:"stops"`
	Trip        *api.Trip `json:"trip,omitempty"`
	BrokenRules []string  `json:"broken_rules,omitempty"`
	Stroke      string    `json:"stroke"`
}

type stopProperties struct {
	Kind    string `json:"kind"`
	Vehicle string `json:"vehicle,omitempty"`
	*api.ScheduledJob
}

// HasGlobe reports whether every stop has a latitude and a longitude.
func HasGlobe(s api.Schedule) bool {
	return !slices.ContainsFunc(s.Jobs, func(job api.ScheduledJob) bool { return geoLink(job.Location) == "" })
}

// ErrNoGlobe refuses GeoJSON.
var ErrNoGlobe = fault.New(fault.Invalid,
	"geojson needs a latitude and a longitude for every stop: use svg for x and y")

// geoJSON writes RFC 7946's FeatureCollection of the routes, the stops and the depot.
func geoJSON(w io.Writer, s api.Schedule) error {
	if !HasGlobe(s) {
		return ErrNoGlobe
	}
	var features []json.RawMessage
	var err error
	add := func(text []byte, failed error) { features, err = append(features, text), errors.Join(err, failed) }
	position := func(at *api.Location) [2]float64 { return [2]float64{math.Remainder(*at.Longitude, 360), *at.Latitude} }
	addPoint := func(at *api.Location, properties stopProperties) {
		point := geometry[[2]float64]{"Point", position(at)}
		add(json.Marshal(feature[[2]float64, stopProperties]{"Feature", point, properties}))
	}

	for _, route := range routesOf(s) {
		line := geometry[[][2]float64]{Type: "LineString"}
		for _, at := range route.path {
			line.Coordinates = append(line.Coordinates, position(at))
		}
		properties := routeProperties{"route", route.ID, len(route.Sequence), route.Trip, nil, route.colour}
		for _, v := range s.Violations {
			if optional.Value(v.Machine) == route.ID {
				properties.BrokenRules = append(properties.BrokenRules, v.Message)
			}
		}
		if len(line.Coordinates) > 1 {
			add(json.Marshal(feature[[][2]float64, routeProperties]{"Feature", line, properties}))
		}
	}
	for _, stop := range s.Jobs {
		addPoint(stop.Location, stopProperties{"stop", optional.Value(stop.Machine), &stop})
	}
	if s.Depot != nil {
		addPoint(s.Depot, stopProperties{Kind: "depot"})
	}
	return cmp.Or(err, JSON(w, struct {
		Type     string            `json:"type"`
		Features []json.RawMessage `json:"features"`
	}{"FeatureCollection", features}))
}
