// Package preview puts what the reader understood in the API's terms.
package preview

import (
	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/fields"
	"github.com/parptm/parptm/internal/intake"
	"github.com/parptm/parptm/internal/optional"
)

// Of reads files and stores nothing. Faults of the files are notices, and only a limit is an error.
func Of(files []intake.File, params intake.Params, limits intake.Limits) (api.Preview, error) {
	seen, err := intake.Look(files, params, limits)
	preview := api.Preview{Ok: seen.Problem != nil, Tables: []api.PreviewTable{}, Notices: []api.Notice{}}
	if p := seen.Problem; p != nil {
		preview.Name, preview.TimeUnit = &p.Name, new(string(p.Unit))
		preview.JobCount, preview.MachineCount = new(len(p.Orders())), new(len(p.Machines()))
		preview.OperationCount = p.OperationCount()
	}
	for _, t := range seen.Tables {
		table := api.PreviewTable{Roles: []string{}, Rows: [][]string{}}
		fields.Copy(&table, t)
		for _, column := range t.Columns {
			table.Columns = append(table.Columns, fields.As[api.PreviewColumn](column))
		}
		preview.Tables = append(preview.Tables, table)
	}
	for _, n := range seen.Notices {
		notice := api.Notice{
			Level:     api.NoticeLevelWarning,
			Message:   n.Message,
			Parameter: optional.Of(n.Parameter),
			Choices:   []api.Choice{},
		}
		if n.IsError {
			notice.Level = api.NoticeLevelError
		}
		for _, choice := range n.Choices {
			notice.Choices = append(notice.Choices, api.Choice(choice))
		}
		preview.Notices = append(preview.Notices, notice)
	}
	return preview, err
}
