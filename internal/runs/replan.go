package runs

import (
	"fmt"
	"slices"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/solver"
)

// Start is where a run starts from, by index into the instance. Its JSON is a stored format.
type Start struct {
	Initial solver.Plan `json:"initial,omitempty"`
	// Pinned includes the jobs of pin_until.
	Pinned solver.Plan `json:"pinned,omitempty"`
	// Displaced jobs had a machine that is gone, so any plan moves them.
	Displaced []string `json:"displaced,omitempty"`
	Warnings  []string `json:"warnings,omitempty"`
}

// Replans reports whether the options name jobs. Accept then needs the instance's setups.
func Replans(o api.Options) bool {
	return len(o.InitialSequence)+len(o.Pinned)+len(o.InitialPlan)+len(o.PinnedPlan) > 0 || o.FromRun != nil ||
		o.PinUntil != nil
}

// startOf matches the options' plans to an instance. earlier is the plan of another run or a file, if there is one.
func startOf(o api.Options, earlier []api.MachinePlan, p *problem.Problem) (*Start, error) {
	initial, initialName, err := planOption(p, "initial_plan", o.InitialPlan, "initial_sequence", o.InitialSequence)
	if err != nil {
		return nil, err
	}
	pins, pinsName, err := planOption(p, "pinned_plan", o.PinnedPlan, "pinned", o.Pinned)
	if err != nil {
		return nil, err
	}
	s := &Start{}
	if earlier != nil {
		if initial != nil {
			return nil, fault.New(
				fault.Invalid,
				"%s and another initial plan, of a run or a file, are both given: keep one",
				initialName,
			)
		}
		initial, initialName = s.withoutLostMachines(earlier, p), "the initial plan"
	}
	if initial == nil && (o.PinUntil != nil || o.MoveWeight != nil && problem.Rat(*o.MoveWeight).Sign() > 0) {
		return nil, fault.New(
			fault.Invalid,
			"pin_until and move_weight need a plan to start from: give initial_plan or from_run",
		)
	}
	if initial == nil && pins == nil && !p.HasRunning() {
		return nil, nil
	}
	s.Pinned, err = Sequences(p, pinsName, pins, false)
	if err != nil {
		return nil, err
	}
	if err := s.setInitial(p, initialName, initial); err != nil {
		return nil, err
	}
	if err := s.keepRunning(p); err != nil {
		return nil, err
	}
	if p.Shop() != nil {
		if err := p.Exact().CheckPins(s.Pinned); err != nil {
			return nil, explain(p, pinsName, err)
		}
		s.warnOfRepair(p, initialName)
	}
	if o.PinUntil != nil {
		err = s.pinUntil(p, string(*o.PinUntil), pinsName)
	}
	return s, err
}

// planOption returns whichever of a plan and a sequence is given, with its name.
func planOption(
	p *problem.Problem,
	planName string,
	plan []api.MachinePlan,
	sequenceName string,
	sequence []string,
) ([]api.MachinePlan, string, error) {
	switch {
	case len(plan) > 0 && len(sequence) > 0:
		return nil, "", fault.New(fault.Invalid, "%s and %s are both given: keep one", planName, sequenceName)
	case len(plan) > 0:
		return plan, planName, nil
	case len(sequence) == 0:
		return nil, planName, nil
	case len(p.Machines()) > 1:
		return nil, "", fault.New(
			fault.Invalid,
			"%s is for one machine, and the instance has %d: give %s",
			sequenceName,
			len(p.Machines()),
			planName,
		)
	}
	return []api.MachinePlan{{Sequence: sequence}}, sequenceName, nil
}

func (s *Start) warnf(format string, args ...any) {
	s.Warnings = append(s.Warnings, fmt.Sprintf(format, args...))
}

func (s *Start) withoutLostMachines(plan []api.MachinePlan, p *problem.Problem) []api.MachinePlan {
	kept, placed := []api.MachinePlan{}, map[string]bool{}
	for _, own := range plan {
		// Machines come first, so a lane of jobs that have their place is a resource's.
		unplaced := slices.DeleteFunc(slices.Clone(own.Sequence), func(id string) bool { return placed[id] })
		for _, id := range unplaced {
			placed[id] = true
		}
		if lane := laneNamed(p, own.ID); lane > 0 || lane == 0 && (p.NamesMachines() || len(kept) == 0) {
			kept = append(kept, own)
			continue
		}
		known, _ := p.Known(unplaced)
		if len(known) > 0 {
			s.Displaced = append(s.Displaced, known...)
			s.warnf(
				"the instance has no machine %s, so the %d jobs that the initial plan has there are placed anew",
				fault.Quote(own.ID),
				len(known),
			)
		}
	}
	return kept
}

