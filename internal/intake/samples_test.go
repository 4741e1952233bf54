package intake

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/parptm/parptm/internal/generate"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/testkit"
	"github.com/parptm/parptm/solver"
)

func sample(t testing.TB, name string) *File {
	return &File{name, testkit.Read(t, "testdata/"+name)}
}

// optimum gives the objective of a small instance, or its error.
func optimum(t testing.TB, p *problem.Problem, err error) string {
	if err != nil {
		return "error: " + err.Error()
	}
	result, err := solver.Solve(t.Context(), p.Exact(), solver.Options{})
	testkit.Check(t, err)
	return "=" + p.Objective(result.Cost).String() + ". " + strings.Join(p.Warnings, "; ")
}

func TestPlannersFiles(t *testing.T) {
	monday := Params{Start: "2027-03-15T06:00"}
	for _, c := range []struct {
		jobs, setups string
		params       Params
		want         []string
	}{
		{"orders.csv", "changeovers-grid.csv", Params{}, []string{"=935."}},
		{"orders.csv", "changeovers-shuffled.csv", Params{}, []string{"=935."}},
		{"orders.csv", "changeovers-list.csv", Params{}, []string{"=935."}},
		{"orders.csv", "changeovers-grid.csv", Params{InitialFamily: "Black"}, []string{"=1950."}},
		{"families.json", "", Params{}, []string{"=1950."}},
		{"orders-excel-europe.csv", "changeovers-list.csv", monday, []string{"=935.", `ignored columns: "Customer"`}},
		{"plan.xlsx", "", monday, []string{"=935."}},
		{"stops.csv", "travel-times.csv", Params{}, []string{"=78."}},
		{"orders-decimals.csv", "", Params{}, []string{"=0."}},
		{"orders.csv", "changeovers-missing-pair.csv", Params{}, []string{"error", "Black to Yellow"}},
		{"orders.csv", "changeovers-missing-pair.csv", Params{DefaultSetup: "105"}, []string{"=935."}},
		{"orders-ambiguous-dates.csv", "", Params{Start: "2027-03-01T00:00"}, []string{"error", "date_order"}},
		{"orders-bad-cell.csv", "", Params{}, []string{"error", "row 3", "processing_time"}},
	} {
		files := []File{*sample(t, c.jobs)}
		if c.setups != "" {
			files = append(files, *sample(t, c.setups))
		}
		p, err := Read(files, c.params, DefaultLimits)
		testkit.Contains(t, optimum(t, p, err), c.want...)
	}
}

func gzipped(data []byte) []byte {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write(data)
	_ = w.Close()
	return packed.Bytes()
}

func generated(t testing.TB) (asJSON, asWTSDS []byte) {
	var first, second bytes.Buffer
	p := generate.Recipe{Jobs: 6, Tightness: 0.6, Range: 0.5, Severity: 0.5}.Draw()
	testkit.Check(t, generate.WriteJSON(&first, "six", p))
	testkit.Check(t, generate.WriteWTSDS(&second, p))
	return first.Bytes(), second.Bytes()
}

func fingerprint(data []byte) string {
	p, err := Read([]File{{Data: data}}, Params{}, DefaultLimits)
	if err != nil {
		return fmt.Sprint("error: ", err)
	}
	return p.Fingerprint()
}

func TestHowAFileWasSavedDoesNotMatter(t *testing.T) {
	utf16 := func(order unicode.Endianness, mark unicode.BOMPolicy) func([]byte) []byte {
		return func(data []byte) []byte {
			encoded, _ := unicode.UTF16(order, mark).NewEncoder().Bytes(data)
			return encoded
		}
	}
	asJSON, asWTSDS := generated(t)
	testkit.Equal(t, "the fingerprint in wtsds", fingerprint(asWTSDS), fingerprint(asJSON))
	for _, clean := range [][]byte{asJSON, asWTSDS, sample(t, "orders.csv").Data} {
		want := fingerprint(clean)
		testkit.Equal(t, "the fingerprint's length", len(want), 64)
		for name, save := range map[string]func([]byte) []byte{
			"BOM":         func(data []byte) []byte { return append([]byte("\ufeff"), data...) },
			"CRLF":        func(data []byte) []byte { return bytes.ReplaceAll(data, []byte("\n"), []byte("\r\n")) },
			"CR":          func(data []byte) []byte { return bytes.ReplaceAll(data, []byte("\n"), []byte("\r")) },
			"blank lines": func(data []byte) []byte { return bytes.ReplaceAll(data, []byte("\n"), []byte(" \n\n")) },
			"no last end": bytes.TrimSpace, "gzip": gzipped,
			"UTF-16LE": utf16(unicode.LittleEndian, unicode.UseBOM), "UTF-16BE": utf16(unicode.BigEndian, unicode.UseBOM),
			"bare UTF-16": utf16(unicode.LittleEndian, unicode.IgnoreBOM),
		} {
			testkit.Equal(t, "the fingerprint with "+name, fingerprint(save(clean)), want)
		}
	}
}

func TestNoTruncatedFileIsAccepted(t *testing.T) {
	asJSON, asWTSDS := generated(t)
	for _, whole := range [][]byte{bytes.TrimSpace(asJSON), bytes.TrimSpace(asWTSDS), gzipped(asJSON)} {
		for length := range whole {
			testkit.Contains(t, fingerprint(whole[:length]), "error")
		}
	}
}
