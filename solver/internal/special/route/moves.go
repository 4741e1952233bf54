package route

// stretch is the stops from first to last, which run backward if first is the later one.
type stretch struct{ first, last int }

func (s stretch) ordered() (from, to int) { return min(s.first, s.last), max(s.first, s.last) }

// move puts two stretches after the stop keep, and goes on after the stop resume.
type move struct {
	keep, resume int
	a, b         stretch
	change       int64
}

// block is a stretch, summed up so that it can be priced anywhere in constant time (Silva,
// Subramanian, Vidal and Ochi, 2012). That is exact while no job becomes late or ceases to be, and else too low.
type block struct {
	// If its first job starts at x, the last ends at x + length, and the cost changes by x·weight + offset.
	length, weight, offset int64
}

func (t *Tour) blockOf(s stretch) block {
	processing := t.work[t.job[s.first]]
	if s.first <= s.last {
		weight, start := t.sumWeight[s.last]-t.sumWeight[s.first-1], t.end[s.first]-processing
		return block{t.end[s.last] - start, weight, -start * weight}
	}
	weight, turn := t.sumWeight[s.first]-t.sumWeight[s.last-1], processing+t.back[s.first]
	return block{turn - t.back[s.last], weight, turn*weight - (t.sumTimes[s.first] - t.sumTimes[s.last-1])}
}

// shiftAfter is how much later the stops after one would be, if they followed a job that ends at some time.
func (t *Tour) shiftAfter(at, job int, end int64) int64 {
	if at == t.last {
		return 0
	}
	next := t.job[at+1]
	return end + t.legs[job][next] + t.work[next] - t.end[at+1]
}

// price keeps the better of a move and best. It makes the move's bound
// exact part by part: the shorter stretch first, since that mostly suffices to rule it out.
func (t *Tour) price(best *move, m move) {
	var parts [3]shifted
	job, now := t.job[m.keep], t.end[m.keep]
	for i, s := range [...]stretch{m.a, m.b} {
		first := t.job[s.first]
		now += t.legs[job][first] + t.work[first]
		job = t.job[s.last]
		if s.first <= s.last {
			parts[i] = shifted{s.first, s.last, now - t.end[s.first], forward}
			now += t.end[s.last] - t.end[s.first]
		} else {
			parts[i] = shifted{s.last, s.first, now + t.back[s.first], backward}
			now += t.back[s.first] - t.back[s.last]
		}
	}
	if parts[0].to-parts[0].from > parts[1].to-parts[1].from {
		parts[0], parts[1] = parts[1], parts[0]
	}
	parts[2] = shifted{m.resume + 1, t.last, t.shiftAfter(m.resume, job, now), forward}

	m.change = t.boundOf(parts[0]) + t.boundOf(parts[1]) + t.boundOf(parts[2])
	for _, part := range parts {
		m.change += t.lateChange(part) - t.boundOf(part)
		if m.change >= best.change {
			return
		}
	}
	*best = m
}

// shifted is the stops from one to another, if they end at an offset plus their ends, or less their backs.
type shifted struct {
	from, to int
	offset   int64
	way      direction
}

// boundOf counts the jobs that are late now as late, and no others.
func (t *Tour) boundOf(s shifted) int64 {
	return s.offset*(t.sumWeight[s.to]-t.sumWeight[s.from-1]) - (t.sumTimes[s.to]-t.sumTimes[s.from-1])&int64(s.way)
}

// apply makes a move that was priced.
func (t *Tour) apply(m move) {
	for _, at := range [...]int{m.keep, m.a.first, m.a.last, m.b.first, m.b.last, m.resume + 1} {
		t.wake(at)
	}
	from, next := m.keep+1, m.resume+1
	copy(t.moved.job[from:next], t.job[from:])
	copy(t.moved.end[from:next], t.end[from:])
	copy(t.moved.back[from:next], t.back[from:])
	t.write(t.write(m.keep, m.a), m.b)
	if next <= t.last {
		shift(t.vector, t.end[next:t.last+1], t.endAfter(m.resume, t.job[next])-t.end[next])
		shift(t.vector, t.back[next:t.last+1], t.backAfter(m.resume, t.job[next])-t.back[next])
	}
	t.sumLate(from)
	t.cost += m.change
	t.changed = stretch{min(t.changed.first, from), max(t.changed.last, m.resume)}
}

// write puts a stretch of the moved stops after a stop, and returns the last of them.
func (t *Tour) write(at int, s stretch) int {
	jobs, ends, backs := t.moved.job, t.moved.end, t.moved.back
	end, back := t.endAfter(at, jobs[s.first]), t.backAfter(at, jobs[s.first])
	if s.first <= s.last {
		end, back = end-ends[s.first], back-backs[s.first]
		for old := s.first; old <= s.last; old++ {
			at++
			t.put(at, jobs[old], end+ends[old], back+backs[old])
		}
		return at
	}
	end, back = end+backs[s.first], back+ends[s.first]
	for old := s.first; old >= s.last; old-- {
		at++
		t.put(at, jobs[old], end-backs[old], back-ends[old])
	}
	return at
}
