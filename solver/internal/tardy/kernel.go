package tardy

import "math"

// batch is the number of jobs that the vector kernel reads at once, past the last one too.
const batch = 16

// narrow repeats a list's due dates and room in 32 bits, for the kernel.
type narrow struct{ due, room []int32 }

// newNarrow returns nil unless the kernel can run.
func newNarrow(b *Book) *narrow {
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
