package read

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/problem"
)

// order is all that the tables say of one job.
type order struct {
	work
	id                         string
	weight                     *cell.Ratio
	due, deadline, latestStart *document.Moment
	attributes                 map[string]string
	point                      *problem.Point
	load                       *cell.Ratio
	steps                      []*step
	// links are the cells that name its predecessors and successors, and after those that they come to.
	links []field
	after []*order
}

func (r *reader) readJobs(t *table) {
	r.listsOrders = true
	if c := t.Of(mapping.Duration); c != nil && r.settings[document.TimeUnit] == "" {
		if shown := problem.UnitOf(unitNamed(c.Unit)); shown != r.Unit {
			r.ShownUnit = cmp.Or(r.ShownUnit, shown)
		}
	}
	t.eachRow(func(row row) {
		if r.takeDepot(row) {
			return
		}
		id := row.field(mapping.ID)
		if id.column == nil {
			id.Text = strconv.Itoa(len(r.orders))
		}
		if first := r.orderAt[id.Text]; first != nil {
			r.askAboutDuplicate(id, first)
			return
		}
		o := r.newOrder(id)
		o.work, o.steps = row.work(), row.steps(nil)
		row.readOrder(o)
	})
	if t.rows == 0 {
		r.Log.Failf("%s has no jobs below its header", t.Source.RowPlace(t.HeaderRow))
	}
}

func (r *reader) askAboutDuplicate(id field, first *order) {
	if r.Log.Has(notice.DuplicateID, id.Text) {
		return
	}
	topic := notice.About(notice.DuplicateID, id.Text,
		notice.Answer("The rows of one id are its operations", "kind", id.Source.Reference, string(mapping.Operations)),
		notice.Answer("Number the rows instead", "role", id.Subject(id.column), string(mapping.Attribute)).OnlyOnce(),
	)
	r.Log.Askf(topic, "%s: the id %s is a duplicate of %s", id.place(), fault.Quote(id.Text), first.place)
}

func (r *reader) newOrder(id field) *order {
	o := &order{id: id.name(), work: work{place: id.Source.RowPlace(id.number)}}
	if o.id == "" {
		r.Log.Failf("%s: the id is empty", id.place())
		return o
	}
	r.orders, r.orderAt[o.id] = append(r.orders, o), o
	if len(r.orders) > r.limits.Jobs {
		r.Log.Refuse(r.limits.TooManyJobs(id.Source.Place().String()))
	}
	return o
}

// find takes an id as it is written, or else in any case.
func (r *reader) find(id string) *order {
	if o := r.orderAt[id]; o != nil || id == "" {
		return o
	}
	if r.foldedAt == nil || r.folded < len(r.orders) {
		r.foldedAt, r.folded = map[string]*order{}, len(r.orders)
		for _, o := range r.orders {
			r.foldedAt[cell.Fold(o.id)] = o
		}
	}
	return r.foldedAt[cell.Fold(id)]
}

// listed returns the order that a row of another table is about, or nil.
func (r *reader) listed(id field) *order {
	o := r.find(id.name())
	switch subject := id.Subject(id.column); {
	case o != nil:
	case id.Text == "":
		r.Log.Failf("%s: the id is empty", id.place())
	case !r.Log.Has(notice.LeftOut, subject):
		r.Log.Confirmf(notice.About(notice.LeftOut, subject), "%s: %s is not among the orders, so its rows, and all "+
			"others like them, would be left out", id.place(), fault.Quote(id.Text))
	}
	return o
}

func (r *reader) readDetails(t *table) {
	seen := map[*order]bool{}
	t.eachRow(func(row row) {
		id := row.field(mapping.ID)
		switch o := r.listed(id); {
		case o == nil:
		case seen[o]:
			r.Log.Failf("%s: %s has an earlier row in this table", id.place(), fault.Quote(id.Text))
		default:
			seen[o] = true
			o.work, o.steps = o.over(row.work()), row.steps(o.steps)
			row.readOrder(o)
		}
	})

	var lacking []string
	for _, o := range r.orders {
		if !seen[o] {
			lacking = append(lacking, o.id)
		}
	}
	if lacking != nil {
		r.Log.Doubtf(notice.About(notice.LeftOut, t.Source.Reference), "%s has no row for %s", t.Source.Place(),
			fault.Some(lacking))
	}
}

