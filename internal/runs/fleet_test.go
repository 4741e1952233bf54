package runs

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/schedule"
	"github.com/parptm/parptm/internal/testkit"
)

func TestSmallFleetsGetTheirBestScore(t *testing.T) {
	for _, line := range strings.Fields(string(testkit.Read(t, "testdata/fleets/best.csv")))[1:] {
		name, want, _ := strings.Cut(line, ",")
		p := read(t, testkit.Read(t, "testdata/fleets/"+name))
		result := solved(t, p, api.Options{}, nil)
		by := map[api.Rule]int64{}
		for _, v := range result.Violations {
			by[v.Rule] += problem.Rat(*v.By).Num().Int64()
		}
		got := fmt.Sprintf("0,%d,%d,%s,%s,%s", by[api.RuleCapacity], by[api.RuleHardDeadline], result.Objective,
			result.SetupTime, *result.Makespan)
		testkit.Equal(t, name, got, want)

		plan, err := Sequences(p, "the plan", result.Machines, true)
		testkit.Check(t, err)
		timed, err := schedule.Of(&p.Outline, p.Plan(plan))
		testkit.Check(t, err)
		testkit.Equal(t, "the schedule's objective", timed.Objective, result.Objective)
		testkit.Equal(t, "the score's objective", schedule.Score(p, plan).Objective, result.Objective)
	}
}

// The stops lie on a line, 10 apart.
const twoVans = `{"setup_weight": 1, "return_to_depot": true, "depot": {"x": 0, "y": 0}, "now": 25,
	"machines": [{"id": "Van 1", "capacity": 10, "use_cost": 100}, {"id": "Van 2", "capacity": 10, "use_cost": 0.5}],
	"jobs": [{"id": "A", "x": 10, "y": 0, "processing_time": 5, "load": %d, "status": "done", "machine": "Van 1"},
		{"id": "B", "x": 20, "y": 0, "processing_time": 5, "load": 4},
		{"id": "C", "x": 30, "y": 0, "processing_time": 5, "load": 4}]}`

func TestAVanThatIsOutGoesOnFromItsLastStopWithWhatItCanStillHold(t *testing.T) {
	for load, want := range map[int]string{2: "50 [{Van 1 [B C]} {Van 2 []}]", 3: "60.5 [{Van 1 []} {Van 2 [B C]}]"} {
		result := solved(t, read(t, fmt.Appendf(nil, twoVans, load)), api.Options{}, nil)
		for _, van := range result.Machines {
			slices.Sort(van.Sequence)
		}
		testkit.Equal(t, "the plan", fmt.Sprint(result.Objective, " ", result.Machines), want)
	}
}
