package read

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/optional"
)

// assemble joins the tables into the document.
func (r *reader) assemble() {
	if len(r.orders) == 0 {
		r.Log.Failf("the files hold no jobs: send the orders too")
		return
	}
	for _, o := range r.orders {
		r.complete(o)
	}
	for _, o := range r.orders {
		r.link(o)
	}
	r.tellOfUnusedRoutings()

	steps := 0
	for _, o := range r.orders {
		steps += max(len(o.steps), 1)
		if steps > r.limits.Jobs {
			r.Log.Refuse(r.limits.TooManyJobs("the instance"))
		}
		if r.Log.Full() {
			return
		}
		r.Jobs = append(r.Jobs, r.job(o))
	}
	r.addUnits()
	if !r.Log.Failed() {
		r.addSetups(r.orders)
	}
	r.checkMakes(r.knownProducts())

	waits := slices.ContainsFunc(r.Jobs, func(job document.Job) bool { return job.After != nil })
	if waits && !slices.ContainsFunc(r.Jobs, func(job document.Job) bool { return job.Due != nil }) {
		r.MakespanWeight = cmp.Or(r.MakespanWeight, &cell.One)
	}
}

// productOf is empty for a product that no table has.
func (r *reader) productOf(o *order) work {
	if p := r.products[cell.Fold(o.product)]; p != nil {
		return *p
	}
	return work{}
}

// complete gives an order its product's family and routing.
func (r *reader) complete(o *order) {
	o.product = cmp.Or(o.product, o.family, o.id)
	key := cell.Fold(o.product)
	if own := r.routings[key]; own != nil && o.steps == nil {
		o.steps, own.used = own.steps, true
	}
	o.steps = r.inOrder(o.steps)
	r.linkSteps(o, o.steps)

	givesFamilies := slices.ContainsFunc(r.mapping.OfKind(mapping.Products), func(t *mapping.Table) bool {
		return t.Has(mapping.Family)
	})
	timed := o.known() || len(o.steps) > 0 || slices.ContainsFunc(o.options, option.known)
	switch {
	case !isPlanned(o.status):
	case !timed && (len(r.routings) > 0 || r.steps > 0) && r.products[key] == nil:
		r.Log.Failf("%s: there are no operations for the order %s, or for its product %s",
			o.place, fault.Quote(o.id), fault.Quote(o.product))
	case r.products != nil && r.products[key] == nil &&
		(!timed && !r.machinesHaveRates() || givesFamilies && o.family == ""):
		r.Log.Failf("%s: the product %s is not in the table of products", o.place, fault.Quote(o.product))
	case r.products != nil && r.products[key] == nil:
		r.Log.Doubtf(notice.About(notice.UnknownWord, o.product), "%s: the product %s is not in the table of products",
			r.firstWith(o), fault.Quote(o.product))
	}
	o.family = cmp.Or(o.family, r.productOf(o).family)
}

// firstWith is the place of the first order with a product, so that it is told of once.
func (r *reader) firstWith(o *order) notice.Place {
	if r.unlisted == nil {
		r.unlisted = map[string]notice.Place{}
	}
	r.unlisted[o.product] = cmp.Or(r.unlisted[o.product], o.place)
	return r.unlisted[o.product]
}

func (r *reader) machinesHaveRates() bool {
	return slices.ContainsFunc(r.machines.units, func(m *unit) bool { return m.known() })
}

func (r *reader) tellOfUnusedRoutings() {
	var unused []string
	for _, key := range slices.Sorted(maps.Keys(r.routings)) {
		own := r.routings[key]
		switch {
		case own.used:
		case len(own.steps) == 1 && r.products[key] == nil && len(r.routings) < r.steps:
			own.name.askOnce(notice.About(notice.UnknownWord, own.name.Text), "has this one step, and no order")
		default:
			unused = append(unused, own.name.Text)
		}
	}
	if unused != nil {
		r.Log.Ignoref(notice.LeftOut, "no order has these products, so their routings are not used: %s", fault.Some(unused))
	}
}

