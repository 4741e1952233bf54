package bounds_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/bounds"
	"github.com/parptm/parptm/internal/intake"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/report"
	"github.com/parptm/parptm/internal/testkit"
)

func against(objective, bound json.Number) []api.Deviation {
	return bounds.Deviations(objective, []api.Bound{{Name: "b", Value: bound}})
}

func TestPRD(t *testing.T) {
	for _, c := range [][4]json.Number{{"459", "453", "6", "1.3245"}, {"0.3", "0.4", "-0.1", "-25"}, {"0", "0", "0",
		"0"}, {"5", "0", "5", ""}} {
		d := against(c[0], c[1])[0]
		testkit.Equal(t, "the gap", d.Gap, c[2])
		testkit.Equal(t, "the PRD", report.Float(d.PRD), c[3].String())
	}
}

func TestAGateSeesWhatRoundingHides(t *testing.T) {
	testkit.Equal(t, "1 over a billion within 0%", bounds.Within(against("1000000001", "1000000000")[0], 0), false)
	testkit.Equal(t, "101 over 100 within 1%", bounds.Within(against("101", "100")[0], 1), true)
	testkit.Equal(t, "1 over 0 within 1000%", bounds.Within(against("1", "0")[0], 1000), false)
}

func TestAMeanSaysWhatItLeavesOut(t *testing.T) {
	s := bounds.Summarise([]api.Result{{Bounds: against("110", "100")}, {Bounds: against("0", "0")},
		{Bounds: against("5", "0")}, {}})[0]
	testkit.Equal(t, "APRD, runs, reached and left out", fmt.Sprint(*s.APRD, s.Runs, s.Reached, s.LeftOut), "5 3 1 2")
}

func valueOf(b api.Benchmark, set string) string {
	return optional.Value(bounds.Find(b.Bounds, set)).Value.String()
}

func TestEveryWTSDSInstanceHasItsBounds(t *testing.T) {
	lines := strings.Fields(string(testkit.Read(t, testkit.Benchmarks(t, "wtsds-bounds.csv"))))[1:]
	testkit.Equal(t, "instances", len(lines), 120)
	for _, line := range lines {
		name, _, _ := strings.Cut(line, ",")
		p, err := intake.Read(
			[]intake.File{{Data: testkit.Read(t, testkit.Benchmarks(t, "wtsds/"+name+".instance"))}},
			intake.Params{},
			intake.DefaultLimits,
		)
		testkit.Check(t, err)
		b := bounds.Recognise(p.Fingerprint())
		testkit.Equal(
			t,
			"the row",
			strings.Join(
				[]string{b.Name, valueOf(b, "cicirello-smith-2005"), valueOf(b, "parptm-paper"), valueOf(b, "optimal")},
				",",
			),
			line,
		)
	}
}

func TestEveryORLibraryInstanceHasItsBound(t *testing.T) {
	for _, size := range []string{"40", "50"} {
		name := "wt" + size + ".txt"
		problems, err := intake.ReadORLibrary(
			intake.File{Name: name, Data: testkit.Read(t, testkit.Benchmarks(t, "orlib/"+name))},
		)
		testkit.Check(t, err)
		testkit.Equal(t, "instances", len(problems), 125)
		want := strings.Fields(string(testkit.Read(t, testkit.Benchmarks(t, "orlib/wtopt"+size+".txt"))))
		for i, p := range problems {
			testkit.Equal(t, p.Name, valueOf(bounds.Recognise(p.Fingerprint()), "best-known"), want[i])
		}
	}
}

func TestEveryShopHasItsBound(t *testing.T) {
	if testing.Short() {
		t.Skip("it reads large files, on one goroutine")
	}
	for _, line := range strings.Fields(string(testkit.Read(t, testkit.Benchmarks(t, "shops/values.csv"))))[1:] {
		row := strings.Split(line, ",")
		data := testkit.Read(t, testkit.Benchmarks(t, "shops/"+row[0]+"/"+row[1]+".json.gz"))
		p, err := intake.Read([]intake.File{{Data: data}}, intake.Params{}, intake.DefaultLimits)
		testkit.Check(t, err)
		set := map[string]string{"true": "shop-optimal", "false": "shop-best-known"}[row[3]]
		if p.Fleet() != nil {
			set = "route-best-known"
		}
		testkit.Equal(t, row[1], valueOf(api.Benchmark{Bounds: bounds.Published(p)}, set), row[2])
	}
}
