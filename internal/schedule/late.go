package schedule

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"
	"strings"
	"time"

	"github.com/parptm/parptm/solver"
)

// causes finds why jobs are late.
type causes struct {
	timed
	// at has each job's position among the slots, and lanes each machine's positions.
	at    []int
	lanes [][]int
	// worked and setUp are by position: the machine's totals before that slot.
	worked, setUp []int64
}

func (t timed) causes() causes {
	n := len(t.slots)
	c := causes{timed: t, at: make([]int, n), lanes: make([][]int, len(t.Machines())), worked: make([]int64, n),
		setUp: make([]int64, n)}
	for at, slot := range t.slots {
		if lane := c.lanes[slot.Machine]; len(lane) > 0 {
			last := lane[len(lane)-1]
			c.worked[at], c.setUp[at] = c.worked[last]+t.duration(last), c.setUp[last]+t.slots[last].Setup
		}
		c.at[slot.Job], c.lanes[slot.Machine] = at, append(c.lanes[slot.Machine], at)
	}
	return c
}

// arrival is when a job could start if all were free, and the predecessor that fixes that, or -1.
func (c causes) arrival(job int) (moment int64, before int) {
	moment, before = max(c.Now, c.Jobs[job].Release), -1
	for _, other := range c.Jobs[job].After {
		if ready := c.slots[c.at[other]].End + c.Jobs[other].Wait; ready > moment {
			moment, before = ready, other
		}
	}
	return moment, before
}

// loss is time that one step of a job's way lost, before its start or in pauses.
type loss struct {
	job    int
	length int64
	paused bool
}

// longestWay bounds the predecessors that are followed for one job.
const longestWay = 200

// whyLate follows a job's predecessors back, and names the largest loss on that way.
func (c causes) whyLate(job int) string {
	due := *c.Jobs[job].Due
	late := c.slots[c.at[job]].End - due
	var worst loss
	var lost, ready int64
	first := job
	for step, count := job, 0; step >= 0 && count < longestWay; count++ {
		slot := c.slots[c.at[step]]
		first = step
		ready, step = c.arrival(step)
		for _, own := range []loss{{first, slot.Start - ready, false},
			{first, slot.End - slot.Start - c.duration(c.at[first]), true}} {
			lost += own.length
			if own.length > worst.length {
				worst = own
			}
		}
	}

	text := "It ends " + c.span(late) + " late"
	switch {
	case due <= c.Now:
		text += ", and was due before this plan begins"
	case lost < late && ready > c.Now:
		text += fmt.Sprintf(", and would be late without any waiting, since %s cannot start before %s", c.subject(first, job),
			c.when(ready))
	case lost < late:
		text += fmt.Sprintf(", and would be late without any waiting, since it takes %s and is due in %s",
			c.span(due+late-lost-ready), c.span(due-ready))
	}
	switch {
	case worst.paused:
		return fmt.Sprintf("%s: %s pauses for %s, while %s.", text, c.subject(worst.job, job), c.span(worst.length),
			c.pauseOf(worst.job))
	case worst.length > 0:
		text = fmt.Sprintf("%s: %s waits %s %s", text, c.subject(worst.job, job), c.span(worst.length), c.waitOf(worst))
	}
	return text + "." + c.nearMiss(job)
}

// nearMiss names a closure that makes up most of a job's lateness, since a little overtime would then save it.
func (c causes) nearMiss(job int) string {
	slot, due := c.slots[c.at[job]], *c.Jobs[job].Due
	if due <= c.Now || 2*c.closedTime(slot.Machine, due, slot.End) <= slot.End-due {
		return ""
	}
	closed := overlapping(c.Closed(slot.Machine), due, slot.End)
	closes := slices.MaxFunc(closed, func(a, b [2]int64) int { return cmp.Compare(a[1]-a[0], b[1]-b[0]) })[0]
	if closes <= c.Now {
		return ""
	}
	return fmt.Sprintf(" It misses the close of %s at %s by %s of open time.", c.machine(slot.Machine), c.when(closes),
		c.span(slot.End-closes-c.closedTime(slot.Machine, closes, slot.End)))
}

func (c causes) subject(step, job int) string {
	switch {
	case c.orderOf[step] != c.orderOf[job]:
		return c.Jobs[step].ID + ", which it is after,"
	case c.Jobs[step].Order == "":
		return "it"
	}
	return c.Jobs[step].ID
}

func (c causes) machine(m int) string {
	return cmp.Or(c.Machines()[m].ID, c.word("the machine", "the vehicle"))
}

