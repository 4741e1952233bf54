package problem

import (
	"slices"
	"strings"
)

// Status says how far a job or an operation has come.
type Status string

// The statuses.
const (
	Open      Status = "open"
	Running   Status = "running"
	Done      Status = "done"
	Held      Status = "held"
	Cancelled Status = "cancelled"
)

// Statuses lists them.
var Statuses = []Status{Open, Running, Done, Held, Cancelled}

// IsPlanned is true of no status too.
func (s Status) IsPlanned() bool { return s == "" || s == Open || s == Running }

// LeftOut is a job or an operation that is in no plan. Its JSON is a stored format.
type LeftOut struct {
	ID     string `json:"id"`
	Status Status `json:"status"`
}

// HasRunning reports whether any work must stay where it is.
func (o *Outline) HasRunning() bool {
	return slices.ContainsFunc(o.Jobs, func(job Job) bool { return job.RunsOn != nil })
}

// Duration is a job's on a machine that can run it.
func (p *Problem) Duration(machine, job int) int64 {
	if p.Plant == nil || p.Setups.Machines[machine].Durations == nil {
		return p.Jobs[job].Processing
	}
	return p.Setups.Machines[machine].Durations[job]
}

// NeedsOn adds a job's needs to its machine's. Those that one resource can serve become one.
func (o *Outline) NeedsOn(machine, job int) (needs []Need) {
	for _, need := range slices.Concat(o.Machines()[machine].Needs, o.Jobs[job].Needs) {
		at := slices.IndexFunc(needs, func(other Need) bool {
			return o.Serves(need.Resource, other) || o.Serves(other.Resource, need)
		})
		if at < 0 {
			needs = append(needs, need)
			continue
		}
		if needs[at].Any {
			needs[at].Resource, needs[at].Any = need.Resource, need.Any
		}
		needs[at].Setup, needs[at].Work = needs[at].Setup || need.Setup, needs[at].Work || need.Work
	}
	return needs
}

// Serves reports whether a resource will do for a need.
func (o *Outline) Serves(resource int, need Need) bool {
	group := o.Resources()[need.Resource].Group
	return resource == need.Resource || need.Any && group != "" && o.Resources()[resource].Group == group
}

// ClosedAt returns the closed periods of a machine, or of a resource, whose lanes follow the machines'.
func (o *Outline) ClosedAt(lane int) [][2]int64 {
	if lane < len(o.Machines()) {
		return o.Closed(lane)
	}
	return o.Plant.Calendars[o.Resources()[lane-len(o.Machines())].Calendar]
}

// IsLeftOut returns a test for the ids of jobs and operations.
func (o *Outline) IsLeftOut() func(id string) bool {
	ids := map[string]bool{}
	for _, own := range o.LeftOut {
		ids[own.ID] = true
	}
	return func(id string) bool { return ids[id] || ids[id[:max(strings.LastIndex(id, "/"), 0)]] }
}
