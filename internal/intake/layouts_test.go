package intake

import (
	"bytes"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/testkit"
)

type layout struct {
	jobs, setups string
	params       Params
	// want is parts of optimum's text, separated by |.
	want string
}

func check(t *testing.T, layouts map[string]layout) {
	for name, c := range layouts {
		t.Run(name, func(t *testing.T) {
			files := []File{{"jobs.csv", []byte(c.jobs)}}
			if c.setups != "" {
				files = append(files, File{"setups.csv", []byte(c.setups)})
			}
			p, err := Read(files, c.params, DefaultLimits)
			testkit.Contains(t, optimum(t, p, err), strings.Split(c.want, "|")...)
		})
	}
}

// In most cases A takes 90 and is due at 60, and B takes 30 and is due at 20.
// B first costs 10 + 60 = 70.
const twoJobs = "id,duration,due\nA,90,60\nB,30,20\n"

func TestTableLayouts(t *testing.T) {
	six := Params{Start: "2027-03-15T06:00"}
	check(t, map[string]layout{
		"tabs and order": {jobs: "DEADLINE\tOrder No.\tService Time\n60\tA\t90\n20\tB\t30", want: "=70."},
		"title and C4": {
			jobs: "Week 11,,,,\n,,,,\n,,,,\n,,Job,Duration,Due\n,,A,90,60\n,,,,\n,,B,30,20\n",
			want: "=70.",
		},
		"quoted, spaces":      {jobs: "id , duration , due\n\"A\", \"90\" ,60 \nB,\"30\",20", want: "=70."},
		"units in header":     {jobs: "id;Duration (h);Due [min]\nA;1,5;60\nB;0,5;20", want: "=70."},
		"clock durations":     {jobs: "id,duration,due\nA,1:30,60\nB,0:30,20", want: "=70."},
		"thirds":              {jobs: "id,duration (hours),due\nA,0.3333333333,10", want: "=10.|rounded"},
		"total row":           {jobs: twoJobs + "Total,120,\n", want: "=70.|a total"},
		"all summed":          {jobs: twoJobs + "Total,120,80\n", want: "=70.|a total"},
		"a stop called Total": {jobs: twoJobs + "Total,5,0\n", want: "=85."},
		"spare products":      {jobs: twoJobs, setups: ",A,B,C\nA,0,50,1\nB,7,0,1\nC,1,1,0", want: "=77."},
		"mapped": {
			jobs:   "Nr,Zyklus,Raus\nA,90,60\nB,30,20",
			params: Params{Columns: "id=Nr,processing_time=Zyklus,due_date=Raus"},
			want:   "=70.",
		},
		"priority":     {jobs: "id,duration,due,priority\nA,90,60,9\nB,30,20,1", want: "=70.|priority|weight"},
		"release date": {jobs: "id,duration,due,release date\nA,90,60,5\nB,30,20,1", want: "=72."},
		"zero weight":  {jobs: "id,duration,due,weight\nA,90,60,0\nB,30,20,", want: "=10."},
		"dates": {
			jobs:   "id,duration,due\nA,90,15/03/2027 07:00\nB,30,15/03/2027 6:20 AM",
			params: six,
			want:   "=70.",
		},
		"end of day": {jobs: "id,duration,due\nA,1081,2027-03-15", params: six, want: "=1."},
		"zones": {
			jobs:   "id,duration,due\nA,90,2027-03-15T08:00+01:00",
			params: Params{Start: "2027-03-15T06:00Z"},
			want:   "=30.",
		},
		// The clocks go forward at 02:00, so 04:00 is three hours after midnight.
		"summer time": {
			jobs:   "id,duration,due\nA,200,2027-03-28 04:00",
			params: Params{Start: "2027-03-28T00:00", TimeZone: "Europe/Berlin"},
			want:   "=20.",
		},
		// B first pays 5, and then 7: 15 + 72.
		"start row":     {jobs: twoJobs, setups: "from,to,minutes\nstart,A,1\nstart,B,5\nA,B,50\nB,A,7", want: "=87."},
		"grid by label": {jobs: twoJobs, setups: ",B,A\nA,50,-\nInitial,5,1\nB,,7", want: "=87."},

		"1,234":         {jobs: "id;duration;due\nA;1,234;1\nB;2,500;1", want: "error|decimal_mark"},
		"1,234 settled": {jobs: "id;duration;due\nA;1,234;1", params: Params{DecimalMark: "comma"}, want: "=0.234."},
		"no start":      {jobs: "id,duration,due\nA,1,2027-03-15", want: "error|start"},
		"many faults":   {jobs: "id,duration,due\nA,x,1\nB,-4,1\nC,1,y", want: "error|row 2|row 3|row 4"},
		"repeated id":   {jobs: twoJobs + "A,1,1\n", want: `error|"A"|row 4`},
		"no durations":  {jobs: "id,cycles,due\nA,1,1", want: "error|columns"},
		"unknown label": {jobs: twoJobs, setups: ",X,Y\nX,0,1\nY,1,0", want: "error|setups.csv"},
		"NUL":           {jobs: "id,duration,due\nAAAAAAA\x00,1,1", want: "error"},
	})
}

