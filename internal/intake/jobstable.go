package intake

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/parptm/parptm/internal/fault"
)

// jobsTable reads an order list: one job to a row.
type jobsTable struct {
	*draft
	table  *table
	header header
	rows   []row
}

// clockField is a column that gives the time of day of the due dates.
const clockField field = "due_time"

var totalLabels = []string{"total", "totals", "sum", "subtotal", "grand total", "summe", "gesamt"}

func (j *jobsTable) read(m mapping) error {
	err := j.checkHeader(m)
	if err == nil {
		err = j.collectRows()
	}
	if err != nil {
		return cmp.Or(j.table.err, err)
	}
	numbers := j.newCellReader(j.table, func(yield func(cell) bool) {
		for _, r := range j.rows {
			if !yield(j.header.in(r, processingField)) || !yield(j.header.in(r, dueField)) || !yield(j.header.in(r, weightField)) {
				return
			}
		}
	})
	for index, r := range j.rows {
		job := draftJob{id: strconv.Itoa(index), family: j.header.in(r, familyField).text, processing: new(zero), weight: one, place: j.table.rowPlace(r.number)}
		if j.header.has(idField) {
			job.id = j.header.in(r, idField).text
		}
		var err error
		if c := j.header.in(r, processingField); c.text != "" {
			*job.processing, err = numbers.duration(c, j.header.fields[processingField])
			j.check(r, processingField, err)
		} else if j.header.has(processingField) {
			j.faults.Addf("%s is empty: give a time, or 0", j.place(r, processingField))
		}
		if c := j.header.in(r, weightField); c.text != "" {
			job.weight, err = j.weight(numbers.number(c))
			j.check(r, weightField, err)
		}
		if c := j.header.in(r, dueField); c.text != "" {
			job.due, err = j.readDue(numbers, r)
			j.check(r, dueField, err)
		}
		j.addJob(job)
	}
	return j.faults.Err()
}

func (j *jobsTable) readDue(numbers cellReader, r row) (*ratio, error) {
	c, under := j.header.in(r, dueField), j.header.fields[dueField]
	if slices.Contains([]string{"-", "–", "n/a", "none"}, fold(c.text)) {
		j.warnf("%s: jobs whose due date is %s are never late", j.table, fault.Quote(c.text))
		return nil, nil
	}
	due, err := numbers.offset(c, under.unit)
	if !errors.Is(err, errNotANumber) {
		if start := j.calendar.start; err == nil && start != nil && resemblesDate(c.text, start.At.Unix()) {
			j.warnf("%s: due dates such as those in column %s look like dates that lost their format, but were read as %s from the start: if they are dates, write them as 2027-03-15",
				j.table, fault.Quote(under.text), cmp.Or(under.unit, j.unit))
		}
		return &due, err
	}
	text := strings.TrimSpace(c.text + " " + j.header.in(r, clockField).text)
	return j.date(j.place(r, dueField), text, endOfDay)
}

// resemblesDate knows a spreadsheet's day number, and 20270315, within a year or so of the start.
func resemblesDate(text string, start int64) bool {
	const unixEpochDay, secondsPerYear = 25569, 31_556_952
	number, _ := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	days, years := number-float64(start/86400+unixEpochDay), int64(number/10000)-1970-start/secondsPerYear
	return days > -366 && days < 366 || years >= -1 && years <= 1
}

func (j *jobsTable) place(r row, f field) string {
	under := j.header.fields[f]
	if fold(under.text) == string(f) {
		return fmt.Sprintf("%s (%s)", j.table.cellPlace(r.number, under.column), f)
	}
	return fmt.Sprintf("%s (%s, the %s)", j.table.cellPlace(r.number, under.column), fault.Quote(under.text), f)
}

func (j *jobsTable) check(r row, f field, err error) {
	if err != nil {
		j.faults.Addf("%s: %s %v", j.place(r, f), fault.Quote(j.header.in(r, f).text), err)
	}
}

