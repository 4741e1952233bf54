package jsondoc

import (
	"cmp"
	"fmt"
	"maps"
	"strconv"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/notice"
)

func (r *reader) readJobs() {
	if !r.seek("jobs") {
		r.Log.Failf("jobs is missing: give at least one job")
	} else if r.objects("jobs", r.readJob) == 0 {
		r.Log.Failf("jobs is empty: give at least one job")
	}
}

func (r *reader) stepReaders(step *document.Step) readers {
	read := readers{
		"id":               func(at string) { step.ID = r.label(at) },
		"family":           func(at string) { step.Family = r.label(at) },
		"processing_time":  func(at string) { step.Duration = r.number(at, r.Span) },
		"processing_times": func(at string) { step.Durations = r.readDurations(at) },
		"quantity":         func(at string) { step.Quantity = r.amount(at) },
		"rate":             func(at string) { step.Rate = r.rate(at) },
		"machines":         func(at string) { step.Machines = r.labels(at, 4*document.MostMachines, "machines") },
		"release_date":     func(at string) { step.Release = r.moment(at, document.StartOfDay) },
		"start_at":         func(at string) { step.StartAt = r.moment(at, document.StartOfDay) },
		"wait":             func(at string) { step.Wait = r.number(at, r.Span) },
		"setup_time":       func(at string) { step.Setup = r.number(at, r.Span) },
		"pausable":         func(at string) { step.Pausable = r.boolean(at) },
		"load":             func(at string) { step.Load = r.number(at, r.PlainWeight) },
		"status":           func(at string) { step.Status = r.status(at) },
		"machine":          func(at string) { step.Machine = r.label(at) },
		"remaining":        func(at string) { step.Remaining = r.number(at, r.Span) },
		"quantity_done":    func(at string) { step.QuantityDone = r.amount(at) },
		"ended_at":         func(at string) { step.EndedAt = r.moment(at, document.StartOfDay) },
	}
	r.addNeedReaders(read, &step.Needs)
	return read
}

func (r *reader) addNeedReaders(read readers, needs *document.Needs) {
	read["needs"] = func(at string) { needs.ForWork = r.labels(at, document.MostNeeds, "resources") }
	read["setup_needs"] = func(at string) { needs.ForSetup = r.labels(at, document.MostNeeds, "resources") }
}

func (r *reader) readJob(place string) {
	job := document.Job{Step: document.Step{ID: strconv.Itoa(len(r.Jobs)), Place: notice.At(place)}, Weight: cell.One}
	read := r.stepReaders(&job.Step)
	maps.Copy(read, readers{
		"weight":        func(at string) { job.Weight = *cmp.Or(r.number(at, r.PlainWeight), &cell.One) },
		"due_date":      func(at string) { job.Due = r.moment(at, document.EndOfDay) },
		"hard_deadline": func(at string) { job.Deadline = r.moment(at, document.EndOfDay) },
		"start_within":  func(at string) { job.StartWithin = r.number(at, r.Span) },
		"operations":    func(at string) { job.Operations = r.readOperations(at) },
		"attributes":    func(at string) { job.Attributes = r.readAttributes(at) },
		"after":         func(at string) { job.After = r.labels(at, r.limits.Jobs, "jobs") },
	})
	job.At = r.recordWithPoint(place, read)

	if job.Operations == nil {
		r.countStep()
	}
	r.Jobs = append(r.Jobs, job)
}

func (r *reader) countStep() {
	r.steps++
	if r.steps > r.limits.Jobs {
		r.Log.Refuse(r.limits.TooManyJobs("jobs"))
	}
}

func (r *reader) readOperations(place string) (steps []document.Step) {
	count := r.objects(place, func(place string) {
		step := document.Step{ID: strconv.Itoa(len(steps) + 1), Place: notice.At(place)}
		r.record(place, nil, r.stepReaders(&step))
		r.countStep()
		steps = append(steps, step)
	})
	if count == 0 {
		r.Log.Failf("%s is empty: give at least one, or leave it out", notice.At(place))
	}
	return steps
}

func (r *reader) readAttributes(place string) map[string]string {
	attributes := map[string]string{}
	r.fields(place, func(name string) {
		if value := r.label(fmt.Sprintf("%s[%s]", place, fault.Quote(name))); value != "" {
			attributes[name] = value
		}
	})
	if len(attributes) > document.MostAttributes {
		r.Log.Refuse(document.TooMany(place, document.MostAttributes, "entries"))
	}
	return attributes
}

func (r *reader) readDurations(place string) []document.MachineTime {
	times := []document.MachineTime{}
	r.fields(place, func(id string) {
		text := r.numeral()
		if text == null {
			return
		}
		duration, err := r.Span(text)
		if err != nil {
			r.badValue(fmt.Sprintf("%s[%s]", place, fault.Quote(id)), text, err)
		}
		times = append(times, document.MachineTime{Machine: id, Time: duration})
	})
	return times
}
