package store

import (
	"context"
	"encoding/json"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/bounds"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/fields"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/schedule"
)

// A run in format 1 has no summary, and gets one from its setups.
var runListing = listing[api.Run]{
	query: `
		SELECT r.id, instance_id, i.name, batch_id, option_set, status, run_order->'options', error, attempts, warnings,
			r.created_at, started_at, finished_at, objective::text, lower_bound::text, sequence, optimal, stop_reason, iterations,
			elapsed, cpu, coalesce(workers, 1), time_to_best, baselines, time_unit, run_order->'start'->'warnings',
			coalesce(summary, jsonb_build_object('violations', '[]'::jsonb, 'setup_time', (
				SELECT trim_scale(round(sum(setup) / (outline->>'time_scale')::numeric, 6)) FROM unnest(r.setups) setup HAVING count(*) > 0))), ` + boundsOfInstance + `
		FROM runs r JOIN instances i ON i.id = instance_id`,
	idColumn: "r.id",
	scan:     scanRun,
	id:       func(r api.Run) string { return r.ID },
}

func scanRun(row pgx.Row) (r api.Run, err error) {
	var result api.Result
	var objective *string
	var known []api.Bound
	var summary schedule.Summary
	var ownWarnings []string
	err = row.Scan(&r.ID, &r.InstanceID, &r.InstanceName, &r.BatchID, &r.OptionSet, &r.Status, &r.Options, &r.Error, &r.Attempts, &r.Warnings,
		&r.CreatedAt, &r.StartedAt, &r.FinishedAt, &objective, &result.LowerBound, &result.Sequence, &result.Optimal, &result.StopReason, &result.Iterations,
		&result.ElapsedSeconds, &result.CPUSeconds, &result.Workers, &result.TimeToBestSeconds, &result.Baselines, &result.TimeUnit, &ownWarnings, &summary, &known)
	r.Warnings = append(r.Warnings, ownWarnings...)
	if objective != nil {
		fields.Copy(&result, summary)
		result.Objective, result.Warnings = json.Number(*objective), r.Warnings
		result.GapPercent = bounds.Gap(result.Objective, result.LowerBound)
		result.Bounds, r.Result = bounds.Deviations(result.Objective, known), &result
	}
	return r, err
}

// Run reads a run with its best plan so far.
func (s *Store) Run(ctx context.Context, id string) (api.Run, error) {
	run, err := scanRun(s.pool.QueryRow(ctx, runListing.query+` WHERE r.id = $1`, key(id)))
	return run, orNotFound(err, "run", id)
}

// Runs lists the runs that pass every filter.
func (s *Store) Runs(ctx context.Context, by api.ListRunsParams, page Page) (list api.RunList, err error) {
	var f filter
	if by.InstanceID != nil {
		f.add("instance_id = $%d", key(*by.InstanceID))
	}
	if by.BatchID != nil {
		f.add("batch_id = $%d", key(*by.BatchID))
	}
	addIfSet(&f, "status = $%d", by.Status)
	addIfSet(&f, "r.created_at > $%d", by.CreatedAfter)
	addIfSet(&f, "r.created_at < $%d", by.CreatedBefore)
	for _, label := range by.Label {
		if name, value, found := strings.Cut(label, "="); found {
			f.add("labels @> $%d", map[string]string{name: value})
		} else {
			f.add("labels ? $%d", name)
		}
	}
	if by.Bound != nil {
		f.add(`objective IS NOT NULL AND EXISTS (
			SELECT FROM bounds b WHERE b.instance_id = r.instance_id AND b.name = $%[1]d
				AND ($%[2]d::numeric IS NULL OR prd(objective, value) >= $%[2]d)
				AND ($%[3]d::numeric IS NULL OR prd(objective, value) <= $%[3]d))`, *by.Bound, by.MinPRD, by.MaxPRD)
	}
	list.Items, list.NextCursor, err = runListing.page(ctx, s, f, page)
	return list, err
}

// Schedule times a run's best plan.
func (s *Store) Schedule(ctx context.Context, id string) (api.Schedule, error) {
	var outline problem.Outline
	var plan problem.Plan
	var status string
	err := s.pool.QueryRow(ctx, `SELECT outline, sequence, r.setups, placement, status FROM runs r JOIN instances i ON i.id = instance_id WHERE r.id = $1`, key(id)).
		Scan(&outline, &plan.IDs, &plan.Setups, &plan.Placing, &status)
	if err != nil {
		return api.Schedule{}, orNotFound(err, "run", id)
	}
	if plan.IDs == nil {
		return api.Schedule{}, fault.New(fault.Conflict, "the run is %s, and has no plan", status)
	}
	return schedule.Of(&outline, plan)
}

// History reads a run's status and its improvements, oldest first.
func (s *Store) History(ctx context.Context, id string) (status api.Status, history []api.Improvement, err error) {
	err = s.pool.QueryRow(ctx, `SELECT status, history FROM runs WHERE id = $1`, key(id)).Scan(&status, &history)
	return status, history, orNotFound(err, "run", id)
}

// DeleteRun deletes a run. Its worker, if it has one, notices at its next checkpoint.
func (s *Store) DeleteRun(ctx context.Context, id string) error {
	err := s.pool.QueryRow(ctx, `
		WITH ended AS (DELETE FROM runs WHERE id = $1 RETURNING job_id, known_epoch), dropped AS (`+s.dropWaitingJobs()+`)
		SELECT FROM ended`, key(id)).Scan()
	return orNotFound(err, "run", id)
}

// Scope is a column by which runs are stopped.
type Scope string

// The scopes of a stop.
const (
	OneRun     Scope = "id"
	WholeBatch Scope = "batch_id"
)

// Stop ends the queued runs in scope and asks the running ones to end. With
// force it ends those too, at their last checkpoint.
func (s *Store) Stop(ctx context.Context, scope Scope, id string, force bool) error {
	inScope := string(scope) + ` = $1 AND finished_at IS NULL`
	var stopped int
	var batch pgx.Batch
	batch.Queue(`UPDATE runs SET stop_requested = true WHERE `+inScope, key(id))
	batch.Queue(`
		WITH ended AS (
			UPDATE runs SET status = 'stopped', stop_reason = 'stopped', finished_at = now(), epoch = epoch + 1
			WHERE `+inScope+` AND (status = 'queued' OR $2) RETURNING job_id, known_epoch
		), dropped AS (`+s.dropWaitingJobs()+`)
		SELECT count(*) FROM ended`, key(id), force).QueryRow(func(row pgx.Row) error { return row.Scan(&stopped) })
	if err := s.pool.SendBatch(ctx, &batch).Close(); err != nil {
		return err
	}
	s.metrics.count(api.StatusStopped, stopped)
	return nil
}
