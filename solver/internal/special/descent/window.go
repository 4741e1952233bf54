package descent

import (
	"math"
	"math/bits"
	"slices"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/timing"
)

// Window is a stretch of a plan, cut out as a small problem of its own with
// everything around it held still. Its jobs are numbered from 0 in the plan's
// order. The index size stands for the job before the window as a row of setup,
// and for the job after it as a column.
//
// Its costs differ from the problem's by a constant and a factor: times start
// at 0 and are divided by their common divisor, so that they fit narrow lanes
// whatever their unit.
type Window struct {
	Size       int
	jobs       []int // the problem's index of each job
	Setup      []int64
	rowAt      []int32 // the offset in Setup of each job's row
	Processing []int64
	// Past size, due and weight describe the tail: stand-ins for the jobs after
	// the window, all completing when the first of them could start.
	Due, Weight []int64
	// horizon is when the window ends at the latest.
	horizon int64
	// Unit is the problem's cost of one unit of the window's cost.
	Unit int64
	// narrow is the setup matrix in 32 bits, if every sum fits in them.
	narrow []int32
	// successors and predecessors list each job's likeliest neighbours.
	successors, predecessors [][]int32
}

// NewWindow cuts plan[from:to] out, with a row of Setup for each job. It returns nil if the run ends meanwhile.
func NewWindow(t *pool.Thread, p *model.Problem, plan []int, from, to int) *Window {
	return new(Matrices).cut(t, p, plan, from, to, ownKinds(to-from))
}

// Matrices is the room for one window at a time, for a thread that cuts many.
type Matrices struct {
	wide   []int64
	narrow []int32
}

// NewWindow is like the function, and overwrites the window before. Jobs of a family share
// a row of Setup, so that a wide window is cut quickly and stays in the cache.
func (m *Matrices) NewWindow(t *pool.Thread, p *model.Problem, plan []int, from, to int) *Window {
	return m.cut(t, p, plan, from, to, kindsOf(p, plan[from:to]))
}

func (m *Matrices) cut(t *pool.Thread, p *model.Problem, plan []int, from, to int, kinds []kind) *Window {
	size, stride := to-from, to-from+1
	m.wide = slices.Grow(m.wide[:0], (len(kinds)+1)*stride)[:(len(kinds)+1)*stride]
	w := &Window{Size: size, jobs: slices.Clone(plan[from:to]), Setup: m.wide, rowAt: make([]int32, stride)}
	leaders := append(slices.Clone(w.jobs), model.Start)
	if from > 0 {
		leaders[size] = plan[from-1]
	}
	longest := make([]int64, stride)
	var divisor int64
	for i, alike := range append(kinds, kind{size}) {
		if !t.Proceed() {
			return nil
		}
		for _, job := range alike {
			w.rowAt[job] = int32(i * stride)
		}
		row, previous := w.row(alike[0]), leaders[alike[0]]
		p.SetupsFrom(previous, w.jobs, row)
		if len(alike) > 1 {
			// The first job cannot follow itself, but it can follow the others.
			row[alike[0]] = p.Setup(leaders[alike[1]], previous)
		}
		row[size] = 0
		if to < len(plan) {
			row[size] = p.Setup(previous, plan[to])
		}
		for j, setup := range row {
			longest[j] = max(longest[j], setup)
		}
		for j := 0; j < len(row) && divisor != 1; j++ {
			divisor = model.GCD(divisor, row[j])
		}
	}
	var work, setups int64
	for j, job := range w.jobs {
		w.Processing = append(w.Processing, p.Jobs[job].ProcessingTime)
		work, setups = work+w.Processing[j], setups+longest[j]
	}
	setups += longest[size]

	completions := timing.Completions(p, plan)
	var origin int64
	if from > 0 {
		origin = completions[from-1]
	}
	for _, job := range w.jobs {
		w.addDueDate(p.Jobs[job], origin, 0, work+setups)
	}
	reach := model.SaturatingMul(model.Sum(w.Weight), work+setups)
	if to < len(plan) {
		w.addTail(p, plan[to:], completions[to:], origin, work, work+setups)
		reach = model.SaturatingAdd(reach, model.SaturatingMul(model.Sum(w.Weight[size:]), setups))
	}
	if !w.divide(t, divisor) {
		return nil
	}
	w.horizon = (work + setups) / w.Unit
	if max(reach, work+setups)/w.Unit < math.MaxInt32 {
		m.narrow = convert(m.narrow, w.Setup)
		w.narrow = m.narrow
	}
	return w
}

// row has the setups after a job.
func (w *Window) row(job int) []int64 { return w.Setup[w.rowAt[job]:][:w.Size+1] }

// addDueDate adds a job that completes between earliest and latest. A due date
// outside that range only adds a constant to the cost.
func (w *Window) addDueDate(job model.Job, origin, earliest, latest int64) {
	if job.DueDate >= origin+latest || job.Weight == 0 {
		w.Due, w.Weight = append(w.Due, earliest), append(w.Weight, 0)
		return
	}
	w.Due = append(w.Due, max(job.DueDate, origin+earliest)-origin)
	w.Weight = append(w.Weight, job.Weight)
}

// addTail stands in for the jobs after the window. They all move together, so
// those of like lateness merge into one: finely near 0, where a small shift
// matters, and coarsely further out.
func (w *Window) addTail(p *model.Problem, tail []int, completions []int64, origin, earliest, latest int64) {
	start := completions[0] - p.Jobs[tail[0]].ProcessingTime
	var groups [2][65]model.Job
	for at, j := range tail {
		job := p.Jobs[j]
		offset := completions[at] - start
		if job.Weight == 0 || job.DueDate >= origin+latest+offset {
			continue
		}
		due := max(job.DueDate, origin+earliest+offset) - offset
		side, distance := 0, start-due
		if distance < 0 {
			side, distance = 1, -distance
		}
		group := &groups[side][bits.Len64(uint64(distance))]
		group.Weight += job.Weight
		if group.Weight == job.Weight || due < group.DueDate {
			group.DueDate = due
		}
	}
	for _, group := range slices.Concat(groups[0][:], groups[1][:]) {
		if group.Weight > 0 {
			w.addDueDate(group, origin, earliest, latest)
		}
	}
}

// divide takes the common divisor out of all times, given that of the setups.
func (w *Window) divide(t *pool.Thread, divisor int64) bool {
	for _, time := range slices.Concat(w.Processing, w.Due) {
		divisor = model.GCD(divisor, time)
	}
	w.Unit = max(divisor, 1)
	if w.Unit == 1 {
		return true
	}
	for _, times := range [][]int64{w.Processing, w.Due, w.Setup} {
		for chunk := range slices.Chunk(times, 4096) {
			for i := range chunk {
				chunk[i] /= w.Unit
			}
			if !t.Proceed() {
				return false
			}
		}
	}
	return true
}

// Place writes the window's jobs into plan in the given order.
func (w *Window) Place(plan []int, order []int32) {
	for at, job := range order[:w.Size] {
		plan[at] = w.jobs[job]
	}
}

// convert reuses room, which may be nil.
func convert[T lane](room []T, values []int64) []T {
	converted := slices.Grow(room[:0], len(values))[:len(values)]
	for i, value := range values {
		converted[i] = T(value)
	}
	return converted
}
