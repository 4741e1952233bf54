package main

import (
	"cmp"
	"context"
	"fmt"
	"os"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/bounds"
	"github.com/parptm/parptm/internal/fields"
	"github.com/parptm/parptm/internal/intake"
	"github.com/parptm/parptm/internal/planfile"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/progress"
	"github.com/parptm/parptm/internal/runs"
	"github.com/parptm/parptm/internal/schedule"
	"github.com/parptm/parptm/solver"
)

type solveCommand struct {
	Instance instanceFlags `embed:""`
	Change   string        `placeholder:"FILE" group:"Planning again" help:"Apply these changes, a partial instance in JSON, to the files."`
	Gate     gateFlags     `embed:"" group:"Gate"`
	Pool     poolFlags     `embed:""`
}

func (c solveCommand) Run(ctx context.Context) error {
	in := c.Instance
	pool, err := c.Pool.pool()
	if err != nil {
		return err
	}
	if err := cmp.Or(c.Gate.check(), in.Out.check(append(in.Input.Files, in.Input.Reading.Mapping,
		c.Change)...)); err != nil {
		return err
	}
	lists, file, err := in.Plan.lists()
	if err != nil {
		return err
	}
	reading, err := c.look(file)
	if err := cmp.Or(err, reading.Err); err != nil {
		return err
	}
	p := reading.Problem
	known := bounds.Published(p)
	if name := c.Gate.Bound; name != "" && bounds.Find(known, name) == nil {
		return runs.UnknownBound("--bound", name, known)
	}
	order, err := c.order(p, known, lists, file)
	warn(order.Warnings(p))
	if err != nil {
		return err
	}
	order = order.On(pool)
	fmt.Fprintf(
		os.Stderr,
		"Solving %d jobs with --seed %d --islands %d\n",
		len(p.Orders()),
		*order.Options.Seed,
		*order.Options.Islands,
	)

	meter := progress.Start(os.Stderr, 0)
	attempt := runs.Attempt{Order: order, Problem: p, Pool: pool, OnImprove: func(r solver.Result) {
		meter.Set(0, bestSoFar(p.Objective(r.Cost), new(p.Objective(r.LowerBound))))
	}}
	solved, err := attempt.Solve(ctx)
	meter.Close()
	if err != nil {
		return err
	}
	warnings := attempt.Warnings(ctx, solved)
	warn(warnings)
	timed, err := schedule.Of(&p.Outline, attempt.Plan(solved))
	if err != nil {
		return err
	}
	result, err := attempt.Result(solved, known)
	result.Warnings = append(result.Warnings, warnings...)
	if err == nil {
		err = deliver(in.Out, result, timed, result, order.Options)
	}
	if err == nil && solved.StopReason == solver.StopCancelled {
		return errInterrupted
	}
	return cmp.Or(err, judgeRules(result), c.Gate.judge(result))
}

// look takes the initial plan's file, or nil.
func (c solveCommand) look(plan *intake.File) (intake.Reading, error) {
	input := c.Instance.Input
	var earlier *api.Schedule
	if plan != nil {
		earlier = planfile.Times(plan.Name, plan.Data, intake.DefaultLimits.Bytes)
	}
	if c.Change == "" {
		return input.look(earlier)
	}

	params := intake.Params{Now: input.Reading.Now, Strict: input.Reading.Strict, Earlier: earlier}
	input.Reading.Now = ""
	before, err := input.look(nil)
	if err := cmp.Or(err, before.Err); err != nil {
		return before, err
	}
	changes, err := readFile(c.Change)
	if err != nil {
		return before, err
	}
	params.Parent, err = before.AsParent()
	if err != nil {
		return before, err
	}
	return intake.Look([]intake.File{changes}, params, intake.DefaultLimits), nil
}

func (c solveCommand) order(
	p *problem.Problem, known []api.Bound, lists runs.Lists, file *intake.File,
) (runs.Order, error) {
	options := c.Instance.Search.options()
	fields.Copy(&options, c.Instance.Plan)
	err := lists.AddTo(&options, &p.Outline)
	var earlier []api.MachinePlan
	if err == nil && file != nil {
		earlier, err = planfile.Read(file.Name, file.Data, intake.DefaultLimits.Bytes)
	}
	if err != nil {
		return runs.Order{}, err
	}
	return runs.Accept(options, earlier, p, known, runs.LocalLimits)
}
