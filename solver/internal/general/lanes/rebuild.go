package lanes

import (
	"slices"

	"github.com/parptm/parptm/solver/internal/random"
)

// rebuilding is the room for Rebuild.
type rebuilding struct {
	// out holds the jobs that are taken out, as a lane of no machine.
	out lane
	// before has each lane's jobs as they were, and same the number at its start that have not changed.
	before  [][]int
	same    []int
	touched []*lane
}

// Rebuild takes a few strings of jobs out, and puts each job back in its best place, after Christiaens and
// Vanden Berghe's ruin and recreate. It undoes that unless the energy is within limit, and reports whether it stands.
func (s *Search) Rebuild(rng *random.Stream, limit float64) bool {
	if len(s.free) == 0 {
		return false
	}
	before, r := s.score, &s.rebuilding
	r.out.jobs, r.touched = r.out.jobs[:0], r.touched[:0]
	s.ruin(rng)

	random.Shuffle(rng, r.out.jobs)
	placed, change := true, s.score.Minus(before)
	for out := 1; out <= len(r.out.jobs) && placed; out++ {
		placed = s.putBack(out, limit-s.Weights.energy(&change))
		change = s.score.Minus(before)
	}

	// Beside the weight of a broken rule, the limits of the steps may have been rounded.
	stands := placed && s.Weights.energy(&change) <= limit
	if !stands {
		s.restore()
	}
	return stands
}

// ruin starts from a random job. Further strings lie at its partners, at the same time, or anywhere.
func (s *Search) ruin(rng *random.Stream) {
	job := int(s.free[rng.Below(len(s.free))])
	seeds := [RuinStrings]int{job}
	strings := 1 + rng.Below(RuinStrings)
	for i := 1; i < strings; i++ {
		dice := rng.Dice()
		seeds[i] = int(s.free[rng.Below(len(s.free))])
		if dice.Below(100) < RuinFarPercent {
			continue
		}
		if target, _ := s.drawTarget(rng, &dice, job, s.blockOf(job)); target.first > 0 {
			seeds[i] = target.lane.jobs[target.first-1]
		}
	}

	for _, seed := range seeds[:strings] {
		own := s.blockOf(seed)
		l := own.lane
		if !l.open || own.first <= l.pinned || slices.Contains(s.rebuilding.out.jobs, seed) {
			continue
		}
		length := 1 + rng.Below(RuinLength)
		first := max(own.first-rng.Below(length), l.pinned+1)
		last := min(first+length-1, l.last())

		s.touch(l, first-1)
		s.rebuilding.out.jobs = append(s.rebuilding.out.jobs, l.jobs[first-1:last]...)
		l.jobs = slices.Delete(l.jobs, first-1, last)
		s.retimeLane(l, first-1)
	}
}

// putBack reports whether a job that is out has a place within limit.
func (s *Search) putBack(out int, limit float64) bool {
	r := &s.rebuilding
	job, best := r.out.jobs[out-1], block{}
	task, own := &s.plant.Jobs[job], block{&r.out, out, out}
	for _, m := range s.layout.eligible[job] {
		l := &s.lanes[m]
		for after := max(l.pinned, l.stopNear(task.Release)-1); after <= l.last() && l.open; after++ {
			if least := task.CostAt(l.endOf(after) + l.Durations[job]); s.Weights.Cost*float64(least) > max(limit, 0) {
				break
			}
			s.editing, s.shifted = 0, 1
			s.replace(gapAfter(l, after), own, false)
			if energy := s.Price(limit); energy <= limit {
				best, limit = gapAfter(l, after), energy
			}
		}
	}
	if best.lane == nil {
		return false
	}

	l := best.lane
	s.touch(l, best.last)
	l.jobs = slices.Insert(l.jobs, best.last, job)
	s.retimeLane(l, best.last)
	return true
}

// touch comes before a change to a lane that keeps so many of its first jobs.
func (s *Search) touch(l *lane, keep int) {
	r := &s.rebuilding
	if !slices.Contains(r.touched, l) {
		r.touched = append(r.touched, l)
		r.before[l.index], r.same[l.index] = append(r.before[l.index][:0], l.jobs...), keep
	}
	r.same[l.index] = min(r.same[l.index], keep)
}

func (s *Search) restore() {
	r := &s.rebuilding
	for _, l := range r.touched {
		l.jobs, r.before[l.index] = r.before[l.index], l.jobs
		s.retimeLane(l, r.same[l.index])
	}
}

// retimeLane follows a change to a lane's jobs after the first keep.
func (s *Search) retimeLane(l *lane, keep int) {
	s.score = s.score.Minus(s.scoreOf(l))
	if s.plant.Origins != nil {
		l.moved = s.countMoved(l.index, l.jobs)
	}
	s.refresh(l, keep)
	s.score = s.score.Plus(s.scoreOf(l))
}
