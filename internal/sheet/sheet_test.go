package sheet

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/parptm/parptm/internal/testkit"
)

var roomy = Options{Bytes: 1 << 20}

// cellsOf gives each cell as its address and its text.
func cellsOf(t *testing.T, s *Sheet) string {
	var cells []string
	testkit.Check(t, s.Scan(1, func(row Row) bool {
		for _, c := range row.Cells {
			cells = append(cells, fmt.Sprintf("%s%d=%s", ColumnName(c.Column), row.Number, c.Text))
		}
		return true
	}))
	return strings.Join(cells, "|")
}

func zipped(t *testing.T, text string) []byte {
	var data bytes.Buffer
	writer := gzip.NewWriter(&data)
	_, err := writer.Write([]byte(text))
	testkit.Check(t, errors.Join(err, writer.Close()))
	return data.Bytes()
}

func TestCSVIsReadWithAnySeparatorAndLineEnd(t *testing.T) {
	for _, text := range []string{"a,b\n,\"1,5\"\n", "a;b\r\n;1,5\r\n", "a\tb\r\t1,5"} {
		testkit.Equal(t, strconv.Quote(text), cellsOf(t, CSV("", text)), "A1=a|B1=b|B2=1,5")
	}
}

func TestTextOpensInAnyEncoding(t *testing.T) {
	for name, data := range map[string][]byte{
		"UTF-8 with a mark": []byte("\xef\xbb\xbfé,b"),
		"UTF-16":            []byte("\xff\xfe\xe9\x00,\x00b\x00"),
		"Windows-1252":      []byte("\xe9,b"),
		"gzip":              zipped(t, "é,b"),
	} {
		file, err := Open(name, data, roomy)
		testkit.Check(t, err)
		testkit.Equal(t, name, file.Text, "é,b")
		testkit.Equal(t, "whether "+name+" is a guess", file.Guessed, name == "Windows-1252")
	}
}

func TestTheLimitHoldsAfterDecompression(t *testing.T) {
	_, err := Open("large", zipped(t, strings.Repeat("1,2\n", 1<<20)), roomy)
	testkit.Contains(t, fmt.Sprint(err), "limit")
}

func TestAWorkbookGivesValuesAndCalculatesFormulas(t *testing.T) {
	book := excelize.NewFile()
	testkit.Check(t, book.SetSheetRow("Sheet1", "B2", &[]float64{1.5, 4}))
	testkit.Check(t, book.SetCellFormula("Sheet1", "D2", "B2*C2"))
	data, err := book.WriteToBuffer()
	testkit.Check(t, err)

	file, err := Open("book", data.Bytes(), roomy)
	testkit.Check(t, err)
	testkit.Equal(t, "the cells", cellsOf(t, file.Sheets[0]), "B2=1.5|C2=4|D2=6")
}