func (r row) readDates(o *order) {
	due := r.field(mapping.Due)
	if due.isNone() && due.Text != "" {
		r.Log.Ignoref(notice.OddValue, "%s: jobs whose due date is %s are never late", r.Source.Place(),
			fault.Quote(due.Text))
	}
	o.due = due.latest(o.due, due.momentAt(r.field(mapping.DueTime), document.EndOfDay))
	deadline := r.field(mapping.Deadline)
	o.deadline = deadline.latest(o.deadline, deadline.moment(document.EndOfDay))
	o.latestStart = cmp.Or(o.latestStart, r.field(mapping.LatestStart).moment(document.EndOfDay))
	r.field(mapping.Window).readWindow(o)
}

// readOrder reads what holds for a whole order. Where its rows differ, it has the latest date and the largest weight.
func (r row) readOrder(o *order) {
	r.readDates(o)
	r.readWeight(o)
	o.load = cmp.Or(r.field(mapping.Load).load(), o.load)

	if r.Has(mapping.X, mapping.Latitude) {
		o.point = r.point()
	}
	for _, f := range r.fields(mapping.Attribute) {
		if o.attributes == nil {
			o.attributes = map[string]string{}
		}
		name := cutLabel(cmp.Or(f.column.Header, "column "+strconv.Itoa(f.column.Index+1)))
		if f.Text != "" && o.attributes[name] == "" {
			o.attributes[name] = cutLabel(f.Text)
		}
	}
	if r.Kind != mapping.Operations {
		o.links = append(o.links, r.links()...)
	}
}

func (r row) links() (links []field) {
	for _, f := range append(r.fields(mapping.After), r.fields(mapping.Before)...) {
		if !f.isNone() {
			links = append(links, f)
		}
	}
	return links
}

func cutLabel(text string) string {
	return strings.ToValidUTF8(strings.ReplaceAll(text[:min(len(text), document.LongestLabel)], "\x00", ""), "")
}

func (f field) latest(known, own *document.Moment) *document.Moment {
	if known == nil || own == nil || known.Ratio == own.Ratio {
		return cmp.Or(known, own)
	}
	if !f.Log.Has(notice.NotModelled, f.column.Header) {
		f.Log.Lackf(f.column.Header, "%s differs from an earlier row of its order: only the order's end has a date, so "+
			"the latest counts", f.place())
	}
	if own.Rat().Cmp(known.Rat()) > 0 {
		return own
	}
	return known
}

func (f field) readWindow(o *order) {
	all := f.hours()
	if len(all) > 1 {
		f.Log.Lackf(f.column.Header, "%s: a job has one window, so the time between these counts as open", f.place())
	}
	if all != nil {
		o.release = f.momentOf(cell.ClockAt(all[0].From), document.StartOfDay)
		o.latestStart = f.momentOf(cell.ClockAt(all[len(all)-1].To), document.EndOfDay)
		f.show(func() string { return f.Text })
	}
}

func (r row) readWeight(o *order) {
	f := r.field(mapping.Weight)
	if f.isNone() {
		f = r.field(mapping.Priority)
	}
	if f.isNone() {
		return
	}
	if f.column.Role == mapping.Priority && !f.meant {
		topic := notice.About(notice.UnknownWord, f.column.Header+" "+f.Text)
		for _, weight := range []string{"1", "3", "5", "10"} {
			topic.Choices = append(topic.Choices, f.meaning(fault.Quote(f.Text)+" weighs "+weight, weight))
		}
		f.askOnce(topic, "is a priority that has no weight, and was given 1")
		return
	}

	weight, err := r.Weight(r.decimal(f.Cell))
	f.sound(err)
	f.show(func() string { return problem.Decimal(weight.Rat()).String() })
	if o.weight != nil && *o.weight != weight {
		f.askOnce(notice.About(notice.OddValue, f.column.Header),
			"differs from an earlier row of its order, so the larger counts")
	}
	if o.weight == nil || weight.Rat().Cmp(o.weight.Rat()) > 0 {
		o.weight = &weight
	}
}

func (r *reader) readLinks(t *table) {
	t.eachRow(func(row row) {
		if o := r.listed(row.field(mapping.Before)); o != nil {
			o.links = append(o.links, row.field(mapping.After))
		}
	})
}

// link turns the cells that name other orders into predecessors.
func (r *reader) link(o *order) {
	for _, f := range o.links {
		for _, name := range f.names(func(name string) bool { return r.find(name) != nil }) {
			switch other := r.find(name); {
			case other == nil && name == "0":
			case other == nil:
				r.Log.Failf("%s names the unknown job %s", f.place(), fault.Quote(name))
			case f.column.Role == mapping.After:
				o.after = append(o.after, other)
			default:
				other.after = append(other.after, o)
			}
		}
	}
}
