package generate

import (
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"strconv"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/solver"
)

// Plant says what a drawn instance has beyond the paper's problem.
type Plant struct {
	Machines int
	// Shifts adds two shifts on weekdays.
	Shifts bool
	// Releases is the share of jobs that arrive after the start.
	Releases float64
}

const weekdayShifts = ",\n" + ` "start": "2027-01-04T06:00", "calendar": {"shifts": [{"days": ["mon", "tue", ` +
	`"wed", "thu", "fri"], "from": "06:00", "to": "22:00"}]}`

// IsPaper reports whether the plant adds nothing.
func (p Plant) IsPaper() bool { return p.Machines <= 1 && !p.Shifts && p.Releases == 0 }

// Write writes a drawn problem as a plant, with due dates that are as tight as they were on one machine.
func (p Plant) Write(w io.Writer, name string, seed uint64, drawn *solver.Problem) error {
	rng := rand.New(rand.NewPCG(seed, 1))
	extra := extras{releases: make([]int64, len(drawn.Jobs))}
	for j := range drawn.Jobs {
		job := &drawn.Jobs[j]
		job.DueDate /= int64(max(p.Machines, 1))
		if rng.Float64() < p.Releases {
			extra.releases[j] = p.elapsed(rng.Int64N(max(job.DueDate-job.ProcessingTime, 0) + 1))
		}
		job.DueDate = p.elapsed(job.DueDate)
	}
	if p.Machines > 1 {
		var machines []api.Machine
		for m := range p.Machines {
			machines = append(machines, api.Machine{ID: "L" + strconv.Itoa(m+1)})
		}
		text, err := json.Marshal(machines)
		if err != nil {
			return err
		}
		extra.fields = fmt.Sprintf(",\n \"machines\": %s", text)
	}
	if p.Shifts {
		extra.fields += weekdayShifts
	}
	return writeJSON(w, name, drawn, extra)
}

// elapsed turns open minutes since Monday's first shift began into minutes.
func (p Plant) elapsed(open int64) int64 {
	const shifts, day = 16 * 60, 24 * 60
	if !p.Shifts {
		return open
	}
	days := open / shifts
	return (days+days/5*2)*day + open%shifts
}
