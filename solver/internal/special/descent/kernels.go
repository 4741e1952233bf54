package descent

import "unsafe"

// The kernels price moves. Each has a portable form here and a vector form in
// assembly that gives the same answer, bit for bit.
//
// A stretch's cost is convex in its shift. So its change is at least the shift
// times the weight now tardy in it, at least minus its present cost, and at
// least what it would be if all its jobs counted as tardy. A sieve adds up such
// bounds for up to 64 moves, and returns one bit for each that could still
// score below the limit.

// sieveWidth is the most moves in one call of a sieve.
const sieveWidth = 64

// narrowTimeline is the layout that the assembly reads.
type narrowTimeline timeline[int32]

// These casts are sound because vector is only ever set where T is int32.
func (t *timeline[T]) narrow() *narrowTimeline { return (*narrowTimeline)(unsafe.Pointer(t)) }
func first[T lane](values []T) *int32          { return (*int32)(unsafe.Pointer(unsafe.SliceData(values))) }

// boundEarlier bounds the change of positions from to to, for a shift that is usually negative.
func (t *timeline[T]) boundEarlier(from, to int, shift T) T {
	return max(shift*(t.sumTardyWeight[to]-t.sumTardyWeight[from]), t.sumCost[from]-t.sumCost[to])
}

// boundLater does the same for a shift that is usually positive.
func (t *timeline[T]) boundLater(from, to int, shift T) T {
	return max(shift*(t.sumTardyWeight[to]-t.sumTardyWeight[from]),
		shift*(t.sumWeight[to]-t.sumWeight[from])+t.sumEarly[to]-t.sumEarly[from])
}

// boundRest bounds the score of everything after a move. A move that ends the
// window sooner scores one less, which settles ties between equal costs.
func (t *timeline[T]) boundRest(from int, shift T) T {
	return shift*(t.sumTardyWeight[t.length]-t.sumTardyWeight[from]) + sign(shift)
}

// changeOf is the exact change of one position's cost.
func (t *timeline[T]) changeOf(at int, shift T) T {
	return t.weightAt[at] * (max(t.lateness[at]+shift, 0) - max(t.lateness[at], 0))
}

func (t *timeline[T]) gather(shifts, setup []T, index []int32, times []T, offset T) {
	if t.vector && t.plain {
		offsetVector(first(shifts), first(times), int32(offset), t.size+1)
		return
	}
	if t.vector {
		gatherVector(first(shifts), first(setup), &index[0], first(times), int32(offset), t.size+1)
		return
	}
	for c, i := range index[:t.size+1] {
		shifts[c] = setup[i] + times[c] + offset
	}
}

// change is the exact change of cost when positions i to j shift by one amount,
// and j to k by another.
func (t *timeline[T]) change(i, j, k int, former, latter T) T {
	total := t.sumCost[i] - t.sumCost[k]
	if t.vector {
		return total + T(shiftedCostVector(t.narrow(), i, j, k, int32(former), int32(latter)))
	}
	lateness, weight := t.lateness[:k], t.weightAt[:k]
	for at := i; at < j; at++ {
		total += weight[at] * max(lateness[at]+former, 0)
	}
	for at := j; at < k; at++ {
		total += weight[at] * max(lateness[at]+latter, 0)
	}
	return total
}

// The exchange sieves join the job before cut a to the job after cut b, and try
// count third cuts from from on. out is shiftsFrom(b), in is shiftsTo(a), and
// join is shift(a, b).

// sieveBefore takes third cuts c < a < b.
func (t *timeline[T]) sieveBefore(out, in []T, a, b, from, count int, join, limit T) (passed uint64) {
	if t.vector {
		return sieveBeforeVector(t.narrow(), first(out), first(in), a, b, from, count, int32(join), int32(limit))
	}
	for c := from; c < from+count; c++ {
		later := in[c] + out[c]
		if t.boundEarlier(a, b, in[c])+t.boundLater(c, a, later)+t.boundRest(b, later+join) < limit {
			passed |= 1 << (c - from)
		}
	}
	return passed
}

// sieveBetween takes third cuts b < c < a.
func (t *timeline[T]) sieveBetween(out, in []T, a, b, from, count int, join, limit T) (passed uint64) {
	if t.vector {
		return sieveBetweenVector(t.narrow(), first(out), first(in), a, b, from, count, int32(join), int32(limit))
	}
	for c := from; c < from+count; c++ {
		later := out[c] + join
		if t.boundEarlier(c, a, out[c])+t.boundLater(b, c, later)+t.boundRest(a, later+in[c]) < limit {
			passed |= 1 << (c - from)
		}
	}
	return passed
}

// sieveAfter takes third cuts a < b < c.
func (t *timeline[T]) sieveAfter(out, in []T, a, b, from, count int, join, limit T) (passed uint64) {
	if t.vector {
		return sieveAfterVector(t.narrow(), first(out), first(in), a, b, from, count, int32(join), int32(limit))
	}
	for c := from; c < from+count; c++ {
		later := join + in[c]
		if t.boundEarlier(b, c, join)+t.boundLater(a, b, later)+t.boundRest(c, later+out[c]) < limit {
			passed |= 1 << (c - from)
		}
	}
	return passed
}

// swapArcs are the four new arcs of the swaps of the jobs at x < y, as shifts
// indexed by the position that varies: shift(x, y), shift(y+1, x+1),
// shift(y, x) and shift(x+1, y+1).
type swapArcs[T lane] struct{ intoLatter, intoMiddle, intoFormer, intoRest []T }

type narrowSwapArcs swapArcs[int32]

// sieveSwaps swaps the job at fixed with count others from from on, which lie
// all before it or all after it, and not next to it.
func (t *timeline[T]) sieveSwaps(arcs *swapArcs[T], fixed, from, count int, limit T) (passed uint64) {
	if t.vector {
		narrow := (*narrowSwapArcs)(unsafe.Pointer(arcs))
		if from > fixed {
			return sieveSwapsAfterVector(t.narrow(), narrow, fixed, from, count, int32(limit))
		}
		return sieveSwapsBeforeVector(t.narrow(), narrow, fixed, from, count, int32(limit))
	}
	for c := from; c < from+count; c++ {
		x, y := min(c, fixed), max(c, fixed)
		latter := arcs.intoLatter[c]
		middle := latter + arcs.intoMiddle[c]
		former := middle + arcs.intoFormer[c]
		if t.changeOf(
			y,
			latter,
		)+t.changeOf(
			x,
			former,
		)+t.boundEarlier(
			x+1,
			y,
			middle,
		)+t.boundRest(
			y+1,
			former+arcs.intoRest[c],
		) < limit {
			passed |= 1 << (c - from)
		}
	}
	return passed
}
