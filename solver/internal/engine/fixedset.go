package engine

import (
	"cmp"
	"slices"
)

// Free marks a position that has no job.
const Free = -1

// FixedSet holds the jobs that keep their positions in new members. On a plant
// a position is a slot: a machine, and a place on it.
type FixedSet struct {
	jobAt     []int32
	ageAt     []int
	isFixed   []bool // by job
	threshold float64
	maxAge    int
	// ballot is the last count of this process's members, and guests are those of other shares.
	ballot Ballot
	guests map[int]Ballot
}

// vote says how many members have a job at a position.
type vote struct {
	job             int32
	position, count int
}

// newFixedSet gives each independent island a threshold and an age of its own,
// spread around those of the options.
func newFixedSet(size int, settings Settings, island int) *FixedSet {
	steps := [...]float64{0, -2, 2, -4, 4, -1, 1, -3, 3}
	if !settings.Cooperative {
		island += settings.Share * settings.Islands
	}
	return &FixedSet{
		jobAt:   slices.Repeat([]int32{Free}, size),
		ageAt:   make([]int, size),
		isFixed: make([]bool, size),
		threshold: min(
			max(
				settings.FixThreshold+float64(steps[island%len(steps)]*ThresholdStep),
				min(ThresholdStep, settings.FixThreshold),
			),
			1,
		),
		maxAge: settings.MaxAge + island/len(steps)%3,
	}
}

// update is the paper's FixSet: age the pairs, free the oldest, fix new ones.
func (f *FixedSet) update(orders [][]int32, stopped func() bool) {
	for position, job := range f.jobAt {
		if job == Free {
			continue
		}
		f.ageAt[position]++
		if f.ageAt[position] > f.maxAge {
			f.jobAt[position], f.isFixed[job] = Free, false
		}
	}
	for _, order := range orders {
		for len(f.jobAt) < len(order) {
			f.jobAt, f.ageAt = append(f.jobAt, Free), append(f.ageAt, 0)
		}
	}
	votes := f.count(orders, stopped)
	if len(votes) == 0 {
		return
	}
	voters := len(orders)
	for _, guest := range f.guests {
		voters += guest.Voters
	}
	f.guests = nil
	share := func(v vote) float64 { return float64(v.count) / float64(voters) }
	if largest := share(votes[0]); largest < f.threshold {
		f.threshold = max(largest-ThresholdStep, largest/2)
	}
	added := 0
	for _, v := range votes {
		if share(v) >= f.threshold && !f.isFixed[v.job] {
			f.jobAt[v.position], f.ageAt[v.position], f.isFixed[v.job] = v.job, 1, true
			added++
		}
	}
	if added > len(f.isFixed)/4 {
		f.threshold = min(f.threshold+ThresholdStep, 1)
	}
}

// count returns the commonest free job at each free position, highest count first.
func (f *FixedSet) count(orders [][]int32, stopped func() bool) []vote {
	var votes []vote
	var counted []int32
	counts := make([]int, len(f.isFixed))
	f.ballot = Ballot{Voters: len(orders), Jobs: make([]int, len(f.jobAt)), Counts: make([]int, len(f.jobAt))}
	for position, job := range f.jobAt {
		if job != Free {
			f.ballot.Jobs[position], f.ballot.Counts[position] = int(job), len(orders)
		}
		if job != Free || stopped() {
			continue
		}
		for _, job := range counted {
			counts[job] = 0
		}
		counted = counted[:0]
		best := vote{position: position}
		add := func(job int32, count int) {
			counts[job] += count
			counted = append(counted, job)
			if counts[job] > best.count && !f.isFixed[job] {
				best.job, best.count = job, counts[job]
			}
		}
		for _, order := range orders {
			if position < len(order) && order[position] != Free {
				add(order[position], 1)
			}
		}
		f.ballot.Jobs[position], f.ballot.Counts[position] = int(best.job), best.count
		for _, guest := range f.guests {
			if position < len(guest.Jobs) {
				add(int32(guest.Jobs[position]), guest.Counts[position])
			}
		}
		if best.count > 0 {
			votes = append(votes, best)
		}
	}
	slices.SortStableFunc(votes, func(a, b vote) int { return cmp.Compare(b.count, a.count) })
	return votes
}

// Has reports whether a job is fixed.
func (f *FixedSet) Has(job int) bool { return f.isFixed[job] }

// At returns the job that is fixed at a position, or Free.
func (f *FixedSet) At(position int) int32 {
	if position >= len(f.jobAt) {
		return Free
	}
	return f.jobAt[position]
}

// Impose writes the fixed jobs at their positions in order, and the others
// around them as they come in source.
func (f *FixedSet) Impose(order, source []int32) {
	next := 0
	for position, job := range f.jobAt {
		if job == Free {
			for f.isFixed[source[next]] {
				next++
			}
			job = source[next]
			next++
		}
		order[position] = job
	}
}

// FixedSets has one set for each island. Cooperative islands share theirs.
type FixedSets struct {
	sets    []*FixedSet
	names   Numbering
	stopped func() bool
}

// NewFixedSets makes empty sets for orders of the numbered jobs.
func NewFixedSets(names Numbering, settings Settings, stopped func() bool) *FixedSets {
	size := len(names.jobs)
	f := &FixedSets{sets: []*FixedSet{newFixedSet(size, settings, 0)}, names: names, stopped: stopped}
	for !settings.Cooperative && len(f.sets) < settings.Islands {
		f.sets = append(f.sets, newFixedSet(size, settings, len(f.sets)))
	}
	return f
}

// Of returns an island's set.
func (f *FixedSets) Of(island int) *FixedSet { return f.sets[island%len(f.sets)] }

// Update lets each island's orders vote: together in the cooperative model,
// which is the paper's average of counts, and apart in the independent one.
func (f *FixedSets) Update(orders [][][]int32) {
	if len(f.sets) == 1 {
		orders = [][][]int32{slices.Concat(orders...)}
	}
	for island, voters := range orders {
		f.sets[island].update(voters, f.stopped)
	}
}

// Export gives the last count of cooperative islands.
func (f *FixedSets) Export(parcel *Parcel) {
	parcel.Ballot = f.sets[0].ballot
	parcel.Ballot.Jobs = slices.Clone(parcel.Ballot.Jobs)
	for position, number := range parcel.Ballot.Jobs {
		parcel.Ballot.Jobs[position] = f.names.jobs[number]
	}
}

// Import adds another share's count to the next one here.
func (f *FixedSets) Import(parcel Parcel) {
	set := f.sets[0]
	if len(parcel.Ballot.Jobs) != len(parcel.Ballot.Counts) || slices.ContainsFunc(parcel.Ballot.Jobs, f.names.lacks) {
		return
	}
	for position, job := range parcel.Ballot.Jobs {
		parcel.Ballot.Jobs[position] = int(f.names.numbers[job])
	}
	if set.guests == nil {
		set.guests = map[int]Ballot{}
	}
	set.guests[parcel.Rank] = parcel.Ballot
}
