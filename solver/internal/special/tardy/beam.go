package tardy

import "slices"

// Beam looks for the best plan by a beam search, which settles the long delays that
// moves leave to chance. It works in short steps: candidates, prices, and then the sweep.
type Beam struct {
	*ascent
	clock *clock
	// own lists, for each layer, the jobs that the first plan places near it.
	own [][]int32
	// unlisted layers have no candidates yet. least is each job's lowest charge in the others.
	unlisted int
	least    []float64

	candidates, width int
	sweep             *sweep
}

// NewBeam starts from a good plan, and works harder in each round. It returns nil if the plan's backlog is too long.
func NewBeam(l *List, round int) *Beam {
	r := newRelaxation(l)
	if l.Tardy() == 0 || int64(r.backlogs)*r.cell > LongestBacklog*l.meanLength() ||
		r.backlogs*l.Size() > MostBacklogCells {
		return nil
	}
	effort := 1 + min(round, BeamRounds-1)
	s := &Beam{
		ascent:   newAscent(r, l.numbered(l.Sequence()), BeamSteps*(1+effort)/2),
		clock:    newClock(l),
		unlisted: l.Size(),
	}
	s.candidates, s.width = BeamCandidates*(1+effort)/2, BeamWidth*effort*effort

	s.own = make([][]int32, l.Size())
	for _, own := range l.entries[:l.Tardy()] {
		for job := max(own.next-BeamNear, 0); job <= min(own.next+BeamNear, own.job); job++ {
			s.own[job] = append(s.own[job], own.job)
		}
	}
	for job := range int32(l.Size()) {
		s.least = append(s.least, s.clock.charge(job, r.layers[job].deadline))
	}
	return s
}

// Work is a guess at that of all steps, in entries priced.
func (s *Beam) Work() int {
	crowded := 0
	for _, own := range s.layers {
		crowded += min(own.enough, 1)
	}
	return s.Size()*s.Size()*ChargeWork/2 + s.steps*s.passWork() + crowded*s.width*s.candidates
}

func (s *Beam) passWork() int {
	places := 0
	for _, own := range s.layers {
		places += own.enough - own.least
	}
	return s.Size()*s.backlogs/CellsPerWork + places*s.candidates/PlacesPerWork
}

// Step returns its work, and whether the search is over.
func (s *Beam) Step() (work int, over bool) {
	switch {
	case s.unlisted > 0:
		s.unlisted--
		s.list(int32(s.unlisted))
		if s.unlisted == 0 {
			s.setPrices()
		}
		return (s.Size() - s.unlisted) * ChargeWork, false
	case s.step < s.steps:
		return s.passWork(), !s.advance()
	case s.sweep == nil:
		s.solve()
		s.sweep = newSweep(s.relaxation, s.width)
		return s.passWork(), false
	}
	work = s.sweep.advance()
	return work, s.sweep.done()
}

// list gives a layer the jobs that lose least by ending there, and not sooner.
func (s *Beam) list(first int32) {
	own := &s.layers[first]
	if own.end <= own.deadline {
		return
	}
	var ranked []choice
	for job := first; int(job) < s.Size(); job++ {
		charge := s.clock.charge(job, own.deadline)
		s.least[job] = min(s.least[job], charge)
		ranked = append(ranked, choice{rank: charge - s.least[job], job: job})
	}
	slices.SortFunc(ranked, byRank)
	jobs := s.own[first]
	for _, c := range ranked[:min(len(ranked), s.candidates)] {
		if !slices.Contains(jobs, c.job) {
			jobs = append(jobs, c.job)
		}
	}
	s.setCandidates(own, jobs)
}

// setPrices charges each job for its rounded length, or paths would gain by trading jobs of one size in cells.
func (s *Beam) setPrices() {
	for job, least := range s.least {
		rounding := int64(s.cells[job])*s.cell - s.length[job]
		s.prices[job] = float32(least + float64(float64(rounding)*s.clock.rate[s.clock.tickOf(s.due[job])]))
	}
}

// Give puts the plan that was found, if any, in a list.
func (s *Beam) Give(l *List) {
	if s.sweep != nil && len(s.sweep.tails) > 0 {
		l.loadLate(s.sweep.best())
	}
}
