package planfile

import (
	"bytes"
	"cmp"
	"encoding/json"
	"regexp"
	"slices"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/sheet"
)

// Whole returns the schedule of a JSON file that ParPTM wrote, or nil.
func Whole(data []byte) *api.Schedule {
	var file struct {
		api.Schedule
		OfRun *api.Schedule `json:"schedule"`
	}
	if json.Unmarshal(bytes.TrimPrefix(data, []byte("\ufeff")), &file) != nil {
		return nil
	}
	s := cmp.Or(file.OfRun, &file.Schedule)
	numbers := []json.Number{s.Objective, s.Totals.SetupTime, s.Totals.Makespan}
	for _, row := range s.Jobs {
		numbers = append(numbers, row.Start, row.End, row.Tardiness)
	}
	if problem.Unit(s.TimeUnit).Duration() == 0 ||
		slices.ContainsFunc(numbers, func(n json.Number) bool { return !isPlain(string(n)) }) {
		return nil
	}
	return s
}

var isPlain = regexp.MustCompile(`^-?[0-9]{1,30}(\.[0-9]{1,30})?$`).MatchString

// Times returns a file's rows with their machines and times, or nil if it has none.
func Times(name string, data []byte, limit int64) *api.Schedule {
	if s := Whole(data); s != nil {
		return s
	}
	file, err := sheet.Open(name, data, sheet.Options{Bytes: min(limit, largest)})
	if err != nil {
		return nil
	}
	if file.Sheets == nil {
		return timesOf(sheet.CSV(name, file.Text), true)
	}
	// A workbook's numbers may be in another unit, so only its dates count.
	for _, own := range file.Sheets {
		if s := timesOf(own, false); s != nil {
			return s
		}
	}
	return nil
}

func timesOf(from *sheet.Sheet, byNumbers bool) *api.Schedule {
	s, columns, timed := &api.Schedule{}, map[string]int{}, true
	err := from.Scan(1, func(r sheet.Row) bool {
		if _, found := columns["id"]; !found {
			clear(columns)
			for _, c := range slices.Backward(r.Cells) {
				columns[cell.Fold(c.Text)] = c.Column
			}
			return r.Number < lastHeaderRow
		}
		text := func(name string) string {
			if column, found := columns[name]; found {
				return active(r.At(column).Text)
			}
			return ""
		}
		if text("id") == "" {
			return true
		}
		_, errStart := cell.ParseDate(text("start_at"))
		_, errEnd := cell.ParseDate(text("end_at"))
		timed = errStart == nil && errEnd == nil || byNumbers && isPlain(text("start")) && isPlain(text("end"))
		s.Jobs = append(s.Jobs, api.ScheduledJob{
			ID: text("id"), Machine: optional.Of(text("machine")), Family: optional.Of(text("family")),
			Job:   optional.Of(text("job")),
			Start: json.Number(text("start")), End: json.Number(text("end")),
			StartAt: optional.Of(text("start_at")), EndAt: optional.Of(text("end_at")),
		})
		return timed && r.Number < mostRows
	})
	if err != nil || !timed || s.Jobs == nil {
		return nil
	}
	return s
}
