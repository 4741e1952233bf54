package change

import (
	"cmp"
	"maps"
	"slices"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/intake/mapping"
)

// Keep gives an instance that was read from tables the parts of an earlier one for which no table is new.
func Keep(next, before *document.Instance, isNew func(kinds ...mapping.Kind) bool) {
	rereads := isNew(mapping.Jobs, mapping.JobDetails, mapping.Operations, mapping.Alternatives, mapping.Links,
		mapping.Products, mapping.Machines)
	if !rereads {
		next.Jobs = before.Jobs
	}
	keepSetups(next, before, isNew(mapping.SetupGrid, mapping.SetupList) ||
		rereads && (next.Pairs != nil || next.Matrix != nil || next.HasPlaces() && !before.HasPlaces()) &&
			before.Pairs == nil)
	next.Depot = cmp.Or(next.Depot, before.Depot)

	// A table of shifts or closures may name one member of a count.
	read := map[string]document.Calendar{}
	for _, m := range next.Machines {
		read[cell.Fold(m.ID)] = m.Calendar
	}
	for _, r := range next.Resources {
		read[cell.Fold(r.ID)] = r.Calendar
	}
	if isNew(mapping.Shifts, mapping.Overtime, mapping.Closures) {
		for _, id := range slices.Sorted(maps.Keys(read)) {
			before.Separate(id)
		}
	}
	old := map[string]document.Calendar{}
	for _, m := range before.Machines {
		old[cell.Fold(m.ID)] = m.Calendar
	}
	for _, r := range before.Resources {
		old[cell.Fold(r.ID)] = r.Calendar
	}

	if !isNew(mapping.Machines) && before.Machines != nil {
		next.Machines = slices.Clone(before.Machines)
	}
	if !isNew(mapping.Resources) && before.Resources != nil {
		next.Resources = slices.Clone(before.Resources)
	}
	next.Calendar = calendar(next.Calendar, before.Calendar, isNew)
	keepOwn := func(u *document.Unit, isReplaced bool) {
		own, key := read[cell.Fold(u.ID)], cell.Fold(u.ID)
		u.Calendar = calendar(own, old[key], isNew)
		if isReplaced && own.Shifts != nil {
			u.Calendar.Shifts = own.Shifts
		}
	}
	for at := range next.Machines {
		keepOwn(&next.Machines[at].Unit, isNew(mapping.Machines))
	}
	for at := range next.Resources {
		keepOwn(&next.Resources[at], isNew(mapping.Resources))
	}
}

func calendar(next, before document.Calendar, isNew func(...mapping.Kind) bool) document.Calendar {
	if isNew(mapping.Shifts) {
		before.Shifts, before.ClosedByDefault, before.Open = next.Shifts, next.ClosedByDefault, next.Open
	}
	if isNew(mapping.Overtime) {
		before.Open = next.Open
	}
	if isNew(mapping.Closures) {
		before.Closed = next.Closed
	}
	return before
}

func keepSetups(next, before *document.Instance, replaced bool) {
	if replaced {
		return
	}
	next.Pairs, next.Forbidden, next.Matrix, next.Initial = before.Pairs, before.Forbidden, nil, nil
	if before.Matrix == nil && before.Initial == nil {
		return
	}

	next.Returns = cmp.Or(next.Returns, new(before.ComesHome()))
	// The jobs may be others now, so a matrix goes by their ids.
	next.Pairs = &document.Pairs{Source: "the earlier setups", ByID: true, All: func(yield func(*document.Pair) bool) {
		n := len(before.Jobs)
		for to, job := range before.Jobs {
			pair := document.Pair{From: document.StartLabel, To: job.ID}
			if before.Initial != nil {
				pair.Time = before.Initial.Ratio(to)
				if !yield(&pair) {
					return
				}
			}
			if before.Final != nil &&
				!yield(&document.Pair{From: job.ID, To: document.StartLabel, Time: before.Final.Ratio(to)}) {
				return
			}
			for from := range before.Jobs {
				pair.From, pair.Time = before.Jobs[from].ID, cell.Zero
				if before.Matrix != nil {
					pair.Time = before.Matrix.Ratio(from*n + to)
				}
				if !yield(&pair) {
					return
				}
			}
		}
	}}
}
