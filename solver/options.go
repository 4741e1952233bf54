package solver

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/model"
)

// Algorithm names a search method.
type Algorithm string

const (
	// PTMPlus is population training with inherited members and a wide,
	// bounded neighbourhood. It gives the best plans.
	PTMPlus Algorithm = "ptm-plus"
	// PTM is the method as Bożejko and Wodecki published it.
	PTM Algorithm = "ptm"
)

// Model names the way in which islands relate.
type Model string

const (
	// Cooperative islands share one set of fixed positions.
	Cooperative Model = "cooperative"
	// Independent islands share nothing, and fix at different thresholds.
	Independent Model = "independent"
)

// DefaultTimeLimit applies when neither TimeLimit nor Iterations is set.
const DefaultTimeLimit = 10 * time.Second

// Options steer one run. The zero value is a good default.
type Options struct {
	// Algorithm defaults to PTMPlus.
	Algorithm Algorithm
	// Model defaults to Cooperative.
	Model Model
	// Islands is the number of subpopulations. It defaults to Threads.
	Islands int
	// Threads is the most goroutines that the run uses at once. It defaults
	// to, and is capped at, the size of Pool.
	Threads int
	// Pool is shared with other runs. It defaults to one process-wide pool of
	// GOMAXPROCS threads.
	Pool *Pool

	// TimeLimit ends the run after this long, preparation included.
	TimeLimit time.Duration
	// Iterations ends the run after this many turns of the island loop. A run
	// that ends so depends on neither Threads, timing nor the CPU. PTM with no
	// TimeLimit defaults to the paper's 10.
	Iterations int
	// StallLimit ends the run after this long without a better plan.
	StallLimit time.Duration
	// Target, if not nil, ends the run at this cost or less.
	Target *int64

	// Seed selects the random stream. Every value is a seed, 0 included.
	Seed uint64
	// PopulationSize is the number of members on each island, at least 2.
	// PTMPlus starts with fewer and grows to it. It defaults to 100.
	PopulationSize int
	// FixThreshold is the share of members, above 0 and up to 1, that must agree
	// on a job's position to fix it. It is tuned during the run, from 0.7.
	FixThreshold float64
	// MaxAge is the number of iterations that a job stays fixed. It defaults to 2.
	MaxAge int

	// InitialSequence is a plan to start from. It may lack jobs. The result is
	// never worse than a complete one that agrees with Pinned.
	InitialSequence []int
	// Pinned jobs come first, in this order.
	Pinned []int

	// OnImprove, if not nil, receives each better plan, which it may keep.
	// Calls do not overlap. It must be quick, since the search waits for it.
	OnImprove func(Result)

	// InitialPlan and PinnedPlan are InitialSequence and Pinned for any number of
	// machines. A job of InitialPlan whose machine cannot run it is placed anew.
	InitialPlan, PinnedPlan Plan
	// MoveWeight is what moving a job of the initial plan must save. It steers the
	// search, and is no part of Result.Cost.
	MoveWeight int64
	// ResumePlan is a plan to go on from, such as an earlier attempt's best. Moves
	// are not counted against it.
	ResumePlan Plan

	// NoProof gives all the time to the search. Result.LowerBound is then a simple one.
	NoProof bool
	// StopAtGap, if not nil, ends the run once Cost less LowerBound is at most this percentage of Cost.
	StopAtGap *float64
	// OnBound, if not nil, receives the best plan each time that the lower bound
	// rises. It is called as OnImprove is.
	OnBound func(Result)

	// Share, if not nil, links the run to others on the same problem.
	Share *Share
}

// WithDefaults returns the options that [Solve] would use.
func (o Options) WithDefaults() Options {
	if o.Pool == nil {
		o.Pool = defaultPool()
	}
	o.Algorithm = cmp.Or(o.Algorithm, PTMPlus)
	o.Model = cmp.Or(o.Model, Cooperative)
	o.Threads = min(cmp.Or(o.Threads, o.Pool.Size()), o.Pool.Size())
	o.Islands = cmp.Or(o.Islands, o.Threads)
	o.PopulationSize = cmp.Or(o.PopulationSize, 100)
	o.FixThreshold = cmp.Or(o.FixThreshold, 0.7)
	o.MaxAge = cmp.Or(o.MaxAge, 2)
	if o.TimeLimit == 0 && o.Iterations == 0 {
		o.TimeLimit = DefaultTimeLimit
		if o.Algorithm == PTM {
			o.Iterations = 10
		}
	}
	return o
}

func (o Options) validate() error {
	switch {
	case o.Algorithm != PTMPlus && o.Algorithm != PTM:
		return fmt.Errorf("option Algorithm is %q, not %q or %q", o.Algorithm, PTMPlus, PTM)
	case o.Model != Cooperative && o.Model != Independent:
		return fmt.Errorf("option Model is %q, not %q or %q", o.Model, Cooperative, Independent)
	case o.StopAtGap != nil && !(*o.StopAtGap >= 0):
		return fmt.Errorf("option StopAtGap is %v, not 0 or more", *o.StopAtGap)
	case o.Share != nil && (o.Share.Send == nil || o.Share.Receive == nil || o.Share.Number < 0):
		return errors.New("option Share needs Send, Receive and a Number from 0")
	case o.PopulationSize < 2:
		return fmt.Errorf("option PopulationSize is %d, less than 2", o.PopulationSize)
	case !(o.FixThreshold > 0 && o.FixThreshold <= 1):
		return fmt.Errorf("option FixThreshold is %v, not above 0 and up to 1", o.FixThreshold)
	}
	for _, option := range []struct {
		name  string
		value int64
	}{
		{"Threads", int64(o.Threads)}, {"Islands", int64(o.Islands)}, {"MaxAge", int64(o.MaxAge)},
		{"TimeLimit", int64(o.TimeLimit)}, {"StallLimit", int64(o.StallLimit)}, {"Iterations", int64(o.Iterations)},
		{"MoveWeight", o.MoveWeight},
	} {
		if option.value < 0 {
			return fmt.Errorf("option %s is negative", option.name)
		}
	}
	return nil
}

// settings keeps a reserve of the time for polishing, and for checking a large shop's last plans.
func (o Options) settings(started time.Time, plant *model.Plant) engine.Settings {
	share := cmp.Or(o.Share, &Share{})
	reserve := min(time.Duration(float64(o.TimeLimit+share.Late)*polishPart), longestReserve)
	reserve = max(reserve, min(checkingTime(plant), (o.TimeLimit+share.Late)/4))
	return engine.Settings{
		Seed: o.Seed + uint64(share.Number)<<40, Share: share.Number,
		Islands: o.Islands, Cooperative: o.Model == Cooperative,
		PopulationSize: o.PopulationSize, MaxAge: o.MaxAge, FixThreshold: o.FixThreshold,
		Iterations: o.Iterations, Started: started.Add(-share.Late), Deadline: started.Add(o.TimeLimit - reserve),
	}
}

// checkingTime is a guess at what it takes to make a plan of a list, and to keep it.
func checkingTime(plant *model.Plant) time.Duration {
	return time.Duration(len(plant.Links)) * (checkWork + time.Duration(len(plant.Resources))*resourceWork)
}
