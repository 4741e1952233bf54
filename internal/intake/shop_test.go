package intake

import (
	"fmt"
	"strings"
	"testing"

	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/testkit"
	"github.com/parptm/parptm/solver"
)

func readText(text string) (*problem.Problem, error) {
	return Read([]File{{Data: []byte(text)}}, Params{}, DefaultLimits)
}

// setupsOn lists those of a machine that takes the jobs in their order.
func setupsOn(t *testing.T, text string, machine int) string {
	t.Helper()
	p, err := readText(text)
	testkit.Check(t, err)
	stored, err := problem.DecodeSetups(p.Setups.Encode())
	testkit.Check(t, err)
	p.Setups = stored

	plan := make(solver.Plan, machine+1)
	for j := range p.Jobs {
		plan[machine] = append(plan[machine], j)
	}
	var setups []string
	for _, slot := range p.Exact().Timetable(plan) {
		setups = append(setups, p.Time(slot.Setup).String())
	}
	return strings.Join(setups, " ")
}

func jobsWith(fields ...string) string {
	for at, own := range fields {
		fields[at] = `{"processing_time": 1, ` + own + `}`
	}
	return `"jobs": [` + strings.Join(fields, ",") + `]}`
}

func TestAListedPairComesBeforeAnOwnSetupAndTheDefaultAfterIt(t *testing.T) {
	jobs := jobsWith(
		`"family": "A", "setup_time": 7.5`, `"family": "A", "setup_time": 8`, `"family": "B", "setup_time": 9`,
		`"family": "C", "setup_time": 6`, `"family": "A"`,
	)
	const pair = `"family_setups": [{"from": "A", "to": "B", "time": 2}], `
	for start, want := range map[string]string{
		`{`:                            "7.5 0 9 6 0",
		`{"default_setup": 3, `:        "7.5 0 9 6 3",
		`{"default_setup": 3, ` + pair: "7.5 0 2 6 3",
		`{"initial_family": "A", `:     "0 0 9 6 0",
		`{"initial_family": "X", "default_setup": 3, ` + pair:                               "7.5 0 2 6 3",
		`{"forbidden": [{"from": "A", "to": "C"}], `:                                        "7.5 0 9 6 0",
		`{"machines": [{"id": "M", "initial_family": "C"}], "default_setup": 0.25, ` + pair: "7.5 0 2 6 0.25",
	} {
		testkit.Equal(t, start, setupsOn(t, start+jobs, 0), want)
	}
	jobs = jobsWith(`"setup_time": 4`, `"id": "B"`)
	testkit.Equal(t, "no families", setupsOn(t, `{"default_setup": 3, `+jobs, 0), "4 3")
}

func TestAMembersEntryComesBeforeItsGroups(t *testing.T) {
	text := `{"machines": [{"id": "Old", "count": 2, "group": "Mill"}, {"id": "New", "group": "Mill"}, {"id": "Saw"}],
	"default_setup": 1, "family_setups": [{"from": "A", "to": "B", "time": 2},
		{"from": "A", "to": "B", "time": 5, "machine": "Old 2"}, {"from": "A", "to": "B", "time": 4, "machine": "Old"},
		{"from": "A", "to": "B", "time": 3, "machine": "mill"}, {"from": "B", "to": "A", "time": 6, "machine": "Mill"}],
	` + jobsWith(`"family": "A"`, `"family": "B"`, `"family": "A"`)
	for machine, want := range []string{"0 4 6", "0 5 6", "0 3 6", "0 2 1"} {
		testkit.Equal(t, fmt.Sprint("machine ", machine), setupsOn(t, text, machine), want)
	}

	p, err := readText(`{"machines": [{"id": "Mill", "count": 3}],
		"jobs": [{"processing_times": {"Mill 2": 4, "Mill": 9}}]}`)
	testkit.Check(t, err)
	testkit.Equal(t, "the durations", fmt.Sprint(p.Setups.Machines[2].Durations, p.Jobs[0].Processing), "[9] 4")
}

