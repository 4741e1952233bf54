package intake

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/sheet"
)

// Preview is what was understood of some files.
type Preview struct {
	// Problem is nil if there are errors.
	Problem *problem.Problem
	Tables  []TablePreview
	Notices []Notice
}

// TablePreview is one table that was found.
type TablePreview struct {
	File, Sheet, Range, Kind string
	Sideways                 bool
	// Roles are those that its columns can have.
	Roles   []string
	Columns []ColumnPreview
	Rows    [][]string
}

// ColumnPreview is one column of a table. Reference names it in the columns parameter.
type ColumnPreview struct{ Letter, Header, Reference, Role, Unit string }

// Notice is an error or a warning, with what would settle it.
type Notice struct {
	IsError bool
	Message string
	// Parameter is set if a value other than the choices may settle it.
	Parameter string
	Choices   []Choice
}

// Look reads files as Read does. It fails only where a limit keeps it from looking.
func Look(files []File, params Params, limits Limits) (Preview, error) {
	d, p, err := read(files, params, limits)
	preview := Preview{Problem: p}
	if faults, ok := errors.AsType[*fault.Error](err); ok && faults.Kind == fault.Invalid {
		for _, message := range faults.Messages {
			preview.Notices = append(preview.Notices, d.notice(message, true))
		}
	} else if err != nil {
		return preview, err
	}
	for _, message := range d.warnings {
		preview.Notices = append(preview.Notices, d.notice(message, false))
	}
	for _, t := range d.tables {
		if t.used || t.right > t.left {
			preview.Tables = append(preview.Tables, t.preview(err == nil))
		}
	}
	return preview, nil
}

func (d *draft) notice(message string, isError bool) Notice {
	q := d.questions[message]
	return Notice{IsError: isError, Message: message, Parameter: q.parameter, Choices: q.choices}
}

// shownColumns is the number that a preview shows of a table without a header.
const shownColumns = 12

func (t *table) preview(complete bool) TablePreview {
	h := t.header
	p := TablePreview{
		File:     t.sheet.File,
		Sheet:    t.sheet.Name,
		Range:    t.area.String(),
		Kind:     string(t.kind),
		Sideways: t.turned != nil,
	}
	if t.kind == unknownKind || complete && !t.used {
		p.Kind = "ignored"
	}
	columns := h.headings
	for column := t.left; h.headings == nil && column <= min(t.right, t.left+shownColumns-1); column++ {
		columns = append(columns, heading{Cell: sheet.Cell{Column: column}})
	}
	if h.headings != nil {
		p.Roles = roleNames(rolesOf[cmp.Or(t.kind, jobsKind)])
	}
	for _, own := range columns {
		p.Columns = append(p.Columns, h.describe(own))
	}
	for r := range t.rowsAfter(h.last) {
		var cells []string
		for _, own := range columns {
			text := r.At(own.Column).Text
			if understood := t.understood[[2]int{r.Number, own.Column}]; understood != nil {
				text = understood()
			}
			cells = append(cells, strings.ToValidUTF8(text[:min(len(text), longestLabel)], ""))
		}
		p.Rows = append(p.Rows, cells)
		if len(p.Rows) == shownRows {
			break
		}
	}
	return p
}

func (h header) describe(own heading) ColumnPreview {
	column := ColumnPreview{Letter: sheet.ColumnName(own.Column), Header: own.Text, Reference: own.reference()}
	for r, taken := range h.roles {
		if taken.Column == own.Column {
			column.Role = string(r)
		}
	}
	if slices.ContainsFunc(h.perMachine, func(other heading) bool { return other.Column == own.Column }) {
		column.Role = string(processingRole)
	}
	switch {
	case column.Role == "":
	case own.per != 0:
		column.Unit = "per " + strings.TrimSuffix(string(problem.UnitOf(own.per)), "s")
	case own.contents.isDate():
		column.Unit = "dates"
	case column.Role != string(daysRole):
		column.Unit = string(problem.UnitOf(own.unit))
	}
	return column
}
