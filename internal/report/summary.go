package report

import (
	"encoding/json"
	"strconv"

	"github.com/parptm/parptm/api"
)

// Summaries has one row for each option set and bound.
func Summaries(sets []api.OptionSetSummary) (Table, error) {
	table := Table{Columns: []Column{
		{"option_set", Number}, {"options", Text}, {"runs", Number}, {"wall_seconds", Number}, {"cpu_seconds", Number},
		{"bound", Text}, {"aprd", Number}, {"reached", Number}, {"left_out", Number},
	}}
	for i, set := range sets {
		options, err := json.Marshal(set.Options)
		if err != nil {
			return table, err
		}
		row := func(bound ...string) []string {
			return append(
				[]string{strconv.Itoa(i), string(options), strconv.Itoa(set.Runs), Float(&set.WallSeconds), Float(&set.CPUSeconds)},
				bound...)
		}
		for _, b := range set.Bounds {
			table.Rows = append(table.Rows, row(b.Name, Float(b.APRD), strconv.Itoa(b.Reached), strconv.Itoa(b.LeftOut)))
		}
		if len(set.Bounds) == 0 {
			table.Rows = append(table.Rows, row("", "", "", ""))
		}
	}
	return table, nil
}
