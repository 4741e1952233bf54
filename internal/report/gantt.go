package report

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/problem"
)

const (
	chartWidth  = 1000
	plotRight   = chartWidth - 64
	headerDepth = 64
	axisDepth   = 24
	// Every so many rows get an axis of their own time, so that bars stay wide.
	rowsPerAxis  = 50
	longestLabel = 26

	onTimeColour = "#2f6fb5"
	lateColour   = "#c8402f"
	setupColour  = "#e9b44c"
	inkColour    = "#1d2733"
	faintColour  = "#5d6b7a"
)

// chart is a Gantt chart with one row for each job. It uses no style sheet or
// script, so it shows under any content security policy.
type chart struct {
	strings.Builder
	schedule  api.Schedule
	left, row float64
	// from and span are the time that the current rows show.
	from, span float64
}

func gantt(w io.Writer, s api.Schedule) error {
	c := &chart{schedule: s, row: 26}
	if len(s.Jobs) > 30 {
		c.row = 15
	}
	for _, job := range s.Jobs {
		c.left = max(c.left, 32+6.5*float64(len([]rune(rowLabel(job)))))
	}
	blocks := (len(s.Jobs) + rowsPerAxis - 1) / rowsPerAxis
	height := headerDepth + float64(blocks*axisDepth) + c.row*float64(len(s.Jobs)) + 16
	c.add(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%g" viewBox="0 0 %[1]d %[2]g" role="img" font-family="system-ui, sans-serif" font-size="11" fill="%s">`, chartWidth, height, inkColour)
	c.add(`<title>Schedule of %s</title><rect width="100%%" height="100%%" fill="#fff"/>`, escaped(s.Name))
	c.header()
	y := float64(headerDepth)
	for block := range slices.Chunk(s.Jobs, rowsPerAxis) {
		c.from = float(block[0].Start) - float(block[0].Setup)
		c.span = max(float(block[len(block)-1].End)-c.from, c.from*1e-9, 1e-6)
		y += axisDepth
		c.axis(y, c.row*float64(len(block)))
		for _, job := range block {
			c.job(job, y)
			y += c.row
		}
	}
	c.add(`</svg>`)
	_, err := io.WriteString(w, c.String())
	return err
}

func (c *chart) add(format string, args ...any) { _, _ = fmt.Fprintf(c, format+"\n", args...) }

// x keeps times outside the plan at the plot's edge.
func (c *chart) x(at float64) float64 {
	return c.left + min(max((at-c.from)/c.span, 0), 1)*(plotRight-c.left)
}

func (c *chart) header() {
	s := c.schedule
	c.add(`<text x="16" y="26" font-size="15" font-weight="600">%s</text>`, escaped(strings.TrimPrefix(shortened(s.Name, 60)+": ", ": ")+"weighted tardiness "+s.Objective.String()))
	c.add(`<text x="16" y="46" font-size="12" fill="%s">%d of %d jobs late · setups %s · makespan %s %s</text>`,
		faintColour, s.Totals.TardyJobs, len(s.Jobs), s.Totals.SetupTime, s.Totals.Makespan, escaped(s.TimeUnit))
	x := 620
	for _, entry := range [][2]string{{setupColour, "setup"}, {onTimeColour, "on time"}, {lateColour, "late"}} {
		c.add(`<rect x="%d" y="36" width="14" height="11" rx="2" fill="%s"/><text x="%d" y="46">%s</text>`, x, entry[0], x+19, entry[1])
		x += 72
	}
	c.add(`<path d="M%d 37l4 4.5l-4 4.5l-4-4.5z"/><text x="%d" y="46">due</text>`, x-6, x+3)
	c.add(`<path d="M%d 42h18" stroke="%s" stroke-dasharray="3 2"/><text x="%d" y="46">lateness</text>`, x+42, lateColour, x+65)
}

func (c *chart) axis(top, depth float64) {
	first, step, label := c.ticks()
	for at := first + math.Ceil((c.from-first)/step)*step; at <= c.from+c.span; at += step {
		c.add(`<path d="M%.1f %gv%g" stroke="#e3e8ee"/><text x="%.1[1]f" y="%[4]g" text-anchor="middle" fill="%s">%s</text>`, c.x(at), top-2, depth+2, top-7, faintColour, label(at))
	}
}

// ticks picks round times, or round hours and days if the schedule has dates.
func (c *chart) ticks() (first, step float64, label func(float64) string) {
	unit := problem.Unit(c.schedule.TimeUnit).Duration().Seconds()
	if start, dated := wallClock(optional.Value(c.schedule.StartAt)); dated {
		for _, minutes := range []time.Duration{1, 5, 15, 30, 60, 120, 180, 360, 720, 1440, 2880, 10080, 20160, 40320, 131040} {
			if round := minutes * time.Minute; c.span*unit/round.Seconds() <= 8 && c.span*unit >= 60 {
				first = start.Add(round-1).Truncate(round).Sub(start).Seconds() / unit
				return first, round.Seconds() / unit, c.dateLabel(start, unit)
			}
		}
	}
	step = math.Pow(10, math.Floor(math.Log10(c.span/10)))
	for _, factor := range []float64{1, 2, 5, 10} {
		if c.span/(step*factor) <= 10 {
			step *= factor
			break
		}
	}
	return 0, step, func(at float64) string { return fmt.Sprintf("%.10g", at) }
}

// dateLabel counts from the last job that started before the tick, and so
// follows changes of summer time.
func (c *chart) dateLabel(start time.Time, unit float64) func(float64) string {
	return func(at float64) string {
		from, since := start, at
		for _, job := range c.schedule.Jobs {
			if began, ok := wallClock(optional.Value(job.StartAt)); ok && float(job.Start) <= at {
				from, since = began, at-float(job.Start)
			}
		}
		return from.Add(time.Duration(since * unit * float64(time.Second))).Round(time.Minute).Format("2 Jan 15:04")
	}
}

func (c *chart) job(job api.ScheduledJob, top float64) {
	start, end, late := float(job.Start), float(job.End), float(job.Tardiness) > 0
	middle, depth, colour := top+c.row/2, c.row*0.68, onTimeColour
	c.add(`<g><title>%s: setup %s, from %s to %s, tardiness %s, cost %s</title>`, escaped(job.ID), job.Setup, job.Start, job.End, job.Tardiness, job.Cost)
	if job.Position%2 == 0 {
		c.add(`<rect x="8" y="%g" width="%d" height="%g" opacity="0.035"/>`, top, chartWidth-16, c.row)
	}
	c.add(`<text x="%g" y="%g" text-anchor="end">%s</text>`, c.left-10, middle+4, escaped(rowLabel(job)))
	if late {
		colour = lateColour
		c.add(`<path d="M%.1f %gH%.1f" stroke="%s" stroke-dasharray="3 2"/><text x="%.1f" y="%g" fill="%[4]s">+%.6[7]g</text>`,
			c.x(float(*job.Due)), middle, c.x(end), colour, c.x(end)+6, middle+4, float(job.Tardiness))
	}
	bar := func(from, to float64, colour string) {
		c.add(`<rect x="%.1f" y="%.1f" width="%.1f" height="%.1f" fill="%s"/>`, c.x(from), middle-depth/2, max(c.x(to)-c.x(from), 1.5), depth, colour)
	}
	if setup := float(job.Setup); setup > 0 {
		bar(start-setup, start, setupColour)
	}
	bar(start, end, colour)
	// A due date that is out of view is an arrow at the edge.
	switch due := float(optional.Value(job.Due)); {
	case job.Due == nil:
	case due < c.from:
		c.add(`<path d="M%.1f %gl-4 4l4 4" fill="none" stroke="%s"/>`, c.left, middle-4, inkColour)
	case due > c.from+c.span:
		c.add(`<path d="M%d %gl4 4l-4 4" fill="none" stroke="%s"/>`, plotRight+4, middle-4, faintColour)
	default:
		c.add(`<path d="M%.1f %gl4 4.5l-4 4.5l-4-4.5z" stroke="#fff" stroke-width="0.7"/>`, c.x(due), middle-4.5)
	}
	c.add(`</g>`)
}

func rowLabel(job api.ScheduledJob) string {
	if job.Family != nil {
		return shortened(job.ID+" · "+*job.Family, longestLabel)
	}
	return shortened(job.ID, longestLabel)
}

func shortened(text string, longest int) string {
	if runes := []rune(text); len(runes) > longest {
		return string(runes[:longest-1]) + "…"
	}
	return text
}

func escaped(text string) string {
	var out strings.Builder
	_ = xml.EscapeText(&out, []byte(text)) // a Builder never fails
	return out.String()
}

func float(number json.Number) float64 {
	value, _ := number.Float64()
	return value
}
