package solver

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"strconv"
	"time"

	"github.com/parptm/parptm/solver/internal/anneal"
	"github.com/parptm/parptm/solver/internal/island"
	"github.com/parptm/parptm/solver/internal/lanes"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/pool"
	"github.com/parptm/parptm/solver/internal/proof"
	"github.com/parptm/parptm/solver/internal/tuning"
)

// run is the state of one call of Solve.
type run struct {
	plant   *model.Plant
	options Options
	started time.Time
	// crew searches, and finishers go on polishing when it has stopped.
	crew, finishers *pool.Crew
	loop            *island.Loop
	best            *island.Incumbent
	stall           *time.Timer
	// floor is a score that no plan beats.
	floor model.Score
	// closest is the highest cost that is within StopAtGap of the floor, or -1.
	closest int64
	// exhausted is set once the best plan is known to be best in every way.
	exhausted bool
	poured    bool
	// home is the initial plan with the new jobs placed, or nil.
	home     model.Plan
	arranged *lanes.Layout
	polisher *anneal.Polisher

	// cheapest is the best score, and bestAt the time at which its cost was first reached.
	cheapest model.Score
	bestAt   time.Duration
}

func newRun(plant *model.Plant, options Options, started time.Time) *run {
	r := &run{plant: plant, options: options, started: started, floor: proof.Floor(plant), cheapest: model.Worst}
	r.closest = r.withinGap(r.floor.Cost)
	var share Share
	if options.Share != nil {
		share = *options.Share
	}
	reserve := min(time.Duration(float64(options.TimeLimit+share.Late)*tuning.PolishShare), tuning.LongestReserve)
	r.loop = &island.Loop{Settings: island.Settings{
		Seed: options.Seed + uint64(share.Number)<<40, FirstIsland: share.Number * options.Islands,
		Islands: options.Islands, PopulationSize: options.PopulationSize,
		MaxAge: options.MaxAge, FixThreshold: options.FixThreshold, Cooperative: options.Model == Cooperative,
		Iterations: options.Iterations, Started: started.Add(-share.Late), Deadline: started.Add(options.TimeLimit - reserve),
	}}
	r.best = island.NewIncumbent(plant, r.endsSearch, r.gained)
	return r
}

func (r *run) hire(searching, running context.Context, fail context.CancelCauseFunc) {
	r.crew = pool.NewCrew(searching, fail, r.options.Pool.threads, r.options.Threads)
	r.finishers = pool.NewCrew(running, fail, r.options.Pool.threads, r.options.Threads)
	r.loop.Crew = r.crew
}

// layout returns nil if the run ends before it is made.
func (r *run) layout(t *pool.Thread) *lanes.Layout {
	if r.arranged == nil {
		r.arranged = lanes.NewLayout(t, r.plant)
	}
	return r.arranged
}

// settles reports whether a score is proved optimal.
func (r *run) settles(score model.Score) bool { return score.CompareCost(r.floor) <= 0 }

// reaches is false for a plan that breaks a rule which another may keep.
func (r *run) reaches(score model.Score, objective int64) bool {
	return score.CompareRules(r.floor) <= 0 && r.plant.Objective(score) <= objective
}

func (r *run) meetsTarget(score model.Score) bool {
	return r.options.Target != nil && r.reaches(score, *r.options.Target)
}

func (r *run) endsSearch(score model.Score) bool {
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
		r.crew.SetEnough(true)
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

func (r *run) gained(plan model.Plan, score model.Score) {
	if score.CompareCost(r.cheapest) < 0 {
		r.bestAt = time.Since(r.started)
		if r.stall != nil {
			r.stall.Reset(r.options.StallLimit)
		}
	}
	r.cheapest = score
	if r.endsSearch(score) {
		r.crew.SetEnough(true)
	}
	if r.options.OnImprove != nil {
		r.options.OnImprove(r.result(plan, score))
	}
}

func (r *run) result(plan model.Plan, score model.Score) Result {
	result := Result{
		Plan: Plan(plan.Clone()), Cost: r.plant.Objective(score), Moved: r.plant.Moved(plan),
		ForbiddenChanges: score.Forbidden, Overrun: score.Overrun, SetupTime: score.SetupTime,
		LowerBound: r.floor.Cost, Iterations: r.loop.Iterations(), Descents: r.crew.Descents(),
		Elapsed: time.Since(r.started), TimeToBest: r.bestAt, CPU: r.crew.CPU() + r.finishers.CPU(),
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
