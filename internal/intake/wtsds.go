package intake

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/sheet"
	"github.com/parptm/parptm/solver"
)

func looksLikeWTSDS(text string) bool {
	start := text[:min(len(text), 4096)]
	return strings.HasPrefix(start, "Problem Instance:") && len(text) < 40 || strings.Contains(start, "Problem Size:") ||
		strings.Contains(start, "Begin Problem Specification")
}

// wtsdsFile reads Cicirello's text format, line by line.
type wtsdsFile struct {
	*draft
	source, rest string
	line         int
}

// next returns the next line that is not blank, or "" at the end.
func (f *wtsdsFile) next() (line string) {
	for line == "" && f.rest != "" {
		line, f.rest = sheet.CutLine(f.rest)
		line, f.line = strings.TrimSpace(line), f.line+1
	}
	return line
}

func (f *wtsdsFile) place() string { return fmt.Sprintf("%s, line %d", f.source, f.line) }

func (f *wtsdsFile) truncated(missing string) error {
	return invalid("%s: the file is truncated: it ends before %s", f.place(), missing)
}

func (d *draft) readWTSDS(from source) error {
	f := &wtsdsFile{draft: d, source: from.name, rest: from.text}
	if err := d.settle(); err != nil {
		return err
	}
	n, err := f.readSize()
	if err != nil {
		return err
	}
	processing, err1 := f.readSection("Process Times", "Weights:", n, d.span)
	weights, err2 := f.readSection("Weights", "Duedates:", n, d.plainWeight)
	due, err3 := f.readSection("Duedates", "Setup Times:", n, d.offset)
	if err := cmp.Or(err1, err2, err3); err != nil {
		return err
	}
	for j := range n {
		d.addJob(
			draftJob{id: strconv.Itoa(j), processing: &processing[j], weight: weights[j], due: &due[j], place: from.name},
		)
	}
	return f.readSetups(n)
}

func (f *wtsdsFile) readSize() (int, error) {
	size := 0
	for line := f.next(); line != "Process Times:"; line = f.next() {
		if line == "" {
			return 0, f.truncated(`"Process Times:"`)
		}
		text, found := strings.CutPrefix(line, "Problem Size:")
		if !found {
			continue
		}
		// On overflow, Atoi gives the largest int.
		size, _ = strconv.Atoi(strings.TrimSpace(text))
		if size < 1 {
			return 0, invalid(
				"%s: Problem Size is %s: give a whole number of at least 1",
				f.place(),
				fault.Quote(strings.TrimSpace(text)),
			)
		}
		place := fmt.Sprintf("%s: a Problem Size of %d", f.place(), size)
		if size > f.limits.Jobs {
			return 0, f.limits.tooManyJobs(place)
		}
		if err := tooManyForMatrix(place, "jobs", size); err != nil {
			return 0, err
		}
	}
	if size == 0 {
		return 0, invalid(`%s: "Problem Size:" must come before "Process Times:"`, f.place())
	}
	return size, nil
}

func (f *wtsdsFile) readSection(name, until string, n int, read func(string) (ratio, error)) ([]ratio, error) {
	var values []ratio
	for line := f.next(); line != until; line = f.next() {
		if line == "" || f.rest == "" {
			return nil, f.truncated(fmt.Sprintf("%q, after %d of %d %s", until, len(values), n, name))
		}
		for field := range strings.FieldsSeq(line) {
			if len(values) == n {
				return nil, invalid("%s: expected %q after the %d %s of Problem Size", f.place(), until, n, name)
			}
			value, err := read(field)
			if err != nil {
				return nil, invalid("%s: %s in %s %v", f.place(), fault.Quote(field), name, err)
			}
			values = append(values, value)
		}
	}
	if len(values) < n {
		return nil, invalid("%s: there are %d %s, but Problem Size is %d", f.place(), len(values), name, n)
	}
	return values, nil
}

func (f *wtsdsFile) readSetups(n int) error {
	const end = "End Problem Specification"
	body, after, ended := strings.Cut(f.rest, end)
	lines := max(strings.Count(body, "\n"), strings.Count(body, "\r"))
	switch {
	case !ended:
		f.line += lines
		return f.truncated(fmt.Sprintf("%q, after %d of %d Setup Times", end, lines, n*n))
	case strings.TrimSpace(after) != "":
		return invalid("%s has more text after %q: send one instance at a time", f.source, end)
	case n*n > LargeBytes/8 && lines < n*(n-1) && f.defaultSetup == nil:
		return invalid(
			"%s has %d Setup Times, but %d jobs need %d: add the rest, or set default_setup",
			f.source,
			lines,
			n,
			n*n,
		)
	}
	c, err := f.newChangeovers(f.source, f.keys(false), false)
	if err != nil {
		return err
	}
	f.rest = body
	fields := make([]string, 0, 4)
	for line := f.next(); line != "" && !f.faults.Full(); line = f.next() {
		fields = fields[:0]
		for field := range strings.FieldsSeq(line) {
			fields = append(fields, field)
			if len(fields) > 3 {
				break
			}
		}
		if err := f.readSetup(c, fields); err != nil {
			f.faults.Addf("%s: the setup %s %v", f.place(), fault.Quote(line), err)
		}
	}
	return c.finish()
}

func (f *wtsdsFile) readSetup(c *changeovers, fields []string) error {
	if len(fields) != 3 {
		return fmt.Errorf("has not 3 fields: write from, to and time")
	}
	from, err1 := strconv.Atoi(fields[0])
	to, err2 := strconv.Atoi(fields[1])
	if slices.Contains([]bool{err1 != nil, err2 != nil, from < solver.Start, to < 0, max(from, to) >= c.side}, true) {
		return fmt.Errorf("names no job: jobs count from 0 to %d, and -1 is the start", c.side-1)
	}
	if from == to {
		return nil
	}
	setup, err := f.span(fields[2])
	if err != nil {
		return err
	}
	if from == solver.Start {
		from = c.side
	}
	return c.set(pair{allMachines, from, to}, setup)
}
