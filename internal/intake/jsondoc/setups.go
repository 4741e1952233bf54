package jsondoc

import (
	"fmt"
	"slices"
	"strings"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/notice"
)

func (r *reader) readSetups() {
	hasMatrix, hasFamilies := r.seek("setup_times"), r.seek("family_setups")
	switch {
	case hasMatrix && hasFamilies:
		r.Log.Failf("setup_times and family_setups are both given: keep one")
	case hasMatrix:
		r.readMatrix()
	case hasFamilies:
		r.listPairs()
	}
	if r.seek("initial_setup_times") {
		r.Initial = document.NewSeries(0)
		r.readRow("initial_setup_times", r.Initial, -1)
	}
	if r.seek("final_setup_times") {
		r.Final = document.NewSeries(0)
		r.readRow("final_setup_times", r.Final, -1)
	}
}

func (r *reader) readMatrix() {
	n := len(r.Jobs)
	// An entry takes two bytes of text at least, so a short file cannot claim much.
	room := min(n*n, (len(r.text)-r.at)/2)
	r.Log.Refuse(document.TooManyForMatrix("setup_times", "jobs or operations", r.steps))
	if !r.Log.Failed() {
		r.Log.Refuse(r.limits.Take(int64(room) * 8))
	}
	if r.Log.Failed() {
		return
	}
	if r.hasOneRowMore() {
		r.Log.Failf("setup_times has %d rows, but there are %d jobs: if one row and column are the depot's, take them "+
			"out, and give that row as initial_setup_times", n+1, n)
		return
	}

	r.Matrix = &document.Series{Values: make([]int64, 0, room), Scale: 1}
	rows := r.entries("setup_times", func(row int) {
		if row >= n {
			r.value()
			return
		}
		r.readRow(fmt.Sprintf("setup_times[%d]", row), r.Matrix, row)
	})
	if rows >= 0 && rows != n {
		r.Log.Failf("setup_times has %d rows, but there are %d jobs: give one row for each", rows, n)
	}
}

// hasOneRowMore looks ahead.
func (r *reader) hasOneRowMore() bool {
	ahead := r.scanner
	return ahead.peek() == '[' && ahead.list('[', ']', func(int) { ahead.value() }) == len(r.Jobs)+1
}

// readRow adds one setup for each job to a series. The entry at diagonal may be anything.
func (r *reader) readRow(place string, target *document.Series, diagonal int) {
	n := len(r.Jobs)
	length := r.entries(place, func(column int) {
		text := r.numeral()
		switch {
		case column >= n:
		case column == diagonal:
			target.Add(cell.Zero)
		case text == null && r.DefaultSetup != nil:
			target.Add(*r.DefaultSetup)
		default:
			setup, err := r.Span(text)
			if err != nil {
				r.badValue(fmt.Sprintf("%s[%d]", place, column), text, err)
			}
			target.Add(setup)
		}
	})
	if length >= 0 && length != n {
		r.Log.Failf("%s has %d entries, but there are %d jobs: give one for each", notice.At(place), length, n)
	}
}

// listPairs takes the labels for ids if no job has a family.
func (r *reader) listPairs() {
	start := r.at
	r.Pairs = &document.Pairs{Source: "family_setups", All: func(yield func(*document.Pair) bool) {
		pass := *r
		pass.at = start
		pass.readPairs(yield)
	}}
	if strings.Contains(r.value(), `"attribute"`) {
		for pair := range r.Pairs.All {
			r.Pairs.ByAttribute = r.Pairs.ByAttribute || pair.Attribute != ""
		}
	}
	r.Pairs.ByID = !r.Pairs.ByAttribute && !slices.ContainsFunc(r.Jobs, func(job document.Job) bool {
		return job.Family != "" || job.Operations != nil
	})
}

func (r *reader) readPairs(yield func(*document.Pair) bool) {
	var pair document.Pair
	var setup *cell.Ratio
	read := readers{
		"from":      func(at string) { pair.From = r.label(at) },
		"to":        func(at string) { pair.To = r.label(at) },
		"time":      func(at string) { setup = r.number(at, r.Span) },
		"machine":   func(at string) { pair.Machine = r.label(at) },
		"attribute": func(at string) { pair.Attribute = r.label(at) },
	}
	more := true
	r.objects("family_setups", func(place string) {
		pair, setup = document.Pair{Place: notice.At(place)}, nil
		if r.record(place, []string{"from", "to", "time"}, read) && setup != nil && more {
			pair.Time = *setup
			more = yield(&pair)
		}
	})
	if r.broken != nil && !r.Log.Full() {
		r.Log.Failf("%v", r.broken)
	}
}
