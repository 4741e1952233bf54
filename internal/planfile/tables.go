package planfile

import (
	"reflect"
	"strconv"
	"strings"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/report"
	"github.com/parptm/parptm/internal/sheet"
)

// list is the jobs of one sheet, in the order of its rows.
type list struct {
	name string
	plan []api.MachinePlan
	// forOneMachine is set for a work list.
	forOneMachine bool
	// edited is set if the rows are no longer as they are numbered.
	edited bool
}

// mostRows is more than any instance has jobs.
const mostRows = 100_000

// lastHeaderRow leaves room for a title.
const lastHeaderRow = 20

// columns has -1 for one that the header lacks.
type columns struct{ id, machine, position int }

func columnsOf(r sheet.Row) columns {
	found := columns{-1, -1, -1}
	for _, c := range r.Cells {
		switch cell.Fold(c.Text) {
		case "id":
			found.id = c.Column
		case "job", "order", "stop":
			if found.id < 0 {
				found.id = c.Column
			}
		case "cost", "done":
			// In what ParPTM wrote, the user's own columns follow.
			if min(found.id, found.position) >= 0 {
				return found
			}
		case "machine", "line":
			found.machine = c.Column
		case "position", "no.":
			found.position = c.Column
		}
	}
	return found
}

func readList(s *sheet.Sheet) (l list, err error) {
	l.name = s.String()
	at, machine, counts := columns{id: -1}, "", map[string]int{}
	err = s.Scan(1, func(r sheet.Row) bool {
		if at.id < 0 {
			if rest, titled := strings.CutPrefix(r.Cells[0].Text, report.WorkListTitle); titled && !l.forOneMachine {
				machine, l.forOneMachine = strings.TrimPrefix(rest, " for "), true
				l.plan = []api.MachinePlan{{ID: machine, Sequence: []string{}}}
			}
			at = columnsOf(r)
			return r.Number < lastHeaderRow
		}
		id := active(r.At(at.id).Text)
		isDepot := (id == report.DepotRow || strings.HasPrefix(id, "From ")) && r.At(at.position).Text == ""
		if id == "" || l.forOneMachine && isDepot {
			return true
		}
		if at.machine >= 0 {
			machine = active(r.At(at.machine).Text)
		}
		counts[machine]++
		l.edited = l.edited || cell.Fold(r.At(at.position).Text) != strconv.Itoa(counts[machine])
		l.plan = add(l.plan, machine, id)
		return r.Number < mostRows && len(l.plan) <= 1000
	})
	return l, err
}

// active undoes the apostrophe that keeps a spreadsheet from running text as a formula.
func active(text string) string {
	if len(text) > 1 && text[0] == '\'' && strings.ContainsRune("=+-@", rune(text[1])) {
		return text[1:]
	}
	return text
}

// fromSheets takes the schedule or the machines' work lists, whichever the planner changed.
func fromSheets(sheets []*sheet.Sheet) ([]api.MachinePlan, error) {
	var whole, byMachine list
	for _, s := range sheets {
		l, err := readList(s)
		switch {
		case err != nil:
			return nil, err
		case l.forOneMachine:
			byMachine = list{name: l.name, plan: append(byMachine.plan, l.plan...), edited: byMachine.edited || l.edited}
		case whole.plan == nil:
			whole = l
		}
	}
	switch {
	case byMachine.edited && whole.edited && !reflect.DeepEqual(byID(whole.plan), byID(byMachine.plan)):
		return nil, fault.New(
			fault.Invalid,
			"%s and the machines' work lists were both reordered, and differ: change only one of them",
			whole.name,
		)
	case byMachine.edited || whole.plan == nil:
		return byMachine.plan, nil
	}
	return whole.plan, nil
}

func byID(plan []api.MachinePlan) map[string][]string {
	sequences := map[string][]string{}
	for _, own := range plan {
		if len(own.Sequence) > 0 {
			sequences[own.ID] = own.Sequence
		}
	}
	return sequences
}
