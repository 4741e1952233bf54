package island

import (
	"slices"

	"github.com/parptm/parptm/solver/internal/descent"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/pool"
)

// Member is one local minimum.
type Member struct {
	Order      []int32
	Cost, Span int64
}

// Ground is where populations on one machine live: one window over all jobs
// that are not pinned, and a descender for each thread.
type Ground struct {
	Window *descent.Window
	Names  Numbering
	best   *Incumbent
	// start is the best plan before training. The window numbers jobs in its order.
	start []int
	// offset is the problem's cost of a plan that costs the window nothing.
	offset     int64
	descenders []descent.Descender
}

// NewGround returns nil if the run ends meanwhile.
func NewGround(t *pool.Thread, problem *model.Problem, pinned int, best *Incumbent) *Ground {
	start := best.Plan()[0]
	w := descent.NewWindow(t, problem, start, pinned, len(start))
	if w == nil {
		return nil
	}
	g := &Ground{Window: w, best: best, start: start, descenders: make([]descent.Descender, t.Peers())}
	g.Names = NewNumbering(start[pinned:])
	d := g.Descender(t)
	d.Load(descent.Identity(w.Size))
	g.offset = problem.Cost(start) - d.Cost()*w.Unit
	return g
}

// Descender returns the thread's own.
func (g *Ground) Descender(t *pool.Thread) descent.Descender {
	if g.descenders[t.Index] == nil {
		g.descenders[t.Index] = descent.New(g.Window)
	}
	return g.descenders[t.Index]
}

// Keep copies the order of the thread's descender into m.
func (g *Ground) Keep(t *pool.Thread, m *Member) {
	d := g.Descender(t)
	m.Order = append(m.Order[:0], d.Order()...)
	m.Cost, m.Span = d.Cost(), d.Span()
	t.Descents.Add(1)
}

// Offer passes a member on to the incumbent.
func (g *Ground) Offer(m *Member, from Rank) {
	if g.best.Wants(model.Score{Cost: g.offset + m.Cost*g.Window.Unit}) {
		g.best.Offer(model.Plan{g.Sequence(m.Order)}, from)
	}
}

// Sequence is an order as the problem knows it, after the pinned jobs.
func (g *Ground) Sequence(order []int32) []int {
	sequence := slices.Clone(g.start)
	g.Window.Place(sequence[len(sequence)-g.Window.Size:], order)
	return sequence
}

// Order is the way back from Sequence.
func (g *Ground) Order(sequence []int) []int32 {
	return g.Names.Order(sequence[len(sequence)-g.Window.Size:])
}

// Record is the best plan's cost to the window.
func (g *Ground) Record() int64 { return (g.best.Score().Cost - g.offset) / g.Window.Unit }
