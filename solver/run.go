package solver

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"strconv"
	"time"

	"github.com/parptm/parptm/solver/internal/bound/exact"
	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/general"
	"github.com/parptm/parptm/solver/internal/general/lanes"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/timing"
)

// run is the state of one call of Solve.
type run struct {
	plant   *model.Plant
	options Options
	started time.Time
	// group searches, and finishers go on polishing when it has stopped.
	group, finishers *pool.Group
	loop             *engine.Loop
	best             *engine.Incumbent
	stall            *time.Timer
	// floor is a score that no plan beats.
	floor timing.Score
	// closest is the highest cost that is within StopAtGap of the floor, or -1.
	closest int64
	// exhausted is set once the best plan is known to be best in every way.
	exhausted bool
	poured    bool
	// home is the initial plan with the new jobs placed, or nil.
	home     model.Plan
	arranged *lanes.Layout
	polisher *general.Polisher

	// cheapest is the best score, and bestAt the time at which its cost was first reached.
	cheapest timing.Score
	bestAt   time.Duration
}

func newRun(plant *model.Plant, options Options, started time.Time) *run {
	r := &run{plant: plant, options: options, started: started, floor: exact.Floor(plant), cheapest: timing.Worst}
	r.closest = r.withinGap(r.floor.Cost)
	var share Share
	if options.Share != nil {
		share = *options.Share
	}
	reserve := min(time.Duration(float64(options.TimeLimit+share.Late)*polishShare), longestReserve)
	r.loop = &engine.Loop{Settings: engine.Settings{
		Seed: options.Seed + uint64(share.Number)<<40, FirstIsland: share.Number * options.Islands,
		Islands: options.Islands, PopulationSize: options.PopulationSize,
		MaxAge: options.MaxAge, FixThreshold: options.FixThreshold, Cooperative: options.Model == Cooperative,
		Iterations: options.Iterations, Started: started.Add(-share.Late), Deadline: started.Add(options.TimeLimit - reserve),
	}}
	r.best = engine.NewIncumbent(plant, r.endsSearch, r.gained)
	return r
}

func (r *run) hire(searching, running context.Context, fail context.CancelCauseFunc) {
	r.group = pool.NewGroup(searching, fail, r.options.Pool.threads, r.options.Threads)
	r.finishers = pool.NewGroup(running, fail, r.options.Pool.threads, r.options.Threads)
	r.loop.Group = r.group
}

// layout returns nil if the run ends before it is made.
func (r *run) layout(t *pool.Thread) *lanes.Layout {
	if r.arranged == nil {
		r.arranged = lanes.NewLayout(t, r.plant)
	}
	return r.arranged
}

// settles reports whether a score is proved optimal.
func (r *run) settles(score timing.Score) bool { return score.CompareCost(r.floor) <= 0 }

// reaches is false for a plan that breaks a rule which another may keep.
func (r *run) reaches(score timing.Score, objective int64) bool {
	return score.CompareRules(r.floor) <= 0 && timing.Objective(r.plant, score) <= objective
}

func (r *run) meetsTarget(score timing.Score) bool {
	return r.options.Target != nil && r.reaches(score, *r.options.Target)
}

func (r *run) endsSearch(score timing.Score) bool {
	return r.settles(score) || r.meetsTarget(score) || r.reaches(score, r.closest)
}

func (r *run) lowerBound() int64 { return r.floor.Cost }

// raise takes a proved bound, while no thread searches.
func (r *run) raise(bound int64) {
	if bound <= r.floor.Cost {
		return
	}
	r.floor.Cost, r.closest = bound, r.withinGap(bound)
	if r.endsSearch(r.best.Score()) {
		r.group.SetEnough(true)
	}
	if r.options.OnBound != nil {
		r.options.OnBound(r.result(r.best.Plan(), r.best.Score()))
	}
}

// withinGap is the highest cost that StopAtGap accepts above a bound, or -1.
func (r *run) withinGap(bound int64) int64 {
	gap := r.options.StopAtGap
	switch {
	case gap == nil:
		return -1
	case *gap >= 100:
		return model.Never
	}
	// The shortest decimal is what the user wrote.
	share, _ := new(big.Rat).SetString(strconv.FormatFloat(*gap, 'f', -1, 64))
	share.Sub(big.NewRat(1, 1), share.Quo(share, big.NewRat(100, 1)))
	cost := share.Quo(big.NewRat(bound, 1), share)
	if whole := new(big.Int).Quo(cost.Num(), cost.Denom()); whole.IsInt64() {
		return whole.Int64()
	}
	return model.Never
}

func (r *run) gained(plan model.Plan, score timing.Score) {
	if score.CompareCost(r.cheapest) < 0 {
		r.bestAt = time.Since(r.started)
		if r.stall != nil {
			r.stall.Reset(r.options.StallLimit)
		}
	}
	r.cheapest = score
	if r.endsSearch(score) {
		r.group.SetEnough(true)
	}
	if r.options.OnImprove != nil {
		r.options.OnImprove(r.result(plan, score))
	}
}

func (r *run) result(plan model.Plan, score timing.Score) Result {
	result := Result{
		Plan: Plan(plan.Clone()), Cost: timing.Objective(r.plant, score), Moved: timing.Moved(r.plant, plan),
		ForbiddenChanges: score.Forbidden, Overrun: score.Overrun, SetupTime: score.SetupTime,
		LowerBound: r.floor.Cost, Iterations: r.loop.Iterations(), Descents: r.group.Descents(),
		Elapsed: time.Since(r.started), TimeToBest: r.bestAt, CPU: r.group.CPU() + r.finishers.CPU(),
	}
	if len(plan) == 1 {
		result.Sequence = slices.Clone(plan[0])
		return result
	}
	for _, slot := range timetable(r.plant, plan) {
		result.Sequence = append(result.Sequence, slot.Job)
	}
	return result
}

// finish takes the causes for which the search and the whole run ended, if they did.
func (r *run) finish(searchCause, cause error) (Result, error) {
	if panicked, ok := errors.AsType[*pool.PanicError](cause); ok {
		return Result{}, panicked
	}
	score := r.best.Score()
	result := r.result(r.best.Plan(), score)
	own, stoppedItself := errors.AsType[stopCause](searchCause)
	switch {
	case r.exhausted || r.settles(score):
		result.Optimal, result.StopReason = true, StopOptimal
	case r.meetsTarget(score):
		result.StopReason = StopTarget
	case r.reaches(score, r.closest):
		result.StopReason = StopGap
	case r.options.Iterations > 0 && result.Iterations == r.options.Iterations:
		result.StopReason = StopIterations
	case stoppedItself:
		result.StopReason = StopReason(own)
	default:
		result.StopReason = StopCancelled
	}
	return result, nil
}
