package bench

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/client"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/runs"
	"github.com/parptm/parptm/solver"
)

// Plan is what to run.
type Plan struct {
	Name       string
	Instances  []Instance
	OptionSets []api.Options
	Seeds      []int64
	// OnProgress gets the number of runs that have ended.
	OnProgress func(done int)
}

// Size is the number of runs.
func (p Plan) Size() int { return len(p.Instances) * len(p.OptionSets) * max(len(p.Seeds), 1) }

// outcome is one completed run.
type outcome struct {
	instance, optionSet int
	seed                int64
	result              api.Result
}

// Local makes one run at a time. If ctx ends, it reports those that completed.
func (p Plan) Local(ctx context.Context, pool *solver.Pool) (Report, error) {
	if slices.ContainsFunc(p.OptionSets, func(set api.Options) bool { return optional.Value(set.Workers) > 1 }) {
		return Report{}, fault.New(fault.Invalid, "workers is an option of the service: give --server")
	}
	experiment := runs.Experiment{OptionSets: p.OptionSets, Seeds: p.Seeds, Limits: runs.LocalLimits}
	trials := make([][]runs.Trial, len(p.Instances))
	for i, instance := range p.Instances {
		var err error
		trials[i], err = experiment.Trials(instance.problem, instance.bounds)
		if err != nil {
			return Report{}, err
		}
	}
	if err := experiment.CheckBounds(); err != nil {
		return Report{}, err
	}
	var outcomes []outcome
	for i, instance := range p.Instances {
		for _, trial := range trials[i] {
			attempt := runs.Attempt{Order: trial.Order, Problem: instance.problem, Pool: pool}
			result, err := attempt.Solve(ctx)
			if err != nil || ctx.Err() != nil {
				return p.report(outcomes), err
			}
			reported, err := attempt.Result(result, instance.bounds)
			if err != nil {
				return p.report(outcomes), err
			}
			outcomes = append(outcomes, outcome{i, trial.OptionSet, *trial.Order.Options.Seed, reported})
			p.OnProgress(len(outcomes))
		}
	}
	return p.report(outcomes), nil
}

// Remote runs the plan as one batch. If ctx ends, it stops the batch and reports what completed.
func (p Plan) Remote(ctx context.Context, server *client.Client) (Report, error) {
	request := api.BatchRequest{Name: &p.Name, OptionSets: p.OptionSets, Seeds: p.Seeds}
	for _, instance := range p.Instances {
		stored, err := server.Upload(ctx, instance.problem.Name, instance.file)
		if err != nil {
			return Report{}, err
		}
		request.InstanceIds = append(request.InstanceIds, stored.ID)
	}
	ended, err := server.RunBatch(
		ctx,
		request,
		func(now api.Progress) { p.OnProgress(now.Total - now.Queued - now.Running) },
	)
	var outcomes []outcome
	for _, run := range slices.Backward(ended) {
		if run.Status == api.StatusCompleted {
			outcomes = append(
				outcomes,
				outcome{slices.Index(request.InstanceIds, run.InstanceID), *run.OptionSet, *run.Options.Seed, *run.Result},
			)
		} else if ctx.Err() == nil {
			err = cmp.Or(
				err,
				fmt.Errorf("the report lacks run %s, and maybe others: it is %s %s", run.ID, run.Status, optional.Value(run.Error)),
			)
		}
	}
	return p.report(outcomes), err
}
