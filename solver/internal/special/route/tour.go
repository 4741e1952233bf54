package route

import "github.com/parptm/parptm/solver/internal/timing"

// stops holds a plan by position. Stop 0 is the start. Each slice is padded, so that a kernel may pass its end.
type stops struct {
	job []int
	// back runs like end, but with each setup taken against the direction of travel.
	end, back   []int64
	due, weight []int64
	// These are sums over the late jobs up to and including a stop: of the weight, and of that times end + back.
	sumWeight, sumTimes []int64
	cost                int64
}

func newStops(count int) stops {
	values := func() []int64 { return make([]int64, count+lanes) }
	return stops{
		job:       make([]int, count+lanes),
		end:       values(),
		back:      values(),
		due:       values(),
		weight:    values(),
		sumWeight: values(),
		sumTimes:  values(),
	}
}

// copyFrom takes the jobs at some stops, and the times from there on.
func (s *stops) copyFrom(source *stops, changed stretch) {
	from, to := changed.first, changed.last+1
	copy(s.job[from:to], source.job[from:])
	copy(s.due[from:to], source.due[from:])
	copy(s.weight[from:to], source.weight[from:])
	copy(s.end[from:], source.end[from:])
	copy(s.back[from:], source.back[from:])
	copy(s.sumWeight[from:], source.sumWeight[from:])
	copy(s.sumTimes[from:], source.sumTimes[from:])
	s.cost = source.cost
}

// Tour is one plan under change. It belongs to one thread at a time.
type Tour struct {
	*Map
	stops
	last     int
	position []int
	// kept is the plan to go back to, which has other jobs only within changed.
	kept    stops
	changed stretch
	// moved holds the stops of a move while they are rewritten.
	moved stops
	// gaps are those of the job under trial.
	gaps gaps

	// child is a cross in the making, and chosen the best so far.
	child, chosen []int

	queue  []int
	queued []bool
}

// New has no plan until Load.
func New(m *Map) *Tour {
	n := len(m.Jobs)
	t := &Tour{Map: m, stops: newStops(n + 1), kept: newStops(n + 1), moved: newStops(n + 1), last: n}
	t.position, t.queued = make([]int, n), make([]bool, n)
	t.job[0] = n
	return t
}

// Load takes a plan, and keeps it.
func (t *Tour) Load(sequence []int) {
	for at, job := range sequence {
		t.put(at+1, job, t.endAfter(at, job), t.backAfter(at, job))
	}
	t.sumLate(1)
	t.cost, t.changed = timing.Tardiness(t.Problem, sequence), stretch{1, t.last}
	t.Keep()
}

func (t *Tour) put(at, job int, end, back int64) {
	own := &t.Jobs[job]
	t.job[at], t.position[job] = job, at
	t.end[at], t.back[at] = end, back
	t.due[at], t.weight[at] = own.DueDate, own.Weight
}

// endAfter is the end of a job that follows a stop, and backAfter its back.
func (t *Tour) endAfter(at, job int) int64 {
	return t.end[at] + t.legs[t.job[at]][job] + t.work[job]
}

func (t *Tour) backAfter(at, job int) int64 {
	if at == 0 {
		return 0
	}
	return t.back[at] + t.legs[job][t.job[at]] + t.work[t.job[at]]
}

// Keep makes the present plan the one to go back to.
func (t *Tour) Keep() {
	if t.changed.first <= t.changed.last {
		t.kept.copyFrom(&t.stops, t.changed)
	}
	t.changed = stretch{t.last + 1, 0}
}

// Revert goes back to the plan that was kept.
func (t *Tour) Revert() {
	if t.changed.first <= t.changed.last {
		t.copyFrom(&t.kept, t.changed)
	}
	for at := t.changed.first; at <= t.changed.last; at++ {
		t.position[t.job[at]] = at
	}
	t.changed = stretch{t.last + 1, 0}
}

// Cost is the plan's.
func (t *Tour) Cost() int64 { return t.cost }

// Sequence reuses room.
func (t *Tour) Sequence(room []int) []int { return append(room[:0], t.job[1:t.last+1]...) }

// TypicalLoss is what the mean leg would cost if it came once more in the middle of the tour.
func (t *Tour) TypicalLoss() float64 {
	return float64(t.end[t.last]) / float64(t.last) * float64(t.sumWeight[t.last]+1) / 2
}
