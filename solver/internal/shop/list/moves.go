package list

import (
	"math/bits"
	"slices"

	"github.com/parptm/parptm/solver/internal/meta"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/random"
)

// A move is between the step at the cut and a later one, its rival. It puts the first behind the rival, the rival
// before the first, or each in the other's place.
type direction int

const (
	push direction = iota
	pull
	swap
)

// What moves with a step: nothing, some of those that follow it on its machine, or the rest of its order.
type scope int

const (
	single scope = iota
	run
	order
)

// visit tries moves at the cut.
func (s *Search) visit(rng *random.Stream, temperature float64) {
	if s.Frozen != nil && s.Frozen[s.steps[s.cut].Job] && rng.Below(100) < FrozenPercent {
		return
	}
	for range Tries {
		dice := rng.Dice()
		s.work += drawWork
		if s.draw(&dice) {
			s.try(meta.DrawLoss(rng, temperature))
		}
		s.clearEdits()
	}
}

// draw returns false if its move makes no sense.
func (s *Search) draw(dice *random.Dice) bool {
	l, own := s.layout, &s.steps[s.cut]
	if s.score.Moved > 0 && dice.Below(100) < HomePercent {
		return s.bringHome(dice)
	}
	if len(l.Jobs[own.Job].Machines) > 1 && dice.Below(100) < ReassignPercent {
		return s.reassign(dice)
	}
	if len(l.Plant.Resources) > 0 && dice.Below(100) < ResourcePercent {
		return s.overtake(dice)
	}

	way, extent := direction(dice.Below(3)), single
	switch kind := dice.Below(100); {
	case kind < OrderPercent && l.HasPrecedence:
		extent = order
	case kind >= 100-RunPercent && l.hasSetups:
		extent = run
	}

	var rival int
	switch kind := dice.Below(100); {
	case kind < FamilyPercent && l.MeanSetup > 0:
		rival = s.relative(dice, way)
	case kind >= 100-l.farPercent() || extent == order:
		rival = s.sharer(s.cut+farDistance(dice, len(s.steps)-s.cut), way)
	default:
		rival = s.follower(own.Machine, s.cut, 1+bits.TrailingZeros(uint(dice.Below(256)|256)))
	}
	if rival == len(s.steps) || !s.matters(dice, rival) {
		return false
	}

	switch extent {
	case order:
		return s.moveOrders(way, rival)
	case run:
		return s.moveRuns(way, rival, s.runLength(dice, s.cut), s.runLength(dice, rival))
	default:
		return s.moveRuns(way, rival, 1, 1)
	}
}

// farPercent is low where nothing draws a job to a far place.
func (l *Layout) farPercent() int {
	if l.hasSetups || l.hasChoices || !l.HasPrecedence {
		return FarPercent
	}
	return JobShopFarPercent
}

// farDistance is from 1 up to about a length, and as likely at each scale.
func farDistance(dice *random.Dice, length int) int {
	return 1 + dice.Below(2<<dice.Below(bits.Len(uint(min(length, farthest)))))
}

// matters lets few moves pass that cannot gain at once. Without a setup to save, that takes a rival on the critical
// tree which waits for more than its own order, or another machine.
func (s *Search) matters(dice *random.Dice, rival int) bool {
	own, other := &s.steps[s.cut], &s.steps[rival]
	queues := other.cause != None && !slices.Contains(s.layout.Jobs[other.Job].After, other.cause)
	critical := s.notes[other.Job].load > 0 && queues
	crosses := own.Machine != other.Machine && s.notes[own.Job].load > 0
	return critical || crosses || own.setup+other.setup > 0 || dice.Below(100) < IdlePercent
}

// follower is the position of the count-th step after one that is on a machine, or the list's length.
func (s *Search) follower(machine int32, after, count int) int {
	for at := after + 1; at < len(s.steps); at++ {
		if s.steps[at].Machine == machine {
			count--
			if count == 0 {
				s.work += (at - after) / 8
				return at
			}
		}
	}
	return len(s.steps)
}

// allows reports whether the machines can run what a move gives them.
func (s *Search) allows(way direction, rival int) bool {
	own, other := &s.steps[s.cut], &s.steps[rival]
	if own.Machine == other.Machine || !s.layout.hasChoices {
		return own.Machine == other.Machine
	}
	return (way == pull || s.layout.CanRun(own.Job, other.Machine)) &&
		(way == push || s.layout.CanRun(other.Job, own.Machine))
}

// sharer is the first rival from a position on.
func (s *Search) sharer(from int, way direction) int {
	for at := from; at < len(s.steps); at++ {
		if s.allows(way, at) {
			s.work += (at - from) / 4
			return at
		}
	}
	return len(s.steps)
}

// relative is a rival that the move joins to a job with a short setup, or none.
func (s *Search) relative(dice *random.Dice, way direction) int {
	l, own := s.layout, &s.steps[s.cut]
	best, least, last := len(s.steps), int64(model.Never), s.floor.lanes[own.Machine].last
	from := s.cut + farDistance(dice, len(s.steps)-s.cut)
	for at, seen := s.sharer(from, way), 0; at < len(s.steps) && seen < Relatives; at = s.sharer(at+1, way) {
		other := &s.steps[at]
		setup := l.machines[own.Machine].Setup(int(last), int(other.Job))
		if way == push {
			setup = l.machines[other.Machine].Setup(int(other.Job), int(own.Job))
		}
		if setup < least {
			best, least = at, setup
		}
		if setup == 0 {
			break
		}
		seen++
		s.work++
	}
	return best
}

