// Package ordering finds the least setup time on one machine where some jobs must follow others: the sequential
// ordering problem. It exchanges two blocks that follow each other, as Gambardella and Dorigo do: the blocks grow
// job by job, and marks on the successors of the first make each test of precedence constant. Random exchanges
// kick the sequence, and Metropolis's rule keeps the result.
package ordering

import (
	"slices"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/meta"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/shop"
	"github.com/parptm/parptm/solver/internal/shop/list"
)

// Supports lists the features that the search has.
const Supports = model.Setups | model.FirstSetups | model.OwnSetups | model.Precedence | model.SetupWeight |
	model.MakespanWeight

// Suits a machine that never waits, and on which only setups cost anything.
func Suits(l *list.Layout) bool {
	waits := slices.ContainsFunc(l.Jobs, func(job list.Job) bool { return job.Wait > 0 && job.Next != nil })
	return len(l.Jobs) <= mostJobs && l.MeanSetup > 0 && !waits && !l.Plant.HasDueDates()
}

// side is the problem as it is, or read from its end.
type side struct {
	// setups has a last row and column for both ends of the sequence.
	setups [][]int64
	later  [][]int32
}

// Method is the search for package shop.
func Method(l *list.Layout) shop.Method {
	n := len(l.Jobs)
	var sides [2]side
	for from := range n + 1 {
		for i := range sides {
			sides[i].setups = append(sides[i].setups, make([]int64, n+1))
		}
		if from < n {
			sides[0].later = append(sides[0].later, l.Jobs[from].Next)
			sides[1].later = append(sides[1].later, l.Jobs[from].After)
		}
	}
	for to := range n {
		for from := model.Start; from < n; from++ {
			row, setup := (from+n+1)%(n+1), l.Plant.Machines[0].Setup(from, to)
			sides[0].setups[row][to], sides[1].setups[to][row] = setup, setup
		}
	}
	return shop.Method{LeastWork: float64(LeastWork * n * n), New: func() shop.Improver {
		return &search{sides: sides, positions: make([]int, n+1), marks: make([]int, n+1), awake: make([]bool, n+1)}
	}}
}

type search struct {
	sides [2]side
	// sequences has the end at both ends, and the second is the first reversed. positions is by job, in the first.
	sequences [2][]int32
	positions []int
	cost      int64
	marks     []int
	mark      int
	// queue has the jobs whose arcs have changed.
	queue []int32
	awake []bool
	best  []list.Entry
	work  int
}

// Improve kicks and descends.
func (s *search) Improve(t *pool.Thread, rng *random.Stream, entries []list.Entry, lesson shop.Lesson) []list.Entry {
	end := int32(len(entries))
	kept := []int32{end}
	for _, entry := range entries {
		kept = append(kept, entry.Job)
	}
	kept, s.work = append(kept, end), 0
	s.load(kept)
	for _, job := range kept {
		s.wake(job)
	}
	s.descend(t)
	copy(kept, s.sequences[0])

	best, record, cost := slices.Clone(kept), s.cost, s.cost
	temperature := Heat * float64(s.cost) / float64(end) * meta.Power(Cooling, lesson.From)
	for s.work < lesson.Work && t.Proceed() {
		for range 1 + rng.Below(MostKicks) {
			s.kick(rng)
		}
		s.descend(t)
		if s.cost < record {
			record = s.cost
			copy(best, s.sequences[0])
		}
		if float64(s.cost-cost) <= meta.DrawLoss(rng, temperature) {
			cost = s.cost
			copy(kept, s.sequences[0])
		} else {
			s.load(kept)
		}
		s.work += len(kept)/4 + 1
	}

	s.best = s.best[:0]
	for at := range entries {
		entries[at], s.best = list.Entry{Job: kept[at+1]}, append(s.best, list.Entry{Job: best[at+1]})
	}
	return s.best
}

func (s *search) load(sequence []int32) {
	s.sequences[0], s.sequences[1] = append(s.sequences[0][:0], sequence...), append(s.sequences[1][:0], sequence...)
	slices.Reverse(s.sequences[1])
	s.cost = 0
	for at, job := range sequence[:len(sequence)-1] {
		s.positions[job] = at
		s.cost += s.sides[0].setups[job][sequence[at+1]]
	}
}

