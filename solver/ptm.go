package solver

// paperTrainer is the published algorithm: every member is drawn at random
// around the fixed jobs, and descends by inserts.
type paperTrainer struct {
	*populations
	members []member
}

func newPaperTrainer(p *populations) *paperTrainer {
	return &paperTrainer{p, make([]member, p.options.Islands*p.options.PopulationSize)}
}

func (p *paperTrainer) newPopulation(iteration int) int {
	p.iteration = iteration
	return len(p.members)
}

func (p *paperTrainer) localOpt(t *thread, task int) {
	m, drawn := &p.members[task], identity(p.window.size)
	if m.order == nil {
		m.order = make([]int32, p.window.size)
	}
	if fromUsersPlan := p.iteration == 0 && task == 0 && len(p.options.InitialSequence) > 0; !fromUsersPlan {
		rng := newRandom(p.options.Seed, p.iteration, task)
		rng.shuffle(drawn)
	}
	p.fixed[task/p.options.PopulationSize].impose(m.order, drawn)
	d := p.descender(t)
	d.load(m.order)
	d.descendByInserts(t)
	p.keep(t, d, m)
	p.offerMember(m, task)
}

// survive keeps nothing: in the paper only the fixed set outlives an iteration.
func (p *paperTrainer) survive(*thread, int) {}

func (p *paperTrainer) fixSet() {
	orders := make([][][]int32, p.options.Islands)
	for task, m := range p.members {
		island := task / p.options.PopulationSize
		orders[island] = append(orders[island], m.order)
	}
	p.updateFixedSets(orders)
}
