// Package engine is the paper's loop, its fixed set, and the best plan so far.
package engine

import (
	"sync/atomic"
	"time"

	"github.com/parptm/parptm/solver/internal/engine/pool"
)

// Settings are the options that trainers read.
type Settings struct {
	Seed                            uint64
	Islands, PopulationSize, MaxAge int
	FixThreshold                    float64
	Cooperative                     bool
	// Iterations is 0 for a run that ends at Deadline.
	Iterations        int
	Started, Deadline time.Time
	// Share is this one's number among the shares of a run on many workers.
	Share int
}

// Progress is the part of the run's time that has passed.
func (s Settings) Progress() float64 {
	return min(float64(time.Since(s.Started))/float64(s.Deadline.Sub(s.Started)), 1)
}

// FirstPart is the settings for a stage that takes the first part of the run.
func (s Settings) FirstPart(part float64) Settings {
	s.Deadline = s.Started.Add(time.Duration(float64(s.Deadline.Sub(s.Started)) * part))
	if s.Iterations > 0 {
		s.Iterations = max(int(float64(s.Iterations)*part), 1)
	}
	return s
}

// Rest is the settings for a stage that begins now, after so many iterations.
func (s Settings) Rest(iterations int) Settings {
	s.Started = time.Now()
	if s.Iterations > 0 {
		s.Iterations -= iterations
	}
	return s
}

// Spent is the part of the run that is over after so many iterations.
func (s Settings) Spent(iterations int) float64 {
	if s.Iterations > 0 {
		return float64(iterations) / float64(s.Iterations)
	}
	return s.Progress()
}

// Overtime reports whether a member that has done its work should go on, since its thread has no other.
// A run on iterations waits instead, and so stays repeatable.
func (s Settings) Overtime(t *pool.Thread) bool { return s.Iterations == 0 && t.Spare() }

// Trainer fills in the steps of the island loop for one algorithm.
type Trainer interface {
	// NewPopulation starts an iteration, and returns its number of members
	// over all islands.
	NewPopulation(iteration int) int
	// LocalOpt makes one member and takes it to a local minimum.
	LocalOpt(t *pool.Thread, member int)
	// Survive decides what one island keeps of its members.
	Survive(t *pool.Thread, island int)
	// FixSet decides which jobs keep their positions in the next iteration.
	FixSet()
}

// Loop is the island loop. Threads take members one at a time from all
// islands, so even a single island uses every thread.
type Loop struct {
	Group    *pool.Group
	Settings Settings
	finished atomic.Int64
}

// Iterations is the number of finished turns.
func (l *Loop) Iterations() int { return int(l.finished.Load()) }

// Step makes one turn, and reports whether another may follow.
func (l *Loop) Step(trainer Trainer) bool {
	if l.Group.Over() {
		return false
	}
	l.Group.Each(trainer.NewPopulation(l.Iterations()), trainer.LocalOpt)
	l.Group.Each(l.Settings.Islands, trainer.Survive)
	if l.Group.Over() {
		return false
	}
	l.Group.Each(1, func(*pool.Thread, int) { trainer.FixSet() })
	return l.finished.Add(1) != int64(l.Settings.Iterations)
}
