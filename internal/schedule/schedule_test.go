package schedule

import (
	"fmt"
	"strings"
	"testing"

	"github.com/parptm/parptm/internal/intake"
	"github.com/parptm/parptm/internal/testkit"
	"github.com/parptm/parptm/solver"
)

func TestAScheduleSaysWhenEachJobRunsAndWhy(t *testing.T) {
	const instance = `{"machines": [{"id": "M"}], "calendar": {"closed": [{"from": 30, "to": 40}, {"from": 50, "to": 60}]},
		"jobs": [{"id": "A", "processing_time": 5}, {"id": "B", "processing_time": 5, "due_date": 8, "weight": 3},
			{"id": "C", "processing_time": 15, "release_date": 20, "hard_deadline": 41},
			{"id": "D", "processing_time": 8, "pausable": false}]}`
	p, err := intake.Read([]intake.File{{Data: []byte(instance)}}, intake.Params{}, intake.DefaultLimits)
	testkit.Check(t, err)
	s, err := Of(&p.Outline, p.Plan(solver.Plan{{0, 1, 2, 3}}))
	testkit.Check(t, err)

	var rows []string
	for _, job := range s.Jobs {
		rows = append(
			rows,
			fmt.Sprintf("%s %s-%s %s, %d pauses", job.ID, job.Start, job.End, job.WaitedFor.Kind, len(*job.Pauses)),
		)
	}
	testkit.Equal(t, "the rows", strings.Join(rows, "; "),
		"A 0-5 now, 0 pauses; B 5-10 machine, 0 pauses; C 20-45 release, 1 pauses; D 60-68 closed, 0 pauses")
	testkit.Equal(t, "the objective", s.Objective, "6")
	testkit.Equal(t, "the makespan", s.Totals.Makespan, "68")
	testkit.Equal(t, "the broken rules", len(s.Violations), 1)
	testkit.Contains(t, s.Violations[0].Message, "C")
}
