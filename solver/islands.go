package solver

import "time"

// trainer fills in the steps of the island loop for one algorithm.
type trainer interface {
	// newPopulation starts an iteration, and returns its number of members
	// over all islands.
	newPopulation(iteration int) int
	// localOpt makes one member and takes it to a local minimum.
	localOpt(t *thread, member int)
	// survive decides what one island keeps of its members.
	survive(t *thread, island int)
	// fixSet decides which jobs keep their positions in the next iteration.
	fixSet()
}

// train is the island loop. Threads take members one at a time from all
// islands, so even a single island uses every thread.
func (r *run) train(islands trainer) {
	for iteration := 0; !r.over(); iteration++ {
		r.each(islands.newPopulation(iteration), islands.localOpt)
		r.each(r.options.Islands, islands.survive)
		if r.over() {
			return
		}
		r.each(1, func(*thread, int) { islands.fixSet() })
		if r.iterations.Add(1) == int64(r.options.Iterations) {
			return
		}
	}
}

// From annealFrom jobs on, one annealed plan beats a population. The exception
// is a problem with few tardy jobs, where short setups count most: given time,
// the breeder wins there up to breedLooseUpTo.
const (
	annealFrom     = 150
	breedLooseUpTo = 250
	breedLooseTime = 3 * time.Second
)

func (r *run) suitsAnnealing() bool {
	free := len(r.problem.Jobs) - len(r.options.Pinned)
	if free > breedLooseUpTo || free < annealFrom || r.options.Iterations == 0 && r.options.TimeLimit < breedLooseTime {
		return free >= annealFrom
	}
	tardy := 0
	for at, end := range completionTimes(r.problem, r.best) {
		if r.problem.Jobs[r.best[at]].costAt(end) > 0 {
			tardy++
		}
	}
	return tardy > len(r.best)/5
}

// trainByOptions picks the trainer for the algorithm and the problem's size.
func (r *run) trainByOptions() {
	if r.options.Algorithm == PTMPlus && r.suitsAnnealing() {
		a := newAnnealer(r)
		if r.train(a); r.stopped() {
			a.salvage()
		}
		return
	}
	var base *populations
	r.each(1, func(t *thread, _ int) { base = newPopulations(t, r) })
	switch {
	case base == nil:
	case r.options.Algorithm == PTM:
		r.train(newPaperTrainer(base))
	default:
		r.train(newBreeder(base))
	}
}
