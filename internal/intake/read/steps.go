package read

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/notice"
)

// step is one operation of an order or of a product's routing.
type step struct {
	work
	// label is its number as written, and name may be empty.
	label, name string
	number      float64
	links       []field
}

// routing is a product's steps.
type routing struct {
	name  field
	steps []*step
	used  bool
}

// steps adds those that a row has in its route, or in a column for each.
func (r row) steps(steps []*step) []*step {
	if route := r.field(mapping.Route); !route.isNone() {
		return r.route(route)
	}
	for _, c := range r.special {
		if c.Step == "" {
			continue
		}
		at := slices.IndexFunc(steps, func(s *step) bool { return s.name == c.Step })
		if at < 0 {
			at, steps = len(steps), append(steps, &step{name: c.Step, work: work{place: r.under(c).place()}})
		}
		r.under(c).readInto(steps[at])
	}
	return steps
}

// readInto reads a cell of a column that is about one step.
func (f field) readInto(s *step) {
	switch f.column.Role {
	case mapping.Machine:
		s.options = nil
		for _, m := range f.machines.in(f) {
			s.options = append(s.options, option{machine: m})
		}
		return
	case mapping.Setup:
		s.setup = f.span()
	case mapping.Wait:
		s.wait = f.span()
	default:
		s.pace, s.blank = s.or(f.pace(f.column.Role)), f
	}
	if f.column.Machine == "" || s.options != nil {
		return
	}
	header := field{table: f.table, column: f.column, number: f.HeaderRow}
	if s.known() && (s.duration == nil || s.duration.Numerator > 0) {
		for _, m := range f.machines.find(header, f.column.Machine) {
			s.options = append(s.options, option{machine: m})
		}
	}
}

// isSkipped is for a step's columns that an order leaves empty, or gives no time and no machine.
func (s *step) isSkipped() bool {
	return s.label == "" && s.options == nil && (!s.known() || s.duration != nil && s.duration.Numerator == 0)
}

// route takes the times from the legs themselves, from a list in the durations' cell, or from each machine's column.
func (r row) route(f field) (steps []*step) {
	legs, times := cell.ParseRoute(f.name()), r.field(mapping.Duration)
	listed := cell.ParseRoute(times.Text)
	if legs == nil || len(legs) > r.limits.Jobs {
		r.Log.Failf("%s: %s is no route such as Cut (25) > Weld (45)", f.place(), fault.Quote(f.Text))
		return nil
	}
	if len(listed) > 1 && len(listed) != len(legs) {
		r.Log.Failf("%s has %d times, but the route has %d steps", times.place(), len(listed), len(legs))
		return nil
	}

	for at, leg := range legs {
		s := &step{label: strconv.Itoa(at + 1), number: float64(at), work: work{place: f.place(), blank: f}}
		part := f
		part.Text = leg.Machine
		for _, m := range r.machines.in(part) {
			s.options = append(s.options, option{machine: m})
		}

		own := slices.IndexFunc(r.special, func(c *mapping.Column) bool {
			return cell.Fold(c.Machine) == cell.Fold(leg.Machine)
		})
		switch {
		case leg.Time != "":
			part.Text = leg.Time
			s.duration = part.span()
		case len(listed) == len(legs):
			part, part.Text = times, listed[at].Machine
			s.duration = part.span()
		case own >= 0:
			s.pace = r.under(r.special[own]).pace(r.special[own].Role)
		}
		steps = append(steps, s)
	}
	f.show(func() string { return f.Text })
	return steps
}

func (r *reader) readOperations(t *table) {
	// An order's steps are found by its rows' labels, which many orders may have thousands of.
	type key struct {
		steps *[]*step
		label string
	}
	known := map[key]*step{}
	t.eachRow(func(row row) {
		steps, o := r.stepsOf(row)
		s := row.step()
		if o != nil {
			row.readOrder(o)
			o.product = cmp.Or(o.product, s.product)
		}
		if steps == nil {
			return
		}

		own := key{steps, cell.Fold(s.label + "\x00" + s.name)}
		switch first := known[own]; {
		case first == nil || s.label+s.name == "":
		case first.differsInMachines(s):
			row.addAlternative(first, s)
			return
		case s.label != "" && !r.Log.Has(notice.DuplicateID, t.Source.Reference):
			r.Log.Confirmf(notice.About(notice.DuplicateID, t.Source.Reference), "%s: the step %s is a duplicate of %s, so "+
				"it and any others like it would each be one more step", s.place, fault.Quote(s.label), first.place)
		}
		known[own], *steps = s, append(*steps, s)
		s.label = cmp.Or(s.label, strconv.Itoa(len(*steps)))
		r.steps++
		if r.steps > 4*r.limits.Jobs {
			r.Log.Refuse(r.limits.TooManyJobs(t.Source.Place().String()))
		}
	})
}