func (c causes) word(inPlant, onRoute string) string {
	if c.Route != nil {
		return onRoute
	}
	return inPlant
}

func (c causes) pauseOf(job int) string {
	slot := c.slots[c.at[job]]
	longest, who := c.closedTime(slot.Machine, slot.Start, slot.End), c.machine(slot.Machine)+" is closed"
	for _, hold := range c.holds[job] {
		if away := c.closedTime(len(c.lanes)+hold.Resource, slot.Start, slot.End); hold.Work && away > longest {
			longest, who = away, c.Resources()[hold.Resource].ID+" is away"
		}
	}
	return who
}

// waitOf says what the job's machine does while the job waits.
func (c causes) waitOf(wait loss) string {
	at := c.at[wait.job]
	slot := c.slots[at]
	from, lane := slot.Start-wait.length, c.lanes[slot.Machine]
	own, _ := slices.BinarySearch(lane, at)
	oldest := sort.Search(own, func(i int) bool { return c.slots[lane[i]].End > from })

	// The oldest slot may have begun before the wait.
	first := c.slots[lane[oldest]]
	openUntil := func(moment int64) int64 { return max(moment-from, 0) - c.closedTime(slot.Machine, from, moment) }
	work := c.worked[at] - c.worked[lane[oldest]]
	if oldest < own {
		work -= max(c.duration(lane[oldest])-openUntil(first.End), 0)
	}
	setups := c.setUp[at] + slot.Setup - c.setUp[lane[oldest]] - max(first.Setup-openUntil(first.SetupEnd), 0)
	closed := c.closedTime(slot.Machine, from, slot.Start)

	type part struct {
		length int64
		text   string
	}
	parts := []part{{setups, c.word("changes over", "drives")}, {closed, c.word("is closed", "is off duty")},
		{wait.length - work - setups - closed, c.idleFor(lane[oldest : own+1])}}
	switch own - oldest {
	case 0:
	case 1:
		parts = append(parts, part{work, "does " + c.Jobs[first.Job].ID + " first"})
	default:
		parts = append(parts, part{work, fmt.Sprintf("does %d others first", own-oldest)})
	}
	slices.SortStableFunc(parts, func(a, b part) int { return cmp.Compare(b.length, a.length) })
	var texts []string
	for _, p := range parts[:3] {
		if p.length > 0 {
			texts = append(texts, p.text+" ("+c.span(p.length)+")")
		}
	}
	list, last := strings.Join(texts[:len(texts)-1], ", "), texts[len(texts)-1]
	return "for " + c.machine(slot.Machine) + ", which " + strings.TrimPrefix(list+" and "+last, " and ")
}

// idleFor names what keeps a machine idle longest before the last of some slots.
func (c causes) idleFor(positions []int) string {
	positions = positions[max(len(positions)-longestWay, 0):]
	slot := c.slots[slices.MaxFunc(positions, func(a, b int) int { return cmp.Compare(c.slots[a].Idle, c.slots[b].Idle) })]
	switch {
	case slot.WaitedFor == solver.WaitResource:
		return "lacks " + c.Resources()[slot.WaitedOn].ID
	case slot.WaitedFor == solver.WaitClosed && c.Jobs[slot.Job].Unbroken:
		return "has no open period long enough for " + c.Jobs[slot.Job].ID
	case slot.WaitedFor == solver.WaitRelease || slot.WaitedFor == solver.WaitPredecessor:
		return "awaits " + c.Jobs[slot.Job].ID
	}
	for _, hold := range c.holds[slot.Job] {
		if hold.Setup {
			return "lacks " + c.Resources()[hold.Resource].ID
		}
	}
	return "stands idle"
}

// span writes a length of time as people say it.
func (t timed) span(ticks int64) string {
	seconds := float64(ticks) / float64(t.TimeScale) * t.Unit.Duration().Seconds()
	minutes := math.Round(seconds / 60)
	hours, rest := math.Floor(minutes/60), math.Mod(minutes, 60)
	switch {
	case seconds < 60:
		return fmt.Sprintf("%.3g s", seconds)
	case hours == 0:
		return fmt.Sprintf("%.0f min", minutes)
	case rest == 0:
		return fmt.Sprintf("%.0f h", hours)
	}
	return fmt.Sprintf("%.0f h %.0f min", hours, rest)
}

func (c causes) when(ticks int64) string {
	const layout = "2006-01-02T15:04"
	if text := c.date(ticks); text != nil {
		if date, err := time.Parse(layout, (*text)[:len(layout)]); err == nil {
			return date.Format("Mon 2 Jan 15:04")
		}
	}
	return c.span(ticks) + " after the start"
}
