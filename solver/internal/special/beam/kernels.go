package beam

// Each kernel has a portable form here and a vector form in assembly that gives
// the same answer, bit for bit.

// block is the number of values to which rows are padded.
const block = 32

// lanes is the number of values in a vector.
const lanes = 8

// longestWait keeps an endless setup out of the sums.
var longestWait float32 = 1e6

// leastDelay keeps the product with an endless setup a number.
const leastDelay = 1e-6

// valueStarts fills in from and delay at a tick.
func (r *relaxation) valueStarts(tick int) {
	at := tick * r.stride
	if hasVectorKernels {
		valueStartsVector(r, r.grid, at, float32(tick), leastDelay)
		return
	}
	for job := range r.stride {
		reached, next := r.reached[at+job], at+r.stride+job
		rest := reached + float32((r.reached[next]-reached)*r.part[job]) - r.prices[job]
		value := r.costAt(job, float32(tick)) + rest
		r.rest[at+job] = rest
		r.from[at+job], r.delay[at+job] = value, positive(r.from[next]-value)+leastDelay
	}
}

// lowest gives each predecessor the least of from + delay·setup over count successors.
func lowest(after, into, from, delay []float32, count int) {
	if hasVectorKernels {
		lowestVector(&after[0], &into[0], &from[0], &delay[0], count, len(after))
		return
	}
	for previous := range after {
		after[previous] = never
	}
	for job := range count {
		for previous, setup := range into[job*len(after):][:len(after)] {
			if value := from[job] + float32(delay[job]*setup); value < after[previous] {
				after[previous] = value
			}
		}
	}
}

// indexOf returns the first successor that has a value, or the length of a row.
func indexOf(value float32, setups, from, delay []float32) int {
	if hasVectorKernels {
		return indexOfVector(&setups[0], &from[0], &delay[0], len(setups), value)
	}
	for job, setup := range setups {
		if from[job]+float32(delay[job]*setup) == value {
			return job
		}
	}
	return len(setups)
}

// lowerDetours lowers arcs and starts to the detours of the arcs out of one job.
func lowerDetours(arcs, starts, setups, from, delay []float32, before float32) {
	if hasVectorKernels {
		lowerDetoursVector(&arcs[0], &starts[0], &setups[0], &from[0], &delay[0], len(setups), before)
		return
	}
	for job, setup := range setups {
		detour := from[job] + float32(delay[job]*setup) + before
		arcs[job], starts[job] = min(arcs[job], detour), min(starts[job], detour)
	}
}

// burdens gives each waiting job what it must still lose by being overdue and by
// its best open arc in. It returns their sum, with that for the arcs out.
func (s *sweep) burdens(open []uint32, tick int, part float32) float32 {
	overdue := s.overdue[tick*s.stride:]
	if hasVectorKernels {
		return burdensVector(&s.own[0], &open[0], &overdue[0], &s.steps[0], s.stride, part)
	}
	var sums [lanes]float32
	for job, bits := range open {
		s.own[job] = -never
		if bits == 0 {
			continue
		}
		steps := &s.steps[job/lanes]
		in, out := overdue[job]+float32((overdue[job+s.stride]-overdue[job])*part), float32(0)
		for rank := range ranked {
			if bits&(2<<rank-1) == 0 {
				in += steps[rank].in[job%lanes]
			}
			if bits>>outShift&(2<<rank-1) == 0 {
				out += steps[rank].out[job%lanes]
			}
		}
		s.own[job] = in
		sums[job%lanes] += in + out
	}
	return (sums[0] + sums[4] + (sums[2] + sums[6])) + (sums[1] + sums[5] + (sums[3] + sums[7]))
}

// estimate follows burdens. It lists the jobs whose estimates are below a limit, if they begin after a setup from a
// tick and a part.
func (s *sweep) estimate(setups []float32, tick int, part, base, limit float32) []int32 {
	rest := s.rest[tick*s.stride:]
	if hasVectorKernels {
		return s.passed[:estimateVector(s, s.grid, &setups[0], &rest[0], float32(tick), part, base, limit)]
	}
	passed := s.passed[:0]
	for job, setup := range setups {
		now, next, last := rest[job], rest[job+s.stride], rest[job+2*s.stride]
		wait := min(part+setup, longestWait)
		value := now + float32((next-now)*min(wait, 1)) + float32((last-next)*positive(wait-1))
		s.own[job] = value + s.costAt(job, wait+float32(tick)) + base - s.own[job]
		if s.own[job] < limit {
			passed = append(passed, int32(job))
		}
	}
	return passed
}

// spoil clears bits.
func spoil(open, before, gone []uint32) {
	if hasVectorKernels {
		spoilVector(&open[0], &before[0], &gone[0], len(open))
		return
	}
	for job := range open {
		open[job] = before[job] &^ gone[job]
	}
}
