package read

import (
	"cmp"
	"errors"
	"iter"
	"strings"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/sheet"
)

// addListedMachines reads those that a list of setups is the first to name.
func (r *reader) addListedMachines(t *table) {
	if t.Has(mapping.Machine) {
		t.eachRow(func(row row) { r.machines.in(row.field(mapping.Machine)) })
	}
}

// checkSetupCells names their faults along with those of other tables.
func (r *reader) checkSetupCells() {
	if r.Pairs != nil || r.Log.Full() {
		return
	}
	known := r.knownProducts()
	for _, o := range r.orders {
		known[cell.Fold(o.id)] = true
		r.Jobs = append(r.Jobs, document.Job{Step: document.Step{ID: o.id}})
	}
	r.Jobs = r.Jobs[len(r.Jobs)-len(r.orders):]
	r.listSetups()
	if r.Pairs == nil {
		return
	}
	for pair := range r.Pairs.All {
		if pair.Complain != nil && known[cell.Fold(pair.From)] && known[cell.Fold(pair.To)] {
			pair.Complain()
		}
	}
}

// listSetups joins the pairs of all tables of setups.
func (r *reader) listSetups() {
	var all []iter.Seq[*document.Pair]
	pairs := &document.Pairs{}
	for at, own := range r.mapping.OfKind(mapping.SetupGrid, mapping.SetupList) {
		t := r.open(own)
		if !t.isComplete() {
			return
		}
		byID := own.Setups.By == mapping.ByID
		if at > 0 && byID != pairs.ByID {
			r.Log.Failf("%s and %s have setups by id and by something else: keep to one", own.Source.Place(), pairs.Source)
		}
		pairs.Source, pairs.ByID = cmp.Or(pairs.Source, own.Source.Place().String()), byID
		pairs.ByAttribute = pairs.ByAttribute || t.attribute() != ""
		if own.Kind == mapping.SetupGrid {
			all = append(all, t.gridPairs())
		} else {
			all = append(all, t.listPairs())
		}
	}
	if all == nil {
		return
	}

	r.Pairs = pairs
	pairs.All = func(yield func(*document.Pair) bool) {
		for _, own := range all {
			for pair := range own {
				if !yield(pair) {
					return
				}
			}
		}
	}
}

func (t *table) attribute() string {
	if by := t.Setups.By; by != mapping.ByID && by != mapping.ByFamily {
		return by
	}
	return ""
}

// labels are those that the jobs have for a table's setups, each once.
func (t *table) labels() (labels []string) {
	seen := map[string]bool{"": true}
	add := func(label string) {
		if !seen[cell.Fold(label)] {
			labels, seen[cell.Fold(label)] = append(labels, label), true
		}
	}
	for _, job := range t.Jobs {
		switch t.Setups.By {
		case mapping.ByID:
			labels = append(labels, job.ID)
		case mapping.ByFamily:
			add(job.Family)
			for _, step := range job.Operations {
				add(step.Family)
			}
		default:
			add(job.Attributes[t.Setups.By])
		}
	}
	return labels
}

// setupCell reads the cells of one table into one pair.
type setupCell struct {
	*table
	document.Pair
	units mapping.Units
	value sheet.Cell
	err   error
	// complain is kept, so that no closure is made for each cell.
	complain func()
}

func (t *table) newSetupCell(units mapping.Units) *setupCell {
	c := &setupCell{table: t, units: units, Pair: document.Pair{Attribute: t.attribute()}}
	c.complain = func() {
		place := c.Place
		place.Header = "a setup"
		document.BadValue(t.Log, place, c.value.Text, c.err)
	}
	return c
}

// read reports whether the cell gives a pair. A blank or a dash leaves it out, and so does a mark on the diagonal.
func (c *setupCell) read(row int, value sheet.Cell) bool {
	if value.Text == "" || cell.IsDash(value.Text) {
		return false
	}
	c.Place, c.value, c.Complain = c.Source.CellPlace(row, value.Column), value, nil
	if c.units.Measure != "" {
		c.Time, c.err = c.driving(value, c.units.Measure)
	} else {
		c.Time, c.err = c.length(value, c.units.Unit, true)
	}
	c.Forbidden = c.err != nil && (errors.Is(c.err, cell.ErrNegative) || cell.Forbids(value.Text))

	if c.err != nil && cell.Fold(c.From) == cell.Fold(c.To) {
		if c.Forbidden || !strings.ContainsAny(value.Text, "0123456789") {
			return false
		}
	}
	if c.err != nil && !c.Forbidden {
		c.Complain = c.complain
	}
	huge := len(value.Text) >= len("9999") && c.err == nil &&
		(strings.Trim(value.Text, "9,.") == "" || c.Seconds(c.Time) > 365*cell.Day.Seconds())
	if huge && c.From != c.To && !c.Log.Has(notice.OddValue, value.Text) {
		c.Log.Assumef(notice.About(notice.OddValue, value.Text), "%s: the setup %s was taken as a time: write X if it "+
			"stands for a change that is forbidden", c.Place, fault.Quote(value.Text))
	}
	return true
}
