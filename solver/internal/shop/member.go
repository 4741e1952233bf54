package shop

import (
	"slices"

	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/meta"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/shop/list"
	"github.com/parptm/parptm/solver/internal/timing"
)

// member is a list in a population.
type member struct {
	entries []list.Entry
	score   timing.Score
	// places and before are by job. Before a machine's first job stands the machine, numbered on from the jobs.
	places []list.Entry
	before []int32
}

func (m *member) record(l *list.Layout, floor *list.Floor, entries []list.Entry, score timing.Score) {
	m.entries, m.score = append(m.entries[:0], entries...), score
	floor.Sort(m.entries)
	m.places = append(m.places[:0], entries...)
	for _, entry := range m.entries {
		m.places[entry.Job] = entry
	}
	m.before = arcsOf(l, m.entries)
}

func arcsOf(l *list.Layout, entries []list.Entry) []int32 {
	before, last := make([]int32, len(entries)), make([]int32, len(l.Plant.Machines))
	for m := range last {
		last[m] = int32(len(entries) + m)
	}
	for _, entry := range entries {
		before[entry.Job], last[entry.Machine] = last[entry.Machine], entry.Job
	}
	return before
}

func frozenIn(l *list.Layout, entries []list.Entry, fixed *engine.FixedSet) []bool {
	frozen := make([]bool, len(entries))
	for job, before := range arcsOf(l, entries) {
		if int(before) < len(frozen) && fixed.At(job) == before {
			frozen[before] = true
		}
	}
	return frozen
}

func (m *member) compare(other *member) int { return m.score.Compare(other.score) }

// distance sums the shifts of the jobs' starts. Arcs would say little, since many
// of them can change at no cost.
func (m *member) distance(other *member) (shifts int) {
	for job, place := range m.places {
		shift := place.Start - other.places[job].Start
		shifts += int(min(max(shift, -shift), longestShift))
	}
	return shifts
}

// longestShift keeps a sum of them from overflowing.
const longestShift = 1 << 40

// spread is the mean distance of neighbours in a list of members.
func spread(members []*meta.Member[member]) (mean float64) {
	for at, own := range members[1:] {
		mean += float64(own.Plan.distance(&members[at].Plan)) / float64(len(members)-1)
	}
	return mean
}

// cross gives each job a start from those in its parents, in a way that keeps precedence, and sorts by that.
func (a *Trainer) cross(rng *random.Stream, mother, father *member, own *pupil) []list.Entry {
	child := slices.Clone(mother.entries)
	switch kind := rng.Below(100); {
	case kind < RelinkPercent:
		relink(rng, child, father)
	case kind < RelinkPercent+CutPercent:
		cutInTime(rng, child, father)
	default:
		mixOrders(rng, child, father, a.founder.orders)
	}

	list.SortByStart(child)
	if rng.Below(100) < CompactPercent {
		child = a.founder.compact(own.dispatcher, rng, child)
	}
	if own.floor.Time(child) == timing.Worst {
		// A job has come before a pin of its new machine.
		copy(child, mother.entries)
	}
	return child
}

// relink goes part of the way from the mother to the father. A pair that both have in one order stays so.
func relink(rng *random.Stream, child []list.Entry, father *member) {
	part := RelinkFrom + float64(RelinkSpread*rng.Fraction())
	for at, entry := range child {
		goal := father.places[entry.Job]
		child[at].Start = int64(float64(float64(entry.Start)*(1-part)) + float64(float64(goal.Start)*part))
		if rng.Fraction() < part {
			child[at].Machine = goal.Machine
		}
	}
}

// cutInTime keeps the mother's first jobs, and takes the rest as the father has them.
func cutInTime(rng *random.Stream, child []list.Entry, father *member) {
	cut := rng.Below(len(child))
	moment := child[cut].Start
	for at := cut; at < len(child); at++ {
		child[at] = father.places[child[at].Job]
		child[at].Start += moment
	}
}

// mixOrders takes some whole orders from the father.
func mixOrders(rng *random.Stream, child []list.Entry, father *member, orders []int) {
	part, salt := RelinkFrom+float64(RelinkSpread*rng.Fraction()), rng.Below(1<<30)
	for at, entry := range child {
		if draw := random.New(uint64(salt), orders[entry.Job], 0); draw.Fraction() < part {
			child[at] = father.places[entry.Job]
		}
	}
}
