// Package runs turns a user's options into a solve, and a solve into a result.
// The command line and the service share it.
package runs

import (
	"cmp"
	"encoding/json"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/bounds"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/webhook"
	"github.com/parptm/parptm/solver"
)

// Limits bound what one run may ask for.
type Limits struct {
	// Time also ends a run that has no time_limit.
	Time                time.Duration
	Islands, Population int
	Webhooks            *webhook.Places
}

// LocalLimits apply to a run on the user's own machine.
var LocalLimits = Limits{Time: 365 * 24 * time.Hour, Islands: 1024, Population: 100_000}

// Order is a run as it was accepted. Its JSON is a stored format.
type Order struct {
	// Options have their defaults, but for those that depend on the pool.
	Options api.Options `json:"options"`
	// Bound is the value that stop_at_bound had.
	Bound *json.Number `json:"bound,omitempty"`
	// MaxSeconds applies if there is no time_limit.
	MaxSeconds float64 `json:"max_seconds"`
	// Start is nil without an initial plan and pins, and in format 1.
	Start *Start `json:"start,omitempty"`
}

const (
	mostLabels    = 32
	longestLabel  = 200
	mostWorkers   = 64
	lowestRank    = 4
	defaultRank   = 2
	largestCount  = math.MaxInt32
	drawnSeedsEnd = 1 << 31
)

// Accept checks options against an instance and its bounds, and fills in defaults.
// earlier is the plan of from_run or of a file, or nil. Unless the options are
// Replans, p needs only its outline.
func Accept(
	options api.Options,
	earlier []api.MachinePlan,
	p *problem.Problem,
	known []api.Bound,
	limits Limits,
) (Order, error) {
	if err := Check(options, limits); err != nil {
		return Order{}, err
	}
	order := Order{Options: withDefaults(options, limits), MaxSeconds: limits.Time.Seconds()}
	if name := options.StopAtBound; name != nil {
		bound := bounds.Find(known, *name)
		if bound == nil {
			return Order{}, UnknownBound("stop_at_bound", *name, known)
		}
		order.Bound = &bound.Value
	}
	start, err := startOf(options, earlier, p)
	order.Start = start
	return order, err
}

// UnknownBound says which bounds an instance has instead.
func UnknownBound(field, name string, known []api.Bound) error {
	var names []string
	for _, bound := range known {
		names = append(names, bound.Name)
	}
	return fault.New(
		fault.Invalid,
		"%s is %s, but the instance has no bound of that name; it has: %s",
		field,
		fault.Quote(name),
		cmp.Or(fault.Some(names), "none"),
	)
}

// Check names every option that is wrong for any instance.
func Check(o api.Options, limits Limits) error {
	var faults fault.List
	checkChoice(&faults, "algorithm", o.Algorithm, "ptm-plus or ptm")
	checkChoice(&faults, "model", o.Model, "cooperative or independent")
	checkChoice(&faults, "queue", o.Queue, "default or batch")
	for _, count := range []struct {
		name        string
		value       *int
		least, most int
	}{
		{"islands", o.Islands, 1, limits.Islands}, {"threads", o.Threads, 1, largestCount},
		{"iterations", o.Iterations, 1, largestCount}, {"population_size", o.PopulationSize, 2, limits.Population},
		{"max_age", o.MaxAge, 1, largestCount}, {"priority", o.Priority, 1, lowestRank},
		{"workers", o.Workers, 1, mostWorkers},
	} {
		if v := count.value; v != nil && (*v < count.least || *v > count.most) {
			faults.Addf("%s is %d: give a whole number from %d to the limit of %d", count.name, *v, count.least, count.most)
		}
	}
	checkAmount(&faults, "time_limit", o.TimeLimit, limits.Time.Seconds())
	checkAmount(&faults, "stall_limit", o.StallLimit, limits.Time.Seconds())
	checkAmount(&faults, "fix_threshold", o.FixThreshold, 1)
	if gap := optional.Value(o.StopAtGap); !(gap >= 0 && gap <= 100) {
		faults.Addf("stop_at_gap is %v: give a percentage from 0 to 100", gap)
	}
	checkCost(&faults, "target", o.Target)
	checkCost(&faults, "move_weight", o.MoveWeight)
	if o.Webhook != nil {
		if err := limits.Webhooks.Check(*o.Webhook); err != nil {
			faults.Addf("%v", err)
		}
	}
	if !isText(o) {
		faults.Addf("an id or a name among the options has a NUL character")
	}
	if len(o.Labels) > mostLabels {
		faults.Addf("labels has %d entries: the limit is %d", len(o.Labels), mostLabels)
	}
	for key, value := range o.Labels {
		if key == "" || strings.Contains(key, "=") || max(len(key), len(value)) > longestLabel ||
			strings.Contains(key+value, "\x00") {
			faults.Addf(
				"labels has the entry %s: give a key without \"=\" and a value, both text of up to %d bytes",
				fault.Quote(key),
				longestLabel,
			)
		}
	}
	return faults.Err()
}

