package report

import (
	"slices"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/optional"
)

const (
	plotRight = chartWidth - 64
	// Every so many rows get an axis of their own time, so that bars stay wide.
	rowsPerAxis  = 50
	longestLabel = 26
)

// jobChart has one row for each job.
type jobChart struct {
	*canvas
	row float64
}

// drawJobs returns the chart's height.
func drawJobs(base *canvas) float64 {
	c, jobs := &jobChart{base, 26}, base.schedule.Jobs
	if len(jobs) > 30 {
		c.row = 15
	}
	c.right = plotRight
	for _, job := range jobs {
		c.left = max(c.left, 32+6.5*float64(len([]rune(rowLabel(job)))))
	}
	c.legend()
	y := float64(headerDepth)
	for block := range slices.Chunk(jobs, rowsPerAxis) {
		c.from = float(block[0].Start) - float(block[0].Setup)
		c.span = max(float(block[len(block)-1].End)-c.from, c.from*1e-9, 1e-6)
		y += axisDepth
		c.axis(y, c.row*float64(len(block)))
		for _, job := range block {
			c.job(job, y)
			y += c.row
		}
	}
	return y + 16
}

func (c *jobChart) legend() {
	x := 620
	for _, entry := range [][2]string{{setupColour, "setup"}, {onTimeColour, "on time"}, {lateColour, "late"}} {
		c.add(
			`<rect x="%d" y="36" width="14" height="11" rx="2" fill="%s"/><text x="%d" y="46">%s</text>`,
			x,
			entry[0],
			x+19,
			entry[1],
		)
		x += 72
	}
	c.add(`<path d="M%d 37l4 4.5l-4 4.5l-4-4.5z"/><text x="%d" y="46">due</text>`, x-6, x+3)
	c.add(
		`<path d="M%d 42h18" stroke="%s" stroke-dasharray="3 2"/><text x="%d" y="46">lateness</text>`,
		x+42,
		lateColour,
		x+65,
	)
}

func (c *jobChart) job(job api.ScheduledJob, top float64) {
	start, end, late := float(job.Start), float(job.End), float(job.Tardiness) > 0
	middle, depth, colour := top+c.row/2, c.row*0.68, onTimeColour
	c.add(
		`<g><title>%s: setup %s, from %s to %s, tardiness %s, cost %s</title>`,
		escaped(job.ID),
		job.Setup,
		job.Start,
		job.End,
		job.Tardiness,
		job.Cost,
	)
	if job.Position%2 == 0 {
		c.add(`<rect x="8" y="%g" width="%d" height="%g" opacity="0.035"/>`, top, chartWidth-16, c.row)
	}
	c.add(`<text x="%g" y="%g" text-anchor="end">%s</text>`, c.left-10, middle+4, escaped(rowLabel(job)))
	if late {
		colour = lateColour
		c.add(
			`<path d="M%.1f %gH%.1f" stroke="%s" stroke-dasharray="3 2"/><text x="%.1f" y="%g" fill="%[4]s">+%.6[7]g</text>`,
			c.x(float(*job.Due)),
			middle,
			c.x(end),
			colour,
			c.x(end)+6,
			middle+4,
			float(job.Tardiness),
		)
	}
	bar := func(from, to float64, colour string) {
		c.add(
			`<rect x="%.1f" y="%.1f" width="%.1f" height="%.1f" fill="%s"/>`,
			c.x(from),
			middle-depth/2,
			max(c.x(to)-c.x(from), 1.5),
			depth,
			colour,
		)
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
