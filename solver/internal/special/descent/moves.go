package descent

import "math/bits"

// move exchanges the adjacent blocks of positions i to j and j to k, of which
// an insert is a special case. If swap is set, it swaps the jobs at i and k.
type move[T lane] struct {
	i, j, k int
	swap    bool
	// score is the change of cost, less one if the window would end sooner.
	score T
}

// scanExchanges tries every exchange that joins the job before cut a to the job
// after cut b, and keeps in best any that scores below it.
func (t *timeline[T]) scanExchanges(a, b int, best *move[T]) {
	if a == b || a == b+1 {
		return
	}
	out, in := t.shiftsFrom(b), t.shiftsTo(a)
	join := t.shift(a, b)
	for from := b + 1; from < a; from += sieveWidth {
		for passed := t.sieveBetween(out, in, a, b, from, min(a-from, sieveWidth), join,
			best.score); passed != 0; passed &= passed - 1 {
			c := from + bits.TrailingZeros64(passed)
			t.tryExchange(b, c, a, out[c], join, in[c], best)
		}
	}
	if a > b {
		return
	}
	for from := 0; from < a; from += sieveWidth {
		for passed := t.sieveBefore(out, in, a, b, from, min(a-from, sieveWidth), join,
			best.score); passed != 0; passed &= passed - 1 {
			c := from + bits.TrailingZeros64(passed)
			t.tryExchange(c, a, b, in[c], out[c], join, best)
		}
	}
	for from := b + 1; from <= t.size; from += sieveWidth {
		for passed := t.sieveAfter(out, in, a, b, from, min(t.size+1-from, sieveWidth), join,
			best.score); passed != 0; passed &= passed - 1 {
			c := from + bits.TrailingZeros64(passed)
			t.tryExchange(a, b, c, join, in[c], out[c], best)
		}
	}
}

// tryExchange prices one exchange exactly, given shift(i, j), shift(k, i) and shift(j, k).
func (t *timeline[T]) tryExchange(i, j, k int, intoLatter, intoFormer, intoRest T, best *move[T]) {
	former := intoLatter + intoFormer
	t.tryRest(move[T]{i: i, j: j, k: k, score: t.change(i, j, k, former, intoLatter)}, k, former+intoRest, best)
}

// tryRest adds the change from a cut on to a move's score.
func (t *timeline[T]) tryRest(m move[T], from int, shift T, best *move[T]) {
	if m.score+t.boundRest(from, shift) >= best.score {
		return
	}
	m.score += t.change(from, from, t.length, shift, shift) + sign(shift)
	if m.score < best.score {
		*best = m
	}
}

// scanSwaps tries to swap the job at a position with every job not next to it.
func (t *timeline[T]) scanSwaps(at int, best *move[T]) {
	from, fromNext, to, toNext := t.shiftsFrom(at), t.shiftsFrom(at + 1)[1:], t.shiftsTo(at), t.shiftsTo(at + 1)[1:]
	t.scanSwapRange(&swapArcs[T]{to, fromNext, from, toNext}, at, 0, at-1, best)
	t.scanSwapRange(&swapArcs[T]{from, toNext, to, fromNext}, at, at+2, t.size, best)
}

func (t *timeline[T]) scanSwapRange(arcs *swapArcs[T], fixed, from, to int, best *move[T]) {
	for ; from < to; from += sieveWidth {
		for passed := t.sieveSwaps(arcs, fixed, from, min(to-from, sieveWidth),
			best.score); passed != 0; passed &= passed - 1 {
			c := from + bits.TrailingZeros64(passed)
			x, y := min(c, fixed), max(c, fixed)
			latter := arcs.intoLatter[c]
			middle := latter + arcs.intoMiddle[c]
			former := middle + arcs.intoFormer[c]
			score := t.changeOf(y, latter) + t.changeOf(x, former) + t.change(x+1, y, y, middle, middle)
			t.tryRest(move[T]{i: x, k: y, swap: true, score: score}, y+1, former+arcs.intoRest[c], best)
		}
	}
}

// apply makes a move, using scratch for the block that goes later.
func (t *timeline[T]) apply(m move[T], scratch []int32) {
	if m.swap {
		t.right[m.i], t.right[m.k] = t.right[m.k], t.right[m.i]
	} else {
		exchangeBlocks(t.right, m.i, m.j, m.k, scratch)
	}
	t.refresh(m.i)
}

func exchangeBlocks(order []int32, i, j, k int, scratch []int32) {
	length := copy(scratch, order[i:j])
	copy(order[i:], order[j:k])
	copy(order[k-length:k], scratch)
}