func (s *Start) setInitial(p *problem.Problem, field string, plan []api.MachinePlan) error {
	if plan == nil {
		return nil
	}
	ids, err := byLane(p, field, plan)
	if err != nil {
		return err
	}
	var dropped []string
	for m := range ids {
		known, unknown := p.Known(ids[m])
		ids[m] = known
		if m < len(p.Machines()) {
			dropped = append(dropped, unknown...)
		}
	}
	dropped = slices.DeleteFunc(dropped, p.IsLeftOut())
	if len(dropped) > 0 && len(slices.Concat(ids...))+len(s.Displaced) == 0 {
		return fault.New(fault.Invalid, "%s has only unknown jobs: %s", field, fault.Some(dropped))
	}
	if len(dropped) > 0 {
		s.warnf("jobs of the initial plan that the instance lacks were dropped: %s", fault.Some(dropped))
	}
	s.Initial, err = indexesOf(p, field, ids, false)
	return err
}

// runnable is the initial plan without the jobs that their machines cannot run.
func (s *Start) runnable(p *problem.Problem) solver.Plan {
	plan := slices.Clone(s.Initial)
	for m := range min(len(plan), len(p.Machines())) {
		plan[m] = slices.DeleteFunc(slices.Clone(plan[m]), func(job int) bool { return !p.CanRun(m, job) })
	}
	return plan
}

// warnOfRepair lets the machines' sequences prevail over those of the resources.
func (s *Start) warnOfRepair(p *problem.Problem, field string) {
	exact, machines := p.Exact(), len(p.Machines())
	if s.Initial == nil || exact.CheckPlan(s.runnable(p)) == nil {
		return
	}
	clear(s.Initial[machines:])
	if err := exact.CheckPlan(s.runnable(p)); err != nil {
		s.warnf("%v; it was repaired", explain(p, field, err))
	} else {
		s.warnf("the resources of %s no longer fit its machines, and went to whoever is ready first", field)
	}
}

// timedInitial has only the initial plan's jobs. In a shop it has their resources too, and no deadlock.
func (s *Start) timedInitial(p *problem.Problem) solver.Plan {
	plan := s.runnable(p)
	if p.Shop() == nil {
		return plan
	}
	whole, isGiven := p.Exact().Complete(plan), flagsOf(plan[:len(p.Machines())], len(p.Jobs))
	for lane := range whole {
		whole[lane] = slices.DeleteFunc(whole[lane], func(job int) bool { return !isGiven[job] })
	}
	return whole
}

// pinUntil times the initial plan on this instance, and adds the jobs that start before a moment to the pins.
func (s *Start) pinUntil(p *problem.Problem, moment, pinsName string) error {
	until, err := document.TicksAt(&p.Outline, "pin_until", moment)
	if err != nil {
		return err
	}
	timed, early := s.timedInitial(p), make(solver.Plan, len(p.Machines()))
	for _, slot := range p.Exact().Timetable(timed) {
		if slot.Start < until {
			early[slot.Machine] = append(early[slot.Machine], slot.Job)
		}
	}
	if err := s.addPins(p, early, pinsName); err != nil || p.Shop() == nil {
		return err
	}

	// The resources stay with the pinned jobs, wherever that can be.
	staffed, isPinned := slices.Clone(s.Pinned), flagsOf(s.Pinned[:len(early)], len(p.Jobs))
	for lane := len(early); lane < len(staffed); lane++ {
		if len(staffed[lane]) == 0 {
			staffed[lane] = slices.DeleteFunc(timed[lane], func(job int) bool { return !isPinned[job] })
		}
	}
	if p.Exact().CheckPins(staffed) == nil {
		s.Pinned = staffed
		return nil
	}
	return explain(p, pinsName+" with pin_until", p.Exact().CheckPins(s.Pinned))
}

// flagsOf marks the jobs of a plan.
func flagsOf(plan solver.Plan, jobs int) []bool {
	flags := make([]bool, jobs)
	for _, job := range slices.Concat(plan...) {
		flags[job] = true
	}
	return flags
}

func (s *Start) addPins(p *problem.Problem, early solver.Plan, pinsName string) error {
	var faults fault.List
	for m, pins := range s.Pinned[:len(early)] {
		for at := range min(len(pins), len(early[m])) {
			if pins[at] != early[m][at] {
				faults.Addf(
					"%s puts %s where pin_until keeps %s",
					pinsName,
					fault.Quote(p.Jobs[pins[at]].ID),
					fault.Quote(p.Jobs[early[m][at]].ID),
				)
				break
			}
		}
		if len(early[m]) > len(pins) {
			s.Pinned[m] = early[m]
		}
	}
	pinned := make([]bool, len(p.Jobs))
	for _, job := range slices.Concat(s.Pinned[:len(early)]...) {
		if pinned[job] && faults.Err() == nil {
			faults.Addf("%s and pin_until keep %s in different places", pinsName, fault.Quote(p.Jobs[job].ID))
		}
		pinned[job] = true
	}
	return faults.Err()
}
