package descent

import (
	"slices"

	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/timing"
)

// Member is one local minimum.
type Member struct {
	Permutation []int32
	Cost, Span  int64
}

// Workspace is where populations on one machine live: one window over all jobs
// that are not pinned, and a descender for each thread.
type Workspace struct {
	Window *Window
	Names  engine.Numbering
	best   *engine.Incumbent
	// start is the best plan before training. The window numbers jobs in its order.
	start []int
	// offset is the problem's cost of a plan that costs the window nothing.
	offset     int64
	descenders []Descender
}

// NewWorkspace returns nil if the run ends meanwhile.
func NewWorkspace(t *pool.Thread, problem *model.Problem, pinned int, best *engine.Incumbent) *Workspace {
	start := best.Plan()[0]
	w := NewWindow(t, problem, start, pinned, len(start))
	if w == nil {
		return nil
	}
	s := &Workspace{Window: w, best: best, start: start, descenders: make([]Descender, t.Peers())}
	s.Names = engine.NewNumbering(start[pinned:])
	d := s.Descender(t)
	d.Load(engine.Identity(w.Size))
	s.offset = timing.Tardiness(problem, start) - d.Cost()*w.Unit
	return s
}

// Descender returns the thread's own.
func (s *Workspace) Descender(t *pool.Thread) Descender {
	if s.descenders[t.Index] == nil {
		s.descenders[t.Index] = New(s.Window)
	}
	return s.descenders[t.Index]
}

// Keep copies the order of the thread's descender into m.
func (s *Workspace) Keep(t *pool.Thread, m *Member) {
	d := s.Descender(t)
	m.Permutation = append(m.Permutation[:0], d.Permutation()...)
	m.Cost, m.Span = d.Cost(), d.Span()
	t.Descents.Add(1)
}

// Offer passes a member on to the incumbent.
func (s *Workspace) Offer(m *Member, from engine.Rank) {
	if s.best.Wants(timing.Score{Cost: s.offset + m.Cost*s.Window.Unit}) {
		s.best.Offer(model.Plan{s.Sequence(m.Permutation)}, from)
	}
}

// Sequence is an order as the problem knows it, after the pinned jobs.
func (s *Workspace) Sequence(order []int32) []int {
	sequence := slices.Clone(s.start)
	s.Window.Place(sequence[len(sequence)-s.Window.Size:], order)
	return sequence
}

// Permutation is the way back from Sequence.
func (s *Workspace) Permutation(sequence []int) []int32 {
	return s.Names.Permutation(sequence[len(sequence)-s.Window.Size:])
}

// Record is the best plan's cost to the window.
func (s *Workspace) Record() int64 { return (s.best.Score().Cost - s.offset) / s.Window.Unit }
