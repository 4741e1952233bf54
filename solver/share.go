package solver

import (
	"time"

	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/model"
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

// link returns nil for a run that is alone.
func (r *run) link() *engine.Link {
	share := r.options.Share
	if share == nil {
		return nil
	}
	return &engine.Link{Send: share.Send, Receive: func() engine.News {
		news := share.Receive()
		best := r.reduction.Narrow(model.Plan(news.Best))
		return engine.News{Rank: news.Rank, Count: news.Count, Best: best, Parcels: news.Parcels}
	}}
}