func TestSetupsByAttributeTakeTheirMaxOrSum(t *testing.T) {
	jobs := jobsWith(
		`"attributes": {"colour": "Red", "size": 1}`, `"attributes": {"colour": "White", "size": 2}`,
		`"attributes": {"Colour": "white", "size": 1, "Customer": "Mill Road"}`,
		`"attributes": {"colour": "White", "size": 1}`, `"attributes": {"colour": "Red", "size": 1}`,
	)
	const pairs = `"machines": [{"id": "Paint"}, {"id": "Saw"}], "family_setups": [
		{"attribute": "colour", "from": "Red", "to": "White", "time": 30, "machine": "Paint"},
		{"attribute": "size", "from": 1, "to": 2, "time": 10}, {"attribute": "size", "from": 2, "to": 1, "time": 2.5}], `
	testkit.Equal(t, "the max", setupsOn(t, `{"default_setup": 4, `+pairs+jobs, 0), "0 30 2.5 0 4")
	testkit.Equal(t, "the sum", setupsOn(t, `{"default_setup": 4, "setup_rule": "sum", `+pairs+jobs, 0), "0 40 2.5 0 4")
	testkit.Equal(t, "where colour has no pairs", setupsOn(t, `{"default_setup": 4, `+pairs+jobs, 1), "0 10 2.5 0 0")
	_, err := readText(`{` + pairs + jobs)
	testkit.Contains(t, fmt.Sprint(err), `no setup from colour "white"`, `to colour "red"`)
}

func TestAMatrixIsByJobWhateverItsOperations(t *testing.T) {
	const text = `{"setup_times": [[9, 2], [3, 9]], "initial_setup_times": [1, 4], "jobs": [
		{"operations": [{"processing_time": 1}, {"processing_time": 1}]}, {"processing_time": 1}]}`
	testkit.Equal(t, "the setups", setupsOn(t, text, 0), "1 0 2")
}

func TestAJobShopsTextIsTheSameInstanceAsItsJSON(t *testing.T) {
	const machines = `{"machines": [{"id": "X"}, {"id": "Y"}], "jobs": [`
	for _, same := range [][]string{
		{
			machines + `{"operations": [{"processing_times": {"Y": 5}}, {"processing_times": {"X": 6}}]},
				{"operations": [{"processing_times": {"X": 3}}, {"processing_times": {"Y": 4}}]}]}`,
			"2 2\n0 3 1 4\n1 5 0 6\n",
			"#+++\r\n# instance two\r\n 2\t2\r\n\r\n 1 3  2 4\r\n 2 5  1 6",
			"2 2 1\n2 1 1 3 1 2 4\n2 1 2 5 1 1 6\n",
		},
		{
			machines + `{"operations": [{"processing_times": {"X": 3, "Y": 7}}]}]}`,
			"1 2 2.0\n1 2 1 3 2 7",
			"1 2\n1 2 0 3 1 7\n",
		},
	} {
		want, err := readText(same[0])
		testkit.Check(t, err)
		for _, text := range same[1:] {
			got, err := readText(text)
			testkit.Check(t, err)
			testkit.Equal(t, text, got.Fingerprint(), want.Fingerprint())
		}
	}
}

func TestATableOfNumbersIsNoJobShop(t *testing.T) {
	const jobs = "id\tduration\tdue\tweight\n1\t5\t10\n2\t3\t4\t7\n"
	for _, files := range [][]File{
		{{Data: []byte(jobs)}},
		{{Data: []byte(jobs + "3\t1\t1\t1\n")}, {Data: []byte("\t1\t2\t3\n1\t0\t5\t6\n2\t1\t0\t2\n3\t1\t1\t0\n")}},
	} {
		p, err := Read(files, Params{}, DefaultLimits)
		testkit.Check(t, err)
		testkit.Equal(t, "the shop", p.Shop(), nil)
	}
}

