package shop

import (
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/shop/list"
)

// mixed anneals a list, and leaves the end of its cooling to a specialist.
type mixed struct{ annealer, specialist Improver }

// AfterAnnealing lets the annealer move whole orders, before a specialist that cannot refines each member.
func AfterAnnealing(l *list.Layout, specialist Method) Method {
	return Method{
		LeastWork:   MixedWork * specialist.LeastWork,
		Generations: MixedGenerations,
		New: func() Improver {
			hotter := newAnnealer(l)
			hotter.rate *= MixedHeat
			return mixed{hotter, specialist.New()}
		},
	}
}

// Improve splits a turn in which the annealing ends.
func (m mixed) Improve(t *pool.Thread, rng *random.Stream, entries []list.Entry, lesson Lesson) []list.Entry {
	if lesson.From >= Handover {
		return m.specialist.Improve(t, rng, entries, lesson)
	}
	if lesson.To <= Handover {
		return m.annealer.Improve(t, rng, entries, lesson)
	}
	first := lesson
	first.To, first.Work = Handover, int(float64(lesson.Work)*(Handover-lesson.From)/(lesson.To-lesson.From))
	m.annealer.Improve(t, rng, entries, first)
	lesson.Work -= first.Work
	return m.specialist.Improve(t, rng, entries, lesson)
}
