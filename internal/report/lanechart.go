package report

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/rivo/uniseg"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/optional"
)

const (
	laneDepth = 30
	barDepth  = 20
	// The time is cut into strips, one below the other, until the median job is this wide.
	readableBar = 44
	mostStrips  = 80
	letterWidth = 5.8

	closedColour    = "#dfe3e8"
	laneSetupColour = "#55606c"
	ruleColour      = "#8a1bb8"
)

// familyColours are light, so that labels and marks show on them.
var familyColours = strings.Fields(`#8ec1f0 #f7c873 #9ad8a2 #d5b3ee #7fd8d4 #f4b6c8 #cfd97a #f2b48c #b4bcf5 #d8c3a5
	#b8e4f7 #fbe9a0 #c9efc2 #ecd7f7 #a9c4b5 #e3a7dd`)

// laneChart has a lane for each machine and each resource.
type laneChart struct {
	*canvas
	colours map[string]string
	lanes   []lane
	laneAt  map[string]int
	duties  map[string][]duty
	broken  map[string][]string
	moved   map[string]bool
}

// drawLanes returns the chart's height.
func drawLanes(base *canvas) float64 {
	s := base.schedule
	c := &laneChart{
		canvas:  base,
		colours: map[string]string{},
		lanes:   lanesOf(s),
		laneAt:  map[string]int{},
		duties:  dutiesByRow(s),
		broken:  map[string][]string{},
		moved:   map[string]bool{},
	}
	c.left, c.right = 48, chartWidth-24
	for at, own := range c.lanes {
		c.laneAt[own.id] = at
		c.left = max(c.left, 28+6.5*float64(uniseg.StringWidth(shortened(own.id, longestLabel))))
	}
	for _, v := range s.Violations {
		c.broken[v.Job] = append(c.broken[v.Job], v.Message)
	}
	for _, id := range optional.Value(s.Moved) {
		c.moved[id] = true
	}
	y, depth := c.legend(), float64(laneDepth*len(c.lanes))
	edges := c.strips()
	for i := range len(edges) - 1 {
		c.from, c.span = edges[i], edges[i+1]-edges[i]
		if slices.ContainsFunc(s.Jobs, c.inView) {
			c.strip(y+axisDepth, depth)
			y += axisDepth + depth + 12
		}
	}
	return y + 4
}

// legend returns where it ends.
func (c *laneChart) legend() float64 {
	x, y := 16.0, float64(headerDepth)
	entry := func(label, mark string) {
		width := 34 + letterWidth*float64(uniseg.StringWidth(label))
		if x+width > chartWidth {
			x, y = 16, y+18
		}
		c.add(`<g transform="translate(%.1f %g)">%s<text x="19" y="10">%s</text></g>`, x, y-6, mark, escaped(label))
		x += width
	}
	swatch := func(colour string) string { return `<rect width="14" height="11" rx="2" fill="` + colour + `"/>` }
	entry("setup", `<rect y="2" width="14" height="7" fill="`+laneSetupColour+`"/>`)
	entry("closed", swatch(closedColour))
	entry("late", `<rect y="7" width="14" height="4" fill="`+lateColour+`"/>`)
	if len(c.broken) > 0 {
		entry("breaks a rule", ruleMark(7, 6))
	}
	if len(c.moved) > 0 {
		entry("moved", `<rect width="14" height="11" rx="2" fill="none" stroke="`+inkColour+`" stroke-width="2"/>`)
	}
	for i, order := range c.schedule.Orders {
		c.colours[order.ID] = familyColours[i%len(familyColours)]
	}
	if c.schedule.Orders != nil {
		entry("each job has a colour, and a line shows its way", `<path d="M0 1l14 9" stroke="`+faintColour+`"/>`)
		return y + 14
	}

	var families []string
	for _, job := range c.schedule.Jobs {
		families = append(families, optional.Value(job.Family))
	}
	slices.Sort(families)
	for i, family := range slices.Compact(families) {
		c.colours[family] = familyColours[i%len(familyColours)]
		if family != "" && i < 3*len(familyColours) {
			entry(shortened(family, longestLabel), swatch(c.colours[family]))
		}
	}
	return y + 14
}

