// Package preview puts what the reader understood in the API's terms.
package preview

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/fields"
	"github.com/parptm/parptm/internal/intake"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/intake/read"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/sheet"
)

// Of makes notices of the files' faults. Only a limit is an error.
func Of(r intake.Reading) (api.Preview, error) {
	preview := api.Preview{
		Ok: r.Problem != nil, Tables: []api.PreviewTable{}, Notices: append([]api.Notice{}, Notices(r.Notices)...),
	}
	if r.Err != nil && fault.KindOf(r.Err) != fault.Invalid {
		return preview, r.Err
	}
	if p := r.Problem; p != nil {
		preview.Name, preview.TimeUnit = &p.Name, new(string(p.Unit))
		preview.JobCount, preview.MachineCount = new(len(p.Orders())), new(len(p.Machines()))
		preview.OperationCount = p.OperationCount()
		if start := r.Document.Start; start != nil {
			preview.StartAt = new(start.At.Format("Mon 2 Jan 2006 15:04"))
		}
	}
	if r.Mapping == nil {
		return preview, nil
	}

	preview.Mapping, preview.RoleLabels = r.Mapping.JSON(), map[string]string{}
	for _, role := range mapping.AllRoles() {
		preview.RoleLabels[string(role)] = role.Label()
	}
	for _, kind := range mapping.Kinds {
		preview.Kinds = append(preview.Kinds, string(kind))
	}
	for _, t := range r.Mapping.Tables {
		if t.Kind != mapping.Ignored || t.Source.Width() > 1 || !preview.Ok {
			preview.Tables = append(preview.Tables, tableOf(t, r.Shown[t.Source]))
		}
	}
	return preview, nil
}

// Notices is nil for none.
func Notices(all []notice.Notice) (notices []api.Notice) {
	for _, n := range all {
		own := fields.As[api.Notice](n)
		own.Choices = []api.Choice{}
		for _, choice := range n.Choices {
			own.Choices = append(own.Choices, fields.As[api.Choice](choice))
		}
		if n.Place != nil {
			own.Place = new(fields.As[api.Place](*n.Place))
		}
		notices = append(notices, own)
	}
	return notices
}

// shownColumns is the number that a table without a header shows.
const shownColumns = 12

func tableOf(t *mapping.Table, understood map[[2]int]string) api.PreviewTable {
	source := t.Source
	table := api.PreviewTable{
		File: source.Sheet.File, Sheet: optional.Of(source.Sheet.Name), Range: source.Range(), Kind: string(t.Kind),
		Sideways: t.Sideways, Reference: &source.Reference, HeaderRow: &t.HeaderRow, Roles: []string{},
		Columns: []api.PreviewColumn{}, Rows: [][]string{},
	}
	columns, above := t.Columns, t.LastHeaderRow
	for index := source.Left; t.Columns == nil && index <= min(source.Right, source.Left+shownColumns-1); index++ {
		columns, above = append(columns, &mapping.Column{Role: mapping.Ignore, Index: index}), 0
	}
	if t.Columns != nil {
		for _, role := range cmp.Or(map[mapping.Kind]mapping.Kind{mapping.Ignored: mapping.Jobs}[t.Kind], t.Kind).Roles() {
			table.Roles = append(table.Roles, string(role))
		}
	}
	for _, c := range columns {
		table.Columns = append(table.Columns, columnOf(t, c))
	}

	for row := range source.RowsAfter(above) {
		var cells []string
		for _, c := range columns {
			text := cmp.Or(understood[[2]int{row.Number, c.Index}], row.At(c.Index).Text)
			cells = append(cells, strings.ToValidUTF8(text[:min(len(text), document.LongestLabel)], ""))
		}
		table.Rows = append(table.Rows, cells)
		if len(table.Rows) == read.ShownRows {
			break
		}
	}
	return table
}

func columnOf(t *mapping.Table, c *mapping.Column) api.PreviewColumn {
	letter := sheet.ColumnName(c.Index)
	column := api.PreviewColumn{
		Letter: letter, Header: c.Header, Reference: c.Header, Subject: new(t.Subject(c)),
		About: optional.Of(cmp.Or(c.Step, c.Machine, c.Day)),
	}
	if c.Header == "" || c.Nth > 0 || strings.ContainsAny(c.Header, ",=") {
		column.Reference = "@" + letter
	}
	if c.Role != mapping.Ignore {
		column.Role = new(string(c.Role))
	}

	switch {
	case c.Role == mapping.Rate && c.Unit != "":
		column.Unit = new(strings.TrimSpace(c.Measure + " per " + strings.TrimSuffix(c.Unit, "s")))
	case c.Per > 0:
		column.Unit = new(strings.TrimSpace(fmt.Sprintf("%s for %d", c.Unit, c.Per)))
	case c.Format != "" && c.Format != mapping.ClockFormat:
		column.Unit = new("dates")
	default:
		column.Unit = optional.Of(cmp.Or(c.Unit, c.Measure))
	}
	return column
}
