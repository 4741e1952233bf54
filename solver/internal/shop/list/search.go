package list

import (
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/meta"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/timing"
)

// Search anneals a list in sweeps from its front to its back. Every move starts at the sweep's cut, so that the
// floor before it is known, and is timed only until it is sure to fail or nothing shifts any more.
type Search struct {
	layout *Layout
	// Weights may change between calls.
	Weights Weights
	// Frozen, if not nil, marks the jobs at which most sweeps try no move.
	Frozen []bool

	steps, trial []step
	notes        []note
	cut          int
	// floor is at the cut, and scratch goes on from there.
	floor, scratch *Floor
	edits          []edit
	score          timing.Score
	// work counts the steps that were timed.
	work int

	entries, best []Entry
	bestScore     timing.Score
	// unsaved is set while the list is better than best.
	unsaved bool
	// kept is room for counting the moved jobs.
	kept [][]int
}

// note is what the search knows of a job.
type note struct {
	position, key int32
	// load is what the energy loses for each unit of time by which the job is put off, and passed the part of that
	// which comes from other jobs. These are the weights of the critical tree.
	load, passed float64
	// shift is by how much the trial puts it off.
	shift float64
}

// NewSearch has no list yet.
func NewSearch(l *Layout) *Search {
	n := len(l.Jobs)
	s := &Search{
		layout: l, steps: make([]step, n), trial: make([]step, n), notes: make([]note, n),
		floor: NewFloor(l), scratch: NewFloor(l), entries: make([]Entry, n), best: make([]Entry, n),
		kept: make([][]int, len(l.machines)),
	}
	s.scratch.ready = s.floor.ready
	return s
}

// Anneal changes a list in place, for about so many timed steps, from one temperature to another. It returns the
// best list that it saw, which lasts until the next call.
func (s *Search) Anneal(t *pool.Thread, rng *random.Stream, entries []Entry, work int, hot, cold float64) []Entry {
	copy(s.entries, entries)
	s.work, s.bestScore, s.unsaved = 0, timing.Worst, false
	s.load()
	// A turn on a long list is shorter than a sweep.
	for skipped := rng.Below(len(s.steps)); s.cut < skipped; {
		s.advance()
	}

	temperature := hot
	for checked := 0; s.work < work; {
		if s.work >= checked {
			checked = s.work + min(workBetweenChecks, work/16)
			temperature = hot * meta.Power(cold/hot, float64(s.work)/float64(work))
			if !t.Proceed() {
				break
			}
		}
		s.visit(rng, temperature)
		s.advance()
		if s.cut == len(s.steps) {
			s.copyTo(s.entries)
			s.load()
		}
	}

	s.save()
	s.copyTo(entries)
	return s.best
}

func (s *Search) copyTo(entries []Entry) {
	for at := range s.steps {
		entries[at] = s.steps[at].Entry
	}
}

// save is due before the list changes.
func (s *Search) save() {
	if s.unsaved {
		s.copyTo(s.best)
		s.unsaved = false
	}
}

// load starts a sweep over the entries.
func (s *Search) load() {
	s.save()
	if s.bestScore == timing.Worst {
		// Sorting may give a job another resource.
		s.retime()
		s.save()
	}
	s.floor.Sort(s.entries)
	s.retime()
}

func (s *Search) retime() {
	s.floor.clear()
	s.score = timing.Score{}
	for at, entry := range s.entries {
		own := &s.steps[at]
		*own = s.layout.stepOf(entry.Job, entry.Machine)
		s.floor.place(own)
		own.energy = s.energyOf(own)
		s.score.AddJob(s.layout.Plant, int(own.Job), own.setup, own.Start, own.end, own.forbidden)
		s.notes[own.Job] = note{position: int32(at), key: keyAt(at)}
	}
	s.score.Moved = s.countMoved(0)
	s.floor.clear()
	s.cut = 0
	s.work += 3 * len(s.steps)
	s.weigh()
	s.noteScore()
}

// wholeScore adds the weights that s.score lacks.
func (s *Search) wholeScore(score timing.Score) timing.Score {
	score.Cost += s.layout.Plant.MakespanWeight*score.Makespan + s.layout.Plant.MoveWeight*score.Moved
	return score
}

func (s *Search) noteScore() {
	if score := s.wholeScore(s.score); score.Less(s.bestScore) {
		s.bestScore, s.unsaved = score, true
	}
}

func (s *Search) advance() {
	s.floor.place(&s.steps[s.cut])
	s.cut++
	s.work++
}
