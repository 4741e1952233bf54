package sheet

import (
	"bytes"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// formula is a cell whose saved value may not be true.
type formula struct {
	row, column, style int
	// missing is set where no value was saved. Otherwise the value is 0 or empty,
	// which is also what some writers save for a formula that they never calculated.
	missing bool
}

// Calculating expands a workbook in memory and cannot be interrupted within a
// cell, so it is kept to small workbooks with plain formulas.
const (
	largestCalculated = 8 << 20
	largestExtent     = 500_000
	calculationTime   = 10 * time.Second
)

var (
	calls          = regexp.MustCompile(`([A-Za-z_][\w.]*)\s*\(`)
	ranges         = regexp.MustCompile(`[$A-Za-z0-9]*:[$A-Za-z0-9]*`)
	plainFunctions = strings.Fields(
		`SUM MIN MAX AVERAGE PRODUCT IF IFERROR AND OR NOT ABS INT MOD ROUND ROUNDUP ROUNDDOWN CEILING FLOOR
		SQRT DATE TIME VLOOKUP HLOOKUP INDEX MATCH SUMIF COUNT COUNTA COUNTIF LEFT RIGHT MID TRIM UPPER LOWER VALUE`,
	)
)

func isPlain(text string) bool {
	for _, call := range calls.FindAllStringSubmatch(text, -1) {
		if !slices.Contains(plainFunctions, strings.ToUpper(call[1])) {
			return false
		}
	}
	for _, reference := range ranges.FindAllString(text, -1) {
		a := areaOf(strings.ToUpper(reference))
		if min(a.top, a.bottom) < 1 || min(a.left, a.right) < 0 ||
			int64(max(a.top, a.bottom))*int64(max(a.left, a.right)+1) > largestExtent {
			return false
		}
	}
	// Joined texts can double in each cell.
	return !strings.Contains(text, "&")
}

// noteFormula returns true if the cell has no value to show.
func (w *workbook) noteFormula(s *worksheet, row int, raw rawCell) (missing bool) {
	w.intricate = w.intricate || !isPlain(raw.formula)
	value := string(raw.value)
	missing = !raw.hasValue || value == "" && raw.kind != "str"
	switch {
	case missing || w.recalculates && (value == "0" || value == ""):
		s.formulas = append(s.formulas, formula{row, raw.column, raw.style, missing})
	default:
		w.hasResults = true
	}
	return missing
}

const uncalculatedText = "(a formula)"

// calculate settles the formulas of a sheet that have no true saved value.
func (w *workbook) calculate(s *worksheet) {
	pending := s.formulas
	if len(pending) == 0 {
		return
	}
	s.formulas = nil
	var extent int64
	for _, other := range w.sheets {
		w.intricate = w.load(other) != nil || w.intricate
		extent += other.extent
	}
	if w.hasResults {
		// Whatever saved those results saved true zeros too.
		pending = slices.DeleteFunc(pending, func(f formula) bool { return !f.missing })
	}
	if len(pending) > 0 && w.deadline.IsZero() && !w.intricate && w.size <= largestCalculated && extent <= largestExtent {
		w.deadline = time.Now().Add(calculationTime)
		w.calculator = openCalculator(w.data)
	}
	for _, f := range pending {
		if at := s.rowAt(f.row); at < len(s.rows) && s.rows[at].Number == f.row {
			s.rows[at].set(w.resultOf(s, f))
		}
	}
}

// openCalculator returns nil for a workbook that excelize cannot read.
func openCalculator(data []byte) (file *excelize.File) {
	defer func() { _ = recover() }()
	file, _ = excelize.OpenReader(
		bytes.NewReader(data),
		excelize.Options{UnzipSizeLimit: 2 * largestCalculated, UnzipXMLSizeLimit: 2 * largestCalculated},
	)
	return file
}

func (w *workbook) resultOf(s *worksheet, f formula) (c Cell) {
	c = Cell{Column: f.column, Text: uncalculatedText, Flaw: Uncalculated}
	if w.calculator == nil || time.Now().After(w.deadline) {
		return c
	}
	// A damaged workbook can make the library panic, which leaves the cell uncalculated.
	defer func() { _ = recover() }()
	value, err := w.calculator.CalcCellValue(
		s.name,
		ColumnName(f.column)+strconv.Itoa(f.row),
		excelize.Options{RawCellValue: true},
	)
	if err != nil {
		return c
	}
	return w.typed(rawCell{column: f.column, style: f.style, value: []byte(value)})
}
