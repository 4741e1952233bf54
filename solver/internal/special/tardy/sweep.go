package tardy

import (
	"cmp"
	"slices"
	"sort"

	"github.com/parptm/parptm/solver/internal/meta"
	"github.com/parptm/parptm/solver/internal/random"
)

// sweep builds plans from their end, layer by layer, and keeps those that the relaxation ranks best.
type sweep struct {
	*relaxation
	width int
	// next is the job whose layer comes next.
	next    int32
	tails   []tail
	choices meta.Beam[choice]
	seen    map[uint64]bool
}

// tail is the end of a plan, from the time begin on.
type tail struct {
	begin, cost int64
	// value is the cost less the prices of the backlog.
	value float64
	// backlog has the job that is due next at its end.
	backlog []int32
	cells   int
	hash    uint64
	first   *placed
}

// placed is a tardy job, and those after it.
type placed struct {
	job   int32
	later *placed
}

// choice puts a job, or none, before a tail.
type choice struct {
	rank      float64
	tail, job int32
}

func newSweep(r *relaxation, width int) *sweep {
	return &sweep{relaxation: r, width: width, tails: []tail{{begin: r.end}}, seen: map[uint64]bool{}}
}

// advance places a tardy job before each tail that needs one, or else passes the next due date. It returns the choices
// that it weighed.
func (s *sweep) advance() (work int) {
	own := &s.layers[s.next]
	if slices.ContainsFunc(s.tails, func(t tail) bool { return t.begin > own.deadline }) {
		work = len(s.tails) * len(own.candidates)
		s.weigh(own)
		s.choose()
		return work
	}
	for i := range s.tails {
		s.pass(&s.tails[i])
	}
	s.next++
	return len(s.tails)
}

func (s *sweep) pass(t *tail) {
	last := len(t.backlog) - 1
	if last < 0 || t.backlog[last] != s.next {
		t.begin -= s.length[s.next]
		return
	}
	t.backlog, t.hash = t.backlog[:last], t.hash^random.Hash(int(s.next))
	t.cells -= int(s.cells[s.next])
	t.value += float64(s.prices[s.next])
}

// weigh lists the best choices, in order.
func (s *sweep) weigh(own *layer) {
	// Many choices lead to the same backlog, so more are kept than the width.
	s.choices.Reset(2 * s.width)
	bar := float64(impossible)
	offer := func(c choice) {
		s.choices.Add(meta.RankOf(float32(c.rank)), c)
		if s.choices.Crowded() {
			s.choices.Trim()
			bar = slices.MaxFunc(s.choices.States, byRank).rank
		}
	}

	for i, t := range s.tails {
		if t.begin <= own.deadline {
			if rank := t.value + float64(own.rest[t.cells]); rank < bar {
				offer(choice{rank, int32(i), none})
			}
			continue
		}
		for _, c := range own.candidates {
			job, cells := c.job, t.cells+int(c.cells)
			if cells >= s.backlogs {
				continue
			}
			rank := t.value + float64(s.costAt(job, t.begin)) - float64(s.prices[job]) + float64(own.rest[cells])
			if rank < bar && !slices.Contains(t.backlog, job) {
				offer(choice{rank, int32(i), job})
			}
		}
	}
	slices.SortFunc(s.choices.States, byRank)
}

func byRank(a, b choice) int { return cmp.Compare(a.rank, b.rank) }

// choose keeps only the first of the choices that lead to one backlog.
func (s *sweep) choose() {
	clear(s.seen)
	kept := make([]tail, 0, s.width)
	for _, c := range s.choices.States {
		t := s.tails[c.tail]
		if c.job != none {
			t.hash ^= random.Hash(int(c.job))
		}
		if s.seen[t.hash] {
			continue
		}
		s.seen[t.hash] = true
		if c.job != none {
			s.place(&t, c.job)
		}
		kept = append(kept, t)
		if len(kept) == s.width {
			break
		}
	}
	s.tails = kept
}

func (s *sweep) place(t *tail, job int32) {
	cost := s.costAt(job, t.begin)
	t.cost, t.value = t.cost+cost, t.value+float64(cost)-float64(s.prices[job])
	t.begin, t.cells = t.begin-s.length[job], t.cells+int(s.cells[job])
	at := sort.Search(len(t.backlog), func(at int) bool { return t.backlog[at] < job })
	t.backlog = slices.Concat(t.backlog[:at], []int32{job}, t.backlog[at:])
	t.first = &placed{job, t.first}
}

func (s *sweep) done() bool { return len(s.tails) == 0 || int(s.next) == s.Size() }

// best gives the cheapest plan's tardy jobs, from the last to the first. There must be one.
func (s *sweep) best() (late []int32) {
	cheapest := slices.MinFunc(s.tails, func(a, b tail) int { return cmp.Compare(a.cost, b.cost) })
	for own := cheapest.first; own != nil; own = own.later {
		late = append(late, own.job)
	}
	slices.Reverse(late)
	return late
}
