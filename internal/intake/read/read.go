// Package read takes every cell of some tables as a mapping says, or names the cell that it cannot take. It knows no
// header's words. The result is an instance document.
package read

import (
	"cmp"
	"slices"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/intake/tables"
	"github.com/parptm/parptm/internal/notice"
)

// Shown has the first rows' values as they were understood, by table, row and column.
type Shown map[*tables.Table]map[[2]int]string

// ShownRows is the number of rows that a preview shows.
const ShownRows = 5

type reader struct {
	document.Draft
	mapping  *mapping.Mapping
	settings document.Settings
	limits   document.Limits
	shown    Shown
	dates    map[string]cell.Date

	machines, resources roster
	calendars           calendars
	products            map[string]*work // by folded key
	routings            map[string]*routing

	orders  []*order
	orderAt map[string]*order // by id
	// foldedAt has the first folded orders by their folded ids.
	foldedAt map[string]*order
	folded   int
	// listsOrders is set once a table of jobs is read, and steps counts their rows and those of operations.
	listsOrders bool
	steps       int
	// depotAt is the number of stops above the depot's row, and depotHours has its dates.
	depotAt    int
	depotHours order
	// unlisted has the first order of each product that no table has.
	unlisted map[string]notice.Place
}

func newReader(d document.Draft, m *mapping.Mapping, settings document.Settings, limits document.Limits) *reader {
	return &reader{
		Draft: d, mapping: m, settings: settings, limits: limits, shown: Shown{}, dates: map[string]cell.Date{},
		machines:  roster{what: "machine", most: document.MostMachines},
		resources: roster{what: "resource", most: document.MostResources},
		routings:  map[string]*routing{}, orderAt: map[string]*order{},
	}
}

// Tables reads a whole instance. The mapping must be bound, and the settings must include those of Settings.
// plant is nil, or has the machines and resources for which the mapping has no table. Jobs may then be missing.
func Tables(
	m *mapping.Mapping, settings document.Settings, plant *document.Instance, limits document.Limits, log *notice.Log,
) (document.Draft, Shown) {
	r := newReader(document.Begin(settings, log), m, settings, limits)
	r.observeZones()
	if plant != nil {
		r.Depot = plant.Depot
		r.adopt(plant)
	}

	// Each kind comes before those that refer to it. Calendars say how long a working day is.
	r.each(r.readResources, mapping.Resources)
	r.each(r.readMachines, mapping.Machines)
	r.each(r.readCalendar, mapping.Shifts, mapping.Overtime, mapping.Closures)
	r.each(r.readProducts, mapping.Products)
	r.each(r.readJobs, mapping.Jobs)
	r.each(r.readDetails, mapping.JobDetails)
	r.each(r.readOperations, mapping.Operations)
	r.each(r.readAlternatives, mapping.Alternatives)
	r.each(r.readLinks, mapping.Links)
	r.attachCalendars()
	r.each(r.addListedMachines, mapping.SetupList)
	r.Clock.AskForStart()
	if !log.Failed() {
		r.ReadNow(settings)
	}

	switch {
	case log.Failed():
	case plant != nil && len(r.orders) == 0:
		r.Jobs = plant.Jobs
		r.addUnits()
		r.listSetups()
	default:
		r.assemble()
	}
	if log.Failed() {
		r.checkSetupCells()
	}
	return r.Draft, r.shown
}

// Setups adds tables of them to an instance that came as JSON.
func Setups(d document.Draft, m *mapping.Mapping, settings document.Settings, limits document.Limits) {
	r := newReader(d, m, settings, limits)
	for _, machine := range d.Machines {
		for _, name := range append(machine.MemberIDs(), machine.ID, machine.Group) {
			if name != "" && r.machines.named(name) == nil {
				r.machines.add(r.Log, name, machine.Place)
			}
		}
	}
	r.machines.listed = true
	if (d.Matrix != nil || d.Pairs != nil) && len(m.OfKind(mapping.SetupGrid, mapping.SetupList)) > 0 {
		d.Log.Failf("the setups are both in the JSON and in a file of their own: keep one")
	}
	r.listSetups()
}

func (r *reader) each(read func(*table), kinds ...mapping.Kind) {
	for _, own := range r.mapping.OfKind(kinds...) {
		if t := r.open(own); t.isComplete() && !r.Log.Full() {
			read(t)
		}
	}
}

// observeZones looks for dates that state a zone.
func (r *reader) observeZones() {
	for _, own := range r.mapping.Tables {
		columns := slices.DeleteFunc(slices.Clone(own.Columns), func(c *mapping.Column) bool { return !c.Role.IsMoment() })
		if !r.Clock.NeedsZone() || len(columns) == 0 || own.Kind == mapping.SetupList {
			continue
		}
		for row := range own.Source.RowsAfter(own.LastHeaderRow) {
			for _, c := range columns {
				if date, err := r.parseDate(spelled(c, row.At(c.Index).Text)); err == nil {
					r.Clock.Observe(own.Source.CellPlace(row.Number, c.Index), date)
				}
			}
		}
	}
	r.Clock.AdoptZone()
}

// Settings are those that the mapping's tables give.
func Settings(m *mapping.Mapping, log *notice.Log) document.Settings {
	settings := document.Settings{}
	for _, t := range m.OfKind(mapping.Settings) {
		labels := map[string]string{}
		for label, name := range t.Labels {
			labels[cell.Fold(label)] = name
		}
		for row := range t.Source.RowsAfter(0) {
			label, value := row.Cells[0], row.At(row.Cells[0].Column+1)
			name, known := labels[cell.Fold(label.Text)]
			place := t.Source.CellPlace(row.Number, value.Column)
			switch setting := document.Setting(name); {
			case known && name == "" || !known && len(row.Cells) == 1:
			case !slices.Contains(document.AllSettings, setting):
				log.Doubtf(notice.About(notice.UnknownWord, label.Text), "%s: the setting %s is unknown, and was ignored",
					t.Source.CellPlace(row.Number, label.Column), fault.Quote(label.Text))
			case flawOf(value) != nil:
				document.BadValue(log, place, value.Text, flawOf(value))
			default:
				settings[setting] = cmp.Or(settings[setting], value.Text)
			}
		}
	}
	return settings
}
