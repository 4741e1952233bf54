package route

// Each kernel has a portable form here and a vector form in assembly that gives the same answer.

// lanes is the number of stops in a vector.
const lanes = 4

// direction is a mask that negates the times of a stretch which runs backward.
type direction int64

const (
	forward  direction = 0
	backward direction = -1
)

// lateChange is the exact change of cost.
func (t *Tour) lateChange(s shifted) (change int64) {
	times := t.end
	if s.way == backward {
		times = t.back
	}
	if t.vector && s.from <= s.to {
		return lateChangeVector(&t.stops, &times[0], s.from, s.to, s.offset, s.way)
	}
	for at := s.from; at <= s.to; at++ {
		end := s.offset + (times[at] ^ int64(s.way) - int64(s.way))
		change += t.weight[at] * (max(end-t.due[at], 0) - max(t.end[at]-t.due[at], 0))
	}
	return change
}

// sumLate renews the sums from a stop on.
func (t *Tour) sumLate(from int) {
	if t.vector {
		sumLateVector(&t.stops, from, t.last)
		return
	}
	weight, times := t.sumWeight[from-1], t.sumTimes[from-1]
	for at := from; at <= t.last; at++ {
		if t.end[at] > t.due[at] {
			weight += t.weight[at]
			times += t.weight[at] * (t.end[at] + t.back[at])
		}
		t.sumWeight[at], t.sumTimes[at] = weight, times
	}
}

// shift adds to the times of the last stops, and may do so to the padding.
func shift(vector bool, times []int64, by int64) {
	if vector {
		shiftVector(&times[0], len(times), by)
		return
	}
	for at := range times {
		times[at] += by
	}
}
