package problem

import (
	"cmp"
	"encoding/binary"
	"errors"
)

// Encode writes the stored form: the initial setups, the families, the number of
// rows and each row, every list as its length and its entries, all as varints.
// A plant goes on with its forbidden changes and its machines, which makes a
// reader of format 1 refuse it. Own setups come last.
func (s Setups) Encode() []byte {
	data := make([]byte, 0, len(s.Matrix)*len(s.Matrix)*3/2+64)
	data = appendNumbers(appendNumbers(data, s.Initial), s.Families)
	data = appendRows(data, s.Matrix, appendNumbers)
	if s.Machines == nil {
		return data
	}
	data = appendRows(appendRows(data, s.Forbidden, appendFlags), s.Machines, appendMachine)
	if s.Own == nil {
		return data
	}
	return appendNumbers(data, s.Own)
}

func appendMachine(data []byte, m MachineTimes) []byte {
	data = appendNumbers(appendNumbers(data, m.Durations), m.Initial)
	data = appendRows(data, m.Matrix, appendNumbers)
	return appendFlags(appendRows(data, m.Forbidden, appendFlags), m.ForbiddenFirst)
}

func appendRows[Row any](data []byte, rows []Row, appendRow func([]byte, Row) []byte) []byte {
	data = binary.AppendVarint(data, int64(len(rows)))
	for _, row := range rows {
		data = appendRow(data, row)
	}
	return data
}

func appendFlags(data []byte, flags []bool) []byte {
	return appendRows(data, flags, func(data []byte, set bool) []byte {
		if set {
			return binary.AppendVarint(data, 1)
		}
		return binary.AppendVarint(data, 0)
	})
}

func appendNumbers[T int | int64](data []byte, values []T) []byte {
	data = binary.AppendVarint(data, int64(len(values)))
	for _, value := range values {
		data = binary.AppendVarint(data, int64(value))
	}
	return data
}

// DecodeSetups reads what Encode wrote.
func DecodeSetups(data []byte) (Setups, error) {
	d := decoder{data: data}
	s := Setups{Initial: readNumbers[int64](&d), Families: readNumbers[int](&d)}
	s.Matrix = readRows(&d, readNumbers[int64])
	if len(d.data) > 0 {
		s.Forbidden = readRows(&d, readFlags)
		s.Machines = readRows(&d, readMachine)
	}
	if len(d.data) > 0 {
		s.Own = readNumbers[int64](&d)
	}
	if len(d.data) > 0 {
		d.err = errDamaged
	}
	return s, d.err
}

func readMachine(d *decoder) MachineTimes {
	return MachineTimes{
		Durations: readNumbers[int64](d), Initial: readNumbers[int64](d), Matrix: readRows(d, readNumbers[int64]),
		Forbidden: readRows(d, readFlags), ForbiddenFirst: readFlags(d),
	}
}

func readRows[Row any](d *decoder, readRow func(*decoder) Row) (rows []Row) {
	for range d.length() {
		rows = append(rows, readRow(d))
	}
	return rows
}

func readFlags(d *decoder) []bool {
	return readRows(d, func(d *decoder) bool { return d.number() != 0 })
}

var errDamaged = errors.New("the stored setups are damaged")

type decoder struct {
	data []byte
	err  error
}

func (d *decoder) number() int64 {
	value, size := binary.Varint(d.data)
	if size <= 0 {
		d.err = cmp.Or(d.err, errDamaged)
		return 0
	}
	d.data = d.data[size:]
	return value
}

func (d *decoder) length() int64 {
	length := d.number()
	if length < 0 || length > int64(len(d.data)) {
		d.err = errDamaged
		return 0
	}
	return length
}

func readNumbers[T int | int64](d *decoder) []T {
	length := d.length()
	if length == 0 {
		return nil
	}
	values := make([]T, length)
	for i := range values {
		values[i] = T(d.number())
	}
	return values
}
