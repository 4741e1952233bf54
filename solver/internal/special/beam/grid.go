package beam

import (
	"math"
	"slices"

	"github.com/parptm/parptm/solver/internal/special/descent"
)

var never = float32(math.Inf(1))

// grid is a window that reaches the plan's end, with all times in ticks. The index
// size stands for the start as a predecessor, and for the end as a successor.
type grid struct {
	size, stride int
	// ticks is the number of times at which a job can start, and rows includes those at which it can end.
	ticks, rows int
	// outOf has a row for each predecessor, and into one for each successor. Each
	// job's shortest setup is counted in its length instead.
	outOf, into []float32
	length      []float32
	// latest is the last start at which a job is on time, and weight its cost for each tick after that.
	latest, weight []float32
	// A job ends skip ticks and a part of one after its start. The part is negative for a short job.
	skip []int
	part []float32
}

// newGrid returns nil if the order takes no time.
func newGrid(w *descent.Window, order []int32, variant int) *grid {
	size := w.Size
	shortest, lengths := shortestSetups(w), make([]float64, size)
	for job := range lengths {
		lengths[job] = float64(w.Processing[job] + shortest[job])
	}
	span := spanOf(w, order)
	if span == 0 {
		return nil
	}
	tick := max(tickOf(lengths), span/float64(MostTicksPerJob*size))
	for range variant % TickChoices {
		tick *= FinerTick
	}

	g := &grid{size: size, stride: (size + block) / block * block}
	g.ticks = int(float64(span*GridHorizon)/tick) + 2
	g.length, g.latest, g.weight, g.part = g.row(), g.row(), g.row(), g.row()
	for job, length := range lengths {
		ticks := max(length/tick, ShortestJob)
		g.skip = append(g.skip, max(int(ticks), 1))
		g.length[job], g.part[job] = float32(length/tick), float32(ticks-float64(g.skip[job]))
		g.latest[job] = float32((float64(w.Due[job]) - length) / tick)
		g.weight[job] = float32(w.Weight[job])
	}
	g.rows = g.ticks + slices.Max(g.skip) + 3

	g.outOf = slices.Repeat([]float32{never}, (size+1)*g.stride)
	g.into = slices.Clone(g.outOf)
	for from := range size + 1 {
		for to, setup := range w.Setup[from*(size+1):][:size+1] {
			if from != to || from == size {
				ticks := float32(float64(setup-shortest[to]) / tick)
				g.outOf[from*g.stride+to], g.into[to*g.stride+from] = ticks, ticks
			}
		}
	}
	return g
}

func (g *grid) row() []float32 { return make([]float32, g.stride) }

func (g *grid) table() []float32 { return make([]float32, g.rows*g.stride) }

func (g *grid) rowOf(table []float32, index int) []float32 { return table[index*g.stride:][:g.stride] }

func (g *grid) bitsOf(table []uint32, index int) []uint32 { return table[index*g.stride:][:g.stride] }

func (g *grid) costAt(job int, start float32) float32 {
	return float32(g.weight[job] * positive(start-g.latest[job]))
}

// positive is max(value, 0) without a branch, and without the built-in's care for NaN.
func positive(value float32) float32 {
	bits := math.Float32bits(value)
	return math.Float32frombits(bits &^ uint32(int32(bits)>>31))
}

func shortestSetups(w *descent.Window) []int64 {
	stride := w.Size + 1
	shortest := slices.Clone(w.Setup[w.Size*stride:][:stride])
	for from := range w.Size {
		for to, setup := range w.Setup[from*stride:][:stride] {
			if from != to {
				shortest[to] = min(shortest[to], setup)
			}
		}
	}
	return shortest
}

// tickOf is about a typical length, unless many jobs are far shorter.
func tickOf(lengths []float64) float64 {
	sorted := slices.Sorted(slices.Values(lengths))
	short := sorted[len(sorted)*ShortJobPercent/100]
	return min(sorted[len(sorted)/2]*LongestTick, short/ShortestJob)
}

func spanOf(w *descent.Window, order []int32) (span float64) {
	previous := w.Size
	for _, job := range order {
		span += float64(w.Setup[previous*(w.Size+1)+int(job)] + w.Processing[job])
		previous = int(job)
	}
	return span
}