func TestEachRuleOfAShopChangesItsFingerprint(t *testing.T) {
	const text = `{"start": "2027-03-22", "machines": [{"id": "M"}], "resources": [{"id": "P", "count": 2}, {"id": "T"}],
		"jobs": [{"id": "A", "processing_time": 1}, {"id": "B", "processing_time": 2, "after": ["A"], "needs": ["P"]}]}`
	seen := map[string]string{}
	for _, change := range [][2]string{
		{"", ""}, {`["P"]`, `["P 1"]`}, {`["P"]`, `["T"]`}, {`"needs"`, `"setup_needs"`}, {`["A"]`, `[]`},
		{`"A",`, `"A", "wait": 1,`}, {`"A",`, `"A", "start_at": 0,`}, {`"A",`, `"A", "setup_time": 1,`},
		{`"count": 2`, `"count": 3`}, {`"M"`, `"M", "needs": ["T"]`}, {`"start"`, `"makespan_weight": 2, "start"`},
		{`"T"}`, `"T", "calendar": {"closed": [{"from": 0, "to": 5}]}}`},
	} {
		p, err := readText(strings.Replace(text, change[0], change[1], 1))
		testkit.Check(t, err)
		if other, found := seen[p.Fingerprint()]; found {
			t.Errorf("%s gives the fingerprint of %s", change[1], other)
		}
		seen[p.Fingerprint()] = change[1]
	}
}

func TestABadShopIsRefusedByName(t *testing.T) {
	const nights = `{"start": "2027-03-22", "calendar": {"shifts": [{"from": "06:00", "to": "14:00"}]},
		"resources": [{"id": "Setter", "calendar": {"shifts": [{"from": "22:00", "to": "06:00"}]}}], `
	const step = `{"processing_time": 1}`
	const stepped = `{"jobs": [{"id": "A", "operations": [` + step + `,` + step + `]`
	plain := jobsWith(`"id": 1`)
	for _, c := range [][2]string{
		{"cycle: A waits for B, which", stepped + `, "after": ["B"]}, {"id": "B", "processing_time": 1, "after": ["A"]}]}`},
		{`"A" is after itself`, `{` + jobsWith(`"id": "A", "after": ["A"]`)},
		{`after names the unknown job "Z"`, `{` + jobsWith(`"after": ["Z"]`)},
		{`unknown machine "Mills"`, `{"machines": [{"id": "Mill", "count": 2}], ` + jobsWith(`"machines": ["Mills"]`)},
		{`unknown resource "Jig"`, `{` + jobsWith(`"needs": ["Jig"]`)},
		{`"A/1" fits nowhere`, `{"jobs": [{"id": "A", "operations": [{"processing_time": 1, "machines": []}]}]}`},
		{`"A/1" is a duplicate`, stepped + `}, {"id": "A/1", "processing_time": 1}]}`},
		{`"M 2" is a duplicate`, `{"machines": [{"id": "M", "count": 2}, {"id": "M 2"}], ` + plain},
		{`is a machine and a resource`, `{"machines": [{"id": "M"}], "resources": [{"id": "M"}], ` + plain},
		{"its processing_time must be on those", stepped + `, "processing_time": 1}]}`},
		{`unknown field "due_date"`, `{"jobs": [{"operations": [{"processing_time": 1, "due_date": 5}]}]}`},
		{"operations is empty", `{"jobs": [{"operations": []}]}`},
		{"count is 1.5", `{"machines": [{"id": "M", "count": 1.5}], ` + plain},
		{"more than the limit of 500", `{"resources": [{"id": "P", "count": 501}], ` + plain},
		{"limit of 20000 jobs", `{"jobs": [{"operations": [` + strings.Repeat(step+",", 20_000) + step + `]}]}`},
		{"limit of 5000 jobs", `{"setup_times": [[0]], "jobs": [` + strings.Repeat(step+",", 5000) + step + `]}`},
		{`never there while "M" is open`, nights + `"machines": [{"id": "M", "setup_needs": ["Setter"]}], ` + plain},
		{`the job "A" needs "Setter"`, nights + jobsWith(`"id": "A", "needs": ["Setter"]`)},
		{`"size", which no job`, `{"family_setups": [{"attribute": "size", "from": 1, "to": 2, "time": 1}], ` + plain},
		{"3 jobs, but 2 lines", "3 2\n0 3 1 4\n1 5 0 6\n"},
		{"line 3 names machine 7", "2 2\n0 3 1 4\n7 5 0 6\n"},
		{"line 3 does not have the operations", "2 2 1\n2 1 1 3 1 2 4\n2 1 2 5 1 1\n"},
	} {
		_, err := readText(c[1])
		testkit.Contains(t, fmt.Sprint(err), c[0])
	}
}
