package read

import (
	"cmp"
	"slices"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/notice"
)

// addSetups takes them from their tables, or else from the stops' places, the machines or the jobs' own columns.
func (r *reader) addSetups(planned []*order) {
	r.listSetups()
	travels := slices.ContainsFunc(planned, func(o *order) bool { return o.point != nil })
	cleans := slices.ContainsFunc(planned, func(o *order) bool { return len(o.steps) == 0 && r.cleanupOf(o) != nil })
	byMachine := slices.ContainsFunc(r.machines.units, func(m *unit) bool { return m.changeover != nil })

	sources := map[string]bool{
		"coordinates": travels, "cleanup times": cleans, "the machines' changeover times": byMachine,
	}
	switch {
	case r.Pairs != nil:
		delete(sources, "coordinates")
		r.tellOfRivals("the table of setups", sources)
	case travels:
		r.tellOfRivals("coordinates", sources)
		r.travel(planned)
	case byMachine:
		r.tellOfRivals("the machines' changeover times", sources)
		r.changeByMachine()
	case cleans:
		r.cleanUp(planned)
	default:
		r.spellDefaultSetups()
	}
}

func (r *reader) tellOfRivals(used string, sources map[string]bool) {
	for _, name := range []string{"coordinates", "cleanup times", "the machines' changeover times"} {
		if sources[name] && name != used {
			r.Log.Doubtf(notice.About(notice.Setups, name), "the setups come from %s, so %s are not used", used, name)
		}
	}
}

func (r *reader) cleanupOf(o *order) *cell.Ratio { return cmp.Or(o.cleanup, r.productOf(o).cleanup) }

// spellDefaultSetups gives a blank among the jobs' own setups the default, which is then paid by a first job too.
func (r *reader) spellDefaultSetups() {
	hasColumn := func(t *mapping.Table) bool { return t.Has(mapping.Setup) }
	if !slices.ContainsFunc(r.mapping.OfKind(mapping.Jobs), hasColumn) {
		return
	}
	for j, job := range r.Jobs {
		if job.Operations == nil {
			r.Jobs[j].Setup = cmp.Or(job.Setup, r.DefaultSetup, &cell.Zero)
		}
	}
}

// changeByMachine is for machines that each have one time for any change. A job without a family is one of its own.
func (r *reader) changeByMachine() {
	for j, job := range r.Jobs {
		r.Jobs[j].Family = cmp.Or(job.Family, job.ID)
	}
	labels := (&table{reader: r, Table: &mapping.Table{Setups: &mapping.Setups{By: mapping.ByFamily}}}).labels()
	r.Pairs = &document.Pairs{Source: "the machines", All: func(yield func(*document.Pair) bool) {
		for _, m := range r.machines.units {
			pair := document.Pair{Place: m.Place, Machine: m.ID, Time: *cmp.Or(m.changeover, r.DefaultSetup, &cell.Zero)}
			for _, pair.From = range append(labels[:len(labels):len(labels)], cmp.Or(m.InitialFamily, r.InitialFamily)) {
				for _, pair.To = range labels {
					if !m.off && pair.From != "" && cell.Fold(pair.From) != cell.Fold(pair.To) && !yield(&pair) {
						return
					}
				}
			}
		}
	}}
}

// cleanUp pays a job's cleanup after its end, and the next one's setup, unless both have one family.
func (r *reader) cleanUp(planned []*order) {
	n := len(planned)
	if !r.mayHaveMatrix(n) {
		return
	}
	r.Matrix, r.Initial = document.NewSeries(0), document.NewSeries(0)
	families, setups := make([]string, n), make([]cell.Ratio, n)
	for j, job := range r.Jobs {
		families[j], setups[j], r.Jobs[j].Setup = cell.Fold(job.Family), *cmp.Or(job.Setup, r.DefaultSetup, &cell.Zero), nil
		if families[j] != "" && families[j] == cell.Fold(r.InitialFamily) {
			r.Initial.Add(cell.Zero)
		} else {
			r.Initial.Add(setups[j])
		}
	}
	r.InitialFamily = ""

	for from, o := range planned {
		cleanup, sums := *cmp.Or(r.cleanupOf(o), &cell.Zero), map[cell.Ratio]cell.Ratio{}
		for to, setup := range setups {
			if _, known := sums[setup]; !known {
				sums[setup] = r.sum(cleanup, setup)
			}
			if from == to || families[to] != "" && families[to] == families[from] {
				r.Matrix.Add(cell.Zero)
			} else {
				r.Matrix.Add(sums[setup])
			}
		}
	}
}

func (r *reader) mayHaveMatrix(jobs int) bool {
	r.Log.Refuse(document.TooManyForMatrix("the instance", "jobs", jobs))
	if !r.Log.Failed() {
		r.Log.Refuse(r.limits.Take(int64(jobs) * int64(jobs) * 8))
	}
	return !r.Log.Failed()
}
