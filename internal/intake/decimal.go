package intake

import (
	"errors"
	"math"
	"math/big"
	"math/bits"
	"strconv"
	"strings"
)

// decimal is digits / 10^places, as it was written.
type decimal struct {
	digits int64
	places int
	// cut is set if there were more decimals than digits holds.
	cut bool
}

// exactPlaces is the most decimals that are taken to be meant. Longer ones come
// from a spreadsheet's division, and are rounded.
const exactPlaces = 6

var (
	errNotANumber = errors.New("is not a number")
	errTooLarge   = errors.New("is too large: the cost could overflow")
	errNegative   = errors.New("is negative: use 0 or more")
)

var powersOfTen = func() (powers [19]int64) {
	powers[0] = 1
	for i := 1; i < len(powers); i++ {
		powers[i] = powers[i-1] * 10
	}
	return powers
}()

// parseDecimal reads digits with an optional sign, point and exponent.
func parseDecimal(text string) (d decimal, err error) {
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
				return d, errTooLarge
			} else if err != nil {
				return d, errNotANumber
			}
			exponent, i = int(parsed), len(text)
		default:
			return d, errNotANumber
		}
	}
	if count == 0 {
		return d, errNotANumber
	}
	if d.places -= exponent; d.places != 0 && !d.normalise() {
		return d, errTooLarge
	}
	if negative {
		d.digits = -d.digits
	}
	return d, nil
}

func (d *decimal) push(digit int64, fractional bool) {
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
func (d *decimal) normalise() (ok bool) {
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
		d.digits, ok = multiply(d.digits, powersOfTen[-d.places])
		d.places = 0
		return ok
	}
	return true
}

func (d decimal) exact() bool { return d.places <= exactPlaces && !d.cut }

// ratio is a fraction in lowest terms, with a positive denominator.
type ratio struct{ numerator, denominator int64 }

var zero, one = ratio{0, 1}, ratio{1, 1}

func newRatio(numerator, denominator int64) ratio {
	if denominator == 1 {
		return ratio{numerator, 1}
	}
	divisor := gcd(max(numerator, -numerator), denominator)
	return ratio{numerator / divisor, denominator / divisor}
}

// times returns d·up/down, exactly if d is exact, and else to the nearest 1/down.
func (d decimal) times(up, down int64) (ratio, error) {
	if d.exact() {
		factor := one
		if up != down {
			factor = newRatio(up, down)
		}
		numerator, ok := multiply(d.digits, factor.numerator)
		if !ok {
			return zero, errTooLarge
		}
		return newRatio(numerator, powersOfTen[d.places]*factor.denominator), nil
	}
	divisor := uint64(powersOfTen[d.places])
	high, low := bits.Mul64(uint64(max(d.digits, -d.digits)), uint64(up))
	low, carry := bits.Add64(low, divisor/2, 0)
	if high+carry >= divisor/2 {
		return zero, errTooLarge
	}
	steps, _ := bits.Div64(high+carry, low, divisor)
	if d.digits < 0 {
		return newRatio(-int64(steps), down), nil
	}
	return newRatio(int64(steps), down), nil
}

// multiply takes a positive factor.
func multiply(value, factor int64) (product int64, ok bool) {
	high, low := bits.Mul64(uint64(max(value, -value)), uint64(factor))
	return value * factor, high == 0 && low <= math.MaxInt64
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

func (d decimal) rational() *big.Rat { return big.NewRat(d.digits, powersOfTen[d.places]) }

func (r ratio) exact() *big.Rat { return big.NewRat(r.numerator, r.denominator) }

func roundUp(value *big.Rat) (int64, error) {
	whole, rest := new(big.Int).DivMod(value.Num(), value.Denom(), new(big.Int))
	if rest.Sign() > 0 {
		whole.Add(whole, big.NewInt(1))
	}
	if !whole.IsInt64() {
		return 0, errTooLarge
	}
	return whole.Int64(), nil
}
