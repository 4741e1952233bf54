package parallel

import (
	"math"
	"slices"

	"github.com/parptm/parptm/solver/internal/meta"
	"github.com/parptm/parptm/solver/internal/model"
)

// timeline is the relaxation of like machines without setups: each takes the
// cheapest path through start times, which may skip and repeat jobs. It holds
// only plans in which every job goes to the machine that is free first; one of those is best.
type timeline struct {
	plant    *model.Plant
	machines int
	// lengths are in ticks.
	lengths []int32
	tick    int64
	// hasteRate turns a job's length times its earliness into parts.
	hasteRate float64
	// starts has the jobs that can start at each time.
	starts [][]opening
	// No machine ends before shortest.
	shortest int

	// rest is the value of the cheapest path from each time. The sizes spare the inner loop its checks.
	prices [math.MaxUint8 + 1]int64
	rest   [math.MaxUint16 + 1]int64
}

// opening is a job at a start time.
type opening struct {
	cost int32
	end  uint16
	job  uint8
}

const (
	// parts is the number of steps of a price in one unit of cost.
	parts = 64
	// Prices stay below largestValue, so no sum of them overflows.
	largestValue = 1 << 42
	deadEnd      = 1 << 60
	mostLines    = 12
)

// Suits reports whether a plant is small enough, and every job takes time.
func Suits(p *model.Plant) bool {
	few := len(p.Machines) > 1 && len(p.Machines) <= mostLines && len(p.Jobs) <= meta.SetSize
	return few && slices.Min(p.Machines[0].Durations) > 0
}

// newTimeline returns nil unless the plant is plain, and its times and costs are small.
func newTimeline(plant *model.Plant) *timeline {
	if !plant.Features().Within(Supports) || !Suits(plant) {
		return nil
	}
	durations, machines := plant.Machines[0].Durations, int64(len(plant.Machines))
	var tick int64
	for _, duration := range durations {
		tick = model.GCD(tick, duration)
	}
	total, longest := model.Sum(durations)/tick, slices.Max(durations)/tick
	horizon := total/machines + longest + 1
	if horizon > min(math.MaxUint16, MostOpenings/int64(len(durations))) {
		return nil
	}
	l := &timeline{
		plant: plant, tick: tick, machines: int(machines), shortest: int((total - (machines-1)*longest) / machines),
		starts: make([][]opening, horizon),
	}
	for job, duration := range durations {
		length := duration / tick
		l.lengths = append(l.lengths, int32(length))
		l.hasteRate += float64(plant.Jobs[job].Weight) * float64(tick) * parts * Haste / float64(total)
		for start := range (total-length)/machines + 1 {
			cost := plant.Jobs[job].CostAt((start + length) * tick)
			if cost > math.MaxInt32 {
				return nil
			}
			l.starts[start] = append(l.starts[start], opening{int32(cost), uint16(start + length), uint8(job)})
		}
	}
	return l
}

func (l *timeline) openings() (count int) {
	for _, own := range l.starts {
		count += len(own)
	}
	return count
}

// solve returns a lower bound in parts, and what a higher price would gain. The bound is deadEnd if no path is left.
func (l *timeline) solve(point []float64) (value int64, slope []float64) {
	for job, price := range point {
		l.prices[job] = int64(min(max(price, -largestValue), largestValue))
		value += l.prices[job]
	}
	for start, openings := range slices.Backward(l.starts) {
		l.rest[start] = min(l.stopAt(start), l.cheapestOf(openings))
		if l.rest[start] > deadEnd/2 {
			l.rest[start] = deadEnd
		}
	}
	slope = slices.Repeat([]float64{1}, len(point))
	if l.rest[0] == deadEnd {
		return deadEnd, slope
	}
	for start := 0; l.rest[start] != l.stopAt(start); {
		at := slices.IndexFunc(l.starts[start], func(own opening) bool { return l.detour(start, own) == 0 })
		slope[l.starts[start][at].job] -= float64(l.machines)
		start = int(l.starts[start][at].end)
	}
	return value + int64(l.machines)*l.rest[0], slope
}

// cheapestOf stands alone so that its minimum compiles without a branch.
//
//go:noinline
func (l *timeline) cheapestOf(openings []opening) int64 {
	least := int64(deadEnd)
	for _, own := range openings {
		least = min(least, l.through(own))
	}
	return least
}

func (l *timeline) stopAt(end int) int64 {
	if end < l.shortest {
		return deadEnd
	}
	return 0
}

// detour is what an opening adds to the cheapest path from its start, at the prices that were last solved.
func (l *timeline) detour(start int, own opening) int64 {
	return l.through(own) - l.rest[start]
}

func (l *timeline) through(own opening) int64 {
	return int64(own.cost)*parts - l.prices[own.job] + l.rest[own.end]
}

// narrow drops the openings that lie on no path within a slack of the cheapest.
func (l *timeline) narrow(slack int64) {
	reached := slices.Repeat([]int64{deadEnd}, len(l.starts))
	reached[0] = 0
	for start, openings := range l.starts {
		l.starts[start] = slices.DeleteFunc(openings, func(own opening) bool {
			return l.rest[own.end] == deadEnd || reached[start]+l.detour(start, own) > slack
		})
		for _, own := range l.starts[start] {
			reached[own.end] = min(reached[own.end], reached[start]+l.detour(start, own))
		}
	}
}

// pricesOf gives each job about what a plan would save without it.
func (l *timeline) pricesOf(plan model.Plan) []float64 {
	prices, durations := make([]float64, len(l.lengths)), l.plant.Machines[0].Durations
	for _, sequence := range plan {
		var end int64
		var tardyWeight float64
		for _, job := range sequence {
			end += durations[job]
		}
		for _, job := range slices.Backward(sequence) {
			task := &l.plant.Jobs[job]
			prices[job] = parts * (float64(task.CostAt(end)) + float64(tardyWeight*float64(durations[job])))
			if end > task.DueDate {
				tardyWeight += float64(task.Weight)
			}
			end -= durations[job]
		}
	}
	return prices
}

// dispatch gives each job in turn to the machine that is free first.
func (l *timeline) dispatch(order []int) model.Plan {
	plan, loads := make(model.Plan, l.machines), make([]int32, l.machines)
	for _, job := range order {
		m := slices.Index(loads, slices.Min(loads))
		plan[m], loads[m] = append(plan[m], job), loads[m]+l.lengths[job]
	}
	return plan
}
