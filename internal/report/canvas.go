package report

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"strings"
	"time"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/problem"
)

const (
	chartWidth  = 1000
	headerDepth = 64
	axisDepth   = 24

	onTimeColour = "#2f6fb5"
	lateColour   = "#c8402f"
	setupColour  = "#e9b44c"
	inkColour    = "#1d2733"
	faintColour  = "#5d6b7a"
)

// canvas is a chart with a time axis. It uses no style sheet or script, so it
// shows under any content security policy.
type canvas struct {
	strings.Builder
	schedule    api.Schedule
	left, right float64
	// from and span are the time that the current rows show.
	from, span float64
	// start is zero for a schedule without dates. unit is in seconds.
	start time.Time
	unit  float64
}

func newCanvas(s api.Schedule) *canvas {
	c := &canvas{schedule: s, unit: problem.Unit(s.TimeUnit).Duration().Seconds()}
	c.start, _ = wallClock(optional.Value(s.StartAt))
	if zoned, err := time.Parse(time.RFC3339, optional.Value(s.StartAt)); err == nil {
		_, offset := zoned.Zone()
		c.start = zoned.In(
			(&problem.Start{At: zoned.In(time.FixedZone("", offset)), Zone: optional.Value(s.TimeZone)}).Location(),
		)
	}
	return c
}

// gantt draws a lane for each machine of a plant, and otherwise a row for each job.
func gantt(w io.Writer, s api.Schedule) error {
	c, draw := newCanvas(s), drawJobs
	if s.Machines != nil {
		draw = drawLanes
	}
	c.heading()
	height := drawMap(c)
	if height > 0 {
		c.add(`<g transform="translate(0 %g)">`, height)
		height += draw(c)
		c.add(`</g>`)
	} else {
		height = draw(c)
	}
	// The plan rides along, so that the chart too can be an initial plan.
	plan, err := json.Marshal(PlanOf(s))
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(
		w,
		`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%g" viewBox="0 0 %[1]d %[2]g" role="img" `+
			`font-family="system-ui, sans-serif" font-size="11" fill="%s">`+"\n"+`<title>Schedule of `+
			`%s</title><metadata>%s</metadata>`+
			`<rect width="100%%" height="100%%" fill="#fff"/>`+"\n%s</svg>\n",
		chartWidth,
		height,
		inkColour,
		escaped(s.Name),
		escaped(string(plan)),
		c.String(),
	)
	return err
}

// PlanOf lists each machine's and each resource's jobs, with one nameless machine if the schedule has none.
func PlanOf(s api.Schedule) (plan []api.MachinePlan) {
	for _, m := range s.Machines {
		plan = append(plan, api.MachinePlan{ID: m.ID, Sequence: m.Sequence})
	}
	for _, r := range s.Resources {
		plan = append(plan, api.MachinePlan{ID: r.ID, Sequence: r.Sequence})
	}
	if plan != nil {
		return plan
	}
	only := api.MachinePlan{}
	for _, job := range s.Jobs {
		only.Sequence = append(only.Sequence, job.ID)
	}
	return []api.MachinePlan{only}
}

func (c *canvas) add(format string, args ...any) { _, _ = fmt.Fprintf(c, format+"\n", args...) }

// x keeps times outside the rows at the plot's edge.
func (c *canvas) x(at float64) float64 {
	return c.left + min(max((at-c.from)/c.span, 0), 1)*(c.right-c.left)
}

func (c *canvas) heading() {
	s := c.schedule
	title := strings.TrimPrefix(shortened(s.Name, 60)+": ", ": ")
	title += strings.ToLower(objectiveName(s)) + " " + rounded(s, s.Objective)
	c.add(`<text x="16" y="26" font-size="15" font-weight="600">%s</text>`, escaped(title))
	figures := "%d of %d jobs late · setups %s · makespan %s %s"
	if isTravel(s) {
		figures, s = "%d of %d stops late · driving %s · all done after %s %s", forPeople(s)
	}
	c.add(`<text x="16" y="46" font-size="12" fill="%s">`+figures+`</text>`,
		faintColour, s.Totals.TardyJobs, jobCount(s), s.Totals.SetupTime, s.Totals.Makespan, escaped(s.TimeUnit))
}

func (c *canvas) axis(top, depth float64) {
	for _, t := range c.ticks() {
		x := c.x(t.at)
		c.add(`<path d="M%.1f %gv%g" stroke="#d5dce4"/><text x="%.1f" y="%g" text-anchor="middle" fill="%s">%s</text>`,
			x, top-2, depth+2, min(max(x, 56), chartWidth-34), top-7, faintColour, t.label)
	}
}

type tick struct {
	at    float64
	label string
}

func (c *canvas) dateAt(at float64) time.Time {
	return time.UnixMilli(c.start.UnixMilli() + int64(math.Round(at*c.unit*1000))).In(c.start.Location())
}

func (c *canvas) timeOf(date time.Time) float64 {
	return float64(date.UnixMilli()-c.start.UnixMilli()) / 1000 / c.unit
}

// ticks are round times, or round hours and days if the schedule has dates.
func (c *canvas) ticks() (ticks []tick) {
	for _, minutes := range []int{1, 5, 15, 30, 60, 120, 180, 360, 720, 1440, 2880, 10080, 20160, 40320, 131040} {
		if seconds := c.span * c.unit; !c.start.IsZero() && seconds >= 60 && seconds <= 8.4*60*float64(minutes) {
			return c.clockTicks(minutes)
		}
	}
	step := roundStep(c.span / 10)
	for at := math.Ceil(c.from/step) * step; at <= c.from+c.span; at += step {
		ticks = append(ticks, tick{at, fmt.Sprintf("%.10g", at)})
	}
	return ticks
}

// roundStep is the least of 1, 2 and 5 times a power of ten that reaches rough.
func roundStep(rough float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(rough)))
	for _, factor := range []float64{1, 2, 5} {
		if power*factor >= rough {
			return power * factor
		}
	}
	return 10 * power
}

// tickLayout names a day once on a plant's axis.
func (c *canvas) tickLayout(date time.Time, first bool) string {
	switch {
	case c.schedule.Machines == nil:
		return "2 Jan 15:04"
	case first:
		return "Mon 2 Jan 15:04"
	case date.Hour()+date.Minute() == 0:
		return "Mon 2 Jan"
	}
	return "15:04"
}

// clockTicks steps on the local clock, so the ticks stay round when it changes.
func (c *canvas) clockTicks(minutes int) (ticks []tick) {
	year, month, day := c.dateAt(c.from).Date()
	for minute := 0; ; minute += minutes {
		date := time.Date(year, month, day, 0, minute, 0, 0, c.start.Location())
		at, skipped := c.timeOf(date), (date.Hour()*60+date.Minute()-minute)%(24*60) != 0
		if at > c.from+c.span*(1+1e-9) {
			return ticks
		}
		if at >= c.from && !skipped {
			ticks = append(ticks, tick{at, date.Format(c.tickLayout(date, len(ticks) == 0))})
		}
	}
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
