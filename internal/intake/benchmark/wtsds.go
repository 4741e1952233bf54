// Package benchmark reads the text formats of published instances.
package benchmark

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/sheet"
	"github.com/parptm/parptm/solver"
)

func invalid(format string, args ...any) error { return fault.New(fault.Invalid, format, args...) }

// IsWTSDS reports whether a text starts as Cicirello's do.
func IsWTSDS(text string) bool {
	start := text[:min(len(text), 4096)]
	return strings.HasPrefix(start, "Problem Instance:") && len(text) < 40 || strings.Contains(start, "Problem Size:") ||
		strings.Contains(start, "Begin Problem Specification")
}

// wtsdsFile reads Cicirello's text format, line by line.
type wtsdsFile struct {
	document.Draft
	limits       document.Limits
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

// ReadWTSDS fills in a draft.
func ReadWTSDS(d document.Draft, name, text string, limits document.Limits) error {
	f := &wtsdsFile{Draft: d, limits: limits, source: name, rest: text}
	n, err := f.readSize()
	if err != nil {
		return err
	}
	processing, err1 := f.readSection("Process Times", "Weights:", n, d.Span)
	weights, err2 := f.readSection("Weights", "Duedates:", n, d.PlainWeight)
	due, err3 := f.readSection("Duedates", "Setup Times:", n, d.Offset)
	if err := cmp.Or(err1, err2, err3); err != nil {
		return err
	}
	for j := range n {
		step := document.Step{ID: strconv.Itoa(j), Duration: &processing[j], Place: notice.At(name)}
		d.Jobs = append(d.Jobs, document.Job{Step: step, Weight: weights[j], Due: &document.Moment{Ratio: due[j]}})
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
			return 0, f.limits.TooManyJobs(place)
		}
		if err := document.TooManyForMatrix(place, "jobs", size); err != nil {
			return 0, err
		}
	}
	if size == 0 {
		return 0, invalid(`%s: "Problem Size:" must come before "Process Times:"`, f.place())
	}
	return size, nil
}

type numberReader func(string) (cell.Ratio, error)

func (f *wtsdsFile) readSection(name, until string, n int, read numberReader) (values []cell.Ratio, _ error) {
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
	case n*n > document.LargeBytes/8 && lines < n*(n-1) && f.DefaultSetup == nil:
		return invalid(
			"%s has %d Setup Times, but %d jobs need %d: add the rest, or set default_setup",
			f.source,
			lines,
			n,
			n*n,
		)
	}

	f.rest = body
	f.Pairs = &document.Pairs{Source: f.source, ByID: true, All: func(yield func(*document.Pair) bool) {
		pass, pair := *f, document.Pair{}
		for line := pass.next(); line != "" && !f.Log.Full(); line = pass.next() {
			pair.Place = notice.Place{File: f.source, Row: pass.line}
			if err := f.readSetup(&pair, line); err != nil {
				f.Log.Failf("%s: the setup %s %v", pass.place(), fault.Quote(line), err)
			} else if !yield(&pair) {
				return
			}
		}
	}}
	return nil
}

func (f *wtsdsFile) readSetup(pair *document.Pair, line string) (err error) {
	var fields [3]string
	count := 0
	for field := range strings.FieldsSeq(line) {
		fields[min(count, 2)] = field
		count++
	}
	if count != 3 {
		return errors.New("has not 3 fields: write from, to and time")
	}
	from, err1 := strconv.Atoi(fields[0])
	to, err2 := strconv.Atoi(fields[1])
	if err1 != nil || err2 != nil || from < solver.Start || to < 0 || max(from, to) >= len(f.Jobs) {
		return fmt.Errorf("names no job: jobs count from 0 to %d, and -1 is the start", len(f.Jobs)-1)
	}

	pair.From, pair.To, pair.Time = document.StartLabel, f.Jobs[to].ID, cell.Zero
	if from != solver.Start {
		pair.From = f.Jobs[from].ID
	}
	if from != to {
		pair.Time, err = f.Span(fields[2])
	}
	return err
}
