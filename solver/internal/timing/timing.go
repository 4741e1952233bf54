// Package timing is the one statement of the rules: when each job of a plan runs, and what the plan scores.
//
// Each machine and each resource works through its sequence, and everything happens as early as it can. A setup needs
// the machine and its own resources. The work also needs the job's release and its predecessors. Both pause while
// anything that they hold is closed, unless the job is unbroken. shop.go says so, event by event, and fleet.go
// what follows a machine's last job.
//
// Progress is the fast path for machines that are not linked, and searches have still faster ways to price a change.
// Each is tested against this package, which also scores every plan that a run keeps.
package timing

import (
	"slices"

	"github.com/parptm/parptm/solver/internal/model"
)

// Progress is a machine part of the way through its sequence.
type Progress struct {
	Clock model.Clock
	Last  int
	Score Score
}

// Idle is a machine before its first job.
var Idle = Progress{Last: model.Start}

// Append sets the machine up for one more job, runs it, and adds to the score.
func (p *Progress) Append(plant *model.Plant, m *model.Machine, job int) {
	task, setup := &plant.Jobs[job], m.ListedSetup(p.Last, job)
	if m.Map != nil {
		setup = m.Setup(p.Last, job)
	}
	p.Clock.Open += setup
	p.Clock = Work(m.Calendar, task, m.Durations[job], p.Clock)

	end := m.Calendar.Elapsed(p.Clock)
	p.Score.Cost += task.CostAt(end) + plant.SetupWeight*setup
	p.Score.Overrun += task.OverrunAt(end)
	p.Score.SetupTime += setup
	if plant.Forbids(m, p.Last, job) {
		p.Score.Forbidden++
	}
	p.Last = job
}

// Work returns the end of a job whose machine is set up at ready. Its period may be any up to the right one.
func Work(calendar *model.Calendar, task *model.Task, duration int64, ready model.Clock) model.Clock {
	start, period := ready.Open, ready.Period
	if task.Release > start+calendar.Offsets[period] {
		start = max(start, calendar.OpenTime(task.Release))
	}
	for start >= calendar.Closes[period] {
		period++
	}

	for start+duration > calendar.Closes[period] {
		if task.Unbroken {
			start = calendar.Closes[period]
		}
		period++
	}
	return model.Clock{Open: start + duration, Period: period}
}

// Append is the progress after one more job.
func Append(plant *model.Plant, m *model.Machine, before Progress, job int) Progress {
	before.Append(plant, m, job)
	return before
}

// Run times a machine's sequence.
func Run(plant *model.Plant, m *model.Machine, sequence []int) Progress {
	progress := Idle
	for _, job := range sequence {
		progress.Append(plant, m, job)
	}
	return progress
}

// Evaluate times a plan from its start. It must have no deadlock.
func Evaluate(plant *model.Plant, plan model.Plan) Score {
	var score Score
	ends := make([]int64, len(plant.Machines))
	if plant.IsShop() {
		t := newTimer(plant, plan)
		_ = t.run() // Check finds a deadlock
		score = t.score()
		for _, slot := range t.slots {
			if slot.Machine != absent {
				ends[slot.Machine] = max(ends[slot.Machine], slot.End)
			}
		}
	} else {
		for m, sequence := range plan {
			progress := Run(plant, &plant.Machines[m], sequence)
			score, ends[m] = score.Plus(progress.Score), plant.Machines[m].Calendar.Elapsed(progress.Clock)
		}
	}

	score = score.Plus(Moves(plant, len(Moved(plant, plan))))
	score.Makespan = slices.Max(ends)
	if plant.IsFleet() {
		for m, sequence := range plan[:min(len(plan), len(ends))] {
			if len(sequence) > 0 {
				score.AddReturn(plant, ReturnOf(plant, m, sequence[len(sequence)-1], ends[m], LoadOf(plant, sequence)))
			}
		}
	}
	score.Cost += plant.MakespanWeight * score.Makespan
	return score
}
