package report

import (
	"cmp"
	"slices"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/optional"
)

// mostJoined is the most rows for which lines show each job's way. More would hide the bars.
const mostJoined = 400

// lane is a machine or a resource in the chart.
type lane struct {
	id     string
	closed []api.Interval
}

func lanesOf(s api.Schedule) (lanes []lane) {
	for _, m := range s.Machines {
		lanes = append(lanes, lane{m.ID, m.Closed})
	}
	for _, r := range s.Resources {
		lanes = append(lanes, lane{r.ID, r.Closed})
	}
	return lanes
}

// duty is a resource's part in a row.
type duty struct {
	api.Duty
	lane int
}

func dutiesByRow(s api.Schedule) map[string][]duty {
	duties := map[string][]duty{}
	for r, resource := range s.Resources {
		for _, own := range resource.Duties {
			duties[own.ID] = append(duties[own.ID], duty{own, len(s.Machines) + r})
		}
	}
	return duties
}

// closedForSetup has the periods in which a row's setup cannot go on, in order of start.
func (c *laneChart) closedForSetup(job api.ScheduledJob) []api.Interval {
	closed := c.lanes[c.laneAt[optional.Value(job.Machine)]].closed
	for _, own := range c.duties[job.ID] {
		if away := c.lanes[own.lane].closed; len(away) > 0 && own.Setup {
			closed = slices.Concat(closed, away)
			slices.SortFunc(closed, func(a, b api.Interval) int { return cmp.Compare(float(a.From), float(b.From)) })
		}
	}
	return closed
}

// drawDuties repeats a row on the lanes of its resources.
func (c *laneChart) drawDuties(job api.ScheduledJob, top float64) {
	for _, own := range c.duties[job.ID] {
		y := c.barTop(top, own.lane)
		c.add(`<g><title>%s</title>`, escaped(c.describe(job)))
		if own.Setup && own.Work && c.overlaps(float(own.Period.From), float(own.Period.To)) {
			c.box(float(own.Period.From), float(own.Period.To), y+barDepth/2-0.5, 1, `fill="`+laneSetupColour+`"`)
		}
		if own.Setup {
			c.drawSetup(job, y)
		}
		if own.Work {
			c.drawWork(job, y)
		}
		c.add(`</g>`)
	}
}

// drawWays joins the end of each operation to the start of its job's next.
func (c *laneChart) drawWays(top float64) {
	if len(c.schedule.Jobs) > mostJoined {
		return
	}
	rows := map[string]api.ScheduledJob{}
	for _, job := range c.schedule.Jobs {
		rows[job.ID] = job
	}
	middle := func(job api.ScheduledJob) float64 {
		return c.barTop(top, c.laneAt[optional.Value(job.Machine)]) + barDepth/2
	}

	for _, order := range c.schedule.Orders {
		for at, id := range order.Operations[1:] {
			before, after := rows[order.Operations[at]], rows[id]
			from, to := float(before.End), float(after.Start)
			if !c.overlaps(from, to) {
				continue
			}
			// A line that leaves the strip is cut at its edge.
			y := func(moment float64) float64 {
				part := (min(max(moment, c.from), c.from+c.span) - from) / (to - from)
				return middle(before) + part*(middle(after)-middle(before))
			}
			first, last := middle(before), middle(after)
			if to > from {
				first, last = y(from), y(to)
			}
			c.add(
				`<path d="M%.1f %.1fL%.1f %.1f" stroke="%s" stroke-width="1.8"/>`,
				c.x(from), first, c.x(to), last, c.colours[order.ID],
			)
		}
	}
}

// jobCount counts a job with operations once.
func jobCount(s api.Schedule) int { return cmp.Or(len(s.Orders), len(s.Jobs)) }
