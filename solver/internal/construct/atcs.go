package construct

import (
	"cmp"
	"math"
	"slices"

	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/timing"
)

// ATCS offers the plans of the ATCS rule (apparent tardiness cost with
// setups; Lee, Bhaskaran and Pinedo, 1997), at its published scales and, if asked, at fitted ones.
func ATCS(group *pool.Group, p *model.Problem, pinned []int, best *engine.Incumbent, fit bool) {
	f := newFitting(group, best, func(t *pool.Thread, factor lookahead) model.Plan { return atcs(t, p, pinned, factor) })
	if len(p.Jobs) < FitFrom || !fit {
		f.try(lookahead{1, 1})
		return
	}
	f.try(lookahead{slackFor(len(p.Jobs)), 0.25}, lookahead{1, 1})
	f.climb(p.HasSetups())
}

// atcs returns nil if the run ends meanwhile.
func atcs(t *pool.Thread, p *model.Problem, pinned []int, factor lookahead) model.Plan {
	slackScale, setupScale := atcsScales(p)
	perSlack, perSetup := 1/(slackScale*factor.slack), 1/(setupScale*factor.setup)
	// The rule's index is compared by its logarithm, which needs no exponential.
	type waiting struct {
		job                  int
		urgency, latestStart float64
	}
	plan := slices.Clone(pinned)
	var queue []waiting
	for j, job := range p.Jobs {
		if slices.Contains(pinned, j) {
			continue
		}
		ratio := (float64(job.Weight) + 1e-9) / (float64(job.ProcessingTime) + 1e-9)
		queue = append(queue, waiting{j, model.Logarithm(ratio), float64(job.DueDate) - float64(job.ProcessingTime)})
	}
	slices.SortStableFunc(queue, func(a, b waiting) int { return cmp.Compare(b.urgency, a.urgency) })
	previous, now := model.Start, 0.0
	if len(plan) > 0 {
		previous, now = plan[len(plan)-1], float64(timing.Completions(p, plan)[len(plan)-1])
	}
	for len(queue) > 0 {
		if !t.Proceed() {
			return nil
		}
		best, bestIndex := 0, math.Inf(-1)
		for i, w := range queue {
			// The conversions forbid fused multiply-adds, which round differently by CPU.
			index := w.urgency
			if index <= bestIndex {
				break
			}
			if slack := w.latestStart - now; slack > 0 {
				index -= float64(slack * perSlack)
			}
			if index <= bestIndex {
				continue
			}
			index -= float64(float64(p.ListedSetup(previous, w.job)) * perSetup)
			if index > bestIndex {
				best, bestIndex = i, index
			}
		}
		job := queue[best].job
		now += float64(p.ListedSetup(previous, job) + p.Jobs[job].ProcessingTime)
		plan, queue, previous = append(plan, job), slices.Delete(queue, best, best+1), job
	}
	return model.Plan{plan}
}

// atcsScales estimates the rule's k1 times the mean processing time, and its k2
// times the mean setup, from the tightness and the range of the due dates.
func atcsScales(p *model.Problem) (slack, setup float64) {
	n := len(p.Jobs)
	var work, setups, due, weighted float64
	earliest, latest := math.Inf(1), math.Inf(-1)
	for j, job := range p.Jobs {
		work += float64(job.ProcessingTime)
		for step := range 8 {
			setups += float64(p.ListedSetup(j, (j+1+step*n/8)%n)) / 8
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