func ruleMark(x, y float64) string {
	return fmt.Sprintf(
		`<circle cx="%.1f" cy="%g" r="6.5" fill="%s" stroke="#fff"/><text x="%.1[1]f" y="%[4]g" text-anchor="middle" `+
			`font-weight="700" fill="#fff">!</text>`,
		x,
		y,
		ruleColour,
		y+4,
	)
}

// strips returns the times at which each strip starts, and the last ends.
func (c *laneChart) strips() []float64 {
	var lengths []float64
	for _, job := range c.schedule.Jobs {
		length := float(job.End) - float(job.Start)
		for _, pause := range optional.Value(job.Pauses) {
			length -= float(pause.To) - float(pause.From)
		}
		lengths = append(lengths, length)
	}
	slices.Sort(lengths)
	end := max(float(c.schedule.Totals.Makespan), 1e-6)
	span := max(lengths[len(lengths)/2]*(c.right-c.left)/readableBar, end/mostStrips)
	if span >= end || lengths[len(lengths)/2] == 0 {
		return []float64{0, end * 1.01}
	}
	hours := span * c.unit / time.Hour.Seconds()
	if c.start.IsZero() || hours < 6 {
		edges := []float64{0}
		for step := roundStep(span / 2); edges[len(edges)-1] <= end; {
			edges = append(edges, float64(len(edges))*step)
		}
		return edges
	}
	// Strips of whole or half days line the shifts up.
	step := max(int(math.Round(hours/24))*24, 12)
	year, month, day := c.start.Date()
	var edges []float64
	for hour := 0; len(edges) == 0 || edges[len(edges)-1] <= end; hour += step {
		edges = append(edges, c.timeOf(time.Date(year, month, day, hour, 0, 0, 0, c.start.Location())))
	}
	return edges
}

func (c *laneChart) overlaps(from, to float64) bool {
	return from < c.from+c.span && (to > c.from || from == c.from)
}

func (c *laneChart) inView(job api.ScheduledJob) bool {
	return len(c.workParts(job))+len(c.setupParts(job)) > 0
}

func (c *laneChart) workParts(job api.ScheduledJob) [][2]float64 {
	if !c.overlaps(float(job.Start), float(job.End)) {
		return nil
	}
	return c.parts(optional.Value(job.Pauses), float(job.Start), float(job.End))
}

func (c *laneChart) setupParts(job api.ScheduledJob) [][2]float64 {
	setup := job.SetupPeriod
	if setup == nil || !c.overlaps(float(setup.From), float(setup.To)) {
		return nil
	}
	return c.parts(c.closedForSetup(job), float(setup.From), float(setup.To))
}

// parts returns the stretches of a period that are in view, and not closed.
func (c *laneChart) parts(closed []api.Interval, from, to float64) (parts [][2]float64) {
	for _, period := range closed {
		begins := float(period.From)
		if begins >= to {
			break
		}
		if begins > from {
			parts = append(parts, [2]float64{from, begins})
		}
		from = max(from, float(period.To))
	}
	return slices.DeleteFunc(
		append(parts, [2]float64{from, to}),
		func(p [2]float64) bool { return !c.overlaps(p[0], p[1]) },
	)
}

func (c *laneChart) box(from, to, top, depth float64, style string) {
	c.add(`<rect x="%.1f" y="%g" width="%.1f" height="%g" %s/>`, c.x(from), top, max(c.x(to)-c.x(from), 1), depth, style)
}

