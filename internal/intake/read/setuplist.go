package read

import (
	"iter"
	"slices"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/intake/mapping"
)

// listPairs gives a pair with a * for any label after those that are spelled out, which come first.
func (t *table) listPairs() iter.Seq[*document.Pair] {
	return func(yield func(*document.Pair) bool) {
		var wild []document.Pair
		more := true
		t.eachPair(func(pair *document.Pair) {
			if cell.IsAny(pair.From) || cell.IsAny(pair.To) {
				if pair.Complain != nil {
					pair.Complain()
				}
				wild = append(wild, *pair)
			} else {
				more = more && yield(pair)
			}
		})
		if more && wild != nil {
			t.expand(wild, yield)
		}
	}
}

func (t *table) eachPair(visit func(*document.Pair)) {
	c := t.newSetupCell(t.Of(mapping.Setup).Units)
	from, to, time, machine := t.Of(mapping.From), t.Of(mapping.To), t.Of(mapping.Setup), t.Of(mapping.Machine)
	t.eachRow(func(row row) {
		c.From, c.To, c.Machine = row.under(from).Text, row.under(to).Text, ""
		value := row.under(time).Cell
		var machines []*unit
		if machine != nil {
			machines = t.machines.in(row.under(machine))
		}
		switch {
		case (c.From == "" || c.To == "") && value.Text != "":
			t.Log.Failf("%s: the setup needs both a from and a to: write start for the first job's", row.place())
		case !c.read(row.Number, value):
		case machines == nil:
			visit(&c.Pair)
		default:
			for _, m := range slices.DeleteFunc(machines, func(m *unit) bool { return m.off }) {
				c.Machine = m.ID
				visit(&c.Pair)
			}
		}
	})
}

// expand lets the pair with the fewest stars count, and gives no label a setup with itself.
func (t *table) expand(wild []document.Pair, yield func(*document.Pair) bool) {
	type key struct{ machine, from, to string }
	given := map[key]bool{}
	t.eachPair(func(pair *document.Pair) { given[key{pair.Machine, cell.Fold(pair.From), cell.Fold(pair.To)}] = true })
	isBlanket := func(pair document.Pair) int {
		if cell.IsAny(pair.From) && cell.IsAny(pair.To) {
			return 1
		}
		return 0
	}
	slices.SortStableFunc(wild, func(a, b document.Pair) int { return isBlanket(a) - isBlanket(b) })

	labels := t.labels()
	origins := slices.Concat(labels, t.initialFamilies())
	standsFor := func(label string, all []string) []string {
		if cell.IsAny(label) {
			return all
		}
		return []string{label}
	}
	for _, pattern := range wild {
		pair := pattern
		for _, pair.From = range standsFor(pattern.From, origins) {
			for _, pair.To = range standsFor(pattern.To, labels) {
				own := key{pair.Machine, cell.Fold(pair.From), cell.Fold(pair.To)}
				if own.from == own.to || given[own] || pair.Complain != nil {
					continue
				}
				given[own] = isBlanket(pattern) == 0
				if !yield(&pair) {
					return
				}
			}
		}
	}
}

func (r *reader) initialFamilies() (families []string) {
	for _, m := range r.Machines {
		families = append(families, m.InitialFamily)
	}
	families = append(families, r.InitialFamily)
	return slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(families))), func(name string) bool {
		return name == ""
	})
}
