package solver

import (
	"cmp"
	"math"
	"slices"
)

// offerSimplePlans gives the run a valid plan before anything can stop it: the
// user's own, the order as given, and the order by due date.
func (r *run) offerSimplePlans() {
	given := make([]int, len(r.problem.Jobs))
	for job := range given {
		given[job] = job
	}
	byDueDate := slices.Clone(given)
	slices.SortStableFunc(byDueDate, func(a, b int) int { return cmp.Compare(r.deadline(a), r.deadline(b)) })
	plans := [][]int{given, byDueDate}
	if len(r.options.InitialSequence) > 0 {
		plans = slices.Insert(plans, 0, r.complete(r.options.InitialSequence, byDueDate))
	}
	for task, plan := range plans {
		r.offer(slices.Concat(r.options.Pinned, without(plan, r.options.Pinned, len(plan))), rank{-2, task})
	}
}

func (r *run) deadline(job int) int64 {
	if r.problem.Jobs[job].Weight == 0 {
		return math.MaxInt64
	}
	return r.problem.Jobs[job].DueDate
}

// complete puts each job that a plan lacks before the first that is due later.
func (r *run) complete(partial, byDueDate []int) []int {
	missing := without(byDueDate, partial, len(byDueDate))
	plan := make([]int, 0, len(byDueDate))
	for _, job := range partial {
		for len(missing) > 0 && r.deadline(missing[0]) < r.deadline(job) {
			plan, missing = append(plan, missing[0]), missing[1:]
		}
		plan = append(plan, job)
	}
	return append(plan, missing...)
}

func without(jobs, excluded []int, total int) []int {
	isExcluded := make([]bool, total)
	for _, job := range excluded {
		isExcluded[job] = true
	}
	return slices.DeleteFunc(slices.Clone(jobs), func(job int) bool { return isExcluded[job] })
}

// lookahead holds the two scales of the ATCS rule, in mean processing times and
// in mean setups.
type lookahead struct{ slack, setup float64 }

// dispatch offers the plans of the ATCS rule (apparent tardiness cost with
// setups; Lee, Bhaskaran and Pinedo, 1997), at its published scales and around them.
func (r *run) dispatch() {
	factors := []lookahead{{1, 1}}
	if len(r.problem.Jobs) >= annealFrom {
		factors = append(factors, lookahead{1, 0.3}, lookahead{4, 0.3}, lookahead{4, 0.1}, lookahead{16, 0.1}, lookahead{16, 0.3}, lookahead{1, 0.1}, lookahead{4, 1})
	}
	r.each(len(factors), func(t *thread, task int) {
		if plan := r.atcs(t, factors[task]); plan != nil {
			r.offer(plan, rank{-1, task})
		}
	})
}

// atcs returns nil if the run ends meanwhile.
func (r *run) atcs(t *thread, factor lookahead) []int {
	p := r.problem
	slackScale, setupScale := atcsScales(p)
	perSlack, perSetup := 1/(slackScale*factor.slack), 1/(setupScale*factor.setup)
	// The rule's index is compared by its logarithm, which needs no exponential.
	type waiting struct {
		job                  int
		urgency, latestStart float64
	}
	plan := slices.Clone(r.options.Pinned)
	var queue []waiting
	for _, j := range slices.Sorted(slices.Values(without(r.bestPlan(), plan, len(p.Jobs)))) {
		job := p.Jobs[j]
		ratio := (float64(job.Weight) + 1e-9) / (float64(job.ProcessingTime) + 1e-9)
		queue = append(queue, waiting{j, logarithm(ratio), float64(job.DueDate) - float64(job.ProcessingTime)})
	}
	previous, now := Start, 0.0
	if len(plan) > 0 {
		previous, now = plan[len(plan)-1], float64(completionTimes(p, plan)[len(plan)-1])
	}
	for len(queue) > 0 {
		if !t.proceed() {
			return nil
		}
		best, bestIndex := 0, math.Inf(-1)
		for i, w := range queue {
			// The conversions forbid fused multiply-adds, which round differently by CPU.
			index := w.urgency
			if slack := w.latestStart - now; slack > 0 {
				index -= float64(slack * perSlack)
			}
			if index <= bestIndex {
				continue
			}
			if index -= float64(float64(p.Setup(previous, w.job)) * perSetup); index > bestIndex {
				best, bestIndex = i, index
			}
		}
		job := queue[best].job
		now += float64(p.Setup(previous, job) + p.Jobs[job].ProcessingTime)
		plan, queue, previous = append(plan, job), slices.Delete(queue, best, best+1), job
	}
	return plan
}

func (r *run) bestPlan() []int {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.best
}

// atcsScales estimates the rule's k1 times the mean processing time, and its k2
// times the mean setup, from the tightness and the range of the due dates.
func atcsScales(p *Problem) (slack, setup float64) {
	n := len(p.Jobs)
	var work, setups, due, weighted float64
	earliest, latest := math.Inf(1), math.Inf(-1)
	for j, job := range p.Jobs {
		work += float64(job.ProcessingTime)
		for step := range 8 {
			setups += float64(p.Setup(j, (j+1+step*n/8)%n)) / 8
		}
		if job.Weight > 0 {
			due, weighted = due+float64(job.DueDate), weighted+1
			earliest, latest = min(earliest, float64(job.DueDate)), max(latest, float64(job.DueDate))
		}
	}
	work, setups = max(work, 1e-9), max(setups, 1e-9)
	makespan := work + float64(0.3*setups)
	tightness := min(max(1-due/max(weighted, 1)/makespan, 0.05), 1)
	spread := min(max((latest-earliest)/makespan, 0), 1)
	k1 := 4.5 + spread
	if spread > 0.5 {
		k1 = 6 - float64(2*spread)
	}
	k2 := tightness / (2 * math.Sqrt(setups/work))
	return k1 * work / float64(n), k2 * setups / float64(n)
}

// logarithm is the natural logarithm to about 1e-7, and unlike math.Log the same
// to the last bit on every CPU.
func logarithm(x float64) float64 {
	fraction, exponent := math.Frexp(x)
	z := (fraction - 1) / (fraction + 1)
	series := 0.0
	for k := 13.0; k >= 1; k -= 2 {
		series = float64(series*float64(z*z)) + 1/k
	}
	return float64(2*z*series) + float64(float64(exponent)*math.Ln2)
}
