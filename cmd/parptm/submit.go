package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/bounds"
	"github.com/parptm/parptm/internal/client"
	"github.com/parptm/parptm/internal/fields"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/progress"
	"github.com/parptm/parptm/internal/report"
	"github.com/parptm/parptm/internal/runs"
)

type submitCommand struct {
	Instance       instanceFlags `embed:""`
	Server         string        `default:"http://localhost:8080" help:"The server's URL."`
	Client         clientFlags   `embed:""`
	IdempotencyKey string        `placeholder:"KEY" help:"Submitting again with this key joins the first run. Drawn, if not given."`
	Queueing       queueFlags    `embed:""`
	Gate           gateFlags     `embed:"" group:"Gate"`
}

// queueFlags are the options that only a service has.
type queueFlags struct {
	FromRun  *string    `placeholder:"ID" help:"Start from the plan of this run."`
	Workers  *int       `placeholder:"N" help:"The most worker processes that search together, up to 64."`
	Queue    *api.Queue `placeholder:"NAME" help:"default or batch."`
	Priority *int       `placeholder:"N" help:"From 1 (first) to 4. Defaults to 2."`
	Labels   []string   `placeholder:"KEY=VALUE" help:"Pairs to find the run by."`
	Webhook  *string    `placeholder:"URL" help:"Have the server call this when the run ends."`
}

func (c submitCommand) Run(ctx context.Context) error {
	submission, err := c.submission()
	if err != nil {
		return err
	}
	server, err := c.Client.connect(c.Server)
	if err != nil {
		return err
	}
	run, err := server.Submit(ctx, submission)
	if err != nil {
		return err
	}
	warn(run.Warnings)
	warned := len(run.Warnings)
	fmt.Fprintln(os.Stderr, "Run", run.ID)
	run, err = c.await(ctx, server, run)
	if err != nil {
		return err
	}
	warn(run.Warnings[min(warned, len(run.Warnings)):])
	if err := c.show(context.WithoutCancel(ctx), server, run); err != nil {
		return err
	}
	switch {
	case ctx.Err() != nil:
		return errInterrupted
	case run.Status != api.StatusCompleted:
		return exitError{
			fmt.Errorf("the run %s: %s", run.Status, cmp.Or(optional.Value(run.Error), "someone asked for that")),
			exitRunFailed,
		}
	default:
		return cmp.Or(judgeRules(*run.Result), c.Gate.judge(*run.Result))
	}
}

func (c submitCommand) submission() (s client.Submission, err error) {
	in := c.Instance
	if err := cmp.Or(c.Gate.check(), in.Out.check(append(in.Input.Files, in.Input.Reading.Mapping)...)); err != nil {
		return s, err
	}
	s = client.Submission{
		Options:        in.Search.options(),
		IdempotencyKey: c.IdempotencyKey,
	}
	reading := in.Input.Reading
	if _, err := os.Stat(reading.Mapping); err != nil && filepath.Ext(reading.Mapping) != ".json" {
		s.Mapping, reading.Mapping = optional.Of(reading.Mapping), ""
	}
	s.Params, err = reading.params()
	if err != nil {
		return s, err
	}
	s.Options.PinUntil, s.Options.MoveWeight = in.Plan.PinUntil, in.Plan.MoveWeight
	fields.Copy(&s.Options, c.Queueing)
	s.Options.Labels, err = runs.ParseLabels(c.Queueing.Labels)
	if err != nil {
		return s, err
	}
	s.Lists, s.InitialPlan, err = in.Plan.lists()
	if err != nil {
		return s, err
	}
	s.Files, err = in.Input.read()
	return s, err
}

// await stops the run on Ctrl-C, or if the gate could never judge it.
func (c submitCommand) await(ctx context.Context, server *client.Client, queued api.Run) (api.Run, error) {
	if c.Gate.Bound != "" {
		if instance, err := server.Instance(
			ctx,
			queued.InstanceID,
		); err == nil &&
			bounds.Find(instance.Bounds, c.Gate.Bound) == nil {
			_, err = server.Stop(ctx, queued.ID)
			return queued, cmp.Or(err, runs.UnknownBound("--bound", c.Gate.Bound, instance.Bounds))
		}
	}
	meter := progress.Start(os.Stderr, 0)
	defer meter.Close()
	run, err := server.Await(ctx, queued.ID, func(run api.Run) {
		state := string(run.Status)
		if run.Result != nil {
			state += ", " + bestSoFar(run.Result.Objective, run.Result.LowerBound)
		}
		meter.Set(0, state)
	})
	if ctx.Err() != nil {
		return server.Stop(ctx, queued.ID)
	}
	return run, err
}

func (c submitCommand) show(ctx context.Context, server *client.Client, run api.Run) error {
	if run.Result == nil {
		if c.Instance.Out.JSON {
			return report.JSON(os.Stdout, run)
		}
		return nil
	}
	schedule, err := server.Schedule(ctx, run.ID)
	if err != nil {
		return err
	}
	return deliver(c.Instance.Out, run, schedule, *run.Result, run.Options)
}
