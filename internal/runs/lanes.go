package runs

import (
	"cmp"
	"errors"
	"slices"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/solver"
)

// A plan has a lane for each machine, and then one for each resource.

// laneNamed returns -1 for an unknown id. Without a name on one side, the only machine is meant.
func laneNamed(p *problem.Problem, id string) int {
	machines, folded := p.Machines(), cell.Fold(id)
	if r := slices.IndexFunc(p.Resources(), func(r problem.Resource) bool { return cell.Fold(r.ID) == folded }); r >= 0 {
		return len(machines) + r
	}
	if len(machines) == 1 && (id == "" || machines[0].ID == "") {
		return 0
	}
	return slices.IndexFunc(machines, func(m problem.Machine) bool { return cell.Fold(m.ID) == folded })
}

// byLane lists each lane's ids.
func byLane(p *problem.Problem, field string, plan []api.MachinePlan) ([][]string, error) {
	var faults fault.List
	known, kind := p.MachineIDs(), "machine"
	for _, resource := range p.Resources() {
		known, kind = append(known, resource.ID), "machine or resource"
	}
	ids, seen := make([][]string, len(known)), make([]bool, len(known))
	for _, own := range plan {
		switch lane := laneNamed(p, own.ID); {
		case lane < 0:
			faults.Addf("%s names the unknown %s %s: the instance has %s", field, kind, fault.Quote(own.ID), fault.Some(known))
		case seen[lane] && known[lane] == "":
			faults.Addf("%s has several machines, and the instance has one", field)
		case seen[lane]:
			faults.Addf("%s names the %s %s twice", field, kind, fault.Quote(own.ID))
		default:
			ids[lane], seen[lane] = own.Sequence, true
		}
	}
	return ids, faults.Err()
}

func indexesOf(p *problem.Problem, field string, ids [][]string, complete bool) (solver.Plan, error) {
	machines := ids[:len(p.Machines())]
	jobs, err := p.Indexes(field, slices.Concat(machines...), complete)
	if err != nil {
		return nil, err
	}
	plan := make(solver.Plan, len(ids))
	for m := range machines {
		plan[m], jobs = jobs[:len(ids[m]):len(ids[m])], jobs[len(ids[m]):]
	}

	for r, resource := range p.Resources() {
		lane := len(machines) + r
		plan[lane], err = p.Indexes(field+" for "+resource.ID, ids[lane], false)
		if err != nil {
			return nil, err
		}
	}
	return plan, nil
}

// Sequences finds the jobs of the plan called field, each on a machine that can
// run it. With complete, all must be there.
func Sequences(p *problem.Problem, field string, plan []api.MachinePlan, complete bool) (solver.Plan, error) {
	ids, err := byLane(p, field, plan)
	if err != nil {
		return nil, err
	}
	sequences, err := indexesOf(p, field, ids, complete)
	var faults fault.List
	for m, sequence := range sequences[:min(len(sequences), len(p.Machines()))] {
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

// Evaluated returns the sequences of an evaluation's plan or sequence, with the resources that it leaves out.
func Evaluated(p *problem.Problem, request api.EvaluationRequest) (solver.Plan, error) {
	plan, name, err := planOption(p, "plan", request.Plan, "sequence", request.Sequence)
	if err != nil {
		return nil, err
	}
	if plan == nil && !p.NamesMachines() {
		name = "sequence"
	}
	given, err := Sequences(p, name, slices.Concat(plan, request.Resources), true)
	if err == nil {
		err = checkRunning(p, name, given)
	}
	if err != nil || p.Shop() == nil {
		return given, err
	}

	exact := p.Exact()
	if err := exact.CheckPlan(given); err != nil {
		return nil, explain(p, name, err)
	}
	whole := exact.Complete(given)
	for lane, sequence := range given {
		isGiven := flagsOf(solver.Plan{sequence}, len(p.Jobs))
		kept := slices.DeleteFunc(slices.Clone(whole[lane]), func(job int) bool { return !isGiven[job] })
		if !slices.Equal(kept, sequence) {
			return nil, fault.New(fault.Invalid, "%s leaves out resources that cannot be fitted to it: give all, or none", name)
		}
	}
	return whole, nil
}

// explain puts what the solver finds wrong with a plan in the user's names.
func explain(p *problem.Problem, field string, err error) error {
	if deadlock, ok := errors.AsType[*solver.DeadlockError](err); ok {
		return fault.New(fault.Invalid, "%s has a deadlock: %s", field, p.Cycle(deadlock.Jobs))
	}
	if surplus, ok := errors.AsType[*solver.SurplusError](err); ok {
		return fault.New(
			fault.Invalid,
			"%s gives %s to %s, which does not need it at its place in that plan, or has one already",
			field,
			fault.Quote(p.Resources()[surplus.Resource].ID),
			fault.Quote(p.Jobs[surplus.Job].ID),
		)
	}
	return err
}
