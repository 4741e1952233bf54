package intake

import (
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/testkit"
)

// fileCase has an objective, words that its refusal must hold, or both.
type fileCase struct {
	Files                     []string
	Why                       string
	Flags                     map[string]json.RawMessage
	Objective                 *float64
	Warned, Unwarned, Refused []string
	// Defensible lets a warning have the words of the refusal.
	Defensible bool
}

func (c fileCase) params() Params {
	text := func(name string) string { return strings.Trim(string(c.Flags[name]), `"`) }
	return Params{
		Start: text("start"), TimeZone: text("time_zone"), Speed: text("speed"), Depot: text("depot"),
		Encoding: text("encoding"), SetupWeight: text("setup_weight"), TimeUnit: text("time_unit"),
		DefaultSetup: text("default_setup"), DateOrder: text("date_order"),
	}
}

func says(t *testing.T, text string, patterns []string, want bool) {
	t.Helper()
	for _, pattern := range patterns {
		testkit.Equal(
			t,
			fmt.Sprintf("whether %q has %s", text, pattern),
			regexp.MustCompile("(?i)"+pattern).MatchString(text),
			want,
		)
	}
}

func eachCase(t testing.TB, visit func(fileCase, []File)) {
	for _, folder := range []string{"layouts/", "cells/", "books/", "slips/"} {
		var cases []fileCase
		testkit.Check(t, json.Unmarshal(sample(t, folder+"cases.json").Data, &cases))
		for _, c := range cases {
			var files []File
			for _, name := range c.Files {
				files = append(files, *sample(t, folder+name))
			}
			visit(c, files)
		}
	}
}

func TestFilesAreReadAsMeantOrRefusedByName(t *testing.T) {
	eachCase(t, func(c fileCase, files []File) {
		t.Run(c.Why, func(t *testing.T) {
			p, err := Read(files, c.params(), DefaultLimits)
			switch {
			case err == nil && c.Defensible && allSaid(strings.Join(p.Warnings, " "), c.Refused):
				return
			case c.Objective == nil || err != nil && c.Refused != nil:
				testkit.Equal(t, "whether it is refused", err != nil, true)
				says(t, fmt.Sprint(err), c.Refused, true)
				return
			}
			testkit.Contains(t, optimum(t, p, err), fmt.Sprintf("=%v. ", *c.Objective))
			testkit.Check(t, err)
			says(t, strings.Join(p.Warnings, " "), c.Warned, true)
			says(t, strings.Join(p.Warnings, " "), c.Unwarned, false)

			slices.Reverse(files)
			reversed, err := Read(files, c.params(), DefaultLimits)
			testkit.Check(t, err)
			testkit.Equal(t, "the fingerprint with the files reversed", reversed.Fingerprint(), p.Fingerprint())
		})
	})
}

func allSaid(text string, patterns []string) bool {
	return !slices.ContainsFunc(patterns, func(pattern string) bool {
		return !regexp.MustCompile("(?i)" + pattern).MatchString(text)
	})
}

// Bounds that users stored are found by the fingerprint.
func TestFilesKeepTheFingerprintsOfTheRelease(t *testing.T) {
	var released map[string]string
	testkit.Check(t, json.Unmarshal(sample(t, "released-fingerprints.json").Data, &released))
	eachCase(t, func(c fileCase, files []File) {
		if want, found := released[files[0].Name+": "+c.Why]; found {
			p, err := Read(files, c.params(), DefaultLimits)
			testkit.Check(t, err)
			testkit.Equal(t, c.Why, p.Fingerprint(), want)
			delete(released, files[0].Name+": "+c.Why)
		}
	})
	testkit.Equal(t, "the fingerprints without a case", len(released), 0)
}

