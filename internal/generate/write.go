package generate

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"strconv"

	"github.com/parptm/parptm/solver"
)

// output keeps its first error for Flush to report.
type output struct{ *bufio.Writer }

func (o output) printf(format string, args ...any) { _, _ = fmt.Fprintf(o, format, args...) }

func (o output) numbers(values []int64) {
	line := []byte{'['}
	for i, value := range values {
		if i > 0 {
			line = append(line, ',')
		}
		line = strconv.AppendInt(line, value, 10)
	}
	_, _ = o.Write(append(line, ']'))
}

// list writes a JSON array with an entry on each line.
func (o output) list(field string, count int, entry func(i int)) {
	o.printf(",\n %q: [", field)
	for i := range count {
		if i > 0 {
			o.printf(",")
		}
		o.printf("\n  ")
		entry(i)
	}
	o.printf("]")
}

// WriteJSON writes an instance without holding its text in memory.
func WriteJSON(w io.Writer, name string, p *solver.Problem) error {
	return writeJSON(w, name, p, extras{})
}

// extras are a plant's top-level fields, as text, and its release dates.
type extras struct {
	fields   string
	releases []int64
}

func writeJSON(w io.Writer, name string, p *solver.Problem, extra extras) error {
	out := output{bufio.NewWriter(w)}
	quoted, err := json.Marshal(name)
	if err != nil {
		return err
	}
	out.printf(`{"name": %s%s`, quoted, extra.fields)
	out.list("jobs", len(p.Jobs), func(j int) {
		out.printf(
			`{"processing_time": %d, "due_date": %d, "weight": %d`,
			p.Jobs[j].ProcessingTime,
			p.Jobs[j].DueDate,
			p.Jobs[j].Weight,
		)
		if p.Families != nil {
			out.printf(`, "family": "F%d"`, p.Families[j])
		}
		if extra.releases != nil && extra.releases[j] > 0 {
			out.printf(`, "release_date": %d`, extra.releases[j])
		}
		out.printf("}")
	})
	if rows := len(p.Setups); p.Families != nil {
		out.list("family_setups", rows*rows, func(i int) {
			out.printf(`{"from": "F%d", "to": "F%d", "time": %d}`, i/rows, i%rows, p.Setups[i/rows][i%rows])
		})
	} else if rows > 0 {
		out.list("setup_times", rows, func(i int) { out.numbers(p.Setups[i]) })
	}
	if p.InitialSetups != nil {
		out.printf(",\n \"initial_setup_times\": ")
		out.numbers(p.InitialSetups)
	}
	out.printf("}\n")
	return out.Flush()
}

// WriteWTSDS writes an instance in the benchmark's text format, which has no families.
func WriteWTSDS(w io.Writer, p *solver.Problem) error {
	out := output{bufio.NewWriter(w)}
	out.printf(
		"Problem Instance: 1\nProblem Size: %d\nBegin Generator Parameters\nEnd Generator Parameters\nBegin Problem "+
			"Specification\n",
		len(p.Jobs),
	)
	for column, section := range []string{"Process Times", "Weights", "Duedates"} {
		out.printf("%s:\n", section)
		for _, job := range p.Jobs {
			out.printf("%d\n", [...]int64{job.ProcessingTime, job.Weight, job.DueDate}[column])
		}
	}
	out.printf("Setup Times:\n")
	for from := solver.Start; from < len(p.Jobs); from++ {
		for to := range p.Jobs {
			if from != to {
				out.printf("%d\t%d\t%d\n", from, to, p.Setup(from, to))
			}
		}
	}
	out.printf("End Problem Specification\n")
	return out.Flush()
}
