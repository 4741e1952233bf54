package tardy

import "slices"

// none is the job of the entry that closes a list.
const none = -1

// entry is a job that is put at a time when no other would be on time.
type entry struct {
	job int32
	// next is the first job that is due before end.
	next int32
	end  int64
}

// List is a plan, as its tardy jobs from the last to the first.
type List struct {
	*Jobs
	entries []entry
	// room is a job's length, or 0 if it has an entry.
	room   []int64
	narrow *narrow
	// Cost is that of the jobs that can move.
	Cost int64
	// Work counts what moves have taken, in entries priced.
	Work int

	move move
	// The entries from move.from up to until would become trial, which changes the cost by delta.
	trial []entry
	until int
	delta int64

	focus  focus
	memory memory
}

// move replaces some entries, and gives or takes the entries of the toggled jobs.
type move struct {
	from, to int
	entries  []entry
	toggled  []int32
	// lead is the job that a shift moves.
	lead int32
	// yields lets the job that is due next be a little late, where the next entry would be much later.
	yields bool
}

// NewList must be loaded before use.
func NewList(jobs *Jobs) *List {
	return &List{
		Jobs:   jobs,
		room:   make([]int64, jobs.Size()),
		narrow: newNarrow(jobs),
		memory: memory{endOf: make([]int64, jobs.Size())},
	}
}

// Load takes a sequence's tardy jobs, which makes a plan that costs no more.
func (l *List) Load(sequence []int) {
	var late []int32
	end := l.end
	for _, job := range slices.Backward(l.numbered(sequence)) {
		if end > l.due[job] {
			late = append(late, job)
		}
		end -= l.length[job]
	}
	l.loadLate(late)
}

// loadLate takes the tardy jobs from the last to the first.
func (l *List) loadLate(late []int32) {
	for job, length := range l.length {
		l.setRoom(int32(job), length)
	}
	for _, job := range late {
		l.setRoom(job, 0)
	}
	l.entries, l.Cost = l.entries[:0], 0
	end, next := l.walk(l.end, 0)
	for _, job := range late {
		l.entries = append(l.entries, entry{job, next, end})
		l.Cost += l.costAt(job, end)
		end, next = l.walk(end-l.length[job], next)
	}
	l.entries = append(l.entries, entry{none, next, end})
	l.Widen()
	l.dropOnTime(0, len(l.entries))
}

// Sequence is the whole plan.
func (l *List) Sequence() []int {
	var backward []int
	next := int32(0)
	for _, own := range l.entries {
		for ; next < own.next; next++ {
			if l.room[next] > 0 {
				backward = append(backward, l.jobs[next])
			}
		}
		if own.job != none {
			backward = append(backward, l.jobs[own.job])
		}
	}
	slices.Reverse(backward)
	return slices.Concat(l.front, backward)
}

// Tardy is the number of tardy jobs.
func (l *List) Tardy() int { return len(l.entries) - 1 }

func (l *List) toggle(job int32) { l.setRoom(job, l.length[job]-l.room[job]) }

// Price builds the plan of the move that was drawn, until it meets the old one, and
// returns the change in cost. Apply or Undo must follow.
func (l *List) Price() int64 {
	m := &l.move
	// The plans cannot meet before the walk has passed every toggled job.
	passed := int32(none)
	for _, job := range m.toggled {
		l.toggle(job)
		passed = max(passed, job)
	}
	l.trial, l.until, l.delta = l.trial[:0], m.to, 0
	for _, old := range l.entries[m.from:m.to] {
		l.delta -= l.costAt(old.job, old.end)
	}
	end, next, waiting := l.entries[m.from].end, l.entries[m.from].next, m.entries
	if m.from == 0 {
		end, next = l.end, 0
	}
	for {
		// Many walks place no job, and are not worth a call.
		if l.due[next] >= end {
			end, next = l.walk(end, next)
		}
		l.Work++
		wanted := l.entries[l.until]
		if len(waiting) > 0 {
			wanted = waiting[0]
		} else if end == wanted.end && (next > passed || wanted.job == none) {
			return l.delta
		}
		job := l.choose(wanted, end, next)
		switch {
		case job != wanted.job:
			l.toggle(job)
			m.toggled, passed = append(m.toggled, job), max(passed, job)
		case len(waiting) > 0:
			waiting = waiting[1:]
		default:
			l.delta -= l.costAt(job, wanted.end)
			l.until++
		}
		l.trial = append(l.trial, entry{job, next, end})
		l.delta += l.costAt(job, end)
		end -= l.length[job]
	}
}

func (l *List) choose(wanted entry, end int64, next int32) int32 {
	if wanted.job != none && (!l.move.yields || end <= wanted.end) {
		return wanted.job
	}
	for int(next) < len(l.room) && l.room[next] == 0 {
		next++
	}
	if wanted.job == none ||
		l.due[next] > wanted.end && l.costAt(next, end) < l.costAt(wanted.job, end)-l.costAt(wanted.job, wanted.end) {
		return next
	}
	return wanted.job
}

// Undo drops the move that was priced.
func (l *List) Undo() {
	for _, job := range l.move.toggled {
		l.toggle(job)
	}
}

// Apply makes the move that was priced.
func (l *List) Apply() {
	l.remember()
	from := l.move.from
	l.commit()
	l.dropOnTime(from, from+len(l.trial))
}

func (l *List) commit() {
	l.entries = slices.Replace(l.entries, l.move.from, l.until, l.trial...)
	l.Cost += l.delta
}

// dropOnTime gives the jobs of some entries back to the walk if they are on time, which delays no tardy job.
func (l *List) dropOnTime(from, to int) {
	for at := from; at < min(to, l.Tardy()); at++ {
		job := l.entries[at].job
		if l.due[job] < l.entries[at].end {
			continue
		}
		first := at
		for first > 0 && l.entries[first].next > job {
			first--
		}
		l.begin(first, at+1)
		l.move.entries, l.move.toggled = append(l.move.entries, l.entries[first:at]...), append(l.move.toggled, job)
		l.Price()
		l.commit()
		at, to = first-1, max(to, first+len(l.trial))
	}
}

// begin starts a move that empties some entries.
func (l *List) begin(from, to int) {
	l.move = move{from: from, to: to, entries: l.move.entries[:0], toggled: l.move.toggled[:0]}
}
