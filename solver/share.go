package solver

import (
	"maps"
	"slices"
	"time"

	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/timing"
)

// Share makes a run one of several, usually in different processes, that solve
// one problem together. They need the same release of this package, and the same
// options but for Threads, Islands and Pool. Their time limits must end together.
// Such a run is not repeatable.
type Share struct {
	// Number is different for each share, from 0. It varies the seed.
	Number int
	// Late is how long the others had run when this share joined them.
	Late time.Duration
	// Send passes a parcel on to the other shares, about once a second. It may get
	// lost. Send must not wait.
	Send func(parcel []byte)
	// Receive returns what has come since its last call. It is called often, and must not wait.
	Receive func() News
}

// News is what a share learns of the others.
type News struct {
	// Rank is this share's place, from 0, among the Count that are at work. The
	// first looks for the lower bound.
	Rank, Count int
	// Best is a whole plan that another share has found, or nil.
	Best Plan
	// Parcels are what the others have sent.
	Parcels [][]byte
}

// trade is one share's dealings with the others, between iterations. No share
// waits for another before the end. Rounds count down to the deadline, which all have in common.
type trade struct {
	*run
	trainer engine.Trainer
	length  time.Duration
	// round is the one under way.
	round       int
	rank, count int
	// part is this share's, or has a Count of 0 before the plan is first divided.
	part engine.Part
	// parcels holds the newest from each rank, this one's included.
	parcels map[int]engine.Parcel
	// joinBy is when the parts are joined even if some lack, and zero once they are.
	joinBy time.Time
}

func (r *run) newTrade(trainer engine.Trainer) *trade {
	settings := r.loop.Settings
	t := &trade{run: r, trainer: trainer, parcels: map[int]engine.Parcel{}}
	t.length = min(max(settings.Deadline.Sub(settings.Started)/rounds, shortestRound), longestRound)
	t.round = t.roundsLeft()
	return t
}

func (t *trade) roundsLeft() int { return int(max(time.Until(t.loop.Settings.Deadline), 0) / t.length) }

// leads reports whether the proof falls to this share.
func (t *trade) leads() bool { return t.rank == 0 }

func (t *trade) turn() {
	if t.options.Share == nil {
		return
	}
	t.receive()
	if round := t.roundsLeft(); round != t.round {
		t.send()
		t.round = round
	}
	if !t.joinBy.IsZero() && (t.heardAll() || time.Now().After(t.joinBy)) {
		t.divide(t.join())
	}
}

// finish joins the last parts, for which it waits until the given moment.
func (t *trade) finish(until time.Time) {
	if t.part.Count < 2 {
		return
	}
	t.send()
	for t.receive(); !t.heardAll() && time.Now().Before(until) && !t.finishers.Stopped(); t.receive() {
		time.Sleep(time.Millisecond)
	}
	t.join()
}

func (t *trade) receive() {
	news := t.options.Share.Receive()
	t.rank, t.count = news.Rank, news.Count
	if t.isWhole(model.Plan(news.Best)) {
		t.best.Offer(model.Plan(news.Best), engine.Rank{Iteration: -1})
	}
	for _, data := range news.Parcels {
		parcel, err := engine.DecodeParcel(data)
		if err != nil || parcel.Rank == t.rank {
			continue
		}
		if trader, ok := t.trainer.(engine.Trader); ok {
			trader.Import(parcel)
		} else {
			t.parcels[parcel.Rank] = parcel
		}
	}
}

// isWhole keeps a plan of another problem, or of other pins, from passing for the best.
func (t *trade) isWhole(plan model.Plan) bool {
	if len(plan) != len(t.plant.Machines) || distinctJobs("", slices.Concat(plan...), len(t.plant.Jobs)) != nil {
		return false
	}
	return slices.EqualFunc(t.complete(Plan(plan)), plan, slices.Equal)
}

// send ends a round.
func (t *trade) send() {
	if t.options.Model != Cooperative {
		return
	}
	parcel := engine.Parcel{Round: t.round, Rank: t.rank}
	switch trainer := t.trainer.(type) {
	case engine.Trader:
		trainer.Export(&parcel)
	case engine.Divisible:
		// Parts cool by the clock, which a run on iterations does not have.
		if t.part.Count == 0 && min(trainer.MostParts(), t.count) < 2 || t.options.Iterations > 0 {
			return
		}
		t.pack(trainer, &parcel)
	default:
		return
	}
	if t.count > 1 {
		t.options.Share.Send(parcel.Encode())
	}
}

func (t *trade) pack(trainer engine.Divisible, parcel *engine.Parcel) {
	plan, stretches := trainer.Current()
	if t.part.Count > 1 {
		for _, stretch := range stretches {
			stretch.Jobs = slices.Clone(stretch.Jobs)
			parcel.Stretches = append(parcel.Stretches, stretch)
		}
	}
	own := *parcel
	own.Whole = plan.Clone()
	t.parcels[t.rank] = own
	if t.leads() {
		parcel.Whole = own.Whole
	}
	t.joinBy = time.Now().Add(time.Duration(partPatience * float64(t.length)))
}

func (t *trade) heard(rank int) bool {
	parcel, found := t.parcels[rank]
	return found && parcel.Round == t.parcels[t.rank].Round
}

func (t *trade) heardAll() bool {
	for rank := range t.count {
		if !t.heard(rank) {
			return false
		}
	}
	return true
}

// join puts all parts into the first share's plan, so that shares which have
// drifted apart agree again. Of two goes at one part it keeps the cheaper.
func (t *trade) join() model.Plan {
	t.joinBy = time.Time{}
	divisible, _ := t.trainer.(engine.Divisible)
	plan, _ := divisible.Current()
	if whole := t.parcels[0].Whole; t.heard(0) && t.isWhole(whole) {
		plan = whole
	}
	for _, rank := range slices.Sorted(maps.Keys(t.parcels)) {
		spliced := engine.Splice(plan, t.parcels[rank].Stretches)
		if spliced != nil && t.heard(rank) && (rank < t.part.Count || timing.Evaluate(t.plant, spliced).Less(timing.Evaluate(t.plant, plan))) {
			plan = spliced
		}
	}
	t.best.Offer(plan, engine.Rank{Iteration: -1})
	return plan.Clone()
}

func (t *trade) divide(plan model.Plan) {
	divisible, _ := t.trainer.(engine.Divisible)
	count := max(min(divisible.MostParts(), t.count), 1)
	t.part = engine.Part{Round: t.round, Index: t.rank % count, Count: count}
	divisible.Take(plan, t.part)
}
