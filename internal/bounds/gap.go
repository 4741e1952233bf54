package bounds

import (
	"encoding/json"
	"math/big"
	"strconv"

	"github.com/parptm/parptm/internal/problem"
)

// Gap is the share of an objective that lies above a lower bound, in percent and
// rounded up. It is nil without a bound.
func Gap(objective json.Number, lowerBound *json.Number) *float64 {
	if lowerBound == nil {
		return nil
	}
	cost := problem.Rat(objective)
	return new(percentUp(new(big.Rat).Sub(cost, problem.Rat(*lowerBound)), cost, 10_000))
}

// percentUp is a share in percent, rounded up to one part in steps.
func percentUp(part, whole *big.Rat, steps int64) float64 {
	if part.Sign() <= 0 {
		return 0
	}
	share := new(big.Rat).Quo(part, whole)
	share.Mul(share, big.NewRat(-100*steps, 1))
	return -float64(new(big.Int).Div(share.Num(), share.Denom()).Int64()) / float64(steps)
}

// InWords says how far an objective can be from the best, as a share of the bound.
func InWords(objective, lowerBound json.Number) string {
	floor := problem.Rat(lowerBound)
	excess := new(big.Rat).Sub(problem.Rat(objective), floor)
	switch {
	case excess.Sign() <= 0:
		return "no plan costs less"
	case floor.Sign() == 0:
		return "no lower bound above 0 is known"
	case excess.Cmp(floor) > 0:
		return "no plan costs less than " + lowerBound.String()
	default:
		return "at most " + strconv.FormatFloat(percentUp(excess, floor, 100), 'f', -1, 64) + "% above the best possible"
	}
}