// checkHeader lets a missing column pass only if no other column could be it.
func (j *jobsTable) checkHeader(m mapping) error {
	h := j.header
	if _, isList := findList(j.table, m); isList && !h.has(dueField) {
		return invalid("%s holds setups, not jobs: give the jobs first", j.table)
	}
	if len(h.fields) == 0 {
		return invalid("%s is not JSON or wtsds text, and as a table it has no header such as id, processing_time, due_date, weight: add one, or map yours with columns=processing_time=HEADER,due_date=HEADER", j.table)
	}
	h.check(j.table, jobColumns, m, &j.faults)
	spare := h.spare()
	for _, other := range spare {
		if key := other.squeezed(); h.has(dueField) && other.unit == "" && (key == "duetime" || key == "deliverytime") {
			h.fields[clockField] = other
		}
	}
	for _, missing := range []struct {
		field  field
		effect string
	}{{processingField, "every job takes no time"}, {dueField, "no job can be late"}} {
		name, mapped := m[missing.field]
		switch f := missing.field; {
		case h.has(f) || name != "":
		case len(spare) > 0 && !mapped:
			j.faults.Addf("%s has no column for %s: if it is one of %s, map it with columns=%s=HEADER; if there is none, say columns=%s=", j.table.rowPlace(h.row), f, fault.Some(texts(spare)), f, f)
		default:
			j.warnf("%s has no column for %s, so %s", j.table, f, missing.effect)
		}
	}
	return j.faults.Err()
}

func (j *jobsTable) collectRows() error {
	headed := map[int]string{}
	for _, h := range j.header.headings {
		headed[h.column] = h.text
	}
	lastHeaded, previous := j.header.headings[len(j.header.headings)-1].column, j.header.row
	for r := range j.table.rowsAfter(j.header.row) {
		if reason := j.notAJob(r, headed, r.number > previous+1); reason != "" {
			j.warnf("%s was left out: %s", j.table.rowPlace(r.number), reason)
			continue
		}
		if previous = r.number; len(j.rows) == j.limits.Jobs {
			return j.limits.tooManyJobs(j.table.String())
		}
		kept := row{number: r.number}
		for _, c := range r.cells {
			switch {
			case headed[c.column] != "":
				kept.cells = append(kept.cells, c)
			case c.column > lastHeaded && j.table.sheet == "":
				// An unquoted decimal comma shifts every cell after it.
				j.faults.Addf("%s: %s lies beyond the header: give its column one, or quote a value that holds the separator", j.table.cellPlace(r.number, c.column), fault.Quote(c.text))
			default:
				j.warnf("%s: column %s has no header, and was ignored", j.table, columnName(c.column))
			}
		}
		j.rows = append(j.rows, kept)
	}
	if len(j.rows) == 0 {
		return invalid("%s has no jobs below its header in row %d", j.table, j.header.row)
	}
	return j.table.err
}

// sumsTheRowsAbove tells a row of totals from a stop that is called Total.
func (j *jobsTable) sumsTheRowsAbove(work string) bool {
	roughly := func(text string) float64 {
		value, _ := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
		return value
	}
	rest := roughly(work)
	for _, r := range j.rows {
		rest -= roughly(j.header.in(r, processingField).text)
	}
	return len(j.rows) > 1 && roughly(work) > 0 && math.Abs(rest) < 1e-6
}

// notAJob says why a row is something else, or is empty for a job.
func (j *jobsTable) notAJob(r row, headed map[int]string, afterGap bool) string {
	first, work, due := r.cells[0].text, j.header.in(r, processingField).text, j.header.in(r, dueField).text
	switch {
	case !slices.ContainsFunc(r.cells, func(c cell) bool { return j.header.uses(c.column) }):
		return "it has nothing in the columns that are read"
	case !slices.ContainsFunc(r.cells, func(c cell) bool { return headed[c.column] != c.text }):
		return "it repeats the header"
	case slices.Contains(totalLabels, strings.TrimSuffix(fold(first), ":")) && (due == "" || j.sumsTheRowsAbove(work)):
		return "it is a total"
	case fold(j.header.in(r, idField).text) == "depot" && strings.Trim(work, "0.,:") == "":
		return "the depot is where the route starts, not a stop"
	case len(r.cells) == 1 && work == "" && (afterGap || strings.HasPrefix(first, "#")) && strings.Contains(first, " "):
		return "it looks like a note: " + fault.Quote(first)
	}
	return ""
}
