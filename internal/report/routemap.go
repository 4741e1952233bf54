package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/optional"
)

// routeColours are dark enough for thin lines.
var routeColours = strings.Fields(`#2762a5 #c2571a #2d8a52 #8a1bb8 #a3274f #0f7f8a #7a6a12 #55606c`)

// route is a vehicle that has stops, with the places that it passes.
type route struct {
	api.ScheduledMachine
	colour string
	path   []*api.Location
}

func routesOf(s api.Schedule) (routes []route) {
	places := map[string]*api.Location{}
	for _, stop := range s.Jobs {
		places[stop.ID] = stop.Location
	}
	for _, vehicle := range vehiclesOf(s) {
		if len(vehicle.Sequence) == 0 {
			continue
		}
		trip, path := optional.Value(vehicle.Trip), []*api.Location{s.Depot}
		if trip.StartsFrom != nil {
			path = nil
		}
		for _, id := range vehicle.Sequence {
			path = append(path, places[id])
		}
		if trip.FinalSetup != nil {
			path = append(path, s.Depot)
		}
		path = slices.DeleteFunc(path, func(at *api.Location) bool { return at == nil })
		routes = append(routes, route{vehicle, routeColours[len(routes)%len(routeColours)], path})
	}
	return routes
}

const (
	mapDepth, mapMargin, legendWidth = 560, 24, 230
	// Up to mostNumbered stops show their place in their route.
	mostNumbered = 250
)

// projection fits places to the map, north up.
func projection(routes []route) func(*api.Location) (x, y float64) {
	var across, up []float64
	var first *api.Location
	flat := func(at *api.Location) (x, y float64) {
		if at.Latitude == nil {
			return *at.X, *at.Y
		}
		return math.Remainder(*at.Longitude-*first.Longitude, 360) * math.Cos(*first.Latitude*math.Pi/180), *at.Latitude
	}
	for _, own := range routes {
		for _, at := range own.path {
			first = cmp.Or(first, at)
			x, y := flat(at)
			across, up = append(across, x), append(up, y)
		}
	}
	left, right, bottom, top := slices.Min(across), slices.Max(across), slices.Min(up), slices.Max(up)
	const width, depth = chartWidth - legendWidth - 2*mapMargin, mapDepth - 2*mapMargin
	scale := 1 / max((right-left)/width, (top-bottom)/depth, 1e-12)
	return func(at *api.Location) (float64, float64) {
		x, y := flat(at)
		return mapMargin + width/2 + (x-(left+right)/2)*scale, headerDepth + mapDepth/2 - (y-(bottom+top)/2)*scale
	}
}

// drawMap returns its depth, which is 0 without coordinates.
func drawMap(c *canvas) float64 {
	s := c.schedule
	if !slices.ContainsFunc(s.Jobs, func(stop api.ScheduledJob) bool { return stop.Location != nil }) {
		return 0
	}
	routes, lists := routesOf(s), newWorkLists(forPeople(s))
	place := projection(routes)
	for at, own := range routes {
		var points []string
		for _, stop := range own.path {
			x, y := place(stop)
			points = append(points, fmt.Sprintf("%.1f,%.1f", x, y))
		}
		dashes := []string{"none", "7 3", "2 3"}[at%3]
		c.add(`<polyline points="%s" fill="none" stroke="%s" stroke-width="1.6" stroke-dasharray="%s"/>`,
			strings.Join(points, " "), own.colour, dashes)
		if y := headerDepth + 16 + 18*at; y < headerDepth+mapDepth {
			c.add(`<path d="M%d %dh28" stroke="%s" stroke-width="2" stroke-dasharray="%s"/>`+
				`<text x="%d" y="%d">%s, %d stops</text>`,
				chartWidth-legendWidth, y, own.colour, dashes, chartWidth-legendWidth+34, y+4,
				escaped(shortened(cmp.Or(own.ID, "The route"), 20)), len(own.Sequence))
		}
	}
	for _, own := range routes {
		for _, id := range own.Sequence {
			c.drawStop(lists.rows[id], own.colour, place)
		}
	}
	if s.Depot != nil {
		x, y := place(s.Depot)
		c.add(`<rect x="%.1f" y="%.1f" width="16" height="16"/>`+
			`<text x="%.1f" y="%.1f" text-anchor="middle" fill="#fff">D</text>`,
			x-8, y-8, x, y+4)
	}
	return mapDepth
}

func (c *canvas) drawStop(stop api.ScheduledJob, colour string, place func(*api.Location) (x, y float64)) {
	if stop.Location == nil {
		return
	}
	x, y := place(stop.Location)
	if len(c.schedule.Jobs) > mostNumbered {
		c.add(`<circle cx="%.1f" cy="%.1f" r="1.5" fill="%s"/>`, x, y, colour)
		return
	}
	label := strconv.Itoa(stop.Position)
	if float(stop.Tardiness) > 0 {
		label += "!"
	}
	c.add(`<g><title>%s</title><circle cx="%.1f" cy="%.1f" r="8.5" fill="%s"/>`+
		`<text x="%[2].1f" y="%[5].1f" font-size="9" `+
		`text-anchor="middle" fill="#fff">%s</text></g>`, escaped(stop.ID), x, y, colour, y+3, label)
}
