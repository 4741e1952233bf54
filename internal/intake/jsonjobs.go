package intake

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/problem"
)

// The limits of one job.
const (
	mostAttributes = 100
	mostNeeds      = 20
)

func (doc *document) readJobs() error {
	if !doc.seek("jobs") {
		return invalid("jobs is missing: give at least one job")
	}
	if doc.objects("jobs", doc.readJob) == 0 {
		return invalid("jobs is empty: give at least one job")
	}
	doc.linkOrders()
	return nil
}

// stepReaders read what says where and how long a plain job or an operation runs.
func (doc *document) stepReaders(job *draftJob) readers {
	return readers{
		"processing_time":  func(at string) { job.processing = doc.number(at, doc.span) },
		"processing_times": func(at string) { job.times = doc.readTimes(at) },
		"rate":             func(at string) { job.rate = doc.rate(at) },
		"machines":         func(at string) { job.machines = doc.readEligible(at) },
		"wait":             func(at string) { job.wait = doc.number(at, doc.span) },
		"setup_time":       func(at string) { job.ownSetup = doc.number(at, doc.span) },
		"start_at":         func(at string) { job.startAt = doc.moment(at, startOfDay) },
	}
}

// addSharedReaders adds what both a job and its operations may say.
func (doc *document) addSharedReaders(read readers, job *draftJob) readers {
	read["id"] = func(at string) { job.id = doc.label(at) }
	read["family"] = func(at string) { job.family = doc.label(at) }
	read["quantity"] = func(at string) { job.quantity = doc.amount(at) }
	read["release_date"] = func(at string) { job.release = doc.moment(at, startOfDay) }
	read["pausable"] = func(at string) { job.pausable = doc.boolean(at) }
	doc.addNeedReaders(read, &job.needs)
	return read
}

func (doc *document) addNeedReaders(read readers, needs *[]problem.Need) {
	for field, forSetup := range map[string]bool{"needs": false, "setup_needs": true} {
		read[field] = func(at string) {
			doc.entries(at, func(int) {
				if need, known := doc.needOf(doc.label(at), at); known {
					need.Setup, need.Work = forSetup, !forSetup
					*needs = withNeed(*needs, need)
				}
				if len(*needs) > mostNeeds {
					doc.refuse(fault.New(fault.TooLarge, "%s has more than the limit of %d resources", at, mostNeeds))
				}
			})
		}
	}
}

func (doc *document) readJob(place string) {
	job := draftJob{id: strconv.Itoa(len(doc.orders)), weight: one, place: place}
	var steps []draftJob
	var after []string
	read := doc.addSharedReaders(doc.stepReaders(&job), &job)
	maps.Copy(read, readers{
		"weight":        func(at string) { job.weight = *cmp.Or(doc.number(at, doc.plainWeight), &one) },
		"due_date":      func(at string) { job.due = doc.moment(at, endOfDay) },
		"hard_deadline": func(at string) { job.deadline = doc.moment(at, endOfDay) },
		"operations":    func(at string) { steps = doc.readOperations(at) },
		"attributes":    func(at string) { job.attributes = doc.readAttributes(at) },
		"after":         func(at string) { doc.entries(at, func(int) { after = append(after, doc.label(at)) }) },
	})
	isObject := doc.record(place, nil, read)

	first := len(doc.jobs)
	switch {
	case first+max(len(steps), 1) > doc.limits.Jobs:
		doc.refuse(doc.limits.tooManyJobs("jobs"))
		return
	case steps != nil:
		doc.addOperations(job, steps)
	case isObject:
		doc.checkDuration(job)
		doc.addJob(job)
	}
	doc.orders = append(doc.orders, draftOrder{job.id, place, first, len(doc.jobs) - 1, after})
}

func (doc *document) readOperations(place string) (steps []draftJob) {
	count := doc.objects(place, func(place string) {
		if len(steps) == doc.limits.Jobs {
			doc.refuse(doc.limits.tooManyJobs("jobs"))
			return
		}
		step := draftJob{id: strconv.Itoa(len(steps) + 1), place: place}
		doc.record(place, nil, doc.addSharedReaders(doc.stepReaders(&step), &step))
		steps = append(steps, step)
	})
	if count == 0 {
		doc.faults.Addf("%s is empty: give at least one, or leave it out", place)
	}
	return steps
}

func (doc *document) readAttributes(place string) map[string]string {
	attributes := map[string]string{}
	doc.fields(place, func(name string) {
		at := fmt.Sprintf("%s[%s]", place, fault.Quote(name))
		value := doc.label(at)
		doc.checkLabel(at, name)
		doc.checkLabel(at, value)
		if value != "" {
			attributes[name] = value
		}
	})
	if len(attributes) > mostAttributes {
		doc.refuse(fault.New(fault.TooLarge, "%s has more than the limit of %d entries", place, mostAttributes))
	}
	return attributes
}

func (d *draft) checkDuration(job draftJob) {
	if job.processing == nil && job.times == nil && job.quantity == nil {
		d.faults.Addf("%s.processing_time is missing: give it, processing_times, or a quantity", job.place)
	}
	if job.processing != nil && job.times != nil {
		d.warnf("jobs that have processing_times use those, and not their processing_time")
	}
}

// addOperations gives each step what it inherits, and the last the job's dates.
func (d *draft) addOperations(job draftJob, steps []draftJob) {
	given := map[string]bool{
		"processing_time": job.processing != nil, "processing_times": job.times != nil, "rate": job.rate != nil,
		"machines": job.machines != nil, "wait": job.wait != nil, "setup_time": job.ownSetup != nil,
		"start_at": job.startAt != nil,
	}
	for _, field := range slices.Sorted(maps.Keys(given)) {
		if given[field] {
			d.faults.Addf("%s has operations, so its %s must be on those", job.place, field)
		}
	}
	d.claimID(job.id, job.place)

	for at, step := range steps {
		if step.id == "" {
			d.faults.Addf("%s: the id is empty", step.place)
		}
		step.id, step.order, step.weight, step.attributes = job.id+"/"+step.id, job.id, job.weight, job.attributes
		step.family, step.quantity = cmp.Or(step.family, job.family), cmp.Or(step.quantity, job.quantity)
		step.pausable, step.release = cmp.Or(step.pausable, job.pausable), cmp.Or(step.release, job.release)
		for _, need := range job.needs {
			step.needs = withNeed(step.needs, need)
		}
		if at > 0 {
			step.after = []int{len(d.jobs) - 1}
		}
		if at == len(steps)-1 {
			step.due, step.deadline = job.due, job.deadline
		}
		d.checkDuration(step)
		d.addJob(step)
	}
}
