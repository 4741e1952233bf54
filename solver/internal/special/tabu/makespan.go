package tabu

import (
	"slices"

	"github.com/parptm/parptm/solver/internal/model"
)

// makespan is the goal of a shop without due dates.
type makespan struct {
	*search
	path []int32
}

func (s *makespan) prepare() int64 { return s.makespan }

func (s *makespan) makeChoice() int64 {
	s.forbidReturn(s.shortlist[0].move, Tenure+s.rng.Below(TenureSpread))
	from, to := s.move(s.shortlist[0].move)
	s.retime(from, to)
	s.work += (len(s.order) + to - from) / jobsPerWork
	return s.makespan
}

// findPath picks one of the critical paths at random.
func (s *makespan) findPath() {
	job, ties := s.none, 0
	for _, sink := range s.sinks {
		if s.nodes[sink].end == s.makespan {
			ties++
			if ties == 1 || s.rng.Below(ties) == 0 {
				job = sink
			}
		}
	}

	s.path = s.path[:0]
	for job != s.none {
		s.path = append(s.path, job)
		own := &s.nodes[job]
		byOrder, byMachine := s.nodes[own.predecessor].end+own.lag, s.nodes[own.before].end+own.setup
		job = own.before
		if byOrder > byMachine || byOrder == byMachine && s.rng.Below(2) == 0 {
			job = own.predecessor
		}
	}
	slices.Reverse(s.path)
}

func (s *makespan) weighMoves() {
	s.findPath()
	for from := 0; from < len(s.path); {
		to := from + 1
		for to < len(s.path) && s.nodes[s.path[to]].before == s.path[to-1] {
			to++
		}
		// The start of the first block and the end of the last are fixed, unless a setup or a release can change.
		first := &s.nodes[s.path[from]]
		s.weighBlock(s.path[from:to], s.hasSetups || first.end > first.duration, s.hasSetups || to < len(s.path))
		from = to
	}
	for _, job := range s.path {
		if machines := s.layout.Jobs[job].Machines; len(machines) > 1 {
			s.weighMachines(job, machines)
		}
	}
}

// weighBlock tries the moves that change a block's first job, its last, or both.
func (s *makespan) weighBlock(block []int32, front, back bool) {
	last := len(block) - 1
	for i := 1; i <= last && front; i++ {
		s.weighShift(block[:i+1], true)
		if i > 1 {
			s.weighShift(block[:i+1], false)
		}
	}
	for i := last - 1; i >= 0 && back && (i > 0 || !front); i-- {
		s.weighShift(block[i:], true)
		if i < last-1 {
			s.weighShift(block[i:], false)
		}
	}
	// Inside a block only setups can gain.
	for i := 1; i < last-1 && s.hasSetups; i++ {
		s.weighShift(block[i:i+2], true)
	}
}

// estimate is the longest path through the reordered jobs, if nothing else shifts.
func (s *makespan) estimate(machine, before, after int32) (longest int64) {
	end := s.nodes[before].end
	for _, job := range s.reordered {
		own := &s.nodes[job]
		end = max(end+s.setup(machine, before, job), s.nodes[own.predecessor].end+own.lag) + own.duration
		longest, before = max(longest, end+own.wait+s.nodes[own.successor].tail), job
	}
	return max(longest, end+s.setup(machine, before, after)+s.nodes[after].tail)
}

// weighMachines tries a job's best place on each of its other machines.
func (s *makespan) weighMachines(job int32, machines []int32) {
	own := &s.nodes[job]
	ready, rest := s.nodes[own.predecessor].end+own.lag, s.nodes[own.successor].tail+own.wait
	for _, machine := range machines {
		if machine == own.machine {
			continue
		}
		duration := s.layout.Plant.Machines[machine].Durations[job]
		best, steps := choice{move{job: job, machine: machine}, model.Never, s.until[s.slot(job, s.none)] > s.step}, 0
		for before, after := s.none, s.first[machine]; ; before, after = after, s.nodes[after].after {
			steps++
			next := &s.nodes[after]
			if after != s.none && next.end <= ready && !s.hasSetups {
				continue
			}
			if !s.mayFollow(job, before) {
				break
			}
			start := max(ready, s.nodes[before].end+s.setup(machine, before, job))
			estimate := start + duration + max(rest, s.setup(machine, job, after)+next.tail)
			if estimate < best.estimate && s.mayPrecede(job, after) {
				best.before, best.after, best.estimate = before, after, estimate
			}
			if after == s.none || next.tail <= rest && best.estimate < model.Never && !s.hasSetups {
				break
			}
		}

		s.work += steps/jobsPerWork + 2
		if best.estimate < model.Never {
			s.consider(best)
		}
	}
}