func (c *laneChart) strip(top, depth float64) {
	for at, own := range c.lanes {
		y := top + float64(at*laneDepth)
		c.add(
			`<text x="%g" y="%g" text-anchor="end" font-weight="600">%s</text>`,
			c.left-8,
			y+laneDepth/2+4,
			escaped(shortened(own.id, longestLabel)),
		)
		c.add(`<path d="M%g %gH%g" stroke="#e3e8ee"/>`, c.left, y+laneDepth, c.right)
		if c.from < 0 {
			c.box(c.from, 0, y, laneDepth, `fill="`+closedColour+`"`)
		}
		for _, closed := range own.closed {
			if from, to := float(closed.From), float(closed.To); c.overlaps(from, to) {
				c.box(from, to, y, laneDepth, `fill="`+closedColour+`"`)
			}
		}
	}
	c.axis(top, depth)
	if machines := len(c.schedule.Machines); machines < len(c.lanes) {
		c.add(`<path d="M16 %gH%g" stroke="%s"/>`, top+float64(machines*laneDepth), c.right, faintColour)
	}
	c.drawWays(top)
	for _, job := range c.schedule.Jobs {
		if !c.inView(job) {
			continue
		}
		y := c.barTop(top, c.laneAt[optional.Value(job.Machine)])
		c.add(`<g><title>%s</title>`, escaped(c.describe(job)))
		c.drawSetup(job, y)
		c.drawWork(job, y)
		c.drawMarks(job, y)
		c.add(`</g>`)
		c.drawDuties(job, top)
	}
}

func (c *laneChart) barTop(stripTop float64, lane int) float64 {
	return stripTop + float64(lane*laneDepth) + (laneDepth-barDepth)/2 - 1
}

func (c *laneChart) drawSetup(job api.ScheduledJob, top float64) {
	for _, part := range c.setupParts(job) {
		c.box(part[0], part[1], top+6, barDepth-12, `fill="`+laneSetupColour+`"`)
	}
}

// drawWork names an operation by its job, since its lane says the rest.
func (c *laneChart) drawWork(job api.ScheduledJob, top float64) {
	style, name, colour := `rx="2" stroke="#fff" fill="`, job.ID, c.colours[optional.Value(job.Family)]
	if c.moved[job.ID] {
		style = `rx="2" stroke="` + inkColour + `" stroke-width="2" fill="`
	}
	if c.schedule.Orders != nil {
		name, colour = optional.Value(job.Job), c.colours[optional.Value(job.Job)]
	}

	for _, part := range c.workParts(job) {
		c.box(part[0], part[1], top, barDepth, style+colour+`"`)
		left, right := c.x(part[0]), c.x(part[1])
		if label := fitting(name, right-left-2); label != "" {
			c.add(
				`<text x="%.1f" y="%g" text-anchor="middle" font-size="9.5">%s</text>`,
				(left+right)/2,
				top+barDepth/2+3.5,
				escaped(label),
			)
		}
	}
}

func (c *laneChart) drawMarks(job api.ScheduledJob, top float64) {
	for i, part := range c.workParts(job) {
		if float(job.Tardiness) > 0 {
			c.box(part[0], part[1], top+barDepth, 4, `fill="`+lateColour+`"`)
		}
		if i == 0 && c.broken[job.ID] != nil {
			c.add("%s", ruleMark(c.x(part[0])+2, top+1))
		}
	}
}

// fitting keeps an id's end, where numbered orders differ.
func fitting(id string, width float64) string {
	room := int(width / letterWidth)
	if uniseg.StringWidth(id) <= room {
		return id
	}
	for tail := []rune(id); len(tail) > 2; tail = tail[1:] {
		if len(tail) < room && uniseg.StringWidth(string(tail)) < room {
			return "…" + string(tail)
		}
	}
	return ""
}

func (c *laneChart) describe(job api.ScheduledJob) string {
	when := func(date *string, number json.Number) string {
		if date == nil {
			return number.String()
		}
		return c.dateAt(float(number)).Format("Mon 2 Jan 15:04")
	}
	lines := []string{
		fmt.Sprintf(
			"%s: setup %s, from %s to %s",
			rowLabel(job),
			job.Setup,
			when(job.StartAt, job.Start),
			when(job.EndAt, job.End),
		),
	}
	if job.Due != nil {
		lines = append(
			lines,
			fmt.Sprintf("due %s, tardiness %s, cost %s", when(job.DueAt, *job.Due), job.Tardiness, job.Cost),
		)
	}
	if resources := optional.Value(job.Resources); len(resources) > 0 {
		lines = append(lines, "with "+strings.Join(resources, ", "))
	}
	for _, name := range slices.Sorted(maps.Keys(optional.Value(job.Attributes))) {
		lines = append(lines, name+": "+(*job.Attributes)[name])
	}
	return strings.Join(append(lines, c.broken[job.ID]...), "\n")
}
