package solver

import (
	"math"
	"math/bits"
	"slices"
)

// window is a stretch of a plan, cut out as a small problem of its own with
// everything around it held still. Its jobs are numbered from 0 in the plan's
// order. The index size stands for the job before the window as a row of setup,
// and for the job after it as a column.
//
// Its costs differ from the problem's by a constant and a factor: times start
// at 0 and are divided by their common divisor, so that they fit narrow lanes
// whatever their unit.
type window struct {
	size       int
	jobs       []int // the problem's index of each job
	setup      []int64
	processing []int64
	// Past size, due and weight describe the tail: stand-ins for the jobs after
	// the window, all completing when the first of them could start.
	due, weight []int64
	// horizon is when the window ends at the latest.
	horizon int64
	// unit is the problem's cost of one unit of the window's cost.
	unit int64
	// narrow is the setup matrix in 32 bits, if every sum fits in them.
	narrow []int32
	// successors and predecessors list each job's likeliest neighbours.
	successors, predecessors [][]int32
}

// newWindow cuts plan[from:to] out. It returns nil if the run ends meanwhile.
func newWindow(t *thread, p *Problem, plan []int, from, to int) *window {
	return new(matrices).newWindow(t, p, plan, from, to)
}

// matrices is the room for one window at a time, for a thread that cuts many.
type matrices struct {
	wide   []int64
	narrow []int32
}

func (m *matrices) newWindow(t *thread, p *Problem, plan []int, from, to int) *window {
	size, stride := to-from, to-from+1
	m.wide = slices.Grow(m.wide[:0], stride*stride)[:stride*stride]
	w := &window{size: size, jobs: slices.Clone(plan[from:to]), setup: m.wide}
	before := Start
	if from > 0 {
		before = plan[from-1]
	}
	longest := make([]int64, stride)
	var divisor int64
	for i, previous := range append(w.jobs[:size:size], before) {
		if !t.proceed() {
			return nil
		}
		row := w.setup[i*stride:][:stride]
		for j, job := range w.jobs {
			row[j] = p.Setup(previous, job)
		}
		if row[size] = 0; to < len(plan) {
			row[size] = p.Setup(previous, plan[to])
		}
		for j, setup := range row {
			longest[j], divisor = max(longest[j], setup), gcd(divisor, setup)
		}
	}
	var work, setups int64
	for j, job := range w.jobs {
		w.processing = append(w.processing, p.Jobs[job].ProcessingTime)
		work, setups = work+w.processing[j], setups+longest[j]
	}
	setups += longest[size]

	completions := completionTimes(p, plan)
	var origin int64
	if from > 0 {
		origin = completions[from-1]
	}
	for _, job := range w.jobs {
		w.addDueDate(p.Jobs[job], origin, 0, work+setups)
	}
	reach := saturatingMul(sum(w.weight), work+setups)
	if to < len(plan) {
		w.addTail(p, plan[to:], completions[to:], origin, work, work+setups)
		reach = saturatingAdd(reach, saturatingMul(sum(w.weight[size:]), setups))
	}
	if !w.divide(t, divisor) {
		return nil
	}
	w.horizon = (work + setups) / w.unit
	if max(reach, work+setups)/w.unit < math.MaxInt32 {
		m.narrow = convert(m.narrow, w.setup)
		w.narrow = m.narrow
	}
	return w
}

// addDueDate adds a job that completes between earliest and latest. A due date
// outside that range only adds a constant to the cost.
func (w *window) addDueDate(job Job, origin, earliest, latest int64) {
	if job.DueDate >= origin+latest || job.Weight == 0 {
		w.due, w.weight = append(w.due, earliest), append(w.weight, 0)
		return
	}
	w.due = append(w.due, max(job.DueDate, origin+earliest)-origin)
	w.weight = append(w.weight, job.Weight)
}

// addTail stands in for the jobs after the window. They all move together, so
// those of like lateness merge into one: finely near 0, where a small shift
// matters, and coarsely further out.
func (w *window) addTail(p *Problem, tail []int, completions []int64, origin, earliest, latest int64) {
	start := completions[0] - p.Jobs[tail[0]].ProcessingTime
	var groups [2][65]Job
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
		if group.Weight += job.Weight; group.Weight == job.Weight || due < group.DueDate {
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
func (w *window) divide(t *thread, divisor int64) bool {
	for _, time := range slices.Concat(w.processing, w.due) {
		divisor = gcd(divisor, time)
	}
	if w.unit = max(divisor, 1); w.unit == 1 {
		return true
	}
	for _, times := range [][]int64{w.processing, w.due, w.setup} {
		for chunk := range slices.Chunk(times, 4096) {
			for i := range chunk {
				chunk[i] /= w.unit
			}
			if !t.proceed() {
				return false
			}
		}
	}
	return true
}

// place writes the window's jobs into plan in the given order.
func (w *window) place(plan []int, order []int32) {
	for at, job := range order[:w.size] {
		plan[at] = w.jobs[job]
	}
}

func completionTimes(p *Problem, plan []int) []int64 {
	completions := make([]int64, len(plan))
	previous, now := Start, int64(0)
	for at, job := range plan {
		now += p.Setup(previous, job) + p.Jobs[job].ProcessingTime
		completions[at], previous = now, job
	}
	return completions
}

func gcd(a, b int64) int64 {
	for a != 1 && b != 0 {
		a, b = b, a%b
	}
	return a
}

func sum(values []int64) (total int64) {
	for _, value := range values {
		total = saturatingAdd(total, value)
	}
	return total
}

// convert reuses room, which may be nil.
func convert[T lane](room []T, values []int64) []T {
	converted := slices.Grow(room[:0], len(values))[:len(values)]
	for i, value := range values {
		converted[i] = T(value)
	}
	return converted
}

func identity(size int) []int32 {
	order := make([]int32, size)
	for i := range order {
		order[i] = int32(i)
	}
	return order
}
