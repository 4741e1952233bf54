package solver

import (
	"sync"

	"github.com/parptm/parptm/solver/internal/engine/pool"
)

// Pool bounds the goroutines that search at once, over all runs that share it.
// Runs take turns, so a long one does not hold up a short one.
type Pool struct{ threads *pool.Pool }

// NewPool returns a pool of size threads, or of GOMAXPROCS if size is not positive.
func NewPool(size int) *Pool { return &Pool{pool.New(size)} }

var defaultPool = sync.OnceValue(func() *Pool { return NewPool(0) })

// Size returns the number of threads.
func (p *Pool) Size() int { return p.threads.Size() }

// Busy returns the number of threads that are searching now.
func (p *Pool) Busy() int { return p.threads.Busy() }
