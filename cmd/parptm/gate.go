package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/bounds"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/runs"
)

type gateFlags struct {
	MaxObjective *json.Number `placeholder:"COST" help:"Exit 3 if the objective is higher."`
	MaxPRD       *float64     `name:"max-prd" placeholder:"PERCENT" help:"Exit 3 if the PRD to --bound is higher."`
	MaxGap       *float64     `placeholder:"PERCENT" help:"Exit 3 if the gap to the lower bound is larger."`
	Bound        string       `placeholder:"NAME" help:"The bound for --max-prd, such as optimal."`
}

func (g gateFlags) check() (err error) {
	if (g.MaxPRD == nil) != (g.Bound == "") || math.IsNaN(optional.Value(g.MaxPRD)) {
		return invalid("give --max-prd, as a number, and --bound together")
	}
	if !(optional.Value(g.MaxGap) >= 0) {
		return invalid("--max-gap is %v: give a percentage of 0 or more", *g.MaxGap)
	}
	if g.MaxObjective != nil {
		_, err = problem.ParseCost("--max-objective", *g.MaxObjective)
	}
	return err
}

func (g gateFlags) judge(result api.Result) error {
	if g.MaxObjective != nil && problem.Rat(result.Objective).Cmp(problem.Rat(*g.MaxObjective)) > 0 {
		return exitError{
			fmt.Errorf("the objective %s exceeds --max-objective %s", result.Objective, *g.MaxObjective),
			exitGate,
		}
	}
	if g.MaxGap != nil && result.GapPercent == nil {
		return exitError{errors.New("the result has no lower bound, which --max-gap needs"), exitGate}
	}
	if g.MaxGap != nil && *result.GapPercent > *g.MaxGap && problem.Rat(*result.LowerBound).Sign() == 0 {
		return exitError{errors.New("no lower bound above 0 is known, so --max-gap cannot be met"), exitGate}
	}
	if g.MaxGap != nil && *result.GapPercent > *g.MaxGap {
		return exitError{
			fmt.Errorf(
				"the gap of %v%% to the lower bound %s exceeds --max-gap %v",
				*result.GapPercent,
				*result.LowerBound,
				*g.MaxGap,
			),
			exitGate,
		}
	}
	if g.MaxPRD == nil {
		return nil
	}
	for _, d := range result.Bounds {
		// The reported PRD is rounded, and could hide a small excess.
		if d.Name == g.Bound && bounds.Within(d, *g.MaxPRD) {
			return nil
		}
		if d.Name == g.Bound {
			return exitError{
				fmt.Errorf(
					"the objective %s exceeds --max-prd %v to the bound %s of %s",
					result.Objective,
					*g.MaxPRD,
					d.Name,
					d.Value,
				),
				exitGate,
			}
		}
	}
	return runs.UnknownBound("--bound", g.Bound, nil)
}

func judgeRules(result api.Result) error {
	if len(result.Violations) > 0 {
		return exitError{fmt.Errorf("the plan breaks a rule: %s", result.Violations[0].Message), exitGate}
	}
	return nil
}
