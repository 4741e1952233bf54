package build

import (
	"cmp"
	"maps"
	"slices"

	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/problem"
)

func (d *draft) addOrders() {
	d.places = map[string]*notice.Place{}
	for at := 0; at < len(d.doc.Jobs) && !d.log.Full(); at++ {
		order, first := &d.doc.Jobs[at], len(d.jobs)
		if first+max(len(order.Operations), 1) > d.limits.Jobs {
			d.log.Refuse(d.limits.TooManyJobs("the instance"))
			return
		}
		d.checkAttributes(order)

		job := d.stepOf(&order.Step)
		job.weight, job.attributes = order.Weight, order.Attributes
		job.due, job.deadline = order.Due.Offset(), order.Deadline.Offset()
		if order.Operations == nil {
			d.addJob(job, &order.Place)
		} else {
			d.addOperations(job, order)
		}
		d.orders = append(d.orders, draftOrder{order, first, len(d.jobs) - 1})
	}
}

func (d *draft) checkAttributes(order *document.Job) {
	for name, value := range order.Attributes {
		d.checkLabel(order.Place, "name of an attribute", name)
		d.checkLabel(order.Place, "attribute", value)
	}
	if len(order.Attributes) > document.MostAttributes {
		d.log.Refuse(document.TooMany(order.Place.String(), document.MostAttributes, "attributes"))
	}
}

func (d *draft) stepOf(step *document.Step) draftJob {
	job := draftJob{
		id: step.ID, family: step.Family, place: step.Place, processing: step.Duration, quantity: step.Quantity,
		rate: step.Rate, release: step.Release.Offset(), startAt: step.StartAt.Offset(), wait: step.Wait,
		ownSetup: step.Setup, pausable: step.Pausable, needs: d.needsOf(step.Needs, step.Place), load: step.Load,
	}
	if step.Status == problem.Running {
		job.running = &step.Machine
	}
	if step.Machines != nil {
		job.machines = []int{}
	}
	for _, name := range step.Machines {
		job.machines = append(job.machines, d.machineKeys(name, step.Place)...)
	}
	if step.Durations != nil {
		job.times = make(map[int]*ratio, len(step.Durations))
	}
	for at, own := range step.Durations {
		for _, key := range d.machineKeys(own.Machine, step.Place) {
			job.times[key] = &step.Durations[at].Time
		}
	}
	return job
}

func (d *draft) addJob(job draftJob, place *notice.Place) {
	if job.processing == nil && job.times == nil && job.quantity == nil {
		d.log.Failf("%s.processing_time is missing: give it, processing_times, or a quantity", job.place)
	}
	if job.processing != nil && job.times != nil {
		d.log.Ignoref(notice.Duration, "jobs that have processing_times use those, and not their processing_time")
	}
	d.claimID(job.id, place)
	d.checkLabel(job.place, "family", job.family)
	d.jobs = append(d.jobs, job)
}

// claimID is for jobs and operations alike, since plans name both.
func (d *draft) claimID(id string, place *notice.Place) {
	switch first := d.places[id]; {
	case id == "":
		d.log.Failf("%s: the id is empty", *place)
	case first != nil:
		d.log.Failf("%s: the id %s is a duplicate of %s: give each job its own", *place, fault.Quote(id), *first)
	default:
		d.places[id] = place
	}
	d.checkLabel(*place, "id", id)
}

// addOperations gives each step what it inherits, and the last the job's dates.
func (d *draft) addOperations(job draftJob, order *document.Job) {
	given := map[string]bool{
		"processing_time": job.processing != nil, "processing_times": job.times != nil, "rate": job.rate != nil,
		"machines": job.machines != nil, "wait": job.wait != nil, "setup_time": job.ownSetup != nil,
		"start_at": job.startAt != nil, "load": job.load != nil,
	}
	for _, field := range slices.Sorted(maps.Keys(given)) {
		if given[field] {
			d.log.Failf("%s has operations, so its %s must be on those", job.place, field)
		}
	}
	d.claimID(job.id, &order.Place)

	for at := range order.Operations {
		step := d.stepOf(&order.Operations[at])
		if step.id == "" {
			d.log.Failf("%s: the id is empty", step.place)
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
		if at == len(order.Operations)-1 {
			step.due, step.deadline = job.due, job.deadline
		}
		d.addJob(step, &order.Operations[at].Place)
	}
}
