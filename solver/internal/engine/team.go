package engine

import (
	"time"

	"github.com/parptm/parptm/solver/internal/engine/pool"
)

// Helper is a search of another kind that works beside a trainer, as the first member of some iterations.
type Helper interface {
	// WantsTurn starts an iteration.
	WantsTurn(iteration int) bool
	// Turn is the helper's work in one iteration.
	Turn(t *pool.Thread)
	// Report passes on what it found, while no thread searches.
	Report()
}

// Host is a trainer for one machine that can go on from a helper's plans.
type Host interface {
	// IterationWork is a guess at the time of an iteration on one thread, the same on every machine.
	IterationWork() time.Duration
	// Welcome takes a whole sequence, which it may keep, between iterations.
	Welcome(sequence []int)
}

// Stage is a trainer that hands over to the next before the run ends.
type Stage interface {
	Over() bool
}

// Salvager is a trainer whose iterations are too long to lose.
type Salvager interface {
	// Salvage keeps what the members of an iteration that was cut short have gained.
	Salvage()
}

// Team is a trainer with a helper, which may be nil.
type Team struct {
	Trainer
	Helper Helper
	// Until, if not nil, ends the team before the run.
	Until *Settings
	// helping is the number of this iteration's members that are the helper's.
	helping int
	// iterations counts the team's own, since a stage may have come before it.
	iterations int
}

// NewPopulation counts the helper's turn as a member.
func (m *Team) NewPopulation(int) int {
	iteration := m.iterations
	m.iterations++
	m.helping = 0
	if m.Helper != nil && m.Helper.WantsTurn(iteration) {
		m.helping = 1
	}
	return m.helping + m.Trainer.NewPopulation(iteration)
}

// LocalOpt is the helper's or the trainer's.
func (m *Team) LocalOpt(t *pool.Thread, member int) {
	if member < m.helping {
		m.Helper.Turn(t)
	} else {
		m.Trainer.LocalOpt(t, member-m.helping)
	}
}

// FixSet also hears the helper.
func (m *Team) FixSet() {
	m.Trainer.FixSet()
	if m.Helper != nil {
		m.Helper.Report()
	}
}

// Over reports whether the trainer is a stage that has ended.
func (m *Team) Over() bool {
	stage, ok := m.Trainer.(Stage)
	return ok && stage.Over() || m.Until != nil && m.Until.Spent(m.iterations) >= 1
}

// Salvage passes on to a trainer that can.
func (m *Team) Salvage() {
	if salvager, ok := m.Trainer.(Salvager); ok {
		salvager.Salvage()
	}
}
