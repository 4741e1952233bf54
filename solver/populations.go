package solver

import "slices"

// member is one local minimum.
type member struct {
	order      []int32
	cost, span int64
}

// populations is what the two trainers that keep members have in common: one
// window over all jobs that are not pinned, and the islands' fixed sets.
type populations struct {
	*run
	window    *window
	iteration int
	// start is the best plan before training. The window numbers jobs in its order.
	start []int
	// offset is the problem's cost of a plan that costs the window nothing.
	offset     int64
	descenders []descender
	// fixed has one entry for each island. Cooperative islands share theirs.
	fixed []*fixedSet
}

// newPopulations returns nil if the run ends meanwhile.
func newPopulations(t *thread, r *run) *populations {
	w := newWindow(t, r.problem, r.best, len(r.options.Pinned), len(r.best))
	if w == nil || r.options.Algorithm == PTMPlus && !w.findNeighbours(t) {
		return nil
	}
	p := &populations{run: r, window: w, start: r.best, descenders: make([]descender, len(r.threads))}
	d := p.descender(t)
	d.load(identity(w.size))
	p.offset = r.bestCost.Load() - d.cost()*w.unit
	for island := range r.options.Islands {
		if r.options.Model == Cooperative && island > 0 {
			p.fixed = append(p.fixed, p.fixed[0])
		} else {
			p.fixed = append(p.fixed, newFixedSet(w.size, r.options, island))
		}
	}
	return p
}

func (p *populations) descender(t *thread) descender {
	if p.descenders[t.index] == nil {
		p.descenders[t.index] = newDescender(p.window)
	}
	return p.descenders[t.index]
}

// keep copies the descender's order into m.
func (p *populations) keep(t *thread, d descender, m *member) {
	m.order, m.cost, m.span = append(m.order[:0], d.order()...), d.cost(), d.span()
	t.descents.Add(1)
}

func (p *populations) offerMember(m *member, task int) {
	if p.worthOffering(p.offset + m.cost*p.window.unit) {
		plan := slices.Clone(p.start)
		p.window.place(plan[len(p.options.Pinned):], m.order)
		p.offer(plan, rank{p.iteration, task})
	}
}

// updateFixedSets lets each island's orders vote: together in the cooperative
// model, which is the paper's average of counts, and apart in the independent one.
func (p *populations) updateFixedSets(orders [][][]int32) {
	if p.options.Model == Cooperative {
		orders = [][][]int32{slices.Concat(orders...)}
	}
	for island, voters := range orders {
		p.fixed[island].update(voters, p.stopped)
	}
}
