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
	calls  = regexp.MustCompile(`([A-Za-z_][\w.]*)\s*\(`)
	ranges = regexp.MustCompile(`[$A-Za-z0-9]*:[$A-Za-z0-9]*`)
	// plainFunctions gave LibreOffice's results. Those that cut a number short are not among them: the library takes
	// 100*1.1 for more than 110.
	plainFunctions = strings.Fields(
		`SUM MIN MAX AVERAGE PRODUCT IFERROR ABS ROUND SQRT DATE VLOOKUP HLOOKUP INDEX MATCH SUMIF COUNT COUNTA COUNTIF
		LEFT RIGHT TRIM UPPER LOWER VALUE`,
	)
	// plainCondition holds a cell against a cell, a number or a text that is not empty.
	plainCondition = regexp.MustCompile(`(?i)\bIF\(\s*[$A-Z]+\d+\s*(?:<>|[<>]=?|=)\s*(?:[$A-Z]*[\d.]+|"[^"]+")\s*,`)
	texts          = regexp.MustCompile(`"[^"]*"`)
)

func isPlain(text string) bool {
	text = strings.TrimPrefix(text, "=")
	text = texts.ReplaceAllString(plainCondition.ReplaceAllString(text, "("), `""`)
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
	// Joined texts can double in each cell, and other comparisons can go wrong.
	return !strings.ContainsAny(text, "&<>=")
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
	// The library gives nothing for an empty cell, where a spreadsheet gives 0.
	if err != nil || value == "" && f.missing {
		return c
	}
	return w.typed(rawCell{column: f.column, style: f.style, value: []byte(value)})
}