func TestJSONDocuments(t *testing.T) {
	const two = `{"jobs":[{"processing_time":1,"due_date":0},{"processing_time":2}]`
	check(t, map[string]layout{
		"exact": {
			jobs: `{"jobs":[{"processing_time":0.1,"due_date":0.3},{"processing_time":0.2,"due_date":0.3}]}`,
			want: "=0.",
		},
		"overdue":       {jobs: `{"jobs":[{"processing_time":1e1,"due_date":-5,"weight":0.5}]}`, want: "=7.5."},
		"junk diagonal": {jobs: two + `,"setup_times":[[-1,1],[1,999999999999]]}`, want: "=1."},
		"ragged":        {jobs: two + `,"setup_times":[[0,1],[1]]}`, want: "error|setup_times[1]"},
		"negative":      {jobs: two + `,"setup_times":[[0,-1],[1,0]]}`, want: "error|setup_times[0][1]"},
		"unknown field": {jobs: `{"jobs":[{"processing_time":1,"colour":2}]}`, want: "error|jobs[0]|colour"},
		"missing field": {jobs: `{"jobs":[{"due_date":1}]}`, want: "error|processing_time"},
		"no jobs":       {jobs: `{"jobs":[]}`, want: "error|jobs"},
		"repeated id": {
			jobs: `{"jobs":[{"id":"A","processing_time":1},{"id":"A","processing_time":1}]}`,
			want: `error|"A"`,
		},
		"NUL":      {jobs: `{"name":"a\u0000","jobs":[{"processing_time":1}]}`, want: "error|name"},
		"overflow": {jobs: `{"jobs":[{"processing_time":4e12,"due_date":0,"weight":4e12}]}`, want: "error|overflow"},
		"exponent": {jobs: `{"jobs":[{"processing_time":1e999999999}]}`, want: "error|processing_time"},
		"trailing": {jobs: two + `}{}`, want: "error"},
	})
}

func workbookOf(t testing.TB, fill func(*excelize.File) error) []byte {
	file := excelize.NewFile()
	testkit.Check(t, fill(file))
	data, err := file.WriteToBuffer()
	testkit.Check(t, err)
	return data.Bytes()
}

func TestWorkbookWithDateCellsAtC4(t *testing.T) {
	data := workbookOf(t, func(file *excelize.File) error {
		testkit.Check(t, file.SetCellStr("Sheet1", "A1", "Plan"))
		testkit.Check(t, file.SetSheetRow("Sheet1", "C4", &[]string{"Order", "Duration", "Due date"}))
		testkit.Check(t, file.SetSheetRow("Sheet1", "C5", &[]int{1001, 90}))
		return file.SetCellValue("Sheet1", "E5", time.Date(2027, 3, 15, 7, 0, 0, 0, time.UTC))
	})
	p, err := Read([]File{{Data: data}}, Params{Start: "2027-03-15T06:00"}, DefaultLimits)
	testkit.Contains(t, optimum(t, p, err), "=30.")
}

func TestSmallFilesThatClaimMuchCostLittle(t *testing.T) {
	wide := workbookOf(t, func(file *excelize.File) error {
		for row := range 300 {
			cell, _ := excelize.CoordinatesToCellName(1, row+1)
			testkit.Check(t, file.SetCellStr("Sheet1", cell, strings.Repeat("x", 30_000+row)))
		}
		return nil
	})
	for name, data := range map[string][]byte{
		"a billion jobs": []byte("Problem Instance: 1\nProblem Size: 1000000000\nProcess Times:\n1\n"),
		"gzip":           gzipped(bytes.Repeat([]byte(" "), 64<<20)),
		"workbook":       wide,
		"rows":           []byte("duration\n" + strings.Repeat("1\n", 5001)),
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := Read([]File{{Data: data}}, Params{}, Limits{Jobs: 5000, Bytes: 1 << 20})
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; fault.KindOf(err) != fault.TooLarge || used > 16<<20 {
			t.Errorf("%s: got %v after allocating %d bytes", name, err, used)
		}
	}
}
