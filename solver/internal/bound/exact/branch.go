package exact

import (
	"slices"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/shop/list"
	"github.com/parptm/parptm/solver/internal/timing"
)

// Tiny reports whether Branch is quick on a plant.
func Tiny(plant *model.Plant) bool { return len(plant.Jobs) <= BranchUpTo }

// brancher tries every plan of a shop. It adds setups and work in the order in which they start, so that it meets
// each plan once, also one in which two resources serve two jobs in opposite orders.
type brancher struct {
	layout *list.Layout
	plant  *model.Plant
	thread *pool.Thread
	offer  func(model.Plan)
	best   timing.Score
	// ties is set if plans of the best cost are tried too. nodes counts those that are left.
	ties  bool
	nodes int

	plan, pinned model.Plan
	// These are by lane, but twins by machine. A lane is taken between a job's setup and its work.
	free         []int64
	taken, twins []bool
	cursors      []model.Cursor
	jobs         []begun
	// leastSetups and earliest are by job.
	leastSetups, earliest []int64
}

// begun is what is settled of a job.
type begun struct {
	setUp, done bool
	machine     int
	setup       int64
	forbidden   bool
	// ready is the end of its setup, and then when its successors may start.
	ready int64
	// kept has the lanes that it holds on from its setup.
	kept []int
}

// frontier is the event that started last, and the score so far.
type frontier struct {
	start, length int64
	job, done     int
	score         timing.Score
}

// Branch offers ever better plans, and reports whether it has proved the last one's cost. It goes on to the rest of
// the score, for as long as that is quick. If the known cost is settled, it does only that.
func Branch(t *pool.Thread, l *list.Layout, known timing.Score, settled bool, offer func(model.Plan)) (proved bool) {
	plant := l.Plant
	b := &brancher{
		layout: l, plant: plant, thread: t, offer: offer, best: known, nodes: model.Never,
		plan: make(model.Plan, plant.Lanes()), pinned: plant.Pinned(), free: make([]int64, plant.Lanes()),
		taken: make([]bool, plant.Lanes()), cursors: plant.Cursors(), jobs: make([]begun, len(plant.Jobs)),
		twins: plant.Twins(), leastSetups: leastSetups(plant), earliest: make([]int64, len(plant.Jobs)),
	}
	if !settled {
		b.expand(frontier{})
	}
	if b.nodes <= 0 {
		return false
	}
	b.ties, b.nodes = true, TieNodes
	b.expand(frontier{})
	return true
}

// leastSetups has each job's shortest, after any other or at the start.
func leastSetups(plant *model.Plant) []int64 {
	least := slices.Repeat([]int64{model.Never}, len(plant.Jobs))
	for m := range plant.Machines {
		machine := &plant.Machines[m]
		for to, duration := range machine.Durations {
			for from := model.Start; from < len(least) && duration != model.Ineligible; from++ {
				if from != to {
					least[to] = min(least[to], machine.Setup(from, to))
				}
			}
		}
	}
	return least
}

func (b *brancher) expand(at frontier) {
	b.nodes--
	if b.nodes%1024 == 0 && !b.thread.Proceed() {
		b.nodes = 0
	}
	if b.nodes <= 0 {
		return
	}
	bound := b.bound(at)
	switch {
	case !bound.Less(b.best) || !b.ties && bound.CompareCost(b.best) == 0:
	case at.done < len(b.jobs):
		b.branch(at)
	case timing.Check(b.plant, b.plan) == nil:
		b.best = bound
		b.offer(b.plan)
	}
}

// bound lets each job that is left go next.
func (b *brancher) bound(at frontier) timing.Score {
	score := at.score
	for _, j := range b.layout.Order {
		job, own := &b.layout.Jobs[j], &b.jobs[j]
		b.earliest[j] = own.ready
		if own.done {
			continue
		}
		ready := max(job.Release, at.start)
		for _, before := range job.After {
			ready = max(ready, b.earliest[before])
		}

		end, setup := int64(model.Never), b.leastSetups[j]
		for _, m := range job.Machines {
			duration := b.plant.Machines[m].Durations[j]
			_, there := timing.Span([]*model.Cursor{&b.cursors[m]}, max(ready, b.free[m]), duration, job.Unbroken)
			end = min(end, there)
		}
		if own.setUp {
			setup = own.setup
		}
		score.AddJob(b.plant, j, setup, ready, end, own.forbidden)
		b.earliest[j] = end + job.Wait
	}

	score.Moved = int64(len(timing.Moved(b.plant, b.plan)))
	score.Cost += b.plant.MakespanWeight*score.Makespan + b.plant.MoveWeight*score.Moved
	return score
}

func (b *brancher) branch(at frontier) {
	for j := range b.jobs {
		switch own := b.jobs[j]; {
		case own.done:
		case own.setUp:
			b.staffWork(at, j)
		default:
			for _, m := range b.layout.Jobs[j].Machines {
				if b.admits(int(m), j) && !b.hasIdleTwin(int(m)) {
					b.begin(at, j, int(m))
				}
			}
		}
	}
}

