package runs

import (
	"encoding/json"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/testkit"
)

func read(t *testing.T, data []byte) *problem.Problem {
	t.Helper()
	p, err := intake.Read([]intake.File{{Data: data}}, intake.Params{}, intake.DefaultLimits)
	testkit.Check(t, err)
	return p
}

func solved(t *testing.T, p *problem.Problem, options api.Options, earlier []api.MachinePlan) api.Result {
	t.Helper()
	options.Seed = new(int64(1))
	order, err := Accept(options, earlier, p, nil, LocalLimits)
	testkit.Check(t, err)
	attempt := Attempt{Order: order, Problem: p}
	found, err := attempt.Solve(t.Context())
	testkit.Check(t, err)
	result, err := attempt.Result(found, nil)
	testkit.Check(t, err)
	return result
}

func brokenRules(result api.Result) (forbidden int, overrun json.Number) {
	sum := new(big.Rat)
	for _, v := range result.Violations {
		if v.Rule == api.RuleForbidden {
			forbidden++
		} else {
			sum.Add(sum, problem.Rat(*v.By))
		}
	}
	return forbidden, problem.Decimal(sum)
}

func TestSmallPlantsGetTheirBestScore(t *testing.T) {
	for _, line := range strings.Fields(string(testkit.Read(t, "testdata/small/best.csv")))[1:] {
		name, want, _ := strings.Cut(line, ",")
		result := solved(t, read(t, testkit.Read(t, "testdata/small/"+name)), api.Options{}, nil)
		forbidden, overrun := brokenRules(result)
		testkit.Equal(t, name, fmt.Sprintf("%d,%s,%s,%s", forbidden, overrun, result.Objective, result.SetupTime), want)
		testkit.Equal(t, "whether "+name+" is proved", result.Optimal, true)
	}
}

func TestASlackWeekHasFewSetupsAndARushOrderMovesNoOtherJob(t *testing.T) {
	if testing.Short() {
		t.Skip("it is long, and the solver's own tests look for races")
	}
	data := testkit.Read(t, "testdata/slack-40.json")
	long := api.Options{TimeLimit: new(3600.0), Islands: new(2)}
	first := solved(t, read(t, data), long, nil)
	testkit.Equal(
		t,
		"the first plan",
		fmt.Sprint(first.Objective, " ", first.SetupTime, " ", *first.StopReason),
		"0 95 optimal",
	)

	var document api.InstanceDocument
	testkit.Check(t, json.Unmarshal(data, &document))
	// The rush order must come first. It takes the room that the cancelled one leaves,
	// since more room would allow shorter setups, which count before moves.
	cancelled := first.Sequence[1]
	rush := document.Jobs[slices.IndexFunc(document.Jobs, func(job api.Job) bool { return *job.ID == cancelled })]
	rush.ID, rush.DueDate = new("RUSH"), new(json.RawMessage(rush.ProcessingTime))
	document.Jobs = append(slices.DeleteFunc(document.Jobs, func(job api.Job) bool { return *job.ID == cancelled }), rush)
	data, err := json.Marshal(document)
	testkit.Check(t, err)
	second := solved(t, read(t, data), long, PlanOf(first))
	testkit.Equal(
		t,
		"the second plan",
		fmt.Sprint(second.Objective, " ", second.Sequence[0], " ", *second.Moved),
		"0 RUSH []",
	)
	testkit.Contains(t, strings.Join(second.Warnings, ""), "dropped", cancelled)
}

// B is late unless it goes first or to L2, and only A must stay on L1.
const twoLines = `{"start": "2027-03-22T06:00", "machines": [{"id": "L1"}, {"id": "L2", "available_from": 100}], ` +
	`"jobs": [
	{"id": "A", "processing_time": 30, "machines": ["L1"]}, {"id": "B", "processing_time": 20, "due_date": 25},
	{"id": "C", "processing_time": 10}]}`

func on(machine string, jobs ...string) []api.MachinePlan {
	return []api.MachinePlan{{ID: machine, Sequence: jobs}}
}

func TestPlanningAgain(t *testing.T) {
	p, yesterday := read(t, []byte(twoLines)), on("L1", "A", "B", "C")
	for want, options := range map[string]api.Options{
		"0 with 1 moved":   {},
		"0 with 1 moved ":  {MoveWeight: new(json.Number("23.5"))},
		"25 with 0 moved":  {MoveWeight: new(json.Number("26"))},
		"25 with 0 moved ": {PinUntil: new(api.Moment("2027-03-22T06:01"))},
		"35 with 1 moved":  {PinnedPlan: on("l1", "C", "A")},
	} {
		result := solved(t, p, options, yesterday)
		testkit.Equal(
			t,
			"the result",
			fmt.Sprintf("%s with %d moved", result.Objective, len(*result.Moved)),
			strings.TrimSpace(want),
		)
	}
	result := solved(t, p, api.Options{}, slices.Concat(on("L1", "B", "A"), on("scrapped", "C")))
	testkit.Contains(t, fmt.Sprint(*result.Moved, result.Warnings), "[C]", `no machine "scrapped"`)
}

func TestPlansThatMakeNoSenseAreNamed(t *testing.T) {
	p := read(t, []byte(twoLines))
	for want, options := range map[string]api.Options{
		`unknown machine "L9"`:      {InitialPlan: on("L9", "A")},
		`"A" on "L2", which cannot`: {PinnedPlan: on("L2", "A")},
		`repeated jobs: "B"`:        {PinnedPlan: slices.Concat(on("L1", "B"), on("L2", "B"))},
		`unknown jobs: "Z"`:         {PinnedPlan: on("L1", "Z")},
		`where pin_until keeps "A"`: {InitialPlan: on("L1", "A", "B"), PinnedPlan: on("L1", "C"),
			PinUntil: new(api.Moment("10"))},
		`keep "B" in different places`: {InitialPlan: on("L1", "B"), PinnedPlan: on("L2", "B"),
			PinUntil: new(api.Moment("10"))},
		"need a plan to start from":     {PinUntil: new(api.Moment("10"))},
		`pin_until "soon"`:              {InitialPlan: on("L1", "A"), PinUntil: new(api.Moment("soon"))},
		"pinned is for one machine":     {Pinned: []string{"A"}},
		`move_weight is "-1"`:           {MoveWeight: new(json.Number("-1"))},
		"initial_plan has only unknown": {InitialPlan: on("L1", "Z")},
	} {
		_, err := Accept(options, nil, p, nil, LocalLimits)
		testkit.Contains(t, fmt.Sprint(err), want)
		testkit.Equal(t, "the kind of fault", fault.KindOf(err), fault.Invalid)
	}
}
