package runs

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake"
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
	if initial == nil && pins == nil {
		return nil, nil
	}
	s.Pinned, err = Sequences(p, pinsName, pins, false)
	if err != nil {
		return nil, err
	}
	if err := s.setInitial(p, initialName, initial); err != nil {
		return nil, err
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

// machineNamed returns -1 for an unknown id. Without a name on one side, the only machine is meant.
func machineNamed(p *problem.Problem, id string) int {
	machines := p.Machines()
	if len(machines) == 1 && (id == "" || machines[0].ID == "") {
		return 0
	}
	return slices.IndexFunc(machines, func(m problem.Machine) bool { return cell.Fold(m.ID) == cell.Fold(id) })
}

// byMachine lists each machine's ids.
func byMachine(p *problem.Problem, field string, plan []api.MachinePlan) ([][]string, error) {
	var faults fault.List
	ids, seen := make([][]string, len(p.Machines())), make([]bool, len(p.Machines()))
	for _, own := range plan {
		switch m := machineNamed(p, own.ID); {
		case m < 0:
			faults.Addf(
				"%s names the unknown machine %s: the instance has %s",
				field,
				fault.Quote(own.ID),
				fault.Some(p.MachineIDs()),
			)
		case seen[m] && !p.NamesMachines():
			faults.Addf("%s has several machines, and the instance has one", field)
		case seen[m]:
			faults.Addf("%s names the machine %s twice", field, fault.Quote(own.ID))
		default:
			ids[m], seen[m] = own.Sequence, true
		}
	}
	return ids, faults.Err()
}

func indexesOf(p *problem.Problem, field string, ids [][]string, complete bool) (solver.Plan, error) {
	jobs, err := p.Indexes(field, slices.Concat(ids...), complete)
	if err != nil {
		return nil, err
	}
	plan := make(solver.Plan, len(ids))
	for m := range ids {
		plan[m], jobs = jobs[:len(ids[m]):len(ids[m])], jobs[len(ids[m]):]
	}
	return plan, nil
}

// Sequences finds the jobs of the plan called field, each on a machine that can
// run it. With complete, all must be there.
func Sequences(p *problem.Problem, field string, plan []api.MachinePlan, complete bool) (solver.Plan, error) {
	ids, err := byMachine(p, field, plan)
	if err != nil {
		return nil, err
	}
	sequences, err := indexesOf(p, field, ids, complete)
	var faults fault.List
	for m, sequence := range sequences {
		for _, job := range sequence {
			if !p.CanRun(m, job) {
				faults.Addf(
					"%s puts %s on %s, which cannot run it",
					field,
					fault.Quote(p.Jobs[job].ID),
					fault.Quote(p.Machines()[m].ID),
				)
			}
		}
	}
	return sequences, cmp.Or(err, faults.Err())
}

// Evaluated returns the sequences of an evaluation's plan or sequence.
func Evaluated(p *problem.Problem, request api.EvaluationRequest) (solver.Plan, error) {
	plan, name, err := planOption(p, "plan", request.Plan, "sequence", request.Sequence)
	if err != nil {
		return nil, err
	}
	if plan == nil && !p.NamesMachines() {
		name = "sequence"
	}
	return Sequences(p, name, plan, true)
}

func (s *Start) warnf(format string, args ...any) {
	s.Warnings = append(s.Warnings, fmt.Sprintf(format, args...))
}

func (s *Start) withoutLostMachines(plan []api.MachinePlan, p *problem.Problem) []api.MachinePlan {
	kept := []api.MachinePlan{}
	for _, own := range plan {
		if machineNamed(p, own.ID) >= 0 && (p.NamesMachines() || len(kept) == 0) {
			kept = append(kept, own)
			continue
		}
		known, _ := p.Known(own.Sequence)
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
	ids, err := byMachine(p, field, plan)
	if err != nil {
		return err
	}
	var dropped []string
	for m := range ids {
		known, unknown := p.Known(ids[m])
		ids[m], dropped = known, append(dropped, unknown...)
	}
	if len(dropped) > 0 && len(slices.Concat(ids...))+len(s.Displaced) == 0 {
		return fault.New(fault.Invalid, "%s has only unknown jobs: %s", field, fault.Some(dropped))
	}
	if len(dropped) > 0 {
		s.warnf("jobs of the initial plan that the instance lacks were dropped: %s", fault.Some(dropped))
	}
	s.Initial, err = indexesOf(p, field, ids, false)
	return err
}

// pinUntil times the initial plan on this instance, and adds the jobs that start before a moment to the pins.
func (s *Start) pinUntil(p *problem.Problem, moment, pinsName string) error {
	until, err := intake.TicksAt(&p.Outline, "pin_until", moment)
	if err != nil {
		return err
	}
	runnable := make(solver.Plan, len(s.Initial))
	for m, sequence := range s.Initial {
		runnable[m] = slices.DeleteFunc(slices.Clone(sequence), func(job int) bool { return !p.CanRun(m, job) })
	}
	early := make(solver.Plan, len(s.Initial))
	for _, slot := range p.Exact().Timetable(runnable) {
		if slot.Start < until {
			early[slot.Machine] = append(early[slot.Machine], slot.Job)
		}
	}
	var faults fault.List
	for m, pins := range s.Pinned {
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
	for _, job := range slices.Concat(s.Pinned...) {
		if pinned[job] && faults.Err() == nil {
			faults.Addf("%s and pin_until keep %s in different places", pinsName, fault.Quote(p.Jobs[job].ID))
		}
		pinned[job] = true
	}
	return faults.Err()
}
