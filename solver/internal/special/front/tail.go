package front

import (
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/special/descent"
)

// Tail is the end of an order, after the last two jobs in a row that are on time. Those that can cost nothing do not
// count.
type Tail struct {
	// From is its first position.
	From int
	// Key is a hash of it. Jobs without weight count in any order.
	Key uint64
}

// Cut finds an order's tail, with every due date put off by ease.
func Cut(w *descent.Window, order []int32, ease int64) (tail Tail) {
	now, previous, wasLate := -ease, w.Size, false
	for at, job := range order {
		now += w.Setup[previous*(w.Size+1)+int(job)] + w.Processing[job]
		previous = int(job)
		if w.Weight[job] == 0 {
			continue
		}
		late := now > w.Due[job]
		if !late && !wasLate {
			tail.From = at + 1
		}
		wasLate = late
	}

	for _, job := range order[tail.From:] {
		tail.Key += random.Hash(int(job))
		if w.Weight[job] > 0 {
			tail.Key = random.Hash(int(tail.Key))
		}
	}
	return tail
}
