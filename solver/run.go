package solver

import (
	"context"
	"math/big"
	"strconv"
	"time"

	"github.com/parptm/parptm/solver/internal/bound/exact"
	"github.com/parptm/parptm/solver/internal/bound/heads"
	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/model/reduce"
	"github.com/parptm/parptm/solver/internal/shop"
	"github.com/parptm/parptm/solver/internal/timing"
)

// run is the state of one call of Solve.
type run struct {
	search
	// given is the plant as the caller wrote it. The search has its reduction.
	given     *model.Plant
	reduction reduce.Reduction
	started   time.Time
	loop      *engine.Loop
	stall     *time.Timer
	// floor is a score that no plan beats.
	floor timing.Score
	// closest is the highest cost that is within StopAtGap of the floor, or -1.
	closest int64
	// home is the initial plan with the new jobs placed, or nil.
	home     model.Plan
	polisher polisher
	// leveller shortens the makespan of a plant, whose polisher does not. levelled is the score that it left.
	leveller *shop.Polisher
	levelled timing.Score

	// cheapest is the best score, and bestAt the time at which its cost was first reached.
	cheapest timing.Score
	bestAt   time.Duration
}

func newRun(given *model.Plant, options Options, methods []method, started time.Time) *run {
	r := &run{given: given, reduction: reduce.Of(given), started: started, cheapest: timing.Worst}
	plant := r.reduction.Plant
	r.search = search{
		plant: plant, features: plant.Features(), paper: plant.Paper(), options: options,
		settings: options.settings(started, plant), best: engine.NewIncumbent(plant, r.endsSearch, r.gained),
		raise: r.raiseFloor, methods: methods, ran: new([]method),
	}
	if plant.IsShop() {
		r.floor = heads.Of(r.lists()).Floor
	} else {
		r.floor = exact.Floor(plant)
	}
	r.closest = r.withinGap(r.floor.Cost)
	return r
}

func (r *run) hire(searching, running context.Context, fail context.CancelCauseFunc) {
	r.group = pool.NewGroup(searching, fail, r.options.Pool.threads, r.options.Threads)
	r.finishers = pool.NewGroup(running, fail, r.options.Pool.threads, r.options.Threads)
	r.loop = &engine.Loop{Group: r.group, Settings: r.settings}
}

// solve runs the portfolio.
func (r *run) solve() {
	r.offerSimplePlans()
	if r.home != nil {
		r.alone(r.placeNewJobs)
	}
	r.mayExhaust = !r.meetsTarget(r.best.Score())
	r.start()

	tidy, proving := r.tidier(), r.newProving()
	for handsOver := true; handsOver; {
		team := r.nextTeam()
		handsOver = team != nil && r.train(team, proving, tidy)
	}
}

// train turns the island loop, and reports whether the team has ended before the run.
func (r *run) train(team *engine.Team, proving *proving, tidy func()) (handsOver bool) {
	trade := engine.NewTrade(r.loop.Settings, r.link(), r.best, team.Trainer)
	proving.resume()
	for r.loop.Step(team) {
		trade.Turn()
		proving.turn(trade.Leads())
		tidy()
		if team.Over() {
			r.settings = r.loop.Settings.Rest(r.loop.Iterations())
			return true
		}
	}

	if r.group.Stopped() {
		team.Salvage()
	}
	// A third of the reserve is left for polishing.
	if deadline := r.settings.Deadline; time.Now().After(deadline) {
		reserve := r.started.Add(r.options.TimeLimit).Sub(deadline)
		trade.Finish(deadline.Add(reserve*2/3), r.finishers.Stopped)
	}
	return false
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

func (r *run) raiseFloor(bound int64) {
	if bound <= r.floor.Cost {
		return
	}
	r.floor.Cost, r.closest = bound, r.withinGap(bound)
	if r.endsSearch(r.best.Score()) {
		r.group.SetEnough(true)
	}
	if r.options.OnBound != nil {
		r.options.OnBound(r.result(r.best.Plan()))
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
	part, _ := new(big.Rat).SetString(strconv.FormatFloat(*gap, 'f', -1, 64))
	part.Sub(big.NewRat(1, 1), part.Quo(part, big.NewRat(100, 1)))
	cost := part.Quo(big.NewRat(bound, 1), part)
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
		r.options.OnImprove(r.result(plan))
	}
}
