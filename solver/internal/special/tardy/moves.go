package tardy

import (
	"math/bits"
	"slices"

	"github.com/parptm/parptm/solver/internal/random"
)

// focus is where moves are drawn.
type focus struct {
	// from and to bound the entries.
	from, to int
	// held is a job that must stay tardy, or on time.
	held int32
}

// Widen lets moves start anywhere.
func (l *List) Widen() { l.focus = focus{0, l.Size(), none} }

// Release lets the job that a kick has moved go back.
func (l *List) Release() { l.focus.held = none }

// Draw chooses a move, and reports whether it is one.
func (l *List) Draw(rng *random.Stream) bool {
	l.Work += TardyDrawWork
	choices := min(l.focus.to, l.Tardy()) - l.focus.from
	if choices <= 0 {
		return false
	}
	dice := rng.Dice()
	at := l.focus.from + dice.Below(choices)
	var drawn bool
	switch kind := dice.Below(100); {
	case kind < TardyExchangePercent:
		drawn = l.drawExchange(rng)
	case kind < TardyExchangePercent+TardyTogglePercent:
		drawn = l.drawToggle(rng, at)
	default:
		drawn = l.drawShift(rng, at)
	}
	l.move.yields = dice.Below(2) == 0
	return drawn && !slices.Contains(l.move.toggled, l.focus.held)
}

// scaled draws a number from 1 to most, as likely in one power of two as in another.
func scaled(dice *random.Dice, most int) int {
	low := 1 << dice.Below(bits.Len(uint(most)))
	return low + dice.Below(min(low, most-low+1))
}

// drawToggle adds an entry, removes one, or does both at one place.
func (l *List) drawToggle(rng *random.Stream, at int) bool {
	dice := rng.Dice()
	kind := dice.Below(3)
	l.begin(at, at)
	if kind != 0 {
		l.move.to++
		l.move.toggled = append(l.move.toggled, l.entries[at].job)
	}
	if kind == 1 {
		return true
	}
	l.move.entries = append(l.move.entries, l.entries[at])
	return l.recruit(rng, &l.move.entries[0])
}

// drawShift moves an entry past others, swaps two, or removes one and adds another some way off.
func (l *List) drawShift(rng *random.Stream, at int) bool {
	dice := rng.Dice()
	to := at + 1 + scaled(&dice, min(l.Tardy(), TardyReach))
	if to > l.Tardy() {
		return false
	}
	l.begin(at, to)
	m := &l.move
	m.entries = append(m.entries, l.entries[at:to]...)
	first, last := m.entries[0], m.entries[to-at-1]
	if first.job == l.focus.held || last.job == l.focus.held {
		return false
	}
	kind := dice.Below(3)
	m.lead = last.job
	if kind == 0 {
		m.entries[0].job, m.entries[to-at-1].job = last.job, first.job
		return true
	}
	var moved *entry
	if dice.Below(2) == 0 {
		copy(m.entries, m.entries[1:])
		moved = &m.entries[to-at-1]
		*moved, m.lead = entry{first.job, last.next, last.end}, first.job
	} else {
		copy(m.entries[1:], m.entries)
		moved = &m.entries[0]
		moved.job = last.job
	}
	if kind == 1 {
		return true
	}
	m.toggled = append(m.toggled, moved.job)
	return l.recruit(rng, moved)
}

// recruit gives an entry the job of lowest ratio among a few that are due before it.
func (l *List) recruit(rng *random.Stream, place *entry) bool {
	earlier := l.Size() - int(place.next)
	if earlier == 0 {
		return false
	}
	dice := rng.Dice()
	span, best := min(2*scaled(&dice, earlier), earlier), int32(none)
	for range scaled(&dice, min(span, TardyRecruits)) {
		job := place.next + int32(rng.Below(span))
		if l.room[job] > 0 && (best == none || l.ratio[job] < l.ratio[best]) {
			best = job
		}
	}
	place.job, l.move.toggled = best, append(l.move.toggled, best)
	return best != none
}
