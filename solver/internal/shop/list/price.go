package list

import (
	"math"

	"github.com/parptm/parptm/solver/internal/timing"
)

// try makes the edits if the energy grows by no more than is allowed.
func (s *Search) try(allowed float64) bool {
	changed := s.splice()
	hope := float64(s.moveWeight() * float64(min(int64(len(s.edits)), s.score.Moved)))
	end, change := s.price(changed, allowed+hope)

	score := s.score
	if change <= allowed+hope && end == len(s.steps) {
		score.Makespan = 0
		for m := range s.layout.machines {
			score.Makespan = max(score.Makespan, s.scratch.lanes[m].free)
		}
		change += float64(s.makespanWeight() * float64(score.Makespan-s.score.Makespan))
	}
	if change <= allowed+hope && s.moveWeight() > 0 {
		score.Moved = s.countMoved(end)
		change += float64(s.moveWeight() * float64(score.Moved-s.score.Moved))
	}
	s.work += end - s.cut + moveWork

	if change > allowed {
		s.undo(max(end, changed))
		return false
	}
	s.commit(end, score)
	if change != 0 || end == len(s.steps) {
		s.weigh()
	}
	return true
}

// price times the trial, whose order differs from the list's up to changed. It returns how far it got, and by how
// much the energy of the steps grows, which is infinite for a trial that it gave up.
//
// The energy is convex in the times, so the critical tree's weights give a bound on what is still to come.
func (s *Search) price(changed int, allowed float64) (end int, change float64) {
	f := s.scratch
	copy(f.lanes, s.floor.lanes)
	f.state = s.floor.state

	// unknown is the weight that hangs on the changed steps by jobs that are not timed yet. It may gain up to lead.
	var unknown, carried float64
	var lead int64
	for at := s.cut; at < changed; at++ {
		own, old := &s.trial[at], &s.steps[at]
		if !f.place(own) {
			return at, math.Inf(1)
		}
		own.energy = s.energyOf(own)
		change += own.energy - old.energy

		was := &s.steps[s.notes[own.Job].position]
		lead = max(lead, was.end-own.end)
		if own.Machine != was.Machine {
			lead = max(lead, was.duration+was.setup)
		}
		unknown += s.notes[old.Job].passed
		if old.cause != None && int(s.notes[old.cause].position) >= s.cut {
			unknown -= s.notes[old.Job].load
		}
	}
	gain, reach := float64(lead)+s.layout.MeanSetup, s.reachOf(s.cut, changed)

	for at := changed; at < len(s.steps); at++ {
		if at > reach && f.state == s.steps[at-1].state {
			return at, change
		}
		if change+float64(Trust*(carried-float64(unknown*gain))) > allowed {
			return at, math.Inf(1)
		}
		own, old := &s.trial[at], &s.steps[at]
		own.Entry, own.duration = old.Entry, old.duration
		if !f.place(own) {
			return at, math.Inf(1)
		}

		n := &s.notes[own.Job]
		own.energy, n.shift = old.energy, 0
		if own.end != old.end || own.Start != old.Start || own.setup != old.setup || own.forbidden != old.forbidden {
			own.energy, n.shift = s.energyOf(own), float64(own.open-old.open)
			change += own.energy - old.energy
			carried += float64(n.passed * n.shift)
			reach = max(reach, s.lastSuccessor(own.Job))
		}
		if n.load > 0 && old.cause != None {
			switch cause := &s.notes[old.cause]; {
			case int(cause.position) >= changed:
				carried -= float64(n.load * cause.shift)
			case int(cause.position) >= s.cut:
				unknown -= n.load
			}
		}
	}
	return len(s.steps), change
}

// reachOf is the last position of a successor of a trial's step whose end has changed.
func (s *Search) reachOf(from, to int) (reach int) {
	for at := from; at < to; at++ {
		if own := &s.trial[at]; own.end != s.steps[s.notes[own.Job].position].end {
			reach = max(reach, s.lastSuccessor(own.Job))
		}
	}
	return reach
}

func (s *Search) lastSuccessor(job int32) (position int) {
	for _, next := range s.layout.Jobs[job].Next {
		position = max(position, int(s.notes[next].position))
	}
	return position
}

func (s *Search) undo(end int) {
	for at := s.cut; at < end; at++ {
		old := &s.steps[at]
		s.floor.ready[old.Job] = old.end + s.layout.Jobs[old.Job].Wait
	}
}

// commit takes a score that is right in its makespan and moved jobs.
func (s *Search) commit(end int, score timing.Score) {
	var gone, come timing.Score
	for at := s.cut; at < end; at++ {
		if old := &s.steps[at]; s.counts(old) {
			gone.AddJob(s.layout.Plant, int(old.Job), old.setup, old.Start, old.end, old.forbidden)
		}
		if own := &s.trial[at]; s.counts(own) {
			come.AddJob(s.layout.Plant, int(own.Job), own.setup, own.Start, own.end, own.forbidden)
		}
	}
	makespan := score.Makespan
	score = score.Plus(come).Minus(gone)
	score.Makespan = makespan
	if s.score != score && !s.wholeScore(score).Less(s.bestScore) {
		s.save()
	}

	s.score = score
	copy(s.steps[s.cut:end], s.trial[s.cut:end])
	for at := s.cut; at < end; at++ {
		n := &s.notes[s.steps[at].Job]
		n.position, n.key = int32(at), keyAt(at)
	}
	s.noteScore()
	s.work += (end - s.cut) / 2
}

func (s *Search) counts(own *step) bool { return own.energy != 0 || own.setup > 0 }
