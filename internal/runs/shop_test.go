package runs

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/schedule"
	"github.com/parptm/parptm/internal/testkit"
)

func TestSmallShopsGetTheirBestScore(t *testing.T) {
	for _, line := range strings.Fields(string(testkit.Read(t, "testdata/shops/best.csv")))[1:] {
		name, want, _ := strings.Cut(line, ",")
		result := solved(t, read(t, testkit.Read(t, "testdata/shops/"+name)), api.Options{}, nil)
		forbidden, overrun := brokenRules(result)
		got := fmt.Sprintf("%d,0,%s,%s,%s,%s", forbidden, overrun, result.Objective, result.SetupTime, *result.Makespan)
		testkit.Equal(t, name, got, want)
		testkit.Equal(t, "whether "+name+" is proved", result.Optimal, true)
	}
}

// One setter changes both fillers over, and B follows A.
const oneSetter = `{"machines": [{"id": "Mixer"}, {"id": "Filler", "count": 2, "setup_needs": ["Setter"]}],
	"resources": [{"id": "Setter"}], "jobs": [
	{"id": "A", "operations": [{"id": "mix", "machines": ["Mixer"], "processing_time": 10, "wait": 5},
		{"id": "fill", "machines": ["Filler"], "processing_time": 20, "setup_time": 30}]},
	{"id": "B", "machines": ["Mixer"], "processing_time": 5, "after": ["A"]},
	{"id": "C", "machines": ["Filler"], "processing_time": 40, "setup_time": 10}]}`

func lanes(t *testing.T, texts ...string) []api.MachinePlan {
	plan, err := parsePlan("plan", texts, &read(t, []byte(oneSetter)).Outline)
	testkit.Check(t, err)
	return plan
}

func TestAGivenPlanIsTimedWithItsResourcesOrWithout(t *testing.T) {
	p := read(t, []byte(oneSetter))
	for setter, want := range map[string]string{
		"Setter=C,A/fill": "A/mix 0 now; C 10 machine Filler 2; A/fill 40 resource Setter; B 60 predecessor A/fill; ",
		"Setter=":         "A/mix 0 now; C 10 machine Filler 2; A/fill 40 resource Setter; B 60 predecessor A/fill; ",
		"Setter=A/fill,C": "A/mix 0 now; A/fill 30 machine Filler 1; C 40 resource Setter; B 50 predecessor A/fill; ",
	} {
		request := api.EvaluationRequest{
			Plan: lanes(t, "Mixer=A/mix,B", "Filler 1=A/fill", "Filler 2=C"), Resources: lanes(t, setter),
		}
		plan, err := Evaluated(p, request)
		testkit.Check(t, err)
		timed, err := schedule.Of(&p.Outline, p.Plan(plan))
		testkit.Check(t, err)

		var got string
		for _, row := range timed.Jobs {
			cause := row.WaitedFor.Kind + " " + optional.Value(row.WaitedFor.ID)
			got += fmt.Sprintf("%s %s %s; ", row.ID, row.Start, strings.TrimSpace(cause))
		}
		testkit.Equal(t, setter, got, want)
	}
}

func TestADeadlockIsRefusedOrRepaired(t *testing.T) {
	p := read(t, []byte(oneSetter))
	stuck := lanes(t, "Mixer=B,A/mix", "Filler 1=A/fill,C")
	const cycle = "deadlock: A/mix waits for B, which waits for A/fill, which waits for A/mix"

	_, err := Evaluated(p, api.EvaluationRequest{Plan: stuck})
	testkit.Contains(t, fmt.Sprint(err), "plan has a "+cycle)
	_, err = Accept(api.Options{PinnedPlan: lanes(t, "Mixer=B")}, nil, p, nil, LocalLimits)
	testkit.Contains(t, fmt.Sprint(err), "pinned_plan has a "+cycle)
	_, err = Evaluated(p, api.EvaluationRequest{Plan: lanes(t, "Mixer=A/mix,B", "Filler 1=A/fill,C", "Setter=B")})
	testkit.Contains(t, fmt.Sprint(err), `gives "Setter" to "B"`)

	result := solved(t, p, api.Options{InitialPlan: stuck}, nil)
	testkit.Contains(t, strings.Join(result.Warnings, ""), cycle, "repaired")
	testkit.Equal(t, "the makespan", result.Objective, "65")
}

func TestPinsKeepTheirResources(t *testing.T) {
	p := read(t, []byte(oneSetter))
	var until api.Moment
	testkit.Check(t, json.Unmarshal([]byte("45"), &until))
	initial := lanes(t, "Mixer=A/mix,B", "Filler 1=A/fill", "Filler 2=C", "Setter=A/fill,C")
	result := solved(t, p, api.Options{PinUntil: &until}, initial)
	testkit.Equal(t, "the plan", fmt.Sprint(result.Resources, result.Objective), "[{Setter [A/fill C]}]80")
}
