package lagrange

import (
	"math/bits"

	"github.com/parptm/parptm/solver/internal/model"
)

// The table's sums fit 32 bits: prices stay within topPrice, a cost within
// barred, and a pass that sinks below lowestValue is thrown away.
const (
	priceBits   = 24
	topPrice    = 1 << priceBits
	barred      = 1 << 28
	lowestValue = -1 << 30
	finestShift = 8
)

// scale turns costs into the table's values. It rounds down, so a bound stays one.
type scale struct {
	// unit divides the cost of every job.
	unit     int64
	up, down int
}

func newScale(unit, largest int64) scale {
	spare := priceBits - bits.Len64(uint64(largest/unit))
	return scale{unit: unit, up: min(max(spare, 0), finestShift), down: max(-spare, 0)}
}

func (s scale) value(cost int64) int32 {
	return int32(min(min(cost/s.unit>>s.down, barred)<<s.up, barred))
}

// cost is the least that a plan of this value can cost.
func (s scale) cost(value int64) int64 {
	units := (max(value, 0) + 1<<s.up - 1) >> s.up
	return model.SaturatingMul(model.SaturatingMul(units, 1<<s.down), s.unit)
}
