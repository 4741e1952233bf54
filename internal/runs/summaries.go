package runs

import (
	"math"
	"math/big"
	"slices"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/bounds"
	"github.com/parptm/parptm/internal/problem"
)

// Summarise gives the figures of one option set's results.
func Summarise(options api.Options, results []api.Result) api.OptionSetSummary {
	var wall, cpu float64
	for _, r := range results {
		wall, cpu = wall+r.ElapsedSeconds, cpu+r.CPUSeconds
	}
	return api.OptionSetSummary{
		Options: options, Runs: len(results), Bounds: bounds.Summarise(results),
		WallSeconds: math.Round(wall*1e6) / 1e6, CPUSeconds: math.Round(cpu*1e6) / 1e6,
	}
}

// Outcome is a run of a batch. It has a Result only if it has completed.
type Outcome struct {
	OptionSet  int
	InstanceID string
	Result     *api.Result
}

// SummariseBatch gives each option set's figures: over all its results, and over the instances that all have finished.
func SummariseBatch(sets []api.Options, outcomes []Outcome) []api.OptionSetSummary {
	all := make([][]api.Result, len(sets))
	for _, o := range outcomes {
		if o.Result != nil {
			all[o.OptionSet] = append(all[o.OptionSet], *o.Result)
		}
	}

	finished := finishedByAll(len(sets), outcomes)
	common, bestOn := make([][]api.Result, len(sets)), make([]int, len(sets))
	for _, bySet := range finished {
		means := make([]*big.Rat, len(sets))
		for set, results := range bySet {
			common[set], means[set] = append(common[set], results...), meanObjective(results)
		}
		least := slices.MinFunc(means, (*big.Rat).Cmp)
		for set, mean := range means {
			if mean.Cmp(least) == 0 {
				bestOn[set]++
			}
		}
	}

	summaries := make([]api.OptionSetSummary, len(sets))
	for set, options := range sets {
		summaries[set] = Summarise(options, all[set])
		if len(finished) > 0 {
			summaries[set].Common = &api.CommonSummary{
				Instances: len(finished), BestOn: bestOn[set], Bounds: bounds.Summarise(common[set]),
			}
		}
	}
	return summaries
}

// finishedByAll returns the results, by option set, of each instance that lacks none.
func finishedByAll(sets int, outcomes []Outcome) (finished [][][]api.Result) {
	var order []string
	byInstance, unfinished := map[string][]Outcome{}, map[string]bool{}
	for _, o := range outcomes {
		if byInstance[o.InstanceID] == nil {
			order = append(order, o.InstanceID)
		}
		byInstance[o.InstanceID] = append(byInstance[o.InstanceID], o)
		unfinished[o.InstanceID] = unfinished[o.InstanceID] || o.Result == nil
	}
	for _, id := range order {
		if unfinished[id] {
			continue
		}
		bySet := make([][]api.Result, sets)
		for _, o := range byInstance[id] {
			bySet[o.OptionSet] = append(bySet[o.OptionSet], *o.Result)
		}
		// A set's runs may have been deleted.
		if !slices.ContainsFunc(bySet, func(results []api.Result) bool { return results == nil }) {
			finished = append(finished, bySet)
		}
	}
	return finished
}

func meanObjective(results []api.Result) *big.Rat {
	sum := new(big.Rat)
	for _, r := range results {
		sum.Add(sum, problem.Rat(r.Objective))
	}
	return sum.Quo(sum, big.NewRat(int64(len(results)), 1))
}