// choose takes the first choice whose label has some words.
func choose(t *testing.T, files []File, params *Params, label string) {
	t.Helper()
	targets := map[string]*string{"answers": &params.Answers, "date_order": &params.DateOrder, "start": &params.Start}
	notices := Look(files, *params, DefaultLimits).Notices
	for _, n := range notices {
		for _, choice := range n.Choices {
			if strings.Contains(choice.Label, label) {
				*targets[choice.Parameter] = choice.Value
				return
			}
		}
	}
	t.Fatalf("%s is not among %+v", label, notices)
}

func TestEachChoiceSettlesItsQuestion(t *testing.T) {
	files := []File{{"week.csv", []byte("Piece,Takes,Wanted at\nA,90,03/04/2027 07:00\nB,30,03/04/2027 06:20\n")}}
	var params Params
	for _, label := range []string{`"Takes" is the duration`, `"Wanted at" is the due date`, "Day first", "3 Apr 2027"} {
		choose(t, files, &params, label)
	}
	seen := Look(files, params, DefaultLimits)
	testkit.Contains(t, optimum(t, seen.Problem, seen.Err), "=70. ")
	testkit.Equal(t, "the first due date", seen.Shown[seen.Tables[0]][[2]int{2, 2}], "Sat 3 Apr 2027 07:00")
}

func TestOtherKindsOfTable(t *testing.T) {
	monday := Params{Start: "2027-03-15T06:00"}
	const products = "Order,SKU,Qty,Due\nA,x,90,60\nB,y,60,20\n"
	check(t, map[string]layout{
		"words in Spanish": {
			jobs: "Pedido;Duración (min);Fecha de entrega;Penalización\nA;90;60;1\nB;30;20;2",
			want: "=80.",
		},
		"words in Japanese":  {jobs: "注文番号,加工時間,納期\nA,90,60\nB,30,20", want: "=70."},
		"a unit in each row": {jobs: "Prod. Order,Processing time,UoM,Needed on\nA,1.5,hrs,60\nB,30,min,20", want: "=70."},
		"time for a piece":   {jobs: "id,Qty,Cycle time (sec/pc),due\nA,180,30,60\nB,30,60,20", want: "=70."},
		"cases per hour":     {jobs: products, setups: "line_id,rate_cph,eligible_skus\nL1,60,x|y\nL2,120,y", want: "=40."},
		"a rate of no unit":  {jobs: products, setups: "Machine,Speed\nL1,1", want: "per minute"},
		"rates by machine": {
			jobs:   products,
			setups: "product_id,machine_id,units_per_hour\nx,M1,60\ny,M1,60\ny,M2,120",
			want:   "=40.",
		},
		"unknown product": {
			jobs:   products,
			setups: "Product,Rate (pcs/h)\nx,60\nz,60",
			want:   `error|"y" is not in the table of products`,
		},
		"a rate of 0": {jobs: products, setups: "Machine,Rate (pcs/h)\nL1,0", want: "error|row 2|above 0"},
		"unknown machine": {
			jobs:   "id,duration,due,machine\nA,1,1,L9",
			setups: "Machine,Rate (pcs/h)\nL1,5",
			want:   `error|"L9"`,
		},
		"ticks":            {jobs: "id,duration,due,Line 1,Line 2\nA,90,60,x,\nB,30,20,x,x", want: "=40."},
		"own setups":       {jobs: "id,family,setup,duration,due\nA,x,10,90,60\nB,x,10,30,20", want: "=90."},
		"own setups apart": {jobs: "id,setup time,duration,due\nA,10,90,60\nB,10,30,20", want: "=100."},
		"side labels":      {jobs: twoJobs, setups: "A,0,50\nB,7,0", want: "=77."},
		"grid beside":      {jobs: "id,duration,due,,,A,B\nA,90,60,,A,0,50\nB,30,20,,B,7,0", want: "=77."},
		"list below":       {jobs: twoJobs + "\nfrom,to,time\nA,B,50\nB,A,7\n", want: "=77."},
		"spacer column":    {jobs: "id,,duration,due\nA,,90,60\nB,,30,20", want: "=70."},
		"one odd label": {
			jobs:   twoJobs + "Cee,1,999\n",
			setups: ",A,B,C\nA,0,1,1\nB,1,0,1\nC,1,1,0",
			want:   `error|no setups for "Cee"|"C"`,
		},
		"hard deadline": {jobs: "id,duration,deadline,hard deadline\nA,90,60,90\nB,30,20,", want: "=130."},
		"left out": {
			jobs:   "id,duration,due,release\nA,90,60,5\nB,30,20,1",
			params: Params{Columns: "release_date="},
			want:   "=70.",
		},
		"a total of machines": {jobs: twoJobs, setups: "Machine,Rate\nL1,4\nTotal,4", want: "=70.|it is a total"},
		"machines last": {
			jobs:   "id,quantity,due\nA,90,60\nB,30,20",
			setups: "Initial family,Rate,Machine\n,1,L1",
			want:   "=70.",
		},
		"two lists of jobs": {jobs: "id,duration,due\nA,90,60", setups: "id,duration,due\nB,30,20", want: "=70.|together"},
		// B ends at 06:30, and A, with an hour's break, at 09:00.
		"shifts by date": {
			jobs:   twoJobs,
			setups: "Date,Start,End\n2027-03-15,06:00,07:00\n2027-03-15,08:00,12:00",
			params: monday,
			want:   "=130.",
		},
		"night shift": {
			jobs:   twoJobs,
			setups: "Days,From,To\nSun,10 pm,7 am\nMon-Fri,08:00,12:00",
			params: monday,
			want:   "=130.",
		},
		"no such days": {jobs: twoJobs, setups: "Days,From,To\nSomeday,06:00,14:00", params: monday, want: "error|Someday"},
		"cp932": {
			jobs:   "id,duration,\x94\x5b\x8a\xfa\nA,90,60\nB,30,20",
			params: Params{Encoding: "cp932"},
			want:   "=70.",
		},
	})
}

