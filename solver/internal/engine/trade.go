package engine

import (
	"maps"
	"slices"
	"time"

	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/timing"
)

// News is what a share learns of the others. The solver's own News explains the fields.
type News struct {
	Rank, Count int
	Best        model.Plan
	Parcels     [][]byte
}

// Link joins a share to the others.
type Link struct {
	Send    func(parcel []byte)
	Receive func() News
}

// Trade is one share's dealings with the others, between iterations. No share
// waits for another before the end. Rounds count down to the deadline, which all have in common.
type Trade struct {
	settings Settings
	link     *Link
	best     *Incumbent
	trainer  Trainer
	length   time.Duration
	// round is the one under way.
	round       int
	rank, count int
	// part is this share's, or has a Count of 0 before the plan is first divided.
	part Part
	// parcels holds the newest from each rank, this one's included.
	parcels map[int]Parcel
	// joinBy is when the parts are joined even if some lack, and zero once they are.
	joinBy time.Time
}

// NewTrade takes a nil link for a run that has no other shares.
func NewTrade(settings Settings, link *Link, best *Incumbent, trainer Trainer) *Trade {
	t := &Trade{settings: settings, link: link, best: best, trainer: trainer, parcels: map[int]Parcel{}}
	t.length = min(max(settings.Deadline.Sub(settings.Started)/rounds, shortestRound), longestRound)
	t.round = t.roundsLeft()
	return t
}

func (t *Trade) roundsLeft() int { return int(max(time.Until(t.settings.Deadline), 0) / t.length) }

// Leads reports whether the proof falls to this share.
func (t *Trade) Leads() bool { return t.rank == 0 }

// Turn follows an iteration.
func (t *Trade) Turn() {
	if t.link == nil {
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

// Finish joins the last parts, for which it waits until the given moment or until it is stopped.
func (t *Trade) Finish(until time.Time, stopped func() bool) {
	if t.part.Count < 2 {
		return
	}
	t.send()
	t.receive()
	for !t.heardAll() && time.Now().Before(until) && !stopped() {
		time.Sleep(time.Millisecond)
		t.receive()
	}
	t.join()
}

func (t *Trade) receive() {
	news := t.link.Receive()
	t.rank, t.count = news.Rank, news.Count
	if t.isWhole(news.Best) {
		t.best.Offer(news.Best, Rank{Iteration: -1})
	}
	for _, data := range news.Parcels {
		parcel, err := DecodeParcel(data)
		if err != nil || parcel.Rank == t.rank {
			continue
		}
		if trader, ok := t.trainer.(Trader); ok {
			trader.Import(parcel)
		} else {
			t.parcels[parcel.Rank] = parcel
		}
	}
}

// isWhole keeps a plan of another problem, or of other pins, from passing for the best.
func (t *Trade) isWhole(plan model.Plan) bool { return timing.Check(t.best.Plant(), plan) == nil }

// send ends a round.
func (t *Trade) send() {
	if !t.settings.Cooperative {
		return
	}
	parcel := Parcel{Round: t.round, Rank: t.rank}
	switch trainer := t.trainer.(type) {
	case Trader:
		trainer.Export(&parcel)
	case Divisible:
		// Parts cool by the clock, which a run on iterations does not have.
		if t.part.Count == 0 && min(trainer.MostParts(), t.count) < 2 || t.settings.Iterations > 0 {
			return
		}
		t.pack(trainer, &parcel)
	default:
		return
	}
	if t.count > 1 {
		t.link.Send(parcel.Encode())
	}
}

func (t *Trade) pack(trainer Divisible, parcel *Parcel) {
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
	if t.Leads() {
		parcel.Whole = own.Whole
	}
	t.joinBy = time.Now().Add(time.Duration(partPatience * float64(t.length)))
}

func (t *Trade) heard(rank int) bool {
	parcel, found := t.parcels[rank]
	return found && parcel.Round == t.parcels[t.rank].Round
}

func (t *Trade) heardAll() bool {
	for rank := range t.count {
		if !t.heard(rank) {
			return false
		}
	}
	return true
}

// join puts all parts into the first share's plan, so that shares which have
// drifted apart agree again. Of two goes at one part it keeps the cheaper.
func (t *Trade) join() model.Plan {
	t.joinBy = time.Time{}
	divisible, _ := t.trainer.(Divisible)
	plan, _ := divisible.Current()
	if whole := t.parcels[0].Whole; t.heard(0) && t.isWhole(whole) {
		plan = whole
	}
	for _, rank := range slices.Sorted(maps.Keys(t.parcels)) {
		spliced := Splice(plan, t.parcels[rank].Stretches)
		if !t.heard(rank) || !t.isWhole(spliced) {
			continue
		}
		plant := t.best.Plant()
		if rank < t.part.Count || timing.Evaluate(plant, spliced).Less(timing.Evaluate(plant, plan)) {
			plan = spliced
		}
	}
	t.best.Offer(plan, Rank{Iteration: -1})
	return plan.Clone()
}

func (t *Trade) divide(plan model.Plan) {
	divisible, _ := t.trainer.(Divisible)
	count := max(min(divisible.MostParts(), t.count), 1)
	t.part = Part{Round: t.round, Index: t.rank % count, Count: count}
	divisible.Take(plan, t.part)
}
