package jsondoc

import (
	"cmp"
	"encoding/json"
	"strconv"
	"strings"

	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/sheet"
)

// OSRM reads an answer of OSRM's table service, as a grid of travel times without labels. It returns nil for any other
// JSON.
func OSRM(name, text string) (*sheet.Sheet, error) {
	var answer struct {
		Code, Message        string
		Durations, Distances [][]*float64
	}
	if !strings.Contains(text, `"code"`) || strings.Contains(text, `"jobs"`) ||
		json.Unmarshal([]byte(text), &answer) != nil || answer.Code == "" {
		return nil, nil //nolint:nilerr // it is other JSON, whose faults its own reader names
	}
	switch n := len(answer.Durations); {
	case answer.Code != "Ok":
		return nil, invalid("%s is an error of OSRM: %s", name, fault.Quote(cmp.Or(answer.Message, answer.Code)))
	case n == 0:
		return nil, invalid("%s is an answer of OSRM without durations: ask its table service for annotations=duration", name)
	case n*n > mostCells:
		return nil, document.TooMany(name, mostCells, "durations")
	}

	rows := make([][]string, len(answer.Durations))
	for from, durations := range answer.Durations {
		if len(durations) != len(rows) {
			return nil, invalid("%s has %d sources and %d destinations: ask OSRM for all pairs", name, len(rows), len(durations))
		}
		for _, seconds := range durations {
			// OSRM has no duration where there is no road.
			leg := "X"
			if seconds != nil {
				leg = strconv.FormatFloat(*seconds, 'f', 0, 64)
			}
			rows[from] = append(rows[from], leg)
		}
	}
	grid := sheet.OfRows(name, rows)
	grid.Name = "travel times (seconds)"
	return grid, nil
}
