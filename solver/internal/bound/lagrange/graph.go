package lagrange

import (
	"slices"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/timing"
)

// blockSize is the number of end times that share a list of arcs, and that the kernel takes at once.
const blockSize = 16

// arc leads to a job. Its toll is the cost of its setup beyond the job's shortest.
type arc struct {
	// offset is the job's row in a table, plus step.
	offset, toll int32
	// step is the number of ticks to the job's end, or noArc.
	step int32
}

const noArc = -1

// row lists the jobs that may follow one job in one block: first those that end a block or more later.
type row struct {
	from        int32
	long, short uint8
	live        bool
}

// graph is the relaxation for machines that are alike. A state is a job and the
// index of its end, at job*stride+index. Past the horizon all is free.
type graph struct {
	*relaxation
	machine         *model.Machine
	starts          []*start
	horizon, stride int

	arcs []arc // by pair of jobs
	cost []int32
	// wait gives the index at which a job ends if it could end at another, or is nil if it never waits.
	wait [][]int32
	// twin is the first job that has the same setups in and out.
	twin []uint8

	rows      []row // by block, and then by job
	followers []uint8
	// version rises when states are ruled out, and work is that of one pass.
	version int
	work    Work
}

func (g *graph) runs(job int) bool { return g.machine.Durations[job] != model.Ineligible }

func (g *graph) waitsFor(job int) bool {
	task := &g.plant.Jobs[job]
	return task.Release > 0 || task.Unbroken && !g.machine.Calendar.AlwaysOpen()
}

func (g *graph) arcsFrom(i int) []arc { return g.arcs[i*len(g.jobs):][:len(g.jobs)] }

func (g *graph) rowAt(i, index int) row { return g.rows[index/blockSize*len(g.jobs)+i] }

func (g *graph) followersOf(r row) []uint8 { return g.followers[r.from:][:int(r.long)+int(r.short)] }

// settle is the index at which a job ends if it could end at another.
func (g *graph) settle(j, index int) int {
	if g.wait[j] == nil || index >= g.horizon {
		return index
	}
	return int(g.wait[j][index])
}

func (g *graph) build(t *pool.Thread) bool {
	n := len(g.jobs)
	least := g.shortestSetups()
	g.layArcs(least)
	g.cost, g.wait = make([]int32, n*g.stride), make([][]int32, n)
	for j, job := range g.jobs {
		if g.runs(job) && t.Proceed() {
			g.layCosts(j, least[j])
		}
	}
	g.findTwins()
	g.list(func(i, _ int) bool { return g.runs(g.jobs[i]) && (i > 0 || t.Proceed()) }, func(i, from, j int) bool {
		return g.arcs[i*n+j].step != noArc && !g.loses(i, j, from)
	})
	return t.Proceed()
}

func (g *graph) shortestSetups() []int64 {
	least := slices.Repeat([]int64{model.Never}, len(g.jobs))
	for j, job := range g.jobs {
		for _, own := range g.starts {
			least[j] = min(least[j], own.machine.ListedSetup(own.Last, job))
		}
		for _, from := range g.jobs {
			if from != job {
				least[j] = min(least[j], g.machine.ListedSetup(from, job))
			}
		}
	}
	return least
}

func (g *graph) layArcs(least []int64) {
	lay := func(machine *model.Machine, from int, open int64, fewest int64) []arc {
		arcs := make([]arc, len(g.jobs))
		for j, job := range g.jobs {
			if from == job || !g.runs(job) || g.keepsRules && g.plant.Forbids(machine, from, job) {
				arcs[j].step = noArc
				continue
			}
			setup := machine.ListedSetup(from, job)
			arcs[j].step = int32(min(max((open+setup+machine.Durations[job])/g.tick, fewest), int64(g.horizon)))
			arcs[j].toll = g.scale.value(model.SaturatingMul(g.plant.SetupWeight, setup-least[j]))
		}
		return arcs
	}
	longest := int32(1)
	for _, job := range g.jobs {
		g.arcs = append(g.arcs, lay(g.machine, job, 0, 1)...)
	}
	for _, a := range g.arcs {
		longest = max(longest, a.step)
	}
	// An odd number of cache lines spreads the rows over the cache.
	g.stride = ((g.horizon+int(longest))/blockSize + 1 | 1) * blockSize
	for at := range g.arcs {
		g.arcs[at].offset = int32(at%len(g.jobs)*g.stride) + g.arcs[at].step
	}
	for _, own := range g.starts {
		own.first = lay(own.machine, own.Last, own.Clock.Open, 0)
		for j := range own.first {
			own.first[j].offset = int32(j*g.stride) + own.first[j].step
		}
	}
}

func (g *graph) layCosts(j int, setup int64) {
	job, calendar := g.jobs[j], g.machine.Calendar
	task, duration := &g.plant.Jobs[job], g.machine.Durations[job]
	release := calendar.OpenTime(task.Release)
	if g.waitsFor(job) {
		g.wait[j] = make([]int32, g.horizon)
	}
	valueAt := func(end int64) int32 {
		if g.keepsRules && end > task.Deadline {
			return barred
		}
		tardiness := model.SaturatingMul(task.Weight, max(end, task.DueDate)-task.DueDate)
		return g.scale.value(model.SaturatingAdd(tardiness, model.SaturatingMul(g.plant.SetupWeight, setup)))
	}
	var ending, starting int
	for index := range g.horizon + 1 {
		open := int64(max(index-g.slips, 0)) * g.tick
		for open > calendar.Closes[ending] {
			ending++
		}
		value := valueAt(open + calendar.Offsets[ending])
		if index == g.horizon {
			if g.endless {
				g.highest[j] = min(g.highest[j], value)
			}
			return
		}
		g.cost[j*g.stride+index] = value
		if g.wait[j] != nil {
			start := max(open-duration, release)
			for start >= calendar.Closes[starting] {
				starting++
			}
			end := timing.Work(calendar, task, duration, model.Clock{Open: start, Period: starting}).Open
			g.wait[j][index] = int32(min(max(end/g.tick, int64(index)), int64(g.horizon)))
		}
	}
}

// list keeps the rows and arcs that two tests pass, which take a block by its first index.
func (g *graph) list(live func(i, from int) bool, follows func(i, from, j int) bool) {
	n := len(g.jobs)
	rows, followers := make([]row, g.horizon/blockSize*n), make([]uint8, 0, len(g.followers))
	var short []uint8
	g.work = Work(len(rows)) * rowWork
	for at := range rows {
		i, from := at%n, at/n*blockSize
		if !live(i, from) {
			continue
		}
		first := len(followers)
		short = short[:0]
		for j, a := range g.arcsFrom(i) {
			switch {
			case !follows(i, from, j):
			case a.step < blockSize:
				short = append(short, uint8(j))
			default:
				followers = append(followers, uint8(j))
			}
		}
		rows[at] = row{from: int32(first), long: uint8(len(followers) - first), short: uint8(len(short)), live: true}
		followers = append(followers, short...)
		g.work += Work(int(rows[at].long)+2)*longArcWork + Work(len(short))*shortArcWork
	}
	// The kernel takes the address of a list even if it is empty.
	followers = append(followers, 0)
	g.rows, g.followers = rows, followers
	g.version++
}
