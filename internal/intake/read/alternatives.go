package read

import (
	"cmp"
	"maps"
	"slices"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/mapping"
)

// readAlternatives takes a row for each machine that could do a step. They replace the machines of the step's own row.
func (r *reader) readAlternatives(t *table) {
	named := map[string][]*step{}
	add := func(steps []*step) {
		for _, s := range steps {
			key := cell.Fold(cmp.Or(s.name, s.label))
			named[key] = append(named[key], s)
		}
	}
	for _, o := range r.orders {
		add(o.steps)
	}
	for _, key := range slices.Sorted(maps.Keys(r.routings)) {
		add(r.routings[key].steps)
	}

	listed := map[*step]bool{}
	t.eachRow(func(row row) {
		name, own := row.field(mapping.StepName), &step{work: row.work()}
		steps := named[cell.Fold(name.name())]
		if steps == nil {
			r.Log.Failf("%s: there is no step %s among the operations", name.place(), fault.Quote(name.Text))
		}
		if own.options == nil {
			r.Log.Failf("%s is empty: name the machine", row.field(mapping.Machine).place())
			return
		}
		for _, s := range steps {
			own.pace = own.or(s.pace)
			switch {
			case !listed[s]:
				listed[s], s.options, s.setup = true, nil, cmp.Or(own.setup, s.setup)
				for _, each := range own.options {
					s.options = append(s.options, option{each.machine, own.pace})
				}
			case s.differsInMachines(own):
				row.addAlternative(s, own)
			default:
				r.Log.Failf("%s: the step %s has an earlier row for this machine", row.place(), fault.Quote(name.Text))
			}
		}
	})
}
