package main

import (
	"context"
	"fmt"
	"os"

	"github.com/parptm/parptm/internal/bounds"
	"github.com/parptm/parptm/internal/intake"
	"github.com/parptm/parptm/internal/progress"
	"github.com/parptm/parptm/internal/runs"
	"github.com/parptm/parptm/internal/schedule"
	"github.com/parptm/parptm/solver"
)

type solveCommand struct {
	Instance instanceFlags `embed:""`
	Pool     poolFlags     `embed:""`
}

func (c solveCommand) Run(ctx context.Context) error {
	in, options := c.Instance, c.Instance.Search.options()
	pool, err := c.Pool.pool()
	if err != nil {
		return err
	}
	if err := in.Out.check(in.File, in.Setups); err != nil {
		return err
	}
	jobs, setups, err := in.files()
	if err != nil {
		return err
	}
	p, err := intake.Read(jobs, setups, intake.Params(in.Reading), intake.DefaultLimits)
	if err != nil {
		return err
	}
	warn(p.Warnings)
	known := bounds.Recognise(p.Fingerprint()).Bounds
	options.InitialSequence, options.Pinned = runs.SplitIDs(in.Plan.InitialSequence, &p.Outline), runs.SplitIDs(in.Plan.Pinned, &p.Outline)
	order, err := runs.Accept(options, &p.Outline, known, runs.LocalLimits)
	if err != nil {
		return err
	}
	order = order.On(pool)
	fmt.Fprintf(os.Stderr, "Solving %d jobs with --seed %d --islands %d\n", len(p.Jobs), *order.Options.Seed, *order.Options.Islands)

	meter := progress.Start(os.Stderr, 0)
	attempt := runs.Attempt{Order: order, Problem: p, Pool: pool, OnImprove: func(r solver.Result) {
		meter.Set(0, "best so far "+p.Objective(r.Cost).String())
	}}
	solved, err := attempt.Solve(ctx)
	if meter.Close(); err != nil {
		return err
	}
	timed, err := schedule.Of(&p.Outline, p.Plan(solved.Sequence))
	if err != nil {
		return err
	}
	result := attempt.Result(solved, known)
	if err := deliver(in.Out, result, timed, result); err != nil || solved.StopReason != solver.StopCancelled {
		return err
	}
	return errInterrupted
}
