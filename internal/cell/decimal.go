package cell

import (
	"errors"
	"math"
	"math/big"
	"math/bits"
	"strconv"
	"strings"
)

// Decimal is digits / 10^places, as it was written.
type Decimal struct {
	digits int64
	places int
	// cut is set if there were more decimals than digits holds.
	cut bool
}

// ExactPlaces is the most decimals that are taken to be meant. Longer ones come
// from a spreadsheet's division, and are rounded.
const ExactPlaces = 6

// Errors read on from the text that caused them.
var (
	ErrNotANumber = errors.New("is not a number")
	ErrTooLarge   = errors.New("is too large: the cost could overflow")
	ErrNegative   = errors.New("is negative: use 0 or more")
)

var powersOfTen = func() (powers [19]int64) {
	powers[0] = 1
	for i := 1; i < len(powers); i++ {
		powers[i] = powers[i-1] * 10
	}
	return powers
}()

// ParseDecimal reads digits with an optional sign, point and exponent.
func ParseDecimal(text string) (d Decimal, err error) {
	negative := strings.HasPrefix(text, "-")
	if negative || strings.HasPrefix(text, "+") {
		text = text[1:]
	}
	point, count, exponent := false, 0, 0
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c >= '0' && c <= '9':
			count++
			d.push(int64(c-'0'), point)
		case c == '.' && !point:
			point = true
		case (c == 'e' || c == 'E') && count > 0:
			parsed, err := strconv.ParseInt(text[i+1:], 10, 16)
			if errors.Is(err, strconv.ErrRange) {
				return Decimal{}, ErrTooLarge
			} else if err != nil {
				return Decimal{}, ErrNotANumber
			}
			exponent, i = int(parsed), len(text)
		default:
			return Decimal{}, ErrNotANumber
		}
	}
	if count == 0 {
		return Decimal{}, ErrNotANumber
	}
	d.places -= exponent
	if d.places != 0 && !d.normalise() {
		return Decimal{}, ErrTooLarge
	}
	if negative {
		d.digits = -d.digits
	}
	return d, nil
}

func (d *Decimal) push(digit int64, fractional bool) {
	if d.cut || d.digits >= math.MaxInt64/10 {
		d.cut = d.cut || digit != 0
		if !fractional {
			d.places--
		}
		return
	}
	d.digits = d.digits*10 + digit
	if fractional {
		d.places++
	}
}

// normalise brings places between 0 and 18, with no trailing zero.
func (d *Decimal) normalise() (ok bool) {
	for d.places > 0 && d.digits != 0 && (d.digits%10 == 0 || d.places >= len(powersOfTen)) {
		d.cut = d.cut || d.digits%10 != 0
		d.digits, d.places = d.digits/10, d.places-1
	}
	switch {
	case d.digits == 0:
		d.places = 0
	case d.places <= -len(powersOfTen):
		return false
	case d.places < 0:
		d.digits, ok = Multiply(d.digits, powersOfTen[-d.places])
		d.places = 0
		return ok
	}
	return true
}

// Exact reports whether all decimals are taken to be meant.
func (d Decimal) Exact() bool { return d.places <= ExactPlaces && !d.cut }

// Ratio is a fraction in lowest terms, with a positive denominator.
type Ratio struct{ Numerator, Denominator int64 }

// Zero and One are ratios.
var (
	Zero = Ratio{0, 1}
	One  = Ratio{1, 1}
)

// Float is near the fraction.
func (r Ratio) Float() float64 { return float64(r.Numerator) / float64(r.Denominator) }

// NewRatio takes a positive denominator.
func NewRatio(numerator, denominator int64) Ratio {
	if denominator == 1 {
		return Ratio{numerator, 1}
	}
	divisor := GCD(max(numerator, -numerator), denominator)
	return Ratio{numerator / divisor, denominator / divisor}
}

// Times returns d·up/down, exactly if d is exact, and else to the nearest 1/down.
func (d Decimal) Times(up, down int64) (Ratio, error) {
	if d.Exact() {
		factor := One
		if up != down {
			factor = NewRatio(up, down)
		}
		numerator, ok := Multiply(d.digits, factor.Numerator)
		if !ok {
			return Zero, ErrTooLarge
		}
		return NewRatio(numerator, powersOfTen[d.places]*factor.Denominator), nil
	}
	divisor := uint64(powersOfTen[d.places])
	high, low := bits.Mul64(uint64(max(d.digits, -d.digits)), uint64(up))
	low, carry := bits.Add64(low, divisor/2, 0)
	if high+carry >= divisor/2 {
		return Zero, ErrTooLarge
	}
	steps, _ := bits.Div64(high+carry, low, divisor)
	if d.digits < 0 {
		return NewRatio(-int64(steps), down), nil
	}
	return NewRatio(int64(steps), down), nil
}

// Multiply takes a positive factor.
func Multiply(value, factor int64) (product int64, ok bool) {
	high, low := bits.Mul64(uint64(max(value, -value)), uint64(factor))
	return value * factor, high == 0 && low <= math.MaxInt64
}

// GCD is the greatest common divisor.
func GCD(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// Rat is the number as it was written.
func (d Decimal) Rat() *big.Rat { return big.NewRat(d.digits, powersOfTen[d.places]) }

// Rat is the same fraction.
func (r Ratio) Rat() *big.Rat { return big.NewRat(r.Numerator, r.Denominator) }

// RoundUp returns the least whole number that is not below value.
func RoundUp(value *big.Rat) (int64, error) {
	whole, rest := new(big.Int).DivMod(value.Num(), value.Denom(), new(big.Int))
	if rest.Sign() > 0 {
		whole.Add(whole, big.NewInt(1))
	}
	if !whole.IsInt64() {
		return 0, ErrTooLarge
	}
	return whole.Int64(), nil
}

// Float is near the number.
func (d Decimal) Float() float64 { return float64(d.digits) / float64(powersOfTen[d.places]) }