func (s *search) wake(job int32) {
	if !s.awake[job] {
		s.awake[job], s.queue = true, append(s.queue, job)
	}
}

func (s *search) descend(t *pool.Thread) {
	for tries := 1; len(s.queue) > 0 && (tries%64 > 0 || t.Proceed()); tries++ {
		job := s.queue[len(s.queue)-1]
		s.queue, s.awake[job] = s.queue[:len(s.queue)-1], false
		if at := s.positions[job]; !s.exchangeAfter(0, at) {
			s.exchangeAfter(1, (len(s.positions)-at)%len(s.positions))
		}
	}
}

// exchangeAfter makes the best exchange whose first block starts after a position, if it gains.
func (s *search) exchangeAfter(way, head int) bool {
	sequence, setups, later := s.sequences[way], s.sides[way].setups, s.sides[way].later
	last := len(sequence) - 2
	if head >= last-1 {
		return false
	}
	fromHead, first := setups[sequence[head]], sequence[head+1]
	var bestGain int64
	var bestMiddle, bestTail int
	s.mark++
	for middle := head + 1; middle < last; middle++ {
		for _, job := range later[sequence[middle]] {
			s.marks[job] = s.mark
		}
		// Every exchange that gains has a new arc which is shorter than the one that it replaces.
		fromMiddle, second := setups[sequence[middle]], sequence[middle+1]
		if fromHead[second] > fromHead[first] {
			continue
		}

		opened, tail := fromHead[first]-fromHead[second]+fromMiddle[second], middle+1
		for ; tail <= last && s.marks[sequence[tail]] != s.mark; tail++ {
			fromTail, next := setups[sequence[tail]], sequence[tail+1]
			if gain := opened + fromTail[next] - fromTail[first] - fromMiddle[next]; gain > bestGain {
				bestGain, bestMiddle, bestTail = gain, middle, tail
			}
		}
		s.work += (tail - middle) / triesPerWork
	}

	s.work += (last-head)/triesPerWork + 1
	if bestGain > 0 {
		s.exchange(way, head, bestMiddle, bestTail)
	}
	return bestGain > 0
}

// exchange swaps the blocks that end at middle and at tail.
func (s *search) exchange(way, head, middle, tail int) {
	sequence, setups := s.sequences[way], s.sides[way].setups
	for _, at := range [...]int{head, middle, tail} {
		s.cost -= setups[sequence[at]][sequence[at+1]]
		s.wake(sequence[at])
		s.wake(sequence[at+1])
	}
	slices.Reverse(sequence[head+1 : middle+1])
	slices.Reverse(sequence[middle+1 : tail+1])
	slices.Reverse(sequence[head+1 : tail+1])
	for _, at := range [...]int{head, head + tail - middle, tail} {
		s.cost += setups[sequence[at]][sequence[at+1]]
	}

	for at := head + 1; at <= tail; at++ {
		mirrored := len(sequence) - 1 - at
		s.sequences[1-way][mirrored], s.positions[sequence[at]] = sequence[at], [...]int{at, mirrored}[way]
	}
	s.work += (tail - head) / triesPerWork
}

// kick exchanges two random blocks, as far as precedence allows.
func (s *search) kick(rng *random.Stream) {
	way := rng.Below(2)
	sequence := s.sequences[way]
	last := len(sequence) - 2
	length := func() int { return 1 + rng.Below(1+rng.Below(min(last, LongestKick))) }
	for range kickTries {
		head := rng.Below(last)
		middle := min(head+length(), last)
		s.mark++
		for _, job := range sequence[head+1 : middle+1] {
			for _, next := range s.sides[way].later[job] {
				s.marks[next] = s.mark
			}
		}

		tail := middle
		for limit := min(middle+length(), last); tail < limit && s.marks[sequence[tail+1]] != s.mark; {
			tail++
		}
		if tail > middle {
			s.exchange(way, head, middle, tail)
			return
		}
	}
}
