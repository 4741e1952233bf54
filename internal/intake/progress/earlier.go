package progress

import (
	"cmp"
	"encoding/json"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/problem"
)

// planned is a row of an earlier plan, in the instance's time.
type planned struct {
	api.ScheduledJob
	start, end float64
}

// follower holds an instance against an earlier plan.
type follower struct {
	*document.Instance
	now  float64
	rows map[string]planned
	// last has what the plan last started on each machine, and busy the machines on which work is said to run.
	last map[string]planned
	busy map[string]bool

	// These are for the notices.
	underWay, overdue []string
	origin            func(number json.Number, date *string) float64
}

// Follow fills in what an earlier plan says of the work that has no status, and of how the machines are set up.
func Follow(doc *document.Instance, earlier *api.Schedule, log *notice.Log) {
	f := &follower{Instance: doc, rows: map[string]planned{}, last: map[string]planned{}, busy: map[string]bool{}}
	f.now, f.origin = float(cmp.Or(doc.Now.Offset(), &cell.Zero)), originOf(doc, earlier)
	for _, row := range earlier.Jobs {
		own, machine := planned{row, f.origin(row.Start, row.StartAt), f.origin(row.End, row.EndAt)},
			optional.Value(row.Machine)
		f.rows[row.ID] = own
		if before, found := f.last[machine]; own.start < f.now && (!found || own.start >= before.start) {
			f.last[machine] = own
		}
	}

	f.eachStep(f.placeReported)
	if doc.Now == nil {
		return
	}
	f.eachStep(f.assume)
	if f.underWay != nil {
		log.Assumef(notice.About(notice.Status, "running"), "by the earlier plan this work is under way, so it is taken "+
			"to be running, with its planned rest: %s", fault.Some(f.underWay))
	}
	if f.overdue != nil {
		log.Assumef(notice.About(notice.Status, "open"), "by the earlier plan this work has ended, but nothing says that "+
			"it is done, so it is planned again: %s", fault.Some(f.overdue))
	}
	f.setUpMachines(log)
}

func float(r *cell.Ratio) float64 { return float64(r.Numerator) / float64(r.Denominator) }

// originOf converts the plan's times. Dates count where both have a start.
func originOf(doc *document.Instance, earlier *api.Schedule) func(json.Number, *string) float64 {
	unit := doc.Unit.Duration()
	factor := float64(cmp.Or(problem.Unit(earlier.TimeUnit).Duration(), unit)) / float64(unit)
	return func(number json.Number, text *string) float64 {
		if date, err := cell.ParseDate(optional.Value(text)); err == nil && doc.Start != nil {
			if !doc.Start.Zoned {
				date.Offset = nil
			}
			if at, _, err := date.Instant(date.Order(), doc.Start.Location()); err == nil {
				return float64(at.Sub(doc.Start.At)) / float64(unit)
			}
		}
		value, _ := number.Float64()
		return value * factor
	}
}

// eachStep visits them with their statuses as the whole job settles them, and their names in a plan.
func (f *follower) eachStep(visit func(job *document.Job, step *document.Step, settled problem.Status, name string)) {
	for j := range f.Jobs {
		job := &f.Jobs[j]
		for at, own := range stepsOf(*job, &notice.Log{}) {
			if job.Operations == nil {
				visit(job, &job.Step, own.Status, job.ID)
			} else {
				visit(job, &job.Operations[at], own.Status, job.ID+"/"+own.ID)
			}
		}
	}
}

// placeReported gives running work that names no machine the planned one.
func (f *follower) placeReported(job *document.Job, step *document.Step, status problem.Status, name string) {
	if status != problem.Running {
		return
	}
	if cmp.Or(step.Machine, job.Machine) == "" {
		step.Machine = optional.Value(f.rows[name].Machine)
	}
	f.busy[cell.Fold(cmp.Or(step.Machine, job.Machine))] = true
}

