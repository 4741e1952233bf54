package shop

import (
	"slices"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/meta"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/shop/list"
	"github.com/parptm/parptm/solver/internal/timing"
)

// plainAnnealer scores each move in full. It is slow, but knows no rule, and so supports all.
type plainAnnealer struct {
	*annealer
	floor       *list.Floor
	trial, best []list.Entry
	// overload is the energy of one unit.
	overload float64
}

// PlainAnnealing is for a shop that is also a fleet.
func PlainAnnealing(l *list.Layout) Method {
	method := Annealing(l)
	method.New = func() Improver {
		a := &plainAnnealer{annealer: newAnnealer(l), floor: list.NewFloor(l)}
		for m := range l.Plant.Machines {
			a.Weights.Overrun += float64(l.Plant.Machines[m].UseCost)
		}
		a.overload = ForbiddenSpans * a.span * a.Weights.Overrun
		a.Weights.Forbidden = a.overload * float64(1+model.Sum(l.Plant.Loads))
		return a
	}
	return method
}

func (a *plainAnnealer) energy(s timing.Score) float64 {
	return float64(a.Weights.Forbidden*float64(s.Forbidden)) + float64(a.overload*float64(s.Overload)) +
		float64(a.Weights.Overrun*float64(s.Overrun)) + float64(s.Cost)
}

// Improve implements Improver.
func (a *plainAnnealer) Improve(t *pool.Thread, rng *random.Stream, entries []list.Entry, lesson Lesson) []list.Entry {
	current := a.floor.Score(entries)
	least, moves := current, max(lesson.Work/(plainWork*len(entries)), 1)
	a.best = append(a.best[:0], entries...)
	for move := 0; move < moves && t.Proceed(); move++ {
		a.trial = append(a.trial[:0], entries...)
		for range 1 + rng.Below(3) {
			a.shift(rng, a.trial)
		}
		score := a.floor.Score(a.trial)
		temperature := a.temperature(lesson.From + float64((lesson.To-lesson.From)*float64(move)/float64(moves)))
		if score == timing.Worst || a.energy(score) > a.energy(current)+meta.DrawLoss(rng, temperature) {
			continue
		}
		current = score
		copy(entries, a.trial)
		if score.Less(least) {
			least = score
			copy(a.best, entries)
		}
	}
	return a.best
}

// shift gives one job any of its machines, and any place between its predecessors and its successors.
func (a *plainAnnealer) shift(rng *random.Stream, entries []list.Entry) {
	from := rng.Below(len(entries))
	entry := entries[from]
	job, first, last := &a.layout.Jobs[entry.Job], from, from
	for first > 0 && !slices.Contains(job.After, entries[first-1].Job) {
		first--
	}
	for last+1 < len(entries) && !slices.Contains(job.Next, entries[last+1].Job) {
		last++
	}
	entry.Machine = job.Machines[rng.Below(len(job.Machines))]
	_ = slices.Insert(slices.Delete(entries, from, from+1), first+rng.Below(last-first+1), entry) // in place
}