func TestPlantsInJSON(t *testing.T) {
	const job, start = `"jobs":[{"id":"A","processing_time":600,"due_date":0,"pausable":false}]`,
		`"start":"2027-03-15T06:00",`
	shift := func(fields string) string {
		return `{` + start + `"calendar":{"shifts":[{` + fields + `}]},` + job + `}`
	}
	many := func(entry string, count int) string { return strings.TrimSuffix(strings.Repeat(entry+",", count), ",") }
	var machines []string
	for m := range document.MostMachines + 1 {
		machines = append(machines, fmt.Sprintf(`{"id":%d}`, m))
	}
	check(t, map[string]layout{
		"up to a second": {jobs: `{"jobs":[{"quantity":1,"rate":7,"due_date":0}]}`, want: "=0.15."},
		"closed numbers": {jobs: `{"calendar":{"closed":[{"from":10,"to":20}]},` + job + `}`, want: "=620."},
		"only overtime": {
			jobs: `{` + start + `"calendar":{"shifts":[{"from":"06:00","to":"14:00"}],"open":[{"from":"2027-03-16T14:00",` +
				`"to":"2027-03-16T16:00"}]},` + job + `}`,
			want: "=2040.",
		},
		"case of its own": {
			jobs: `{"jobs":[{"family":"a","processing_time":1},{"family":"A","processing_time":1,"due_date":0}],` +
				`"initial_family":"a","family_setups":[{"from":"a","to":"A","time":5},{"from":"A","to":"a","time":7}]}`,
			want: "=6.",
		},
		"unknown machine": {
			jobs: `{"machines":[{"id":"L1"}],"jobs":[{"processing_times":{"L9":1}}]}`,
			want: `error|jobs[0]|"L9"`,
		},
		"no machine": {
			jobs: `{"machines":[{"id":"L1"}],"jobs":[{"id":"A","processing_time":1,"machines":[]}]}`,
			want: `error|"A" fits nowhere`,
		},
		"too long":     {jobs: shift(`"from":"06:00","to":"14:00"`), want: `error|"A" fits nowhere`},
		"no such time": {jobs: shift(`"from":"25:00","to":"14:00"`), want: "error|shifts[0]|25:00"},
		"no such day":  {jobs: shift(`"days":["mop"],"from":"06:00","to":"14:00"`), want: "error|shifts[0]|mop"},
		"no start": {
			jobs: `{"calendar":{"shifts":[{"from":"06:00","to":"22:00"}]},` + job + `}`,
			want: "error|need a start",
		},
		"backwards":   {jobs: `{"calendar":{"closed":[{"from":20,"to":10}]},` + job + `}`, want: "error|closed[0]"},
		"a rate of 0": {jobs: `{"machines":[{"id":"L1","rate":0}],` + job + `}`, want: "error|machines[0].rate"},
		"no rate":     {jobs: `{"jobs":[{"id":"A","quantity":5}]}`, want: `error|"A"|no rate`},
		"machines": {
			jobs: `{"machines":[` + strings.Join(machines, ",") + `],` + job + `}`,
			want: "error|limit of 500",
		},
		"periods": {
			jobs: `{"calendar":{"closed":[` + many(`{"from":1,"to":2}`, document.MostPeriods+1) + `]},` + job + `}`,
			want: "error|limit of 10000",
		},
		"horizon": {
			jobs: `{` + start + `"calendar":{"shifts":[{"from":"06:00","to":"06:01"}]},"jobs":[` + many(
				`{"processing_time":100}`,
				50,
			) + `]}`,
			want: "error|10 years",
		},
	})
}

