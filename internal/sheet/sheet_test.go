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

// The values are LibreOffice's.
func TestFormulasGiveASpreadsheetsValueOrNone(t *testing.T) {
	const none = uncalculatedText
	for text, want := range map[string]string{
		"(A1+B1)*2/4": "50.145", "-A1^2": "10000", "A1*10%": "10", "SUM(A1:D1)": "100.29", "MIN(A1:D1)": "0.29",
		"MAX(D1,-5)": "-5", "AVERAGE(A1:D1)": "50.145", "PRODUCT(A1:B1)": "29", "IFERROR(A1/D1,7)": "7",
		"ABS(B1-A1)": "99.71", "ROUND(A1*1.005,0)": "101", "SQRT(A1)": "10", "DATE(2027,15,35)": "46847",
		`VLOOKUP("red",C1:E1,3,FALSE)`: "4", `INDEX(E1:E1,MATCH("Red",C1:C1,0))`: "4", `SUMIF(A1:B1,">50")`: "100",
		"COUNT(A1:E1)": "3", "COUNTA(A1:E1)": "4", `COUNTIF(A1:B1,">50")`: "1", "UPPER(LEFT(C1,2))": "RE",
		`IF(C1="red",5,6)`: "5", "IF(A1>50,1,IF(B1>5,2,3))": "1", "IF(D1=0,5,6)": "5",

		`IF(D1="",5,D1)`: none, "IF(A1*1.1=110,1,2)": none, "IF(A1,1,2)": none, "D1": none, "INT(B1*100)": none,
		"ROUNDUP(A1*1.1,0)": none, "ROUNDDOWN(B1*100,0)": none, "CEILING(A1*1.1,5)": none, "FLOOR(B1*100,1)": none,
		"TIME(25,0,0)": none, "MID(C1,3,2)": none, "A1>B1": none,
	} {
		book := excelize.NewFile()
		testkit.Check(t, errors.Join(
			book.SetSheetRow("Sheet1", "A1", &[]float64{100, 0.29}), book.SetCellStr("Sheet1", "C1", "Red"),
			book.SetCellInt("Sheet1", "E1", 4), book.SetCellFormula("Sheet1", "F1", text),
		))
		data, err := book.WriteToBuffer()
		testkit.Check(t, err)
		file, err := Open("book", data.Bytes(), roomy)
		testkit.Check(t, err)
		_, got, _ := strings.Cut(cellsOf(t, file.Sheets[0]), "F1=")
		testkit.Equal(t, text, got, want)
	}
}
