package tardy

import (
	"cmp"
	"math"
	"slices"

	"github.com/parptm/parptm/solver/internal/model"
)

// Jobs numbers the free jobs from the latest due date to the earliest.
type Jobs struct {
	problem *model.Problem
	// front holds the pinned jobs, and those that take no time.
	front, jobs         []int
	length, due, weight []int64
	// ratio is weight for each unit of length.
	ratio      []float64
	start, end int64
	// TypicalLoss is what it costs to put a job off by its own length.
	TypicalLoss float64
}

// NewJobs returns nil for a problem with setups, or with too few jobs to move.
func NewJobs(p *model.Problem, pinned []int) *Jobs {
	if p.HasSetups() || model.Sum(p.InitialSetups) > 0 {
		return nil
	}
	b := &Jobs{problem: p, front: slices.Clone(pinned)}
	isPinned := make([]bool, len(p.Jobs))
	for _, job := range pinned {
		isPinned[job] = true
		b.start += p.Jobs[job].ProcessingTime
	}
	for job, own := range p.Jobs {
		switch {
		case isPinned[job]:
		case own.ProcessingTime == 0:
			b.front = append(b.front, job)
		default:
			b.jobs = append(b.jobs, job)
		}
	}
	if len(b.jobs) < 2 {
		return nil
	}
	slices.SortStableFunc(b.jobs, func(x, y int) int { return cmp.Compare(dueOf(p.Jobs[y]), dueOf(p.Jobs[x])) })
	var losses []float64
	for _, job := range b.jobs {
		own := p.Jobs[job]
		b.length, b.due, b.weight = append(
			b.length,
			own.ProcessingTime,
		), append(
			b.due,
			dueOf(own),
		), append(
			b.weight,
			own.Weight,
		)
		b.ratio = append(b.ratio, float64(own.Weight)/float64(own.ProcessingTime))
		if own.Weight > 0 {
			losses = append(losses, float64(own.Weight)*float64(own.ProcessingTime))
		}
	}
	// The last due date stops every walk.
	b.due, b.end = append(b.due, math.MinInt64), b.start+model.Sum(b.length)
	slices.Sort(losses)
	if len(losses) > 0 {
		b.TypicalLoss = losses[len(losses)/2]
	}
	return b
}

func dueOf(job model.Job) int64 {
	if job.Weight == 0 {
		return math.MaxInt64
	}
	return job.DueDate
}

// Size is the number of jobs that can move.
func (b *Jobs) Size() int { return len(b.jobs) }

// numbered gives the numbers of a sequence's free jobs.
func (b *Jobs) numbered(sequence []int) []int32 {
	numbers := slices.Repeat([]int32{none}, len(sequence))
	for number, job := range b.jobs {
		numbers[job] = int32(number)
	}
	order := make([]int32, 0, b.Size())
	for _, job := range sequence {
		if numbers[job] != none {
			order = append(order, numbers[job])
		}
	}
	return order
}

func (b *Jobs) meanLength() int64 { return (b.end - b.start) / int64(len(b.jobs)) }

func (b *Jobs) costAt(job int32, end int64) int64 {
	return b.weight[job] * (max(end, b.due[job]) - b.due[job])
}

// Suits reports whether a good sequence has few enough tardy jobs for the list to be short.
func (b *Jobs) Suits(sequence []int) bool {
	list := NewList(b)
	list.Load(sequence)
	return 100*list.Tardy() <= MostTardy*b.Size()
}

// Fits reports whether a sequence has each job once, and starts with those that cannot move.
func (b *Jobs) Fits(sequence []int) bool {
	all := slices.Sorted(slices.Values(slices.Concat(b.front, b.jobs)))
	return slices.Equal(slices.Sorted(slices.Values(sequence)), all) && slices.Equal(sequence[:len(b.front)], b.front)
}
