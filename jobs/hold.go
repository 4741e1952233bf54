package jobs

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/runs"
	"github.com/parptm/parptm/internal/store"
	"github.com/parptm/parptm/solver"
)

const (
	// lastWordTime is how long a run that has ended waits for the last plans of its other shares.
	lastWordTime = time.Second
	// After sending a parcel a share looks for the others' at doubling intervals, from firstLook to lastLook.
	firstLook, lastLook = 8 * time.Millisecond, 512 * time.Millisecond
)

// hold is a process's hold on a run. A run alone is a run with one share.
type hold struct {
	store   *store.Store
	lease   *store.Lease
	tracker *tracker
	outbox  chan []byte
	trader  sync.WaitGroup

	mutex sync.Mutex
	// news is what the solver has yet to receive.
	news solver.News
	// behind is set if the stored plan was better at the last checkpoint.
	behind bool
}

func newHold(db *store.Store, tracker *tracker) *hold {
	h := &hold{store: db, lease: tracker.lease, tracker: tracker, outbox: make(chan []byte, 1)}
	h.news.Rank, h.news.Count = h.lease.Number, h.lease.Number+1
	return h
}

// link returns nil unless there may be other shares to trade with until ctx ends.
func (h *hold) link(ctx context.Context, p *problem.Problem) *solver.Share {
	if !h.lease.Order.Spreads() {
		return nil
	}
	h.trader.Go(func() { h.trade(ctx, p) })
	return &solver.Share{Number: h.lease.Number, Send: h.send, Receive: h.receive}
}

// send drops a parcel that has not left yet, which the new one outdates.
func (h *hold) send(parcel []byte) {
	select {
	case <-h.outbox:
	default:
	}
	h.outbox <- parcel
}

func (h *hold) receive() solver.News {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	news := h.news
	h.news.Best, h.news.Parcels = nil, nil
	return news
}

// trade has a goroutine of its own, so that a slow exchange holds up neither the
// search nor a checkpoint. It ignores errors: the next round makes up for a lost one.
func (h *hold) trade(ctx context.Context, p *problem.Problem) {
	look, awaited := lastLook, 0
	for fetched := time.Now(); ; {
		var parcel []byte
		select {
		case <-ctx.Done():
			return
		case parcel = <-h.outbox:
		case <-time.After(look):
		}
		// Cancelling a query would cost its connection.
		trading, cancel := context.WithTimeout(context.WithoutCancel(ctx), writeTime)
		parcels, _ := h.store.Trade(trading, h.lease, parcel)
		others, behind := h.deliver(parcels)
		if behind && time.Since(fetched) > lastLook {
			h.fetchBest(trading, p)
			fetched = time.Now()
		}
		cancel()

		look = min(2*look, lastLook)
		if parcel != nil {
			look, awaited = firstLook, awaited+others
		}
		// Parcels that come before this share's own leave the count below 0.
		awaited = min(max(awaited-len(parcels), -others), others)
		if awaited <= 0 {
			look = lastLook
		}
	}
}

func (h *hold) deliver(parcels [][]byte) (others int, behind bool) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	// A search that is busy with a proof receives nothing for a while.
	stale := max(len(h.news.Parcels)-2*h.news.Count, 0)
	h.news.Parcels = append(h.news.Parcels[stale:], parcels...)
	return h.news.Count - 1, h.behind
}

func (h *hold) fetchBest(ctx context.Context, p *problem.Problem) {
	plan, err := h.store.BestPlan(ctx, h.lease)
	if err != nil {
		return
	}
	sequences, err := p.Sequences(plan)
	if err != nil {
		return
	}
	h.mutex.Lock()
	defer h.mutex.Unlock()
	h.news.Best, h.behind = sequences, false
}

// save stores a checkpoint. It fails with errStopRequested or errEndedElsewhere if the solve must end.
func (h *hold) save(ctx context.Context, c store.Checkpoint) error {
	company, err := h.store.Save(ctx, h.lease, c)
	switch {
	case err != nil:
		return err
	case company.StopRequested:
		return errStopRequested
	case company.Ending != nil && company.Ending.Final:
		return errEndedElsewhere
	}
	behind := h.tracker.trails(company.Score)
	h.mutex.Lock()
	defer h.mutex.Unlock()
	h.news.Rank, h.news.Count, h.behind = company.Rank, company.AtWork, behind
	return nil
}

// release stores the last checkpoint, whose ending is nil if the solve was cut short. It ends the run if this
// share is the last, and else fails with errOthersGoOn.
func (h *hold) release(ctx context.Context, c store.Checkpoint, ending *runs.Ending) error {
	if ended, err := h.store.Leave(ctx, h.lease, c, ending); ended || err != nil {
		return err
	}
	if ending == nil {
		return h.store.HandOver(ctx, h.lease)
	}
	for left := time.Now(); ; {
		ended, err := h.store.Conclude(ctx, h.lease, time.Since(left) > lastWordTime)
		switch {
		case errors.Is(err, store.ErrNotHeld):
			return errOthersGoOn
		case ended || err != nil:
			return err
		case !ending.Final || !pause(ctx, store.PollInterval):
			return errOthersGoOn
		}
	}
}
