package jsondoc

import (
	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/notice"
)

// readPlant reads what the jobs refer to.
func (r *reader) readPlant() {
	if r.seek("resources") {
		r.objects("resources", r.readResource)
	}
	if r.seek("machines") && r.objects("machines", r.readMachine) == 0 {
		r.Log.Failf("machines is empty: give at least one, or leave it out")
	}
	if r.seek("depot") {
		r.Depot = r.recordWithPoint("depot", readers{})
		if r.Depot == nil && !r.Log.Failed() {
			r.Log.Failf("depot is empty: give x and y, or latitude and longitude")
		}
	}
	if r.seek("calendar") {
		r.readCalendar("calendar", &r.Calendar)
	}
	if r.seek("forbidden") {
		r.objects("forbidden", func(place string) {
			var listed document.Change
			r.record(place, []string{"from", "to"}, readers{
				"from":    func(at string) { listed.From = r.label(at) },
				"to":      func(at string) { listed.To = r.label(at) },
				"machine": func(at string) { listed.Machine = r.label(at) },
			})
			r.Forbidden = append(r.Forbidden, listed)
		})
	}
}

func (r *reader) unitReaders(unit *document.Unit, most int) readers {
	return readers{
		"id":       func(at string) { unit.ID = r.label(at) },
		"group":    func(at string) { unit.Group = r.label(at) },
		"count":    func(at string) { unit.Count = r.count(at, most) },
		"calendar": func(at string) { r.readCalendar(at, &unit.Calendar) },
	}
}

func (r *reader) readMachine(place string) {
	own := document.Machine{Unit: document.Unit{Place: notice.At(place)}}
	read := r.unitReaders(&own.Unit, document.MostMachines)
	read["rate"] = func(at string) { own.Rate = r.rate(at) }
	read["initial_family"] = func(at string) { own.InitialFamily = r.label(at) }
	read["available_from"] = func(at string) { own.AvailableFrom = r.moment(at, document.StartOfDay) }
	read["available_until"] = func(at string) { own.AvailableUntil = r.moment(at, document.EndOfDay) }
	read["capacity"] = func(at string) { own.Capacity = r.number(at, r.PlainWeight) }
	read["use_cost"] = func(at string) { own.UseCost = r.number(at, r.PlainWeight) }
	r.addNeedReaders(read, &own.Needs)
	r.record(place, []string{"id"}, read)

	r.Machines = append(r.Machines, own)
	if len(r.Machines) > document.MostMachines {
		r.Log.Refuse(document.TooMany("machines", document.MostMachines, "machines"))
	}
}

func (r *reader) readResource(place string) {
	own := document.Resource{Place: notice.At(place)}
	r.record(place, []string{"id"}, r.unitReaders(&own, document.MostResources))

	r.Resources = append(r.Resources, own)
	if len(r.Resources) > document.MostResources {
		r.Log.Refuse(document.TooMany("resources", document.MostResources, "resources"))
	}
}

func (r *reader) readCalendar(place string, c *document.Calendar) {
	periods := func(list *[]document.Period) func(string) {
		return func(at string) { r.objects(at, func(place string) { r.readPeriod(place, list) }) }
	}
	r.record(place, nil, readers{
		"shifts": func(at string) {
			c.Shifts = []document.Shift{}
			r.objects(at, func(place string) { r.readShift(place, c) })
		},
		"closed":            periods(&c.Closed),
		"open":              periods(&c.Open),
		"closed_by_default": func(at string) { c.ClosedByDefault = *r.boolean(at) },
	})
}

func (r *reader) readShift(place string, c *document.Calendar) {
	shift := document.Shift{Place: notice.At(place), Days: cell.EveryDay}
	var from, to string
	whole := r.record(place, []string{"from", "to"}, readers{
		"from": func(at string) { from = r.label(at) },
		"to":   func(at string) { to = r.label(at) },
		"days": func(at string) { shift.Days = r.readDays(at) },
	})
	if !whole {
		return
	}

	var knownFrom, knownTo bool
	shift.From, knownFrom = cell.TimeOfDay(from)
	shift.To, knownTo = cell.TimeOfDay(to)
	switch {
	case !knownFrom:
		r.Log.Failf("%s: the shift starts at %s: give a time of day from 00:00 to 23:59", shift.Place, fault.Quote(from))
	case !knownTo:
		r.Log.Failf("%s: the shift ends at %s: give a time of day from 00:00 to 24:00", shift.Place, fault.Quote(to))
	case len(c.Shifts) == document.MostShifts:
		r.Log.Refuse(document.TooMany(place+": a calendar", document.MostShifts, "shifts"))
	}
	c.Shifts = append(c.Shifts, shift)
	r.Clock.NeedStart(shift.Place)
}

func (r *reader) readDays(place string) (days cell.Weekdays) {
	r.entries(place, func(int) {
		name := r.label(place)
		named, known := cell.ParseWeekdays(name)
		if !known {
			r.Log.Failf("%s has %s: use mon, tue, wed, thu, fri, sat or sun", notice.At(place), fault.Quote(name))
		}
		days |= named
	})
	return days
}

func (r *reader) readPeriod(place string, list *[]document.Period) {
	period := document.Period{Place: notice.At(place)}
	whole := r.record(place, []string{"from", "to"}, readers{
		"from": func(at string) { period.From = r.moment(at, document.StartOfDay) },
		"to":   func(at string) { period.To = r.moment(at, document.EndOfDay) },
	})
	if whole {
		*list = append(*list, period)
	}
	r.periods++
	if r.periods > document.MostPeriods {
		r.Log.Refuse(document.TooMany(place+": the instance", document.MostPeriods, "closed and open periods"))
	}
}