func (r *reader) job(o *order) document.Job {
	job := document.Job{Weight: *cmp.Or(o.weight, &cell.One), Due: o.due, Deadline: o.deadline, Attributes: o.attributes}
	for _, before := range o.after {
		job.After = append(job.After, before.id)
	}
	product := r.productOf(o)
	if len(o.steps) == 0 {
		job.Step = r.resolveIfNeeded(o.id, o.work, product, true)
	} else {
		job.Step = document.Step{Place: o.place, ID: o.id, Family: o.family, Release: o.release, Progress: o.progress()}
		job.Remaining = o.remaining
		job.Operations = r.operations(o, product)
	}

	job.At = o.point
	if job.Operations == nil {
		job.Load = o.load
	} else {
		job.Operations[0].Load = o.load
	}

	if o.latestStart != nil {
		// The model's dates are for a job's end.
		end, limit := r.later(o.latestStart, r.shortest(job)), &job.Due
		if optional.Value(r.settings.Flag(document.HardWindows, r.Log)) {
			limit = &job.Deadline
		}
		*limit = earlier(*limit, end)
	}
	return job
}

func (r *reader) operations(o *order, product work) (operations []document.Step) {
	shared := o.work
	shared.release, shared.startAt, shared.wait, shared.remaining = nil, nil, nil, nil
	shared.status, shared.endedAt = "", nil
	begun := o.begun()
	if shared.duration != nil {
		shared.duration = nil
		r.Log.Ignoref(notice.Duration, "orders that have operations take those, and not their own duration")
	}
	if shared.setup != nil {
		r.Log.Assumef(notice.About(notice.Setups, "each step"), "an order's setup time is paid before each of its steps")
	}

	names := map[string]int{}
	for _, s := range o.steps {
		names[cmp.Or(s.name, s.label)]++
	}
	for at, s := range o.steps {
		id := cmp.Or(s.name, s.label)
		if names[id] > 1 {
			id += " " + strconv.Itoa(at+1)
		}
		own := s.over(shared)
		if at == 0 {
			own.startAt = cmp.Or(own.startAt, o.startAt)
		}
		if at == len(o.steps)-1 {
			own.wait = cmp.Or(own.wait, o.wait)
		}
		if own.cleanup != nil {
			own.extra = new(r.sum(*own.cleanup, *cmp.Or(own.extra, &cell.Zero)))
			r.Log.Assumef(notice.About(notice.Duration, "cleanup"), "a step's cleanup was added to its duration")
		}
		operations = append(operations, r.resolveIfNeeded(id, own, product, at >= begun && o.progress().Status.IsPlanned()))
	}
	return operations
}

// shortest is the least time that a job's own figures give it.
func (r *reader) shortest(job document.Job) cell.Ratio {
	total := cell.Zero
	for _, s := range append(job.Operations[:len(job.Operations):len(job.Operations)], job.Step) {
		least := cmp.Or(s.Duration, &cell.Zero)
		for at := range s.Durations {
			if own := &s.Durations[at].Time; at == 0 || own.Rat().Cmp(least.Rat()) < 0 {
				least = own
			}
		}
		if s.Rate != nil {
			least = r.timeOf(work{quantity: s.Quantity, place: s.Place}, pace{rate: s.Rate}, nil)
		}
		total = r.sum(total, *cmp.Or(least, &cell.Zero))
	}
	return total
}

// addUnits leaves out those that are out of service.
func (r *reader) addUnits() {
	for _, m := range r.machines.units {
		if !m.off {
			m.Rate = m.rate
			r.keepDepotHours(m)
			r.Machines = append(r.Machines, m.Machine)
		}
	}
	if r.Machines == nil && r.machines.units != nil {
		r.Log.Failf("%s: every machine is out of service", r.machines.units[0].Place)
	}
	for _, own := range r.resources.units {
		if own.Count > 1 && own.Group != "" {
			// A resource has one group, so the members get names of their own.
			for _, id := range own.MemberIDs() {
				r.Resources = append(r.Resources,
					document.Resource{Place: own.Place, ID: id, Group: own.Group, Calendar: own.Calendar})
			}
		} else if !own.off {
			r.Resources = append(r.Resources, own.Unit)
		}
	}
}

// knownProducts has the folded names of all products and families that any table has.
func (r *reader) knownProducts() map[string]bool {
	known := map[string]bool{}
	for _, o := range r.orders {
		known[cell.Fold(o.product)], known[cell.Fold(o.family)] = true, true
		for _, s := range o.steps {
			known[cell.Fold(s.name)], known[cell.Fold(s.family)] = true, true
		}
	}
	for key, p := range r.products {
		known[key], known[cell.Fold(p.family)] = true, true
	}
	for key := range r.routings {
		known[key] = true
	}
	if r.Pairs != nil && slices.ContainsFunc(r.machines.units, func(m *unit) bool { return m.makes != nil }) {
		last := ""
		for pair := range r.Pairs.All {
			if pair.From != last {
				last, known[cell.Fold(pair.From)] = pair.From, true
			}
		}
	}
	return known
}
