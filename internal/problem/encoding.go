package problem

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"slices"

	"github.com/parptm/parptm/solver"
)

// Fingerprint hashes the problem's numbers, so that it is the same whatever the
// format, the names and (unless jobs tie in every number of their own) the order.
// Stored instances and the published bounds rely on it never changing.
func (p *Problem) Fingerprint() string {
	exact, order := p.Exact(), indexes(len(p.Jobs))
	own := func(j int) []int64 {
		job := exact.Jobs[j]
		return []int64{job.ProcessingTime, job.DueDate, job.Weight, exact.Setup(solver.Start, j)}
	}
	slices.SortStableFunc(order, func(a, b int) int { return slices.Compare(own(a), own(b)) })
	hash := sha256.New()
	row := appendNumbers(nil, []int64{int64(len(order)), p.TimeScale, p.WeightScale})
	for _, from := range order {
		row = appendNumbers(row, own(from))
		for _, to := range order {
			row = binary.AppendVarint(row, exact.Setup(from, to))
		}
		hash.Write(row)
		row = row[:0]
	}
	return hex.EncodeToString(hash.Sum(nil))
}

// Encode writes the stored form: the initial setups, the families, the number of
// rows and each row, every list as its length and its entries, all as varints.
func (s Setups) Encode() []byte {
	data := make([]byte, 0, len(s.Matrix)*len(s.Matrix)*3/2+64)
	data = appendNumbers(appendNumbers(data, s.Initial), s.Families)
	data = binary.AppendVarint(data, int64(len(s.Matrix)))
	for _, row := range s.Matrix {
		data = appendNumbers(data, row)
	}
	return data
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
	for range d.length() {
		s.Matrix = append(s.Matrix, readNumbers[int64](&d))
	}
	if len(d.data) > 0 {
		d.err = errDamaged
	}
	return s, d.err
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
