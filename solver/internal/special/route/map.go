package route

import (
	"cmp"
	"math"
	"slices"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
)

// Map is a problem with each job's nearest others. Threads share it.
type Map struct {
	*model.Problem
	pinned  int
	nearest [][]int
	// legs has a row of setups for each job, and a last one for the start.
	legs [][]int64
	// work has each job's processing time, and none for the start.
	work []int64
	// vector is set if the kernels can run, which multiply by 32 bits of a sum of weights.
	vector bool
}

// NewMap needs setups by job, and returns nil if the run ends meanwhile.
func NewMap(t *pool.Thread, problem *model.Problem, pinned int) *Map {
	m := &Map{Problem: problem, pinned: pinned, work: make([]int64, len(problem.Jobs)+1)}
	first, weight := make([]int64, len(problem.Jobs)), int64(0)
	for job, setups := range problem.Setups {
		if !t.Proceed() {
			return nil
		}
		m.nearest = append(m.nearest, nearestOf(job, setups))
		m.work[job] = problem.Jobs[job].ProcessingTime
		weight = model.SaturatingAdd(weight, problem.Jobs[job].Weight)
		first[job] = problem.Setup(model.Start, job)
	}
	m.legs = append(slices.Clone(problem.Setups), first)
	m.vector = hasVectorKernels && weight <= math.MaxUint32
	return m
}

// Free counts the jobs that are not pinned.
func (m *Map) Free() int { return len(m.Jobs) - m.pinned }

func nearestOf(job int, setups []int64) (nearest []int) {
	for other, setup := range setups {
		if other == job || len(nearest) == RouteNeighbours && setup >= setups[nearest[len(nearest)-1]] {
			continue
		}
		at, _ := slices.BinarySearchFunc(
			nearest,
			setup,
			func(near int, setup int64) int { return cmp.Compare(setups[near], setup) },
		)
		nearest = slices.Insert(nearest, at, other)[:min(len(nearest)+1, RouteNeighbours)]
	}
	return nearest
}

// OnMap reports whether travel is about symmetric, and takes longer than the stops.
func OnMap(problem *model.Problem, freeJobs int) bool {
	if problem.Setups == nil || problem.Families != nil || freeJobs < 3 {
		return false
	}
	var travel, skew, work float64
	for from, job := range problem.Jobs {
		to := (from + len(problem.Jobs)/2) % len(problem.Jobs)
		there, back := float64(problem.Setup(from, to)), float64(problem.Setup(to, from))
		travel, skew, work = travel+there, skew+math.Abs(there-back), work+float64(job.ProcessingTime)
	}
	return skew < travel/10 && travel > work
}