func checkChoice[T interface {
	~string
	Valid() bool
}](faults *fault.List, name string, choice *T, valid string) {
	if choice != nil && !(*choice).Valid() {
		faults.Addf("%s is %s: use %s", name, fault.Quote(string(*choice)), valid)
	}
}

// isText reports whether PostgreSQL can store the options' ids.
func isText(o api.Options) bool {
	texts := slices.Concat(o.InitialSequence, o.Pinned)
	for _, own := range slices.Concat(o.InitialPlan, o.PinnedPlan) {
		texts = append(append(texts, own.ID), own.Sequence...)
	}
	return !strings.Contains(strings.Join(texts, ""), "\x00")
}

func checkCost(faults *fault.List, name string, cost *json.Number) {
	if cost == nil {
		return
	}
	if _, err := problem.ParseCost(name, *cost); err != nil {
		faults.Addf("%v", err)
	}
}

func checkAmount(faults *fault.List, name string, amount *float64, most float64) {
	if amount != nil && (math.IsNaN(*amount) || *amount <= 0 || *amount > most) {
		faults.Addf("%s is %v: give a number above 0, up to the limit of %.10g", name, *amount, most)
	}
}

func withDefaults(o api.Options, limits Limits) api.Options {
	s := searchOptions(o).WithDefaults()
	o.Algorithm, o.Model = new(api.Algorithm(s.Algorithm)), new(api.Model(s.Model))
	o.PopulationSize, o.FixThreshold, o.MaxAge = new(min(s.PopulationSize, limits.Population)), &s.FixThreshold, &s.MaxAge
	o.TimeLimit = cmp.Or(o.TimeLimit, optional.Of(min(s.TimeLimit, limits.Time).Seconds()))
	o.Iterations = optional.Of(s.Iterations)
	o.Seed = cmp.Or(o.Seed, new(rand.Int64N(drawnSeedsEnd)))
	return Plain(o)
}

// Inherited returns the options that a run hands on when it is planned again. Those that name jobs, moments or
// costs of its own instance stay behind, and so does the webhook, whose receiver waits for one run.
func Inherited(o api.Options) api.Options {
	o.InitialSequence, o.InitialPlan, o.Pinned, o.PinnedPlan, o.PinUntil, o.FromRun = nil, nil, nil, nil, nil, nil
	o.Target, o.StopAtBound, o.Webhook = nil, nil, nil
	return o
}

// Plain writes costs in plain digits, since a query may write a number in ways that JSON does not.
func Plain(o api.Options) api.Options {
	for _, cost := range []**json.Number{&o.Target, &o.MoveWeight} {
		if *cost != nil {
			*cost = new(problem.Decimal(problem.Rat(**cost)))
		}
	}
	return o
}

// Warnings are the instance's and then the order's.
func (o Order) Warnings(p *problem.Problem) []string {
	return append(append([]string{}, p.Warnings...), optional.Value(o.Start).Warnings...)
}

// Queued returns the order with a queue and a priority.
func (o Order) Queued(queue api.Queue) Order {
	o.Options.Queue, o.Options.Priority = cmp.Or(o.Options.Queue, &queue), cmp.Or(o.Options.Priority, new(defaultRank))
	return o
}

// On returns the order with the threads and islands that it gets on a pool.
func (o Order) On(pool *solver.Pool) Order {
	s := searchOptions(o.Options)
	s.Pool = pool
	s = s.WithDefaults()
	o.Options.Threads, o.Options.Islands = &s.Threads, &s.Islands
	return o
}

// searchOptions converts the options that mean the same for every instance.
func searchOptions(o api.Options) solver.Options {
	return solver.Options{
		Algorithm: solver.Algorithm(optional.Value(o.Algorithm)), Model: solver.Model(optional.Value(o.Model)),
		Islands: optional.Value(o.Islands), Threads: optional.Value(o.Threads),
		TimeLimit: duration(o.TimeLimit), StallLimit: duration(o.StallLimit), Iterations: optional.Value(o.Iterations),
		Seed: uint64(optional.Value(o.Seed)), PopulationSize: optional.Value(o.PopulationSize),
		FixThreshold: optional.Value(o.FixThreshold), MaxAge: optional.Value(o.MaxAge),
		StopAtGap: o.StopAtGap, NoProof: o.Prove != nil && !*o.Prove,
	}
}

// duration is never 0 for a limit that is given, since 0 means none.
func duration(seconds *float64) time.Duration {
	if seconds == nil {
		return 0
	}
	return max(time.Duration(*seconds*float64(time.Second)), 1)
}
