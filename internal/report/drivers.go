package report

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/optional"
)

// DepotRow stands for the depot among a sheet's stops, in a row without a number.
const DepotRow = "Depot"

func isTravel(s api.Schedule) bool { return optional.Value(s.Travel) }

// vehiclesOf has one without an id for a schedule that names none.
func vehiclesOf(s api.Schedule) []api.ScheduledMachine {
	if s.Machines != nil {
		return s.Machines
	}
	return []api.ScheduledMachine{{Sequence: PlanOf(s)[0].Sequence}}
}

// geoLink opens a place in a phone's map.
func geoLink(at *api.Location) string {
	if at == nil || at.Latitude == nil {
		return ""
	}
	return "geo:" + Float(at.Latitude) + "," + Float(at.Longitude)
}

// clockOf is a moment to the minute, with its day only if that is not the plan's first.
func (w workLists) clockOf(date *string, number *api.Decimal) string {
	at, dated := wallClock(optional.Value(date))
	if !dated {
		return optional.Value(number).String()
	}
	if first, _ := wallClock(optional.Value(w.StartAt)); first.Format(time.DateOnly) != at.Format(time.DateOnly) {
		return at.Format("Mon 2 Jan 15:04")
	}
	return at.Format("15:04")
}

func (w workLists) windowOf(stop api.ScheduledJob) string {
	opens, closes := w.clockOf(stop.ReleaseAt, stop.Release), w.clockOf(stop.LatestArrivalAt, stop.LatestArrival)
	switch {
	case opens == "" && closes == "":
		return ""
	case opens == "":
		return "by " + closes
	case closes == "":
		return "from " + opens
	}
	return opens + " to " + closes
}

func (w workLists) stopNotes(stop api.ScheduledJob) (notes []string) {
	for _, v := range w.Violations {
		if v.Job == stop.ID && strings.HasPrefix(v.Message, stop.ID) {
			notes = append(notes, v.Message)
		}
	}
	if stop.WhyLate != nil {
		notes = append(notes, fmt.Sprintf("late by %.0f min", max(float(stop.Tardiness), 1)))
	}
	if start := w.clockOf(stop.StartAt, &stop.Start); start != w.clockOf(stop.ArrivalAt, stop.Arrival) {
		notes = append(notes, "wait until "+start)
	}
	return notes
}

// ofDriver goes from depot to depot. It takes a schedule for people.
func (w workLists) ofDriver(vehicle api.ScheduledMachine) Table {
	table := Table{Columns: []Column{
		{"No.", Number}, {"Stop", Text}, {"Drive (" + w.TimeUnit + ")", Number}, {"Arrive", Text}, {"Leave", Text},
		{"Window", Text}, {"Load", Number}, {"Notes", prose}, {"Done", Text},
	}}
	for _, id := range vehicle.Sequence {
		stop := w.rows[id]
		table.Rows = append(table.Rows, []string{
			strconv.Itoa(stop.Position), id, stop.Setup.String(), w.clockOf(stop.ArrivalAt, stop.Arrival),
			w.clockOf(stop.EndAt, &stop.End), w.windowOf(stop), optional.Value(stop.Load).String(),
			strings.Join(w.stopNotes(stop), "; "), "",
		})
	}
	table = w.withAttributes(table, vehicle.Sequence)
	table.Columns = append(table.Columns, Column{"Map", link})
	for at, id := range vehicle.Sequence {
		table.Rows[at] = append(table.Rows[at], geoLink(w.rows[id].Location))
	}
	if vehicle.Trip != nil {
		w.addDepot(&table, vehicle)
	}
	return table.withoutBlank("Window", "Load", "Notes", "Map")
}

func (w workLists) addDepot(table *Table, vehicle api.ScheduledMachine) {
	trip := vehicle.Trip
	row := func(cells ...string) []string {
		cells = append(cells, make([]string, len(table.Columns)-len(cells)-1)...)
		return append(cells, geoLink(w.Depot))
	}
	var broken []string
	for _, v := range w.Violations {
		if optional.Value(v.Machine) == vehicle.ID && strings.HasPrefix(v.Message, vehicle.ID) {
			broken = append(broken, v.Message)
		}
	}
	first := row("", DepotRow, "", "", w.clockOf(trip.Period.FromAt, &trip.Period.From), "",
		trip.Load.String(), strings.Join(broken, "; "))
	if trip.Load == "0" {
		first[6] = ""
	}
	if trip.StartsFrom != nil {
		first[1], first[len(first)-1] = "From "+*trip.StartsFrom, ""
	}
	table.Rows = slices.Insert(table.Rows, 0, first)
	if trip.FinalSetup != nil {
		window := w.windowOf(api.ScheduledJob{LatestArrival: trip.AvailableUntil, LatestArrivalAt: trip.AvailableUntilAt})
		table.Rows = append(table.Rows,
			row("", DepotRow, trip.FinalSetup.String(), w.clockOf(trip.Period.ToAt, &trip.Period.To), "", window))
	}
}

// withoutBlank drops those of some columns that have no cell.
func (t Table) withoutBlank(names ...string) Table {
	for at, column := range slices.Backward(t.Columns) {
		if slices.Contains(names, column.Name) &&
			!slices.ContainsFunc(t.Rows, func(row []string) bool { return row[at] != "" }) {
			t.Columns = slices.Delete(t.Columns, at, at+1)
			for i := range t.Rows {
				t.Rows[i] = slices.Delete(t.Rows[i], at, at+1)
			}
		}
	}
	return t
}

// tripOf sums a vehicle's day up.
func (w workLists) tripOf(vehicle api.ScheduledMachine) string {
	facts := []string{fmt.Sprintf("%d stops", len(vehicle.Sequence))}
	if day, dated := wallClock(optional.Value(w.StartAt)); dated {
		facts = slices.Insert(facts, 0, day.Format("Mon 2 Jan 2006"))
	}
	if trip := vehicle.Trip; trip != nil {
		facts = append(facts, fmt.Sprintf("%s %s of driving", trip.Driving, w.TimeUnit))
		if trip.Capacity != nil {
			facts = append(facts, fmt.Sprintf("load %s of %s", trip.Load, *trip.Capacity))
		}
	}
	return strings.Join(facts, ", ")
}

// Plan writes a schedule for a terminal: a table of its jobs, or one for each vehicle that has stops.
func Plan(out io.Writer, s api.Schedule) error {
	if !isTravel(s) || s.Orders != nil {
		return Jobs(s).Print(out)
	}
	lists, gap := newWorkLists(forPeople(s)), ""
	for _, vehicle := range vehiclesOf(lists.Schedule) {
		if len(vehicle.Sequence) == 0 {
			continue
		}
		table := lists.ofDriver(vehicle).withoutBlank("Done")
		_, err := fmt.Fprintf(out, "%s%s: %s\n", gap, printable(cmp.Or(vehicle.ID, "The route")), lists.tripOf(vehicle))
		if err := cmp.Or(err, table.Print(out)); err != nil {
			return err
		}
		gap = "\n"
	}
	return nil
}
