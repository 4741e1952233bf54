package tardy

import (
	"slices"
	"sort"

	"github.com/parptm/parptm/solver/internal/random"
)

// Kick makes a move that changes much, holds its job, and draws further moves around it.
// It takes the first whose loss is below a limit, and reports whether it found one.
func (l *List) Kick(rng *random.Stream, limit func() float64) bool {
	l.Widen()
	for kind, try := 0, 0; try < TardyKickTries && l.Tardy() > 0; try++ {
		if try%(TardyKickTries/4) == 0 {
			kind = rng.Below(100)
		}
		if !l.drawKick(rng, kind) {
			continue
		}
		held, earliest, latest := l.span()
		if (latest-earliest)/l.meanLength() < int64(rng.Below(TardyKickSpan)) {
			continue
		}
		if float64(l.Price()) > limit() {
			l.Undo()
			continue
		}
		l.Apply()
		margin := int64(TardyKickMargin) * l.meanLength()
		l.focus = focus{l.placeOf(latest + margin), l.placeOf(earliest - margin), held}
		return true
	}
	return false
}

func (l *List) drawKick(rng *random.Stream, kind int) bool {
	switch at := rng.Below(l.Tardy()); {
	case kind < TardyExchangeKicks:
		return l.drawExchange(rng)
	case kind < TardyExchangeKicks+TardyShiftKicks:
		return l.drawShift(rng, at)
	default:
		return l.drawToggle(rng, at)
	}
}

// span gives the main job of the move that was drawn, and the times between which it changes the plan.
func (l *List) span() (job int32, earliest, latest int64) {
	m := &l.move
	latest = l.entries[m.from].end
	if len(m.toggled) == 0 {
		return m.lead, l.entries[m.to-1].end, latest
	}
	return m.toggled[0], max(l.due[slices.Max(m.toggled)], l.start), latest
}

// placeOf is the first entry that ends by a time, or else the closing one.
func (l *List) placeOf(end int64) int {
	return sort.Search(l.Tardy(), func(at int) bool { return l.entries[at].end <= end })
}
