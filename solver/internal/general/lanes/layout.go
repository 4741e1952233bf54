// Package lanes holds the moves on a plant: a lane of jobs for each machine,
// with the running sums that bound a move before it is timed.
package lanes

import (
	"slices"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
)

// Layout is a plant, arranged for the search. Threads share it.
type Layout struct {
	Plant *model.Plant
	// MeanSetup is that between jobs that are drawn at random, and MeanDuration a job's shortest.
	MeanSetup, MeanDuration float64

	machines []machine
	// eligible lists each job's machines.
	eligible [][]int32
	// partners lists the jobs that each job is likely to be next to.
	partners [][]int32
	shifts   bool
	// chains is set where setups are by job, so that each has few short arcs.
	chains                       bool
	unbroken                     bool
	symmetric                    bool
	crossPercent, partnerPercent int
}

type machine struct {
	*model.Machine
	// Machines of one kind can price each other's stretches by their sums.
	kind int
	// releases are in open time.
	releases []int64
}

// NewLayout returns nil if the run ends meanwhile.
func NewLayout(t *pool.Thread, plant *model.Plant) *Layout {
	l := &Layout{Plant: plant, eligible: make([][]int32, len(plant.Jobs))}
	features := plant.Features()
	l.shifts, l.unbroken = features.Within(shiftSupports), features.Has(model.UnbrokenJobs)
	for m := range plant.Machines {
		if !t.Proceed() {
			return nil
		}
		l.addMachine(&plant.Machines[m])
	}
	l.measure()
	if !l.findPartners(t) {
		return nil
	}
	return l
}

func (l *Layout) addMachine(own *model.Machine) {
	index := len(l.machines)
	added := machine{Machine: own, kind: index}
	if twin := slices.IndexFunc(l.machines, func(other machine) bool { return own.Alike(other.Machine) }); twin >= 0 {
		added.kind, added.releases = twin, l.machines[twin].releases
	}
	for job, task := range l.Plant.Jobs {
		if added.kind == index {
			added.releases = append(added.releases, own.Calendar.OpenTime(task.Release))
		}
		if own.Durations[job] != model.Ineligible {
			l.eligible[job] = append(l.eligible[job], int32(index))
		}
	}
	l.machines = append(l.machines, added)
}

// measure samples a few pairs for each job.
func (l *Layout) measure() {
	const pairs = 8
	l.MeanDuration, l.MeanSetup = l.Plant.Means()
	l.symmetric = l.MeanSetup > 0
	for job, eligible := range l.eligible {
		m, n := &l.machines[eligible[0]], len(l.eligible)
		for step := range pairs {
			other := (job + 1 + step*n/pairs) % n
			l.symmetric = l.symmetric && m.Setup(job, other) == m.Setup(other, job)
		}
	}

	l.chains = l.Plant.Families == nil && l.Plant.Features().Has(model.Setups|model.ForbiddenChanges)
	l.crossPercent, l.partnerPercent = CrossPercent, PartnerPercent
	if l.Plant.Families != nil {
		l.partnerPercent = FamilyPartnerPercent
	}
	if l.MeanSetup == 0 {
		l.crossPercent = PlainCrossPercent
	}
}