// stepsOf returns those that a row adds to, or nil, and their order unless they are a product's.
func (r *reader) stepsOf(row row) (*[]*step, *order) {
	id := row.field(mapping.ID)
	switch {
	case id.column != nil && r.listsOrders:
		if o := r.listed(id); o != nil {
			return &o.steps, o
		}
		return nil, nil
	case id.column != nil:
		o := r.orderAt[id.Text]
		if o == nil {
			o = r.newOrder(id)
		}
		return &o.steps, o
	}

	product := row.field(mapping.Product)
	if product.name() == "" {
		r.Log.Failf("%s is empty: name the product", product.place())
		return nil, nil
	}
	key := cell.Fold(product.Text)
	r.routings[key] = cmp.Or(r.routings[key], &routing{name: product})
	return &r.routings[key].steps, nil
}

var (
	lastNumber     = regexp.MustCompile(`(\d+(?:\.\d+)?)\D*$`)
	severalNumbers = regexp.MustCompile(`\d\D+\d+\D+\d`)
)

func (r row) step() *step {
	label := r.field(mapping.Step)
	s := &step{work: r.work(), label: label.name(), name: r.field(mapping.StepName).name(), links: r.links()}
	if machine := r.field(mapping.Machine); machine.column != nil && machine.isNone() && s.options == nil {
		machine.askOnce(notice.About(notice.OddValue, machine.column.Header), "names no machine, so the step may run on any")
	}
	if label.column == nil {
		return s
	}

	match := lastNumber.FindStringSubmatch(s.label)
	if match == nil {
		r.Log.Failf("%s: %s has no number to put the steps in order", label.place(), fault.Quote(s.label))
		return s
	}
	s.number, _ = strconv.ParseFloat(match[1], 64)
	return s
}

func (s *step) differsInMachines(other *step) bool {
	shared := func(own option) bool { return hasOption(s.options, own.machine) }
	return s.options != nil && other.options != nil && !slices.ContainsFunc(other.options, shared)
}

func (r row) addAlternative(first, s *step) {
	first.addOptions(s.work)
	if s.setup == nil || first.setup != nil && *first.setup == *s.setup {
		return
	}
	if header := r.field(mapping.Setup).column.Header; !r.Log.Has(notice.NotModelled, header) {
		r.Log.Lackf(header, "%s: a step has one setup on all its machines, so the longest counts",
			r.field(mapping.Setup).place())
	}
	if first.setup == nil || s.setup.Rat().Cmp(first.setup.Rat()) > 0 {
		first.setup = s.setup
	}
}

// inOrder sorts steps by their numbers, and tells of links between them that are no chain.
func (r *reader) inOrder(steps []*step) []*step {
	steps = slices.DeleteFunc(slices.Clone(steps), (*step).isSkipped)
	byNumber := func(a, b *step) int { return cmp.Compare(a.number, b.number) }
	if !slices.IsSortedFunc(steps, byNumber) && severalNumbers.MatchString(steps[0].label) &&
		!r.Log.Has(notice.Stages, "order") {
		r.Log.Confirmf(notice.About(notice.Stages, "order"), "%s: steps such as %s would be put in the order of their last "+
			"numbers, which is not that of their rows", steps[0].place, fault.Quote(steps[0].label))
	}
	slices.SortStableFunc(steps, byNumber)
	for at := 1; at < len(steps); at++ {
		if steps[at].label != "" && steps[at].label == steps[at-1].label && !r.Log.Has(notice.NotModelled, "side by side") {
			r.Log.Lackf("side by side", "%s has the number of the step before it: steps that may run side by side "+
				"are planned one after the other", steps[at].place)
		}
	}
	return steps
}

// linkSteps passes on what names other orders. What names a step must be the neighbour that the order of steps gives.
func (r *reader) linkSteps(o *order, steps []*step) {
	for at, s := range steps {
		for _, f := range s.links {
			neighbour := at - 1
			if f.column.Role == mapping.Before {
				neighbour = at + 1
			}
			index := func(name string) int {
				return slices.IndexFunc(steps, func(s *step) bool { return s.label == name || s.name == name })
			}
			for _, name := range f.names(func(name string) bool { return index(name) >= 0 || r.find(name) != nil }) {
				switch other := r.find(name); {
				case index(name) == neighbour && neighbour >= 0, index(name) < 0 && other == nil && name == "0":
				case index(name) < 0 && other != nil && other != o:
					f.Text = name
					o.links = append(o.links, f)
				case !r.Log.Has(notice.NotModelled, f.column.Header):
					r.Log.Lackf(f.column.Header, "%s links the step to %s: an order's steps run one after the other, by "+
						"their numbers, and only whole orders wait for each other", f.place(), fault.Quote(name))
				}
			}
		}
	}
}
