package tardy

import (
	"slices"

	"github.com/parptm/parptm/solver/internal/random"
)

// memory holds jobs that have lately been both very late and on time. Which of
// them to put off is a knapsack problem, where one exchange at a time gets stuck.
type memory struct {
	jobs []int32
	// endOf is where a job last ended when it was late.
	endOf []int64
	// oldest is the next to be replaced.
	oldest int
}

// remember follows Price.
func (l *List) remember() {
	for _, job := range l.move.toggled {
		entries := l.trial
		if l.room[job] > 0 {
			entries = l.entries[l.move.from:l.until]
		}
		at := slices.IndexFunc(entries, func(own entry) bool { return own.job == job })
		if at >= 0 && entries[at].end-TardyLongDelay*l.meanLength() > l.due[job] {
			l.memory.add(job, entries[at].end)
		}
	}
}

func (m *memory) add(job int32, end int64) {
	m.endOf[job] = end
	switch {
	case slices.Contains(m.jobs, job):
	case len(m.jobs) < TardyMemory:
		m.jobs = append(m.jobs, job)
	default:
		m.jobs[m.oldest], m.oldest = job, (m.oldest+1)%len(m.jobs)
	}
}

// drawExchange toggles a few remembered jobs whose delays overlap. The last is chosen to even out their lengths.
func (l *List) drawExchange(rng *random.Stream) bool {
	known := l.memory.jobs
	if len(known) < 2 {
		return false
	}
	l.begin(0, 0)
	first := known[rng.Below(len(known))]
	l.move.toggled = append(l.move.toggled, first)
	surplus := l.putOff(first)
	for left := 1 + rng.Below(TardyPartners); left > 0; left-- {
		best, least := int32(none), int64(0)
		for dice, try := rng.Dice(), 0; try < TardyPartnerTries && (best == none || left == 1); try++ {
			job := known[dice.Below(len(known))]
			if l.due[job] > l.memory.endOf[first] || l.memory.endOf[job] < l.due[first] || slices.Contains(l.move.toggled, job) {
				continue
			}
			if rest := surplus + l.putOff(job); best == none || max(rest, -rest) < least {
				best, least = job, max(rest, -rest)
			}
		}
		if best != none {
			l.move.toggled, surplus = append(l.move.toggled, best), surplus+l.putOff(best)
		}
	}
	return l.arrange()
}

// putOff is the work that toggling a job makes late.
func (l *List) putOff(job int32) int64 { return 2*l.room[job] - l.length[job] }

// arrange fills in a move of which only the toggled jobs are known.
func (l *List) arrange() bool {
	m := &l.move
	var places [1 + TardyPartners]int
	m.from, m.to = l.Tardy(), 0
	for i, job := range m.toggled {
		if l.room[job] == 0 {
			places[i] = slices.IndexFunc(l.entries, func(own entry) bool { return own.job == job })
		} else {
			places[i] = l.placeOf(l.memory.endOf[job])
		}
		if places[i] == l.Tardy() || job < l.entries[places[i]].next {
			return false
		}
		m.from, m.to = min(m.from, places[i]), max(m.to, places[i]+1)
	}
	for at := m.from; at < m.to; at++ {
		own := l.entries[at]
		for i, job := range m.toggled {
			if places[i] == at && l.room[job] > 0 {
				m.entries = append(m.entries, entry{job: job, end: own.end})
			}
		}
		if !slices.Contains(m.toggled, own.job) {
			m.entries = append(m.entries, own)
		}
	}
	return true
}
