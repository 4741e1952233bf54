package jobs

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/riverqueue/river"

	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/store"
	"github.com/parptm/parptm/solver"
)

const (
	// lastWordTime is how long a run that has ended waits for the last plans of its other shares.
	lastWordTime = time.Second
	// After sending a parcel a share looks for the others' at doubling intervals, from firstLook to lastLook.
	firstLook, lastLook = 8 * time.Millisecond, 512 * time.Millisecond
)

// joiner works the invitations to runs on many workers.
type joiner struct {
	river.WorkerDefaults[store.ShareJob]
	worker *worker
}

func (j *joiner) Work(ctx context.Context, job *river.Job[store.ShareJob]) error {
	writing, cancel := outliving(ctx)
	defer cancel()
	w := j.worker
	var share *store.Share
	err := persist(writing, func() (err error) {
		share, err = w.Store.Join(writing, job.Args, job.ID, w.Lease)
		return err
	})
	switch {
	case errors.Is(err, store.ErrPassedOn):
		// While this slot is taken, another process can come first.
		pause(ctx, w.Store.WakeTime())
	case errors.Is(err, store.ErrNotHeld):
	case err != nil:
		return err
	default:
		w.workShare(ctx, writing, share)
	}
	return nil
}

func (w *worker) workShare(ctx, writing context.Context, share *store.Share) {
	hold := &shared{store: w.Store, share: share, tracker: newTracker(share.Lease), outbox: make(chan []byte, 1)}
	hold.news.Rank, hold.news.Count = share.Number, share.Number+1
	defer hold.trader.Wait()
	w.work(ctx, writing, hold.tracker, hold)
}

// shared is the hold of one worker among several.
type shared struct {
	store   *store.Store
	share   *store.Share
	tracker *tracker
	outbox  chan []byte
	trader  sync.WaitGroup

	mutex sync.Mutex
	// news is what the solver has yet to receive.
	news solver.News
	// behind is set if the stored plan was better at the last checkpoint.
	behind bool
}

func (s *shared) link(ctx context.Context, p *problem.Problem) *solver.Share {
	s.trader.Go(func() { s.trade(ctx, p) })
	return &solver.Share{Number: s.share.Number, Send: s.send, Receive: s.receive}
}

// send drops a parcel that has not left yet, which the new one outdates.
func (s *shared) send(parcel []byte) {
	select {
	case <-s.outbox:
	default:
	}
	s.outbox <- parcel
}

func (s *shared) receive() solver.News {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	news := s.news
	s.news.Best, s.news.Parcels = nil, nil
	return news
}

// trade has a goroutine of its own, so that a slow exchange holds up neither the
// search nor a checkpoint. It ignores errors: the next round makes up for a lost one.
func (s *shared) trade(ctx context.Context, p *problem.Problem) {
	look, awaited := lastLook, 0
	for fetched := time.Now(); ; {
		var parcel []byte
		select {
		case <-ctx.Done():
			return
		case parcel = <-s.outbox:
		case <-time.After(look):
		}
		// Cancelling a query would cost its connection.
		trading, cancel := context.WithTimeout(context.WithoutCancel(ctx), writeTime)
		parcels, _ := s.store.Trade(trading, s.share, parcel)
		others, behind := s.deliver(parcels)
		if behind && time.Since(fetched) > lastLook {
			s.fetchBest(trading, p)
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

func (s *shared) deliver(parcels [][]byte) (others int, behind bool) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	// A search that is busy with a proof receives nothing for a while.
	stale := max(len(s.news.Parcels)-2*s.news.Count, 0)
	s.news.Parcels = append(s.news.Parcels[stale:], parcels...)
	return s.news.Count - 1, s.behind
}

func (s *shared) fetchBest(ctx context.Context, p *problem.Problem) {
	plan, err := s.store.BestPlan(ctx, s.share)
	if err != nil {
		return
	}
	sequences, err := p.Sequences(plan)
	if err != nil {
		return
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.news.Best, s.behind = sequences, false
}

func (s *shared) save(ctx context.Context, c store.Checkpoint) error {
	company, err := s.store.SaveShare(ctx, s.share, c)
	switch {
	case err != nil:
		return err
	case company.StopRequested:
		return errStopRequested
	case company.Ending != nil && company.Ending.Final:
		return errEndedElsewhere
	}
	behind := s.tracker.trails(company.Score)
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.news.Rank, s.news.Count, s.behind = company.Rank, company.Count, behind
	return nil
}

// release ends the run if this share is the last, and else fails with errOthersGoOn.
func (s *shared) release(ctx context.Context, c store.Checkpoint, ending *store.Ending) error {
	if err := s.store.Leave(ctx, s.share, c, ending); err != nil {
		return err
	}
	if ending == nil {
		return s.store.HandOver(ctx, s.share)
	}
	for left := time.Now(); ; {
		ended, err := s.store.Conclude(ctx, s.share, time.Since(left) > lastWordTime)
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
