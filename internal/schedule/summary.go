package schedule

import (
	"cmp"
	"encoding/json"
	"fmt"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/solver"
)

// Summary is what a result says of its plan beyond the sequence. Its fields are
// named as api.Result's, and its JSON is a stored format.
type Summary struct {
	Machines   []api.MachinePlan `json:"machines,omitempty"`
	SetupTime  json.Number       `json:"setup_time"`
	Violations []api.Violation   `json:"violations"`
	Moved      *[]string         `json:"moved,omitempty"`
	// Earlier releases stored none of these.
	Resources []api.MachinePlan `json:"resources,omitempty"`
	Makespan  *json.Number      `json:"makespan,omitempty"`
	LeftOut   []api.LeftOut     `json:"left_out,omitempty"`
}

// Summarise needs no matrix.
func Summarise(o *problem.Outline, plan problem.Plan) (Summary, error) {
	t, err := timePlan(o, plan)
	if err != nil {
		return Summary{}, err
	}
	return t.summary(), nil
}

func (t timed) summary() Summary {
	s := Summary{Violations: t.violations()}
	if t.NamesMachines() {
		s.Machines = t.sequences()
	}
	if placing := t.plan.Placing; placing != nil && placing.Moved != nil {
		s.Moved = &placing.Moved
	}
	for _, own := range t.LeftOut {
		s.LeftOut = append(s.LeftOut, api.LeftOut{ID: own.ID, Status: string(own.Status)})
	}
	setups, makespan := t.totals()
	s.SetupTime, s.Makespan, s.Resources = t.Time(setups), new(t.Time(makespan)), t.resourceSequences()
	return s
}

func (t timed) violations() []api.Violation {
	found := []api.Violation{}
	last := make([]*problem.Job, len(t.Machines()))
	for _, slot := range t.slots {
		job := &t.Jobs[slot.Job]
		if slot.Forbidden {
			found = append(found, t.forbiddenChange(slot, last[slot.Machine]))
		}
		if deadline := t.Deadline(*job); deadline != nil && slot.End > *deadline {
			found = append(found, t.overrun(slot, *deadline))
		}
		if job.StartAt != nil && slot.Start > *job.StartAt {
			found = append(found, t.missedAppointment(slot, *job.StartAt))
		}
		last[slot.Machine] = job
	}
	return append(found, t.vehicleViolations()...)
}

func (t timed) sequences() []api.MachinePlan {
	var plan []api.MachinePlan
	for _, machine := range t.Machines() {
		plan = append(plan, api.MachinePlan{ID: machine.ID, Sequence: []string{}})
	}
	for _, slot := range t.slots {
		plan[slot.Machine].Sequence = append(plan[slot.Machine].Sequence, t.Jobs[slot.Job].ID)
	}
	return plan
}

func (t timed) violation(rule api.Rule, slot solver.Slot, what string) api.Violation {
	v := api.Violation{Rule: rule, Job: t.Jobs[slot.Job].ID, Machine: optional.Of(t.Machines()[slot.Machine].ID)}
	v.Message = v.Job + " " + what
	if v.Machine != nil {
		v.Message = fmt.Sprintf("%s on %s %s", v.Job, *v.Machine, what)
	}
	return v
}

func (t timed) forbiddenChange(slot solver.Slot, previous *problem.Job) api.Violation {
	job := t.Jobs[slot.Job]
	from, place := cmp.Or(t.Machines()[slot.Machine].InitialFamily, "the start"), "comes first"
	if previous != nil {
		from, place = cmp.Or(previous.Family, previous.ID), "follows "+previous.ID
	}
	to := cmp.Or(job.Family, job.ID)
	v := t.violation(
		api.RuleForbidden,
		slot,
		fmt.Sprintf("%s, but the change from %s to %s is forbidden", place, from, to),
	)
	v.From, v.To = &from, &to
	return v
}

func (t timed) overrun(slot solver.Slot, deadline int64) api.Violation {
	by := t.Time(slot.End - deadline)
	v := t.violation(api.RuleHardDeadline, slot, "ends "+t.amount(slot.End-deadline)+" after its hard deadline")
	if deadline == t.Plant.Horizon {
		v = t.violation(api.RuleCalendar, slot, "finds no open period that is left and long enough")
	}
	v.By = &by
	return v
}

func (t timed) missedAppointment(slot solver.Slot, appointment int64) api.Violation {
	by := t.Time(slot.Start - appointment)
	v := t.violation(api.RuleHardDeadline, slot, fmt.Sprintf("starts %s %s after its appointment", by, t.Unit))
	v.By = &by
	return v
}
