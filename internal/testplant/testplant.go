// Package testplant draws small instances in JSON, for tests of all that lies between a file and a schedule.
package testplant

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/parptm/parptm/internal/intake"
	"github.com/parptm/parptm/internal/problem"
)

// Setter is the resource that does the setups.
const Setter = "Setter"

// Step is a job or an operation.
type Step struct {
	ID        string   `json:"id,omitempty"`
	Family    string   `json:"family,omitempty"`
	Time      int      `json:"processing_time,omitempty"`
	Machines  []string `json:"machines,omitempty"`
	Needs     []string `json:"needs,omitempty"`
	Wait      int      `json:"wait,omitempty"`
	Release   int      `json:"release_date,omitempty"`
	Status    string   `json:"status,omitempty"`
	Machine   string   `json:"machine,omitempty"`
	Remaining int      `json:"remaining,omitempty"`
}

// Job is an order.
type Job struct {
	Step
	Due        int    `json:"due_date"`
	Operations []Step `json:"operations,omitempty"`
}

// Calendar has pairs of the keys from and to.
type Calendar struct {
	Closed []map[string]int `json:"closed,omitempty"`
}

// Lane is a machine or a resource.
type Lane struct {
	ID         string   `json:"id"`
	Group      string   `json:"group,omitempty"`
	SetupNeeds []string `json:"setup_needs,omitempty"`
	Calendar   Calendar `json:"calendar,omitzero"`
}

// Change is a setup.
type Change struct {
	From string `json:"from"`
	To   string `json:"to"`
	Time int    `json:"time"`
}

// Document is an instance.
type Document struct {
	Now       int      `json:"now,omitempty"`
	Jobs      []Job    `json:"jobs"`
	Machines  []Lane   `json:"machines"`
	Resources []Lane   `json:"resources,omitempty"`
	Setups    []Change `json:"family_setups"`
}

// Draw has two machines, and with some seeds a setter, two tools, closed periods and releases.
func Draw(seed uint64, jobs, operations int) Document {
	r := rand.New(rand.NewPCG(seed, 0))
	families := []string{"a", "b", "c"}
	d := Document{Machines: []Lane{{ID: "M0"}, {ID: "M1"}}}
	hasTools := r.IntN(2) == 0
	if hasTools {
		d.Resources = []Lane{{ID: "T0", Group: "tool"}, {ID: "T1", Group: "tool"}}
	}
	if r.IntN(2) == 0 {
		d.Resources = append(d.Resources, Lane{ID: Setter})
		d.Machines[0].SetupNeeds, d.Machines[1].SetupNeeds = []string{Setter}, []string{Setter}
	}
	for _, lanes := range [][]Lane{d.Machines, d.Resources} {
		for at := range lanes {
			if from := 1 + r.IntN(60); r.IntN(2) == 0 {
				lanes[at].Calendar.Closed = []map[string]int{{"from": from, "to": from + 1 + r.IntN(30)}}
			}
		}
	}
	for _, from := range families {
		for _, to := range families {
			if from != to {
				d.Setups = append(d.Setups, Change{from, to, r.IntN(12)})
			}
		}
	}

	step := func(id string) Step {
		s := Step{ID: id, Family: families[r.IntN(3)], Time: 1 + r.IntN(20),
			Machines: [][]string{nil, {"M0"}, {"M1"}}[r.IntN(3)]}
		if hasTools && r.IntN(2) == 0 {
			s.Needs = []string{"tool"}
		}
		return s
	}
	for j := range jobs {
		job := Job{Step: Step{ID: fmt.Sprint("J", j)}, Due: r.IntN(25 * jobs * operations)}
		for at := range operations {
			job.Operations = append(job.Operations, step(fmt.Sprint(at+1)))
		}
		job.Operations[0].Wait = r.IntN(2) * r.IntN(10) * (operations - 1)
		if operations == 1 {
			job.Step, job.Operations = step(job.ID), nil
		}
		job.Release = r.IntN(2) * r.IntN(40)
		d.Jobs = append(d.Jobs, job)
	}
	return d
}

// Read fails the test if the document is refused.
func (d Document) Read(t testing.TB) *problem.Problem {
	t.Helper()
	data, err := json.Marshal(d)
	if err != nil {
		t.Fatal(err)
	}
	p, err := intake.Read([]intake.File{{Data: data}}, intake.Params{}, intake.DefaultLimits)
	if err != nil {
		t.Fatalf("%s: %v", data, err)
	}
	return p
}
