package document

import (
	"cmp"
	"errors"
	"math/big"
	"time"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/problem"
)

const weightSteps = 10_000

// Scale turns numbers into exact fractions of the instance's unit, and counts those that it must round.
type Scale struct {
	unit problem.Unit
	// length is the unit's, and step what a time with too many decimals is rounded to.
	length, step time.Duration
	log          *notice.Log

	roundedTimes, roundedWeights int
}

func newScale(name string, log *notice.Log) *Scale {
	unit := problem.UnitOf(cell.Unit(cell.Fold(name)))
	if unit == "" && name != "" {
		log.Failf("time_unit is %s: use seconds, minutes, hours or days", fault.Quote(name))
	}
	s := &Scale{unit: cmp.Or(unit, problem.Minutes), step: time.Millisecond, log: log}
	s.length = s.unit.Duration()
	if unit == problem.Seconds {
		s.step = time.Microsecond
	}
	return s
}

// Time converts a number to the instance's unit. A unit of 0 is that one.
func (s *Scale) Time(number cell.Decimal, unit time.Duration) (cell.Ratio, error) {
	if !number.Exact() {
		s.roundedTimes++
	}
	return number.Times(int64(cmp.Or(unit, s.length)/s.step), int64(s.length/s.step))
}

// Elapsed converts milliseconds.
func (s *Scale) Elapsed(millis int64) cell.Ratio {
	return cell.NewRatio(millis, s.length.Milliseconds())
}

// Seconds is near a time's.
func (s *Scale) Seconds(r cell.Ratio) float64 {
	return float64(r.Numerator) / float64(r.Denominator) * s.length.Seconds()
}

// Offset reads a plain number in the instance's unit.
func (s *Scale) Offset(text string) (cell.Ratio, error) {
	number, err := cell.ParseDecimal(text)
	if err != nil {
		return cell.Zero, err
	}
	return s.Time(number, 0)
}

// Span is an offset that cannot be negative.
func (s *Scale) Span(text string) (cell.Ratio, error) { return NotNegative(s.Offset(text)) }

// Weight passes an error on.
func (s *Scale) Weight(number cell.Decimal, err error) (cell.Ratio, error) {
	if err != nil {
		return cell.Zero, err
	}
	if !number.Exact() {
		s.roundedWeights++
	}
	return NotNegative(number.Times(weightSteps, weightSteps))
}

// PlainWeight reads a plain number.
func (s *Scale) PlainWeight(text string) (cell.Ratio, error) {
	return s.Weight(cell.ParseDecimal(text))
}

// NotNegative passes an error on.
func NotNegative(r cell.Ratio, err error) (cell.Ratio, error) {
	if err == nil && r.Numerator < 0 {
		return cell.Zero, cell.ErrNegative
	}
	return r, err
}

// Exactly converts a fraction, if it fits.
func Exactly(value *big.Rat) (cell.Ratio, error) {
	if !value.Num().IsInt64() || !value.Denom().IsInt64() {
		return cell.Zero, cell.ErrTooLarge
	}
	return cell.Ratio{Numerator: value.Num().Int64(), Denominator: value.Denom().Int64()}, nil
}

// UpToSecond rounds a time that comes from a division.
func UpToSecond(length *big.Rat, unit problem.Unit) (cell.Ratio, error) {
	secondsPerUnit := int64(unit.Duration().Seconds())
	seconds, err := cell.RoundUp(new(big.Rat).Mul(length, big.NewRat(secondsPerUnit, 1)))
	return cell.NewRatio(seconds, secondsPerUnit), err
}

// TellOfRounding follows the last number.
func (s *Scale) TellOfRounding() {
	if s.roundedTimes > 0 {
		step := map[time.Duration]string{time.Microsecond: "microsecond", time.Millisecond: "millisecond"}[s.step]
		s.log.Ignoref(notice.Rounded, "times with more than %d decimals were rounded to the nearest %s (%d of them)",
			cell.ExactPlaces, step, s.roundedTimes)
	}
	if s.roundedWeights > 0 {
		s.log.Ignoref(notice.Rounded, "weights with more than %d decimals were rounded to 4 decimals (%d of them)",
			cell.ExactPlaces, s.roundedWeights)
	}
}

// The questions that one parameter settles.
var (
	DateOrderQuestion = notice.About(notice.DateOrder, "",
		notice.Set("Day first: 03/04 is 3 April", "date_order", cell.DayFirst),
		notice.Set("Month first: 03/04 is March 4", "date_order", cell.MonthFirst),
	).Advising("set date_order to dmy or mdy")
	decimalMarkQuestion = notice.About(notice.DecimalMark, "",
		notice.Set("A point sets off decimals: 1,234.5", "decimal_mark", "point"),
		notice.Set("A comma sets off decimals: 1.234,5", "decimal_mark", "comma"),
	).Advising("set decimal_mark to point or comma")
	EncodingQuestion = notice.About(notice.Encoding, "",
		notice.Set("Western European", "encoding", "windows-1252"),
		notice.Set("Central European", "encoding", "windows-1250"),
		notice.Set("Turkish", "encoding", "windows-1254"), notice.Set("Cyrillic", "encoding", "windows-1251"),
		notice.Set("Japanese", "encoding", "shift_jis"), notice.Set("Chinese", "encoding", "gbk"),
		notice.Set("Korean", "encoding", "euc-kr"),
	).Taking("encoding").Advising("if names look wrong, set encoding")
)

// BadValue names a value's fault, or asks what would settle it.
func BadValue(log *notice.Log, place notice.Place, text string, err error) {
	switch {
	case errors.Is(err, cell.ErrAmbiguous):
		log.Askf(DateOrderQuestion, "%s: %s %v", place, fault.Quote(text), err)
	case errors.Is(err, cell.ErrDoubtfulMark):
		log.Askf(decimalMarkQuestion, "%s: %s %v", place, fault.Quote(text), err)
	default:
		log.Failf("%s: %s %v", place, fault.Quote(text), err)
	}
}