func (f *follower) assume(job *document.Job, step *document.Step, status problem.Status, name string) {
	row, known := f.rows[name]
	machine := optional.Value(row.Machine)
	switch {
	case !known:
	case status == problem.Done && cmp.Or(step.EndedAt, job.EndedAt) == nil && step.Status == "" && job.Status == "" &&
		row.end <= f.now:
		step.EndedAt = &document.Moment{Ratio: f.rounded(row.end)}
	case status != "" || job.Status != "" || row.start >= f.now:
	case row.end <= f.now:
		f.overdue = append(f.overdue, name)
	case !f.busy[cell.Fold(machine)] && f.hasMachine(machine):
		step.Status, step.Machine, f.underWay = problem.Running, machine, append(f.underWay, name)
		if cmp.Or(step.QuantityDone, job.QuantityDone) == nil && cmp.Or(step.Remaining, job.Remaining) == nil {
			step.Remaining = new(f.rounded(f.restOf(row)))
		}
		f.finishBefore(job, step)
	}
}

// finishBefore takes the steps before one that runs to have ended as planned.
func (f *follower) finishBefore(job *document.Job, running *document.Step) {
	for at := 0; job.Operations != nil && &job.Operations[at] != running; at++ {
		name := job.ID + "/" + job.Operations[at].ID
		f.overdue = slices.DeleteFunc(f.overdue, func(other string) bool { return other == name })
	}
}

func (f *follower) restOf(row planned) float64 {
	rest := row.end - f.now
	for _, pause := range optional.Value(row.Pauses) {
		from, to := f.origin(pause.From, pause.FromAt), f.origin(pause.To, pause.ToAt)
		rest -= max(min(to, row.end)-max(from, f.now), 0)
	}
	return max(rest, 0)
}

func (f *follower) rounded(time float64) cell.Ratio {
	millis := f.Unit.Duration().Milliseconds()
	return cell.NewRatio(int64(math.Round(time*float64(millis))), millis)
}

func (f *follower) hasMachine(id string) bool {
	return id == "" && len(f.Machines) == 0 || slices.ContainsFunc(f.Machines, func(m document.Machine) bool {
		return slices.Contains(m.MemberIDs(), id)
	})
}

// setUpMachines leaves alone those on which work is running, or is said to have ended at some time.
func (f *follower) setUpMachines(log *notice.Log) {
	byID := f.Pairs != nil && f.Pairs.ByID || f.Matrix != nil || f.UsesMap()
	f.eachStep(func(job *document.Job, step *document.Step, status problem.Status, _ string) {
		if machine := cmp.Or(step.Machine, job.Machine); status == problem.Running ||
			status == problem.Done && machine != "" {
			f.busy[cell.Fold(machine)] = true
		}
	})

	var said []string
	for _, machine := range slices.Sorted(maps.Keys(f.last)) {
		row := f.last[machine]
		family := optional.Value(row.Family)
		if byID {
			family = cmp.Or(optional.Value(row.Job), row.ID)
		}
		if family != "" && !f.busy[cell.Fold(machine)] && f.hasMachine(machine) && f.SetUp(machine, family) {
			said = append(said, strings.TrimSuffix(family+" on "+machine, " on "))
		}
	}
	if said != nil {
		log.Assumef(notice.About(notice.Status, "set up"), "machines are taken to be set up for what the earlier plan last "+
			"started on them: %s", fault.Some(said))
	}
}

// Forget takes back what was said to be running at an earlier now. That run's plan says what became of it. What was
// left then becomes its duration.
func Forget(doc *document.Instance) {
	forget := func(s *document.Step, settled document.Step) {
		if settled.Status == problem.Done && s.Status == "" {
			s.Status = problem.Done
		}
		if settled.Status == problem.Running {
			*s = shortened(settled, doc.Unit, &notice.Log{})
			s.Progress = document.Progress{}
		}
	}
	for j := range doc.Jobs {
		job := &doc.Jobs[j]
		steps := stepsOf(*job, &notice.Log{})
		if job.Operations == nil {
			forget(&job.Step, steps[0])
			continue
		}
		for at := range job.Operations {
			forget(&job.Operations[at], steps[at])
		}
		if job.Status == problem.Running {
			job.Progress = document.Progress{}
		}
	}
}
