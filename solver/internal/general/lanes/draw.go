package lanes

import "github.com/parptm/parptm/solver/internal/random"

// Draw sets up a random move for Price, and reports whether it found one.
func (s *Search) Draw(rng *random.Stream) bool {
	if len(s.free) == 0 {
		return false
	}
	dice := rng.Dice()
	job := int(s.free[rng.Below(len(s.free))])
	own := s.blockOf(job)
	if s.layout.chains && dice.Below(100) < ChainPercent {
		return s.drawChain(&dice, job, own)
	}
	target, partnered := s.drawTarget(rng, &dice, job, own)
	l := target.lane
	if l == nil || !l.open || target.first < l.pinned || !l.runsOn(job) {
		return false
	}
	kind := dice.Below(100)
	switch {
	case kind < TailPercent && l != own.lane:
		// The job comes to follow the target.
		return s.exchange(block{own.lane, own.first, own.lane.last()}, block{l, target.first + 1, l.last()}, false)
	case kind < TailPercent+s.layout.crossPercent && l != own.lane:
		return s.drawCross(&dice, own, target)
	case kind < ReversalPercent && l == own.lane && s.layout.symmetric:
		return s.reverse(block{l, min(own.first, target.first) + 1, max(own.first, target.first)})
	case kind < 100-SwapPercent || l.last() == l.pinned:
		return s.drawInsert(&dice, own, target, partnered)
	}
	if partnered {
		target.first += 2*dice.Below(2) - 1
	}
	target.first = min(max(target.first, l.pinned+1), l.last())
	target.last = target.first
	return s.exchange(s.widen(&dice, own), s.widen(&dice, target), false)
}

// drawTarget picks a stop to move a job next to: one of its partners, one that
// is near in time, or any.
func (s *Search) drawTarget(rng *random.Stream, dice *random.Dice, job int, own block) (target block, partnered bool) {
	kind := dice.Below(100)
	if partners := s.layout.partners[job]; kind < s.layout.partnerPercent && len(partners) > 0 {
		return s.blockOf(int(partners[dice.Below(len(partners))])), true
	}
	l := own.lane
	if eligible := s.layout.eligible[job]; len(eligible) > 1 && dice.Below(100) >= SameLanePercent {
		l = &s.lanes[eligible[dice.Below(len(eligible))]]
	}
	if !l.open {
		return block{}, false
	}
	at := own.first
	switch {
	case kind >= 100-AnywherePercent:
		at = rng.Below(len(l.stops))
	case l != own.lane:
		at = l.stopNear(own.lane.endOf(at))
		fallthrough
	default:
		reach := 2 << dice.Below(NearScales)
		at += dice.Below(2*reach+1) - reach
	}
	at = min(max(at, l.pinned), l.last())
	return block{l, at, at}, false
}

func (s *Search) drawInsert(dice *random.Dice, own, target block, partnered bool) bool {
	l, after := target.lane, target.first
	side := dice.Below(2)
	if families := s.plant.Families; families != nil && after > l.pinned &&
		families[l.jobs[after-1]] != families[own.lane.jobs[own.first-1]] {
		// Splitting another family's run costs two setups, so it is rarely tried.
		if dice.Below(100) >= SplitPercent {
			target = s.runOf(target)
		}
	}
	after = target.last
	if side == 0 && (partnered || target.size() > 1) {
		after = max(target.first-1, l.pinned)
	}
	moving := s.widen(dice, own)
	return s.exchange(moving, gapAfter(l, after), s.layout.symmetric && moving.size() > 1 && dice.Below(2) == 0)
}

// drawCross exchanges two stretches that start at about the same time, and end so too.
func (s *Search) drawCross(dice *random.Dice, own, target block) bool {
	a, b := own.lane, target.lane
	first := max(b.stopNear(a.endOf(own.first-1))+dice.Below(2), b.pinned) + 1
	own.last = min(own.first+dice.Below(2<<dice.Below(CrossScales)), a.last())
	last := min(b.stopNear(a.endOf(own.last))+dice.Below(2), b.last())
	return last >= first-1 && s.exchange(own, block{b, first, last}, false)
}

// widen leaves one stop as it is, or takes its family's run, a part of that, or a few neighbours.
func (s *Search) widen(dice *random.Dice, b block) block {
	kind := dice.Below(100)
	if kind < SinglePercent {
		return b
	}
	l := b.lane
	if s.plant.Families == nil || kind >= 100-LooseBlockPercent {
		more := 1 + dice.Below(1<<dice.Below(BlockScales))
		if kind%2 == 0 {
			return block{l, b.first, min(b.last+more, l.last())}
		}
		return block{l, max(b.first-more, l.pinned+1), b.last}
	}
	run := s.runOf(b)
	switch kind % 4 {
	case 0:
		run.first = b.first
	case 1:
		run.last = b.last
	}
	return run
}

// runOf extends a block over the free jobs of its family on either side.
func (s *Search) runOf(b block) block {
	l, families := b.lane, s.plant.Families
	family := families[l.jobs[b.first-1]]
	for b.first > l.pinned+1 && families[l.jobs[b.first-2]] == family {
		b.first--
	}
	for b.last < l.last() && families[l.jobs[b.last]] == family {
		b.last++
	}
	return b
}

// drawChain moves a block of any length so that two of the three new arcs are short: the job comes before one of
// its partners, and that one's old predecessor before a partner of its own.
func (s *Search) drawChain(dice *random.Dice, job int, own block) bool {
	target := s.blockOf(s.drawPartner(dice, job))
	if !target.lane.open || target.first <= target.lane.pinned || target.first == 1 {
		return false
	}
	next := s.blockOf(s.drawPartner(dice, target.lane.jobs[target.first-2]))
	switch {
	case next.first <= next.lane.pinned:
		return false
	case next.lane == own.lane && next.first <= own.first:
		return s.exchange(block{own.lane, next.first, own.first}, gapAfter(target.lane, target.first-1), false)
	case next.lane == target.lane && next.first > target.first:
		return s.exchange(block{target.lane, target.first, next.first - 1}, gapAfter(own.lane, own.first), false)
	default:
		return false
	}
}

// drawPartner prefers the nearest. A job that has none is its own.
func (s *Search) drawPartner(dice *random.Dice, job int) int {
	partners := s.layout.partners[job]
	if len(partners) == 0 {
		return job
	}
	return int(partners[dice.Below(dice.Below(min(len(partners), ChainPartners))+1)])
}
