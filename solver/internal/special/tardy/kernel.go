package tardy

import "math"

// batch is the number of jobs that the vector kernel reads at once, past the last one too.
const batch = 16

// narrow repeats a list's due dates and room in 32 bits, for the kernel.
type narrow struct{ due, room []int32 }

// newNarrow returns nil unless the kernel can run.
func newNarrow(b *Jobs) *narrow {
	if !hasVectorKernel || b.end > math.MaxInt32 {
		return nil
	}
	n := &narrow{make([]int32, len(b.due)+batch), make([]int32, len(b.due)+batch)}
	for job, due := range b.due {
		n.due[job] = int32(min(max(due, -1), b.end))
	}
	return n
}

func (l *List) setRoom(job int32, room int64) {
	l.room[job] = room
	if l.narrow != nil {
		l.narrow.room[job] = int32(room)
	}
}

// walk places the jobs that are on time, and returns the time at which none is.
func (l *List) walk(end int64, next int32) (int64, int32) {
	if l.narrow != nil {
		return walkVector(&l.narrow.due[0], &l.narrow.room[0], end, next)
	}
	due, room := l.due, l.room
	for due[next] >= end {
		end -= room[next]
		next++
	}
	return end, next
}

// lanes is the number of backlogs in a vector.
const lanes = 8

// lower takes each value down to its other plus a price.
func lower(values, others []float32, price float32) {
	others = others[:len(values)]
	done := 0
	if hasVectorKernel && len(values) >= lanes {
		done = len(values) / lanes * lanes
		lowerVector(&values[0], &others[0], done, price)
	}
	for i := done; i < len(values); i++ {
		if others[i]+price < values[i] {
			values[i] = others[i] + price
		}
	}
}

// placeBlock gives the least value of the first backlogs of rest. The very first is lack cells short of enough.
func placeBlock(block *[lanes]float32, rest []float32, regular []candidate, prices []float32, lack float32) {
	for lane := range block {
		block[lane] = impossible
	}
	if hasVectorKernel && len(regular) > 0 {
		placeVector(block, &rest[0], &regular[0], len(regular), &prices[0], lack)
		return
	}
	for _, c := range regular {
		for lane, after := range rest[c.cells:][:lanes] {
			if value := c.value(prices, lack-float32(lane)) + after; value < block[lane] {
				block[lane] = value
			}
		}
	}
}
