package promise

import (
	"math"
	"slices"
	"sort"
)

const never int64 = math.MaxInt64 / 2

// hours converts between moments and the time for which a machine has been open.
type hours struct {
	closed [][2]int64
	// lost has the length of the closed periods before each, and then of all.
	lost []int64
}

func hoursOf(closed [][2]int64) hours {
	h := hours{closed, make([]int64, len(closed)+1)}
	for at, period := range closed {
		h.lost[at+1] = h.lost[at] + period[1] - period[0]
	}
	return h
}

func (h hours) openAt(moment int64) int64 {
	at := sort.Search(len(h.closed), func(i int) bool { return h.closed[i][1] > moment })
	if at < len(h.closed) {
		moment = min(moment, h.closed[at][0])
	}
	return moment - h.lost[at]
}

// earliest is the first moment with so much open time before it.
func (h hours) earliest(open int64) int64 {
	return open + h.lost[sort.Search(len(h.closed), func(i int) bool { return h.closed[i][0]-h.lost[i] >= open })]
}

// back is the last moment from which so much work still ends in time.
func (h hours) back(end, length int64) int64 { return h.earliest(h.openAt(end)-length+1) - 1 }

// findLatest goes backwards through the machines' sequences and the jobs' ways. What it leaves out, such as
// resources, only makes a job's latest end earlier.
func (s *search) findLatest() {
	s.latest = slices.Clone(s.limit)
	previous := make([]int, len(s.Jobs))
	for _, sequence := range s.plan[:len(s.hours)] {
		last := -1
		for _, job := range sequence {
			previous[job], last = last, job
		}
	}
	for _, slot := range slices.Backward(s.exact.Timetable(s.plan)) {
		h, end, duration := s.hours[slot.Machine], s.latest[slot.Job], s.Duration(slot.Machine, slot.Job)
		if before := previous[slot.Job]; before >= 0 {
			s.latest[before] = min(s.latest[before], h.back(end, duration+slot.Setup))
		}
		for _, before := range s.Jobs[slot.Job].After {
			s.latest[before] = min(s.latest[before], h.back(end, duration)-s.Jobs[before].Wait)
		}
	}
}
