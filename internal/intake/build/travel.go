package build

import (
	"cmp"
	"slices"
	"time"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/solver"
)

// mostTabled is the number of a fleet's stops up to which their legs are stored as a matrix.
const mostTabled = 1000

// atlas has the legs between the places of a document's jobs.
type atlas struct {
	*solver.Map
	// step is the time that a leg is a multiple of.
	step ratio
}

// withLegs returns a document whose setups no longer follow from coordinates, unless they would be too many. It then
// has their atlas.
func withLegs(given *document.Instance, limits document.Limits, log *notice.Log) (*document.Instance, *atlas) {
	doc := *given
	checkPlaces(&doc, log)
	if !doc.UsesMap() || log.Failed() {
		return given, nil
	}
	a := atlasOf(&doc, log)
	if doc.Depot != nil && doc.Initial == nil {
		doc.Initial = a.series(a.From(doc.Depot.Exact()))
	}
	if doc.Depot != nil && doc.Final == nil && doc.ComesHome() {
		doc.Final = a.series(a.From(doc.Depot.Exact()))
	}

	n := len(doc.Jobs)
	isSimple := doc.Forbidden == nil && !slices.ContainsFunc(doc.Jobs, func(job document.Job) bool {
		return job.Operations != nil || job.Setup != nil
	})
	if isSimple && (n > problem.MostMatrixJobs || n > mostTabled && hasVehicles(&doc)) {
		return &doc, a
	}
	log.Refuse(document.TooManyForMatrix("the instance",
		"stops that have operations, own setups or forbidden changes,", n))
	log.Refuse(limits.Take(int64(n * n * 8)))
	if !log.Failed() {
		doc.Matrix = a.series(a.All())
	}
	return &doc, nil
}

func checkPlaces(doc *document.Instance, log *notice.Log) {
	kind, usesMap := doc.Depot, doc.UsesMap()
	for _, job := range doc.Jobs {
		kind = cmp.Or(kind, job.At)
		switch {
		case job.At == nil && usesMap:
			log.Failf("%s: the stop %s has no coordinates, and others do: give each its place", job.Place, fault.Quote(job.ID))
		case job.At != nil && job.At.OnGlobe != kind.OnGlobe:
			log.Failf("%s: x and y are mixed with latitude and longitude: keep to one", job.Place)
		}
	}
}

func atlasOf(doc *document.Instance, log *notice.Log) *atlas {
	var points []problem.Point
	for _, job := range doc.Jobs {
		points = append(points, *job.At)
	}
	per := doc.Unit.Duration()
	if points[0].OnGlobe {
		per = time.Hour
	}
	if points[0].OnGlobe && doc.Speed == nil {
		first := doc.Jobs[0].Place
		document.AskForSpeed(log, cmp.Or(notice.Place{File: first.File, Sheet: first.Sheet}, notice.At("jobs")),
			"latitudes and longitudes")
	}
	unit := doc.Unit.Duration().Seconds()
	a := &atlas{step: cell.NewRatio(1, int64(unit))}
	steps := per.Seconds()
	if doc.LegStep != nil {
		a.step, steps = *doc.LegStep, per.Seconds()/unit/doc.LegStep.Float()
	}
	a.Map = problem.Map{Speed: cmp.Or(doc.Speed, &one).Float(), Steps: steps, Step: a.step.Numerator}.Over(points)
	return a
}

func (a *atlas) series(legs []int64) *document.Series {
	return (&document.Series{Values: legs, Scale: a.step.Denominator, Overflowed: slices.Min(legs) < 0}).Reduced()
}

// legsFrom has the setups after a job of the whole instance, to those that are left.
func (d *draft) legsFrom(job int) *document.Series {
	if d.atlas != nil {
		return d.rest.Row(d.atlas.series(d.atlas.From(d.atlas.Points[job])), 0)
	}
	return d.rest.Row(d.whole.Matrix, job*len(d.whole.Jobs))
}

// standsAt adds the machines that name a job as their initial family, where the setups are by job.
func (d *draft) standsAt(lastDone map[int]int) {
	for m, machine := range d.machines {
		id := cmp.Or(machine.initialFamily, d.doc.InitialFamily)
		if _, known := lastDone[m]; known || id == "" {
			continue
		}
		if at := slices.IndexFunc(d.whole.Jobs, func(job document.Job) bool { return job.ID == id }); at >= 0 {
			lastDone[m] = at
		} else {
			d.log.Doubtf(notice.About(notice.Setups, id), "%s: the setups are by job, and there is no job %s to start from",
				cmp.Or(machine.place, notice.At("initial_family")), fault.Quote(id))
		}
	}
}

// addWayHome follows the other setups. Pairs that lead to the start have given theirs.
func (d *draft) addWayHome() {
	if !d.doc.ComesHome() {
		d.setups.final = nil
		return
	}
	final, initial := cmp.Or(d.doc.Final, d.setups.final), d.setups.initial
	switch {
	case final == nil && initial == nil:
		oneWay := notice.Set("The routes end at their last stop", "return_to_depot", "false")
		d.log.Askf(notice.About(notice.Route, "return", oneWay).
			Advising("add a row called depot, or name it with depot"), "the routes return to the depot, but no legs lead to one")
		return
	case final == nil:
		d.log.Assumef(notice.About(notice.Route, "way home"), "no legs lead to the depot, so each is as long as the way out")
		d.setups.final = &document.Series{Values: slices.Clone(initial.Values), Scale: initial.Scale}
		return
	}

	d.setups.final = document.NewSeries(len(d.jobs))
	d.setups.final.Overflowed = final.Overflowed
	for at, order := range d.orders {
		for j := order.first; j <= order.last; j++ {
			index := at
			if d.doc.Final == nil && d.setups.classes != nil {
				index = d.setups.classes[j]
			}
			if final.At(index) == nil {
				d.log.Failf("%s: there is no leg from %s back to the depot", order.Place, fault.Quote(order.ID))
				break
			}
			d.setups.final.Set(j, final.Ratio(index))
		}
	}
}

// takeWayHome keeps a pair that leads from a class to the start.
func (c *changeovers) takeWayHome(from int, listed *document.Pair) {
	if from == noClass || from >= c.side || !c.doc.ComesHome() || !cell.IsStart(listed.To) {
		return
	}
	c.setups.final = cmp.Or(c.setups.final, document.NewSeries(c.side))
	switch old := c.setups.final.At(from); {
	case listed.Complain != nil:
		listed.Complain()
	case listed.Forbidden:
	case old != nil && c.setups.final.Ratio(from) != listed.Time:
		c.log.Failf("%s: the way home from %s differs from an earlier one, but must be the same for all vehicles",
			listed.Place, fault.Quote(listed.From))
	default:
		c.setups.final.Set(from, listed.Time)
	}
}

// addRoute marks an instance whose setups are travel, and gives its stops their places.
func (d *draft) addRoute(p *problem.Problem) {
	carries := d.hasCapacities()
	if !d.doc.IsTravel && !d.doc.HasPlaces() && !optional.Value(d.doc.Returns) && (!carries || d.setups.matrix == nil) {
		return
	}
	p.Route = &problem.Route{Depot: d.doc.Depot}
	for _, order := range d.orders {
		for j := order.first; j <= order.last; j++ {
			p.Jobs[j].At = order.At
		}
	}
}