func TestFormulasAreCalculatedOrNamed(t *testing.T) {
	for last, want := range map[string]string{"E60/2^59*90": "=30.",
		"LEN(REPT(A2,90))": "error|row 2, column B|never calculated", "SUM(F:XFD)": "error|formula"} {
		data := workbookOf(t, func(file *excelize.File) error {
			testkit.Check(t, file.SetSheetRow("Sheet1", "A1", &[]string{"id", "duration", "due"}))
			testkit.Check(t, file.SetCellStr("Sheet1", "A2", "A"))
			testkit.Check(t, file.SetCellStr("Sheet1", "C2", "60"))
			testkit.Check(t, file.SetCellFormula("Sheet1", "E1", "1"))
			// Without a cache, each of these would double the work.
			for row := 2; row <= 60; row++ {
				testkit.Check(t, file.SetCellFormula("Sheet1", fmt.Sprint("E", row), fmt.Sprintf("E%d+E%[1]d", row-1)))
			}
			return file.SetCellFormula("Sheet1", "B2", last)
		})
		p, err := Read([]File{{Data: data}}, Params{}, DefaultLimits)
		testkit.Contains(t, optimum(t, p, err), strings.Split(want, "|")...)
	}
}

func TestShortUnpausableJobsOnManyMachinesNeedNoYearsOfShifts(t *testing.T) {
	var machines []string
	for m := range document.MostMachines {
		shifts := fmt.Sprintf(
			`{"from":"00:%02d","to":"07:00"},{"from":"08:%02d","to":"15:00"},{"from":"16:00","to":"23:00"}`,
			m%60,
			m/60,
		)
		machines = append(machines, fmt.Sprintf(`{"id":"M%d","calendar":{"shifts":[%s]}}`, m, shifts))
	}
	jobs := slices.Repeat([]string{`{"processing_time":5,"due_date":600}`}, 5000)
	instance := `{"start":"2027-03-15T00:00","pausable":false,"machines":[` + strings.Join(machines, ",") +
		`],"jobs":[` + strings.Join(jobs, ",") + `]}`
	p, err := Read([]File{{Data: []byte(instance)}}, Params{}, DefaultLimits)
	testkit.Check(t, err)
	testkit.Equal(t, "the cost by due date", p.Baselines().EarliestDueDate, "0")
}
