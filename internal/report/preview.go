package report

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/optional"
)

// Preview writes what was understood of some files, and the flags that would settle each doubt.
func Preview(w io.Writer, p api.Preview) error {
	var text strings.Builder
	for _, t := range p.Tables {
		if err := previewTable(&text, t); err != nil {
			return err
		}
	}
	for _, n := range p.Notices {
		message := n.Message
		if n.Summary != nil && strings.HasPrefix(message, *n.Summary+": settle it with") {
			message = *n.Summary
		}
		text.WriteString(string(n.Level) + ": " + printable(message) + "\n")
		for _, choice := range n.Choices {
			text.WriteString(printable(fmt.Sprintf("    %s  (%s)", flag(choice.Parameter, choice.Value), choice.Label)) + "\n")
		}
		if n.Parameter != nil {
			text.WriteString("    " + flag(*n.Parameter, "VALUE") + "\n")
		}
	}
	if p.Ok {
		fmt.Fprintf(&text, "Ready to solve. Jobs: %d. ", *p.JobCount)
		if p.OperationCount != nil {
			fmt.Fprintf(&text, "Operations: %d. ", *p.OperationCount)
		}
		if p.StartAt != nil {
			fmt.Fprintf(&text, "Start: %s. ", *p.StartAt)
		}
		fmt.Fprintf(&text, "Machines: %d. Bare numbers and the objective are in %s.\n", *p.MachineCount, *p.TimeUnit)
	}
	_, err := io.WriteString(w, text.String())
	return err
}

func previewTable(text *strings.Builder, t api.PreviewTable) error {
	place := t.File
	if t.Sheet != nil {
		place += fmt.Sprintf(", sheet %q", *t.Sheet)
	}
	if t.Sideways {
		t.Kind += ", sideways"
	}
	text.WriteString(printable(fmt.Sprintf("%s, %s: %s", place, t.Range, t.Kind)) + "\n")
	var table Table
	var roles []string
	for _, column := range t.Columns {
		table.Columns = append(table.Columns, Column{Name: cmp.Or(column.Header, column.Letter)})
		role := "[" + cmp.Or(optional.Value(column.Role), "not used")
		if column.About != nil {
			role += ": " + *column.About
		}
		if column.Unit != nil {
			role += ", " + *column.Unit
		}
		roles = append(roles, role+"]")
	}
	if len(t.Roles) > 0 {
		table.Rows = [][]string{roles}
	}
	table.Rows = append(table.Rows, t.Rows...)
	err := table.Print(text)
	text.WriteString("\n")
	return err
}

// flag quotes its value for a shell.
func flag(parameter, value string) string {
	if strings.Trim(value, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_=:.,-") != "" {
		value = "'" + strings.ReplaceAll(value, "'", `'\''`) + "'"
	}
	return "--" + strings.ReplaceAll(parameter, "_", "-") + " " + value
}
