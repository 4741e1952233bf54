package route

// These kernels fill in the gaps' bounds, and return a bit for each place whose move exists and whose bound is below a
// limit.
// Like a block, a bound counts the jobs that are late now as late, and no others.

// insertion is a block that was taken out of the route.
type insertion struct {
	block
	// The block lay between the gaps that follow the stops before and through.
	before, through   int
	firstJob, lastJob int
	// earlier and later are the parts of a bound that depend only on the way in which the block moves.
	earlier, later int64
}

func (t *Tour) takeOut(stops stretch) insertion {
	from, to := stops.ordered()
	in := insertion{
		block:    t.blockOf(stops),
		before:   from - 1,
		through:  to,
		firstJob: t.job[stops.first],
		lastJob:  t.job[stops.last],
	}
	closing := t.shiftAfter(to, t.job[from-1], t.end[from-1])
	in.earlier = in.offset + closing*(t.sumWeight[t.last]-t.sumWeight[to])
	in.later = in.earlier + closing*in.weight
	return in
}

// boundInserts puts a block into each gap.
func (t *Tour) boundInserts(in *insertion, limit int64) (promising uint) {
	g := &t.gaps
	if t.vector {
		return boundInsertsVector(g, &t.legs[0], in, limit)
	}
	for place, after := range g.after[:places] {
		if after >= in.before && after <= in.through {
			continue
		}
		bound, delayed := in.later, g.behind[place]
		if after < in.before {
			bound, delayed = in.earlier, delayed-in.weight
		}
		start := g.end[place] + t.legs[g.left[place]][in.firstJob]
		delay := start + in.length + t.legs[in.lastJob][g.right[place]] - g.begin[place]
		g.bounds[place] = bound + start*in.weight + delay*delayed
		if g.bounds[place] < limit {
			promising |= 1 << place
		}
	}
	return promising
}

// boundReversals turns round the stops between each gap and the job's own.
func (t *Tour) boundReversals(limit int64) (promising uint) {
	g := &t.gaps
	if t.vector {
		return boundReversalsVector(g, &t.legs[0], limit)
	}
	for place := range places {
		a, b := place, own
		if g.after[a] > g.after[b] {
			a, b = b, a
		}
		if g.after[b]-g.after[a] < 2 {
			continue
		}
		// Each turned stop ends at pivot less its back.
		pivot := g.end[a] + t.legs[g.left[a]][g.left[b]] + g.turn[b]
		delay := pivot - g.back[a] + t.legs[g.right[a]][g.right[b]] - g.begin[b]
		g.bounds[place] = pivot*(g.behind[a]-g.behind[b]) + g.times[a] - g.times[b] + delay*g.behind[b]
		if g.bounds[place] < limit {
			promising |= 1 << place
		}
	}
	return promising
}