func (b *brancher) admits(lane, job int) bool {
	at := len(b.plan[lane])
	return !b.taken[lane] && (at >= len(b.pinned[lane]) || b.pinned[lane][at] == job)
}

// hasIdleTwin reports whether the machine before is as good, since neither has been used.
func (b *brancher) hasIdleTwin(m int) bool {
	return b.twins[m] && len(b.plan[m])+len(b.plan[m-1])+len(b.pinned[m])+len(b.pinned[m-1]) == 0 && b.plant.Origins == nil
}

// begin makes the setup an event of its own only if it needs a resource.
func (b *brancher) begin(at frontier, job, m int) {
	machine, last := &b.plant.Machines[m], model.Start
	if sequence := b.plan[m]; len(sequence) > 0 {
		last = sequence[len(sequence)-1]
	}
	own := begun{setUp: true, machine: m, setup: machine.Setup(last, job), forbidden: b.plant.Forbids(machine, last, job)}
	needs := slices.DeleteFunc(slices.Clone(b.plant.Needs(job, m)), func(n model.Need) bool {
		return !n.Setup || own.setup == 0
	})

	b.plan[m], b.taken[m] = append(b.plan[m], job), true
	b.staff(job, needs, nil, func(lanes []int) {
		start, end := b.free[m], b.free[m]
		if own.setup > 0 {
			start, end = b.span(append(lanes, m), 0, own.setup, false)
		}
		own.ready, own.kept = end, nil
		b.jobs[job] = own
		if len(needs) == 0 {
			b.staffWork(at, job)
		} else if at.allows(job, start) {
			b.setUp(frontier{start, own.setup, job, at.done, at.score}, needs, lanes)
		}
	})
	b.plan[m], b.taken[m], b.jobs[job] = b.plan[m][:len(b.plan[m])-1], false, begun{}
}

// allows keeps the events in order of start, and those that start together and take time in order of job.
func (f frontier) allows(job int, start int64) bool {
	return start > f.start || start == f.start && (job >= f.job || f.length == 0)
}

func (b *brancher) setUp(at frontier, needs []model.Need, lanes []int) {
	own, free := &b.jobs[at.job], slices.Clone(b.free)
	for i, lane := range lanes {
		b.free[lane], b.taken[lane] = own.ready, needs[i].Work
		if needs[i].Work {
			own.kept = append(own.kept, lane)
		}
	}
	b.expand(at)
	for _, lane := range lanes {
		b.free[lane], b.taken[lane] = free[lane], false
	}
}

func (b *brancher) staffWork(at frontier, job int) {
	own, task := b.jobs[job], &b.layout.Jobs[job]
	ready := max(own.ready, task.Release)
	for _, before := range task.After {
		if !b.jobs[before].done {
			return
		}
		ready = max(ready, b.jobs[before].ready)
	}
	needs := slices.DeleteFunc(slices.Clone(b.plant.Needs(job, own.machine)), func(n model.Need) bool {
		return !n.Work || n.Setup && own.setup > 0
	})

	b.staff(job, needs, nil, func(lanes []int) {
		lanes = slices.Concat(lanes, own.kept, []int{own.machine})
		duration := b.plant.Machines[own.machine].Durations[job]
		start, end := b.span(lanes, ready, duration, task.Unbroken)
		if !at.allows(job, start) {
			return
		}
		next := frontier{start, duration, job, at.done + 1, at.score}
		next.score.AddJob(b.plant, job, own.setup, start, end, own.forbidden)

		free, taken := slices.Clone(b.free), slices.Clone(b.taken)
		for _, lane := range lanes {
			b.free[lane], b.taken[lane] = end, false
		}
		b.jobs[job].done, b.jobs[job].ready = true, end+task.Wait
		b.expand(next)
		b.free, b.taken, b.jobs[job] = free, taken, own
	})
}

// staff calls visit with each way to give the job a lane for each need.
func (b *brancher) staff(job int, needs []model.Need, lanes []int, visit func(lanes []int)) {
	if len(needs) == 0 {
		visit(slices.Clip(lanes))
		return
	}
	var tried []int
	for _, resource := range needs[0].Resources {
		lane := len(b.plant.Machines) + resource
		isTwin := func(other int) bool { return b.layout.AreTwins(lane, other) && b.free[lane] == b.free[other] }
		if !b.admits(lane, job) || slices.ContainsFunc(tried, isTwin) {
			continue
		}
		tried, b.plan[lane] = append(tried, lane), append(b.plan[lane], job)
		b.staff(job, needs[1:], append(lanes, lane), visit)
		b.plan[lane] = b.plan[lane][:len(b.plan[lane])-1]
	}
}

func (b *brancher) span(lanes []int, ready, length int64, unbroken bool) (start, end int64) {
	hours := make([]*model.Cursor, len(lanes))
	for i, lane := range lanes {
		ready, hours[i] = max(ready, b.free[lane]), &b.cursors[lane]
	}
	return timing.Span(hours, ready, length, unbroken)
}
