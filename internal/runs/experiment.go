package runs

import (
	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/bounds"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/problem"
)

// Experiment runs option sets and seeds over instances, as a batch or a local bench.
type Experiment struct {
	OptionSets []api.Options
	// Seeds may be empty, which leaves the seed to each option set.
	Seeds  []int64
	Limits Limits
	// Earlier has the plan of each option set with from_run.
	Earlier map[int][]api.MachinePlan
	seen    map[string]bool
}

// Trial is one run of an experiment.
type Trial struct {
	OptionSet int
	Order     Order
}

// Trials lists one instance's runs. An instance that lacks the bound of
// stop_at_bound runs to its other limits, since published sets have gaps.
func (e *Experiment) Trials(p *problem.Problem, known []api.Bound) (trials []Trial, err error) {
	if e.seen == nil {
		e.seen = map[string]bool{}
	}
	for _, bound := range known {
		e.seen[bound.Name] = true
	}
	for set, options := range e.OptionSets {
		if options.StopAtBound != nil && bounds.Find(known, *options.StopAtBound) == nil {
			options.StopAtBound = nil
		}
		for i := range max(len(e.Seeds), 1) {
			if len(e.Seeds) > 0 {
				options.Seed = &e.Seeds[i]
			}
			order, err := Accept(options, e.Earlier[set], p, known, e.Limits)
			if err != nil {
				return nil, err
			}
			trials = append(trials, Trial{set, order})
		}
	}
	return trials, nil
}

// CheckBounds refuses a stop_at_bound that no instance so far has had.
func (e *Experiment) CheckBounds() error {
	for _, options := range e.OptionSets {
		if name := options.StopAtBound; name != nil && !e.seen[*name] {
			return fault.New(
				fault.Invalid,
				"stop_at_bound is %s, but none of the instances has a bound of that name",
				fault.Quote(*name),
			)
		}
	}
	return nil
}
