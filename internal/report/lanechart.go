package report

import (
	"encoding/json"
	"fmt"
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

// laneChart has a lane for each machine.
type laneChart struct {
	*canvas
	colours map[string]string
	lanes   map[string]int
	broken  map[string][]string
	moved   map[string]bool
}

// drawLanes returns the chart's height.
func drawLanes(base *canvas) float64 {
	s := base.schedule
	c := &laneChart{
		canvas:  base,
		colours: map[string]string{},
		lanes:   map[string]int{},
		broken:  map[string][]string{},
		moved:   map[string]bool{},
	}
	c.left, c.right = 48, chartWidth-24
	for lane, m := range s.Machines {
		c.lanes[m.ID] = lane
		c.left = max(c.left, 28+6.5*float64(uniseg.StringWidth(shortened(m.ID, longestLabel))))
	}
	for _, v := range s.Violations {
		c.broken[v.Job] = append(c.broken[v.Job], v.Message)
	}
	for _, id := range optional.Value(s.Moved) {
		c.moved[id] = true
	}
	y, depth := c.legend(), float64(laneDepth*len(s.Machines))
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
	setup := optional.Value(job.SetupPeriod)
	return len(c.parts(job, float(job.Start), float(job.End))) > 0 ||
		job.SetupPeriod != nil && len(c.parts(job, float(setup.From), float(setup.To))) > 0
}

// parts returns the stretches of a period that are in view, and in which the job's machine is open.
func (c *laneChart) parts(job api.ScheduledJob, from, to float64) (parts [][2]float64) {
	if !c.overlaps(from, to) {
		return nil
	}
	for _, closed := range c.schedule.Machines[c.lanes[optional.Value(job.Machine)]].Closed {
		if begins := float(closed.From); begins >= to {
			break
		} else if begins > from {
			parts, from = append(parts, [2]float64{from, begins}), float(closed.To)
		}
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
	for lane, m := range c.schedule.Machines {
		y := top + float64(lane*laneDepth)
		c.add(
			`<text x="%g" y="%g" text-anchor="end" font-weight="600">%s</text>`,
			c.left-8,
			y+laneDepth/2+4,
			escaped(shortened(m.ID, longestLabel)),
		)
		c.add(`<path d="M%g %gH%g" stroke="#e3e8ee"/>`, c.left, y+laneDepth, c.right)
		if c.from < 0 {
			c.box(c.from, 0, y, laneDepth, `fill="`+closedColour+`"`)
		}
		for _, closed := range m.Closed {
			if from, to := float(closed.From), float(closed.To); c.overlaps(from, to) {
				c.box(from, to, y, laneDepth, `fill="`+closedColour+`"`)
			}
		}
	}
	c.axis(top, depth)
	for _, job := range c.schedule.Jobs {
		if c.inView(job) {
			c.job(job, top+float64(c.lanes[optional.Value(job.Machine)]*laneDepth)+(laneDepth-barDepth)/2-1)
		}
	}
}

func (c *laneChart) job(job api.ScheduledJob, top float64) {
	c.add(`<g><title>%s</title>`, escaped(c.describe(job)))
	if setup := job.SetupPeriod; setup != nil {
		for _, part := range c.parts(job, float(setup.From), float(setup.To)) {
			c.box(part[0], part[1], top+6, barDepth-12, `fill="`+laneSetupColour+`"`)
		}
	}
	style := `rx="2" stroke="#fff" fill="`
	if c.moved[job.ID] {
		style = `rx="2" stroke="` + inkColour + `" stroke-width="2" fill="`
	}
	for i, part := range c.parts(job, float(job.Start), float(job.End)) {
		c.box(part[0], part[1], top, barDepth, style+c.colours[optional.Value(job.Family)]+`"`)
		if float(job.Tardiness) > 0 {
			c.box(part[0], part[1], top+barDepth, 4, `fill="`+lateColour+`"`)
		}
		left, right := c.x(part[0]), c.x(part[1])
		if label := fitting(job.ID, right-left-2); label != "" {
			c.add(
				`<text x="%.1f" y="%g" text-anchor="middle" font-size="9.5">%s</text>`,
				(left+right)/2,
				top+barDepth/2+3.5,
				escaped(label),
			)
		}
		if i == 0 && c.broken[job.ID] != nil {
			c.add("%s", ruleMark(left+2, top+1))
		}
	}
	c.add(`</g>`)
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
	return strings.Join(append(lines, c.broken[job.ID]...), "\n")
}
