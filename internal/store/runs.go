package store

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"slices"
	"strings"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/bounds"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/fields"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/runs"
	"github.com/parptm/parptm/internal/schedule"
	"github.com/parptm/parptm/internal/store/queries"
)

func runOf(row queries.ListRunsRow) (api.Run, error) {
	r := api.Run{
		ID: row.ID, InstanceID: row.InstanceID, InstanceName: row.InstanceName, BatchID: row.BatchID,
		ParentID:  row.ParentID,
		OptionSet: row.OptionSet, Status: row.Status, Error: row.Error, Attempts: row.Attempts,
		CreatedAt: row.CreatedAt, StartedAt: row.StartedAt, FinishedAt: row.FinishedAt, Webhook: row.Delivery,
	}
	var known []api.Bound
	var ofStart []string
	err := errors.Join(
		decode(row.Options, &r.Options),
		decode(row.StartWarnings, &ofStart),
		decode(row.KnownBounds, &known),
	)
	r.Options.Webhook = row.Webhook
	ending := optional.Value(row.Ending)
	r.Warnings = append([]string{}, slices.Concat(row.Warnings, ofStart, ending.Warnings)...)
	if row.Objective == nil {
		return r, err
	}

	r.Result = &api.Result{
		Objective: *row.Objective, LowerBound: row.LowerBound, GapPercent: bounds.Gap(*row.Objective, row.LowerBound),
		Sequence: row.Sequence, Optimal: row.Optimal, StopReason: row.StopReason, Method: ending.Method,
		Iterations: row.Iterations, ElapsedSeconds: row.Elapsed, CPUSeconds: row.CPU, TimeToBestSeconds: row.TimeToBest,
		Workers: cmp.Or(row.Workers, new(1)), Bounds: bounds.Deviations(*row.Objective, known), Baselines: row.Baselines,
		TimeUnit: row.TimeUnit, Warnings: r.Warnings, Notices: row.Notices,
	}
	ofFormat1 := &schedule.Summary{SetupTime: row.SetupTime, Violations: []api.Violation{}}
	fields.Copy(r.Result, *cmp.Or(row.Summary, ofFormat1))
	return r, err
}

// Run reads a run with its best plan so far.
func (t Team) Run(ctx context.Context, id string) (api.Run, error) {
	row, err := t.direct().Run(ctx, key(id), t.name)
	if err != nil {
		return api.Run{}, orNotFound(err, "run", id)
	}
	return runOf(queries.ListRunsRow(row))
}

// Runs lists the runs that pass every filter.
func (t Team) Runs(ctx context.Context, by api.ListRunsParams, page Page) (list api.RunList, err error) {
	if err := t.checkPage(ctx, page, by.InstanceID, by.BatchID, by.ParentID); err != nil {
		return list, err
	}
	filter := queries.ListRunsParams{
		Cursor: page.Cursor, Most: page.most(), InstanceID: optionalKey(by.InstanceID), BatchID: optionalKey(by.BatchID),
		ParentID: optionalKey(by.ParentID), Team: t.name,
		WantedStatus: (*string)(by.Status), CreatedAfter: by.CreatedAfter, CreatedBefore: by.CreatedBefore,
		Bound: by.Bound, MinPRD: by.MinPRD, MaxPRD: by.MaxPRD,
	}
	filter.Patterns, filter.Regexp = search(by.Q)
	for _, label := range by.Label {
		name, value, isPair := strings.Cut(label, "=")
		if isPair {
			pair, _ := json.Marshal(map[string]string{name: value}) // strings always encode
			filter.LabelPairs = append(filter.LabelPairs, pair)
		} else {
			filter.LabelNames = append(filter.LabelNames, name)
		}
	}

	rows, err := t.listRuns(ctx, filter)
	found, err := convert(rows, err, runOf)
	list.Items, list.NextCursor = trim(page, found, func(r api.Run) string { return r.ID })
	return list, err
}

// listRuns narrows a filter by PRD with an index first, since working out every run's PRD is slow.
func (t Team) listRuns(ctx context.Context, filter queries.ListRunsParams) ([]queries.ListRunsRow, error) {
	const mostCandidates = 2000
	q := t.store.listing()
	if filter.Bound == nil {
		return q.ListRuns(ctx, filter)
	}
	candidates, err := q.RunsNearBound(ctx, queries.RunsNearBoundParams{
		Team: t.name, Bound: *filter.Bound, MinPRD: filter.MinPRD, MaxPRD: filter.MaxPRD,
		Cursor: filter.Cursor, Most: mostCandidates,
	})
	if err != nil || len(candidates) == 0 {
		return nil, err
	}
	narrowed := filter
	narrowed.Among = candidates
	rows, err := q.ListRuns(ctx, narrowed)
	if err != nil || len(rows) == filter.Most || len(candidates) < mostCandidates {
		return rows, err
	}
	return q.ListRuns(ctx, filter)
}

// Schedule times a run's best plan.
func (t Team) Schedule(ctx context.Context, id string) (api.Schedule, error) {
	row, err := t.direct().Plan(ctx, key(id), t.name)
	if err != nil {
		return api.Schedule{}, orNotFound(err, "run", id)
	}
	if row.Sequence == nil {
		return api.Schedule{}, fault.New(fault.Conflict, "the run is %s, and has no plan", row.Status)
	}
	return schedule.Of(&row.Outline, problem.Plan{IDs: row.Sequence, Setups: row.Setups, Placing: row.Placement})
}

// Order reads a run as it was accepted.
func (t Team) Order(ctx context.Context, id string) (runs.Order, error) {
	order, err := t.direct().Order(ctx, key(id), t.name)
	return order, orNotFound(err, "run", id)
}

// History reads a run's status and its improvements, oldest first.
func (t Team) History(ctx context.Context, id string) (api.Status, []api.Improvement, error) {
	row, err := t.direct().History(ctx, key(id), t.name)
	for i, step := range row.History {
		row.History[i].GapPercent = bounds.Gap(step.Objective, step.LowerBound)
	}
	return row.Status, row.History, orNotFound(err, "run", id)
}

// DeleteRun deletes a run. Its worker, if it has one, notices at its next checkpoint.
func (t Team) DeleteRun(ctx context.Context, id string) error {
	return t.change(ctx, "run.deleted", id, func(q *pipe) error {
		_, err := q.DeleteRun(ctx, key(id), t.name)
		return orNotFound(err, "run", id)
	})
}

// Scope says what the id of a stop names.
type Scope int

// The scopes of a stop.
const (
	OneRun Scope = iota
	WholeBatch
)

// Stop ends the queued runs in scope and asks the running ones to end. With
// force it ends those too, at their last checkpoint.
func (t Team) Stop(ctx context.Context, scope Scope, id string, force bool) error {
	runID, batchID, action := key(id), key(""), "run.stopped"
	if scope == WholeBatch {
		runID, batchID, action = batchID, runID, "batch.stopped"
	}

	q := t.store.together(t.store.pool)
	_ = q.RequestStop(ctx, queries.RequestStopParams{
		Team: t.name, RunID: runID, BatchID: batchID, KeyID: t.keyID, Action: action, ObjectID: id,
	})
	stopped, err := q.StopRuns(ctx, queries.StopRunsParams{Team: t.name, RunID: runID, BatchID: batchID, Force: force})
	if err == nil {
		t.store.metrics.count(api.StatusStopped, stopped)
	}
	return err
}
