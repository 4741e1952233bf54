package problem

import (
	"encoding/json"
	"math/big"
	"regexp"
	"strings"

	"github.com/parptm/parptm/internal/fault"
)

// Decimal writes a number exactly if it has a finite decimal form, and to six
// places otherwise.
func Decimal(value *big.Rat) json.Number {
	if value.IsInt() {
		return json.Number(value.Num().String())
	}
	places, exact := value.FloatPrec()
	if exact {
		return json.Number(value.FloatString(places))
	}
	return json.Number(strings.TrimSuffix(strings.TrimRight(value.FloatString(6), "0"), "."))
}

// Rat reads a number that Decimal wrote or ParseCost accepted.
func Rat(number json.Number) *big.Rat {
	value, ok := new(big.Rat).SetString(string(number))
	if !ok {
		return new(big.Rat)
	}
	return value
}

// The limits on digits keep a hostile exponent from costing time or memory.
var costPattern = regexp.MustCompile(`^\d{1,30}(\.\d{1,30})?([eE][+-]?\d{1,2})?$`)

// ParseCost checks a user's bound or target, and returns it in plain digits.
func ParseCost(field string, number json.Number) (json.Number, error) {
	if !costPattern.MatchString(string(number)) {
		return "", fault.New(fault.Invalid, "%s is %s: give a number of at least 0", field, fault.Quote(string(number)))
	}
	return Decimal(Rat(number)), nil
}
