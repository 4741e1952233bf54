package bounds

import (
	"encoding/json"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/problem"
)

// prdPlaces is also in the database's function prd, which filters runs.
const prdPlaces = 4

// Deviations measures an objective against each bound.
func Deviations(objective json.Number, bounds []api.Bound) []api.Deviation {
	deviations := make([]api.Deviation, len(bounds))
	for i, bound := range bounds {
		value := problem.Rat(bound.Value)
		gap := new(big.Rat).Sub(problem.Rat(objective), value)
		deviations[i] = api.Deviation{Name: bound.Name, Value: bound.Value, Gap: problem.Decimal(gap), PRD: prd(gap, value)}
	}
	return deviations
}

func prd(gap, bound *big.Rat) *float64 {
	if gap.Sign() == 0 {
		return new(0.0)
	}
	if bound.Sign() == 0 {
		return nil
	}
	share := new(big.Rat).Quo(gap, bound)
	rounded, _ := strconv.ParseFloat(share.Mul(share, big.NewRat(100, 1)).FloatString(prdPlaces), 64)
	return &rounded
}

// Summarise gives each bound's APRD, and how often it was reached, over results.
func Summarise(results []api.Result) []api.BoundSummary {
	summaries := []api.BoundSummary{}
	totals := map[string]float64{}
	for _, result := range results {
		for _, d := range result.Bounds {
			at := slices.IndexFunc(summaries, func(s api.BoundSummary) bool { return s.Name == d.Name })
			if at < 0 {
				at, summaries = len(summaries), append(summaries, api.BoundSummary{Name: d.Name, LeftOut: len(results)})
			}
			summary := &summaries[at]
			summary.Runs++
			if problem.Rat(d.Gap).Sign() <= 0 {
				summary.Reached++
			}
			if d.PRD != nil {
				summary.LeftOut--
				totals[d.Name] += *d.PRD
			} else {
				summary.MissedZero = new(optional.Value(summary.MissedZero) + 1)
			}
		}
	}
	for i, s := range summaries {
		if counted := len(results) - s.LeftOut; counted > 0 {
			scale := math.Pow10(prdPlaces)
			summaries[i].APRD = new(math.Round(totals[s.Name]/float64(counted)*scale) / scale)
		}
	}
	return summaries
}

// Within reports whether the exact PRD is at most limit. Any excess over a bound of 0 is not.
func Within(d api.Deviation, limit float64) bool {
	bound := problem.Rat(d.Value)
	if bound.Sign() == 0 {
		return d.PRD != nil && limit >= 0
	}
	share := new(big.Rat).Quo(problem.Rat(d.Gap), bound)
	percent, _ := share.Mul(share, big.NewRat(100, 1)).Float64()
	return percent <= limit
}
