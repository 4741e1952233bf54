package intake

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/parptm/parptm/internal/testkit"
	"github.com/xuri/excelize/v2"
)

// routedWorkbook has a sheet of orders, and one with ten operations for each.
func routedWorkbook(t testing.TB, operations int) []byte {
	return workbookOf(t, func(file *excelize.File) error {
		_, err := file.NewSheet("Operations")
		row := func(sheet string, number int, text string) {
			cells := strings.Split(text, ",")
			err = errors.Join(err, file.SetSheetRow(sheet, fmt.Sprint("A", number), &cells))
		}
		row("Sheet1", 1, "Order,Customer,Due date,Weight")
		row("Operations", 1, "Order,Step,Work centre,Setup (min),Duration (min)")
		for at := range operations {
			if at%10 == 0 {
				row("Sheet1", 2+at/10, fmt.Sprintf("WO-%d,C%d,2027-04-%02d 14:00,%d", at/10, at%70, 1+at/10%28, 1+at%7))
			}
			row("Operations", 2+at, fmt.Sprintf("WO-%d,%d,WC%d,%d,%d", at/10, 10+at%10*10, at*7%53, at%15, 5+at*13%90))
		}
		return err
	})
}

func BenchmarkAWorkbookOfOperations(b *testing.B) {
	for _, operations := range []int{2000, 20_000} {
		files := []File{{Data: routedWorkbook(b, operations)}}
		b.Run(fmt.Sprint(operations), func(b *testing.B) {
			for b.Loop() {
				p, err := Read(files, Params{Start: "2027-03-22T06:00"}, DefaultLimits)
				testkit.Check(b, err)
				testkit.Equal(b, "the operations", len(p.Jobs), operations)
			}
		})
	}
}
