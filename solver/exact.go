package solver

import (
	"math/bits"
	"slices"

	"github.com/parptm/parptm/solver/internal/descent"
	"github.com/parptm/parptm/solver/internal/island"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/pool"
)

// exactLimit is the most free jobs that the exact method takes.
const exactLimit = 12

// prefix is one way to schedule a set of jobs, ending in a given one.
type prefix struct{ end, cost int64 }

// exactSearch tries every order depth first. It drops a prefix that cannot beat
// the best plan, or that ends no sooner and costs no less than another of the
// same jobs and last job.
type exactSearch struct {
	*run
	thread *pool.Thread
	free   []int
	// shortest is the least that each free job adds to the time.
	shortest []int64
	seen     [][]prefix
	plan     []int
	visited  int
}

func (r *run) solveExactly(t *pool.Thread, _ int) {
	pinned := r.options.Pinned
	w := descent.NewWindow(t, r.problem, r.best.Plan(), len(pinned), len(r.best.Plan()))
	if w == nil {
		return
	}
	// A local minimum gives a tight first bound, and a good order to try jobs in.
	d, plan := descent.New(w), slices.Clone(r.best.Plan())
	d.Load(descent.Identity(w.Size))
	d.DescendByInserts(t)
	w.Place(plan[len(pinned):], d.Order())
	r.best.Offer(plan, island.Rank{Iteration: -1, Task: 0})

	s := &exactSearch{run: r, thread: t, free: slices.Clone(plan[len(pinned):]), plan: plan[:len(pinned)]}
	s.seen = make([][]prefix, len(s.free)<<len(s.free))
	for _, job := range s.free {
		least := r.problem.Setup(s.free[0], job)
		if job == s.free[0] {
			least = r.problem.Setup(s.free[1], job)
		}
		for _, other := range s.free {
			if other != job {
				least = min(least, r.problem.Setup(other, job))
			}
		}
		s.shortest = append(s.shortest, least+r.problem.Jobs[job].ProcessingTime)
	}
	last, start := model.Start, prefix{cost: r.floor}
	if len(pinned) > 0 {
		last, start.end = pinned[len(pinned)-1], r.problem.Completions(pinned)[len(pinned)-1]
	}
	r.proved = s.extend(1<<len(s.free)-1, last, start)
}

// extend returns false if the run ends before it has tried everything.
func (s *exactSearch) extend(left uint, last int, at prefix) bool {
	if left == 0 {
		s.best.Offer(s.plan, island.Rank{Iteration: -1, Task: 1})
		return true
	}
	if s.visited++; s.visited%256 == 0 && !s.thread.Proceed() {
		return false
	}
	for rest := left; rest != 0; rest &= rest - 1 {
		i := bits.TrailingZeros(rest)
		job, others := s.free[i], left&^(1<<i)
		next := prefix{end: at.end + s.problem.Setup(last, job) + s.problem.Jobs[job].ProcessingTime}
		next.cost = at.cost + s.problem.Jobs[job].CostAt(next.end)
		if next.cost+s.boundRest(others, next.end) >= s.best.Cost() || !s.record(int(others)*len(s.free)+i, next) {
			continue
		}
		s.plan = append(s.plan, job)
		if !s.extend(others, job, next) {
			return false
		}
		s.plan = s.plan[:len(s.plan)-1]
	}
	return true
}

// boundRest is what the jobs would cost if each could come next.
func (s *exactSearch) boundRest(left uint, now int64) (cost int64) {
	for ; left != 0; left &= left - 1 {
		i := bits.TrailingZeros(left)
		cost += s.problem.Jobs[s.free[i]].CostAt(now + s.shortest[i])
	}
	return cost
}

// record keeps a prefix, unless one that is as good in both ways was seen.
func (s *exactSearch) record(state int, p prefix) bool {
	if slices.ContainsFunc(s.seen[state], func(q prefix) bool { return q.end <= p.end && q.cost <= p.cost }) {
		return false
	}
	s.seen[state] = append(slices.DeleteFunc(s.seen[state], func(q prefix) bool { return p.end <= q.end && p.cost <= q.cost }), p)
	return true
}
