package propose

import (
	"time"

	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/intake/tables"
	"github.com/parptm/parptm/internal/intake/words"
)

// settingsIn knows a short table of names and values, with a header or none.
func settingsIn(t *tables.Table) (labels mapping.Words, found bool) {
	rows := t.Head()
	if len(rows) > 24 || t.Width() > 3 || t.Width() == 1 {
		return nil, false
	}
	labels = mapping.Words{}
	titled := words.Value(rows[0].Cells[0].Text).Says("settings") && len(rows[0].Cells) > 1
	if titled {
		labels[rows[0].Cells[0].Text] = ""
	}

	known := 0
	for _, r := range rows {
		name := settingNames[words.Value(r.Cells[0].Text).Squeezed()]
		if name == "" {
			continue
		}
		labels[r.Cells[0].Text] = name
		// A table of machines may begin with its column of initial families, and a stop may be called start.
		_, err := document.ParseStart(r.Cells[min(len(r.Cells)-1, 1)].Text, time.Now())
		if !titled && len(r.Cells) > 1 && (words.Value(r.Cells[len(r.Cells)-1].Text).Rank("machine") != noFit ||
			words.Value(r.Cells[1].Text).Rank("machine") != noFit || name == "start" && err != nil) {
			return labels, false
		}
		count(&known, name != "depot" && name != "speed" || titled)
	}
	return labels, known > 0 && (known >= len(rows)-3 || titled)
}

// settingNames are those that a table may give, by their squeezed labels.
var settingNames = map[string]string{
	"start": "start", "now": "now", "startwithin": "start_within", "planstart": "start", "startdate": "start",
	"starttime": "start", "timezone": "time_zone",
	"timeunit": "time_unit", "initialfamily": "initial_family", "defaultsetup": "default_setup",
	"setupweight": "setup_weight", "makespanweight": "makespan_weight", "setuprule": "setup_rule", "pausable": "pausable",
	"hoursperday": "hours_per_day", "dateorder": "date_order", "speed": "speed", "depot": "depot",
	"returntodepot": "return_to_depot", "hardwindows": "hard_windows", "roundlegsto": "round_legs_to",
}