// runLength is mostly that of the run without setups that starts at a position.
func (s *Search) runLength(dice *random.Dice, from int) int {
	if dice.Below(100) < LooseRunPercent {
		return 1 + dice.Below(longestLooseRun)
	}
	length, machine := 1, s.steps[from].Machine
	for at := s.follower(machine, from, 1); length < longestRun && at < len(s.steps) && s.steps[at].setup == 0; {
		length, at = length+1, s.follower(machine, at, 1)
	}
	return length
}

func (s *Search) moveRuns(way direction, rival, ownLength, rivalLength int) bool {
	own, other := &s.steps[s.cut], &s.steps[rival]
	if way != pull && !s.putRun(s.cut, rival, ownLength, other.Machine, keyBefore(rival+1)) {
		return false
	}
	return way == push || s.putRun(rival, len(s.steps), rivalLength, own.Machine, keyBefore(s.cut))
}

// putRun moves steps that follow each other on their machine. Where that is the new one too, it ends before a limit.
func (s *Search) putRun(from, limit, length int, machine, key int32) bool {
	source := s.steps[from].Machine
	if source != machine {
		limit = len(s.steps)
	}
	for at := from; length > 0 && at < limit; length-- {
		job := s.steps[at].Job
		if !s.layout.CanRun(job, machine) || !s.put(job, machine, key) {
			return false
		}
		key += runSpacing
		if length > 1 {
			at = s.follower(source, at, 1)
		}
	}
	return true
}

// moveOrders shifts whole chains of jobs. Two that are alike swap their places one by one.
func (s *Search) moveOrders(way direction, rival int) bool {
	own, other := s.steps[s.cut].Job, s.steps[rival].Job
	gap := s.steps[rival].Start - s.steps[s.cut].Start
	if way == swap && s.swapAlike(own, other) {
		return true
	}
	s.clearEdits()

	if way != pull && !s.shiftChain(own, gap+1) {
		return false
	}
	if way == push {
		return true
	}
	for after := s.layout.Jobs[other].After; after != nil && int(s.notes[after[0]].position) > s.cut; {
		other, after = after[0], s.layout.Jobs[after[0]].After
	}
	return s.shiftChain(other, s.steps[s.cut].Start-s.stepOfJob(other).Start)
}

func (s *Search) successor(job int32) int32 {
	if next := s.layout.Jobs[job].Next; next != nil {
		return next[0]
	}
	return None
}

// shiftChain moves the last job first when they go later, so that none is dragged.
func (s *Search) shiftChain(job int32, by int64) bool {
	if job == None {
		return true
	}
	own := s.stepOfJob(job)
	if by > 0 {
		return len(s.edits) < mostEdits && s.shiftChain(s.successor(job), by) &&
			s.put(job, own.Machine, s.keyOfTime(own.Start+by))
	}
	return s.put(job, own.Machine, s.keyOfTime(own.Start+by)) && s.shiftChain(s.successor(job), by)
}

func (s *Search) swapAlike(one, other int32) bool {
	for a, b := one, other; a != None || b != None; a, b = s.successor(a), s.successor(b) {
		if a == None || b == None || a == b ||
			!s.layout.CanRun(a, s.stepOfJob(b).Machine) || !s.layout.CanRun(b, s.stepOfJob(a).Machine) {
			return false
		}
	}
	for a, b := one, other; a != None; a, b = s.successor(a), s.successor(b) {
		first, second := int(s.notes[a].position), int(s.notes[b].position)
		if !s.put(a, s.steps[second].Machine, keyBefore(second)) || !s.put(b, s.steps[first].Machine, keyBefore(first)) {
			return false
		}
	}
	return true
}

// reassign puts the step on another machine, at about its time.
func (s *Search) reassign(dice *random.Dice) bool {
	own := &s.steps[s.cut]
	machines := s.layout.Jobs[own.Job].Machines
	machine := machines[dice.Below(len(machines))]
	if machine == own.Machine {
		return false
	}
	length := 1
	if s.layout.hasSetups && dice.Below(100) < RunPercent {
		length = s.runLength(dice, s.cut)
	}
	return s.putRun(s.cut, len(s.steps), length, machine, keyBefore(s.cut))
}

// overtake changes the order of two steps on different machines, which may want one resource.
func (s *Search) overtake(dice *random.Dice) bool {
	rival := s.cut + 1 + dice.Below(1+dice.Below(len(s.layout.machines)))
	if rival >= len(s.steps) || !s.matters(dice, rival) {
		return false
	}
	if dice.Below(2) == 0 {
		return s.put(s.steps[rival].Job, s.steps[rival].Machine, keyBefore(s.cut))
	}
	return s.put(s.steps[s.cut].Job, s.steps[s.cut].Machine, keyBefore(rival+1))
}

// bringHome puts the step on its machine of the initial plan, before the first job there that came after it.
func (s *Search) bringHome(dice *random.Dice) bool {
	origins, job := s.layout.Plant.Origins, s.steps[s.cut].Job
	origin := origins[job]
	if origin.Machine == model.New || origin.Machine >= len(s.layout.machines) ||
		!s.layout.CanRun(job, int32(origin.Machine)) {
		return false
	}
	machine, key := int32(origin.Machine), keyBefore(s.cut)
	for at := s.follower(machine, s.cut, 1); at < len(s.steps); at = s.follower(machine, at, 1) {
		other := origins[s.steps[at].Job]
		if other.Machine == origin.Machine && other.Position > origin.Position && dice.Below(4) > 0 {
			break
		}
		key = keyBefore(at + 1)
	}
	return (machine != s.steps[s.cut].Machine || key != keyBefore(s.cut)) && s.put(job, machine, key)
}
