package list

import "slices"

// A key is a place in the list. Each position has room for many jobs before the one that is there.
const (
	keyBits   = 8
	middleKey = 1 << (keyBits - 1)
)

func keyAt(position int) int32     { return int32(position+1)<<keyBits - 1 }
func keyBefore(position int) int32 { return int32(position)<<keyBits + middleKey }

// edit gives a job a machine, and the key that its note has.
type edit struct{ job, machine int32 }

func (s *Search) stepOfJob(job int32) *step { return &s.steps[s.notes[job].position] }

// put moves a job, and drags along those of its predecessors and successors that it passes. It returns false if
// that reaches before the cut, or too far.
func (s *Search) put(job, machine, key int32) bool {
	if int(key>>keyBits) < s.cut || len(s.edits) == mostEdits {
		return false
	}
	n := &s.notes[job]
	n.key, s.edits = key, append(s.edits, edit{job, machine})

	own := &s.layout.Jobs[job]
	for _, before := range own.After {
		if s.notes[before].key >= n.key && !s.put(before, s.machineOf(before), n.key-1) {
			return false
		}
	}
	for _, next := range own.Next {
		if s.notes[next].key <= n.key && !s.put(next, s.machineOf(next), s.keyAfter(job)) {
			return false
		}
	}
	return true
}

// machineOf is the one that the edits give a job.
func (s *Search) machineOf(job int32) int32 {
	for _, e := range slices.Backward(s.edits) {
		if e.job == job {
			return e.machine
		}
	}
	return s.stepOfJob(job).Machine
}

// keyAfter is about where a successor of a job that has moved will start.
func (s *Search) keyAfter(job int32) int32 {
	key := s.notes[job].key
	start := s.steps[min(int(key>>keyBits), len(s.steps)-1)].Start
	return max(s.keyOfTime(start+s.stepOfJob(job).duration+s.layout.Jobs[job].Wait), key+1)
}

// keyOfTime is before the first step from the cut on that starts no earlier. The list is nearly in order of start.
func (s *Search) keyOfTime(moment int64) int32 {
	low, high := s.cut, len(s.steps)
	for low < high {
		if middle := (low + high) / 2; s.steps[middle].Start < moment {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return keyBefore(low)
}

// splice writes the edited order into the trial, and returns the position from which the list is as it was.
func (s *Search) splice() (changed int) {
	// A job's last edit counts.
	edits := s.edits[:0]
	for i, e := range s.edits {
		if !slices.ContainsFunc(s.edits[i+1:], func(later edit) bool { return later.job == e.job }) {
			edits = append(edits, e)
		}
	}
	s.edits = edits
	for i, e := range edits {
		n := &s.notes[e.job]
		changed = max(changed, int(n.position)+1, int(n.key>>keyBits))
		for ; i > 0 && s.notes[edits[i-1].job].key > n.key; i-- {
			edits[i], edits[i-1] = edits[i-1], e
		}
	}

	next := s.cut
	for at := s.cut; next < changed; at++ {
		for len(edits) > 0 && int(s.notes[edits[0].job].key>>keyBits) <= at {
			own := &s.trial[next]
			own.Job, own.Machine = edits[0].job, edits[0].machine
			own.duration = s.layout.machines[own.Machine].Durations[own.Job]
			edits, next = edits[1:], next+1
		}
		if at < changed && s.notes[s.steps[at].Job].key == keyAt(at) {
			s.trial[next].Entry, s.trial[next].duration = s.steps[at].Entry, s.steps[at].duration
			next++
		}
	}
	return changed
}

func (s *Search) clearEdits() {
	for _, e := range s.edits {
		n := &s.notes[e.job]
		n.key = keyAt(int(n.position))
	}
	s.edits = s.edits[:0]
}
