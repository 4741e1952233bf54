-- name: Run :one
-- A run in format 1 has no summary, and gets its setup time from its setups.
SELECT r.id, r.instance_id, i.name AS instance_name, batch_id, option_set, status, error, attempts, warnings,
    r.created_at, started_at, finished_at, objective, lower_bound, sequence, optimal, stop_reason, iterations,
    elapsed, cpu, workers, time_to_best, baselines, time_unit, summary, ending, notices, parent_id, webhook,
    delivery,
    (run_order->'options')::jsonb AS options, (run_order->'start'->'warnings')::jsonb AS start_warnings,
    coalesce((SELECT trim_scale(round(sum(setup) / (outline->>'time_scale')::numeric, 6))
        FROM unnest(r.setups) setup WHERE summary IS NULL HAVING count(*) > 0), 0)::numeric AS setup_time,
    (SELECT coalesce(json_agg(
            json_build_object('name', name, 'value', value, 'published', published, 'caveat', caveat)
            ORDER BY position, name), '[]')
        FROM bounds WHERE bounds.instance_id = i.id)::json AS known_bounds
FROM runs r JOIN instances i ON i.id = r.instance_id WHERE r.id = @id AND r.team = @team;

-- name: ListRuns :many
-- It has the columns of Run, which is apart so that it is not planned anew for each call.
SELECT r.id, r.instance_id, i.name AS instance_name, batch_id, option_set, status, error, attempts, warnings,
    r.created_at, started_at, finished_at, objective, lower_bound, sequence, optimal, stop_reason, iterations,
    elapsed, cpu, workers, time_to_best, baselines, time_unit, summary, ending, notices, parent_id, webhook,
    delivery,
    (run_order->'options')::jsonb AS options, (run_order->'start'->'warnings')::jsonb AS start_warnings,
    coalesce((SELECT trim_scale(round(sum(setup) / (outline->>'time_scale')::numeric, 6))
        FROM unnest(r.setups) setup WHERE summary IS NULL HAVING count(*) > 0), 0)::numeric AS setup_time,
    (SELECT coalesce(json_agg(
            json_build_object('name', name, 'value', value, 'published', published, 'caveat', caveat)
            ORDER BY position, name), '[]')
        FROM bounds WHERE bounds.instance_id = i.id)::json AS known_bounds
FROM runs r JOIN instances i ON i.id = r.instance_id LEFT JOIN run_texts t ON t.run_id = r.id
WHERE r.team = @team AND (@among::uuid[] IS NULL OR r.id = ANY (@among))
    AND (@patterns::text[] IS NULL OR t.text LIKE ANY (@patterns))
    AND (sqlc.narg(regexp)::text IS NULL OR t.text ~ sqlc.narg(regexp))
    AND (sqlc.narg(cursor)::uuid IS NULL OR r.id < sqlc.narg(cursor))
    AND (sqlc.narg(instance_id)::uuid IS NULL OR r.instance_id = sqlc.narg(instance_id))
    AND (sqlc.narg(parent_id)::uuid IS NULL OR parent_id = sqlc.narg(parent_id))
    AND (sqlc.narg(batch_id)::uuid IS NULL OR batch_id = sqlc.narg(batch_id))
    AND (sqlc.narg(wanted_status)::text IS NULL OR status = sqlc.narg(wanted_status))
    AND (sqlc.narg(created_after)::timestamptz IS NULL OR r.created_at > sqlc.narg(created_after))
    AND (sqlc.narg(created_before)::timestamptz IS NULL OR r.created_at < sqlc.narg(created_before))
    AND (@label_names::text[] IS NULL OR labels ?& @label_names)
    AND (@label_pairs::jsonb[] IS NULL OR labels @> (@label_pairs::jsonb[])[1] AND labels @> ALL (@label_pairs))
    AND (sqlc.narg(bound)::text IS NULL OR objective IS NOT NULL AND EXISTS (
        SELECT 1 FROM bounds b WHERE b.instance_id = r.instance_id AND b.name = sqlc.narg(bound)
            AND (sqlc.narg(min_prd)::float8 IS NULL OR prd(objective, value) >= sqlc.narg(min_prd)::numeric)
            AND (sqlc.narg(max_prd)::float8 IS NULL OR prd(objective, value) <= sqlc.narg(max_prd)::numeric)))
ORDER BY r.id DESC LIMIT @most::int;

-- name: RunsNearBound :many
-- The newest runs that may pass ListRuns' filter by PRD, from an index. The margin covers the rounding of a PRD.
-- The OFFSET keeps the planner from walking all runs by id.
SELECT r.id FROM (
    SELECT fingerprint, min(value) AS lowest, max(value) AS highest FROM (
        SELECT p.fingerprint, p.value FROM published_bounds p WHERE p.name = @bound
        UNION ALL
        SELECT i.fingerprint, o.value FROM own_bounds o JOIN instances i ON i.id = o.instance_id
        WHERE o.name = @bound AND i.team = @team
    ) named GROUP BY fingerprint
) b, LATERAL (
    SELECT n.id FROM runs n WHERE n.team = @team AND n.fingerprint = b.fingerprint AND n.objective IS NOT NULL
        AND (sqlc.narg(cursor)::uuid IS NULL OR n.id < sqlc.narg(cursor))
        AND (sqlc.narg(min_prd)::float8 IS NULL OR objective >= lowest * (0.999999 + sqlc.narg(min_prd)::numeric / 100))
        AND (sqlc.narg(max_prd)::float8 IS NULL OR objective <= highest * (1.000001 + sqlc.narg(max_prd)::numeric / 100))
    OFFSET 0
) r
ORDER BY r.id DESC LIMIT @most::int;

-- name: Plan :one
SELECT outline, sequence, r.setups, placement, status
FROM runs r JOIN instances i ON i.id = instance_id WHERE r.id = @id AND r.team = @team;

-- name: Order :one
SELECT run_order FROM runs WHERE id = @id AND team = @team;

-- name: History :one
SELECT status, history FROM runs WHERE id = @id AND team = @team;

-- name: RunStates :many
SELECT id, concat_ws(' ', status, cost, lower_bound)::text AS state FROM runs WHERE id = ANY (@ids::uuid[]);

-- name: DeleteRun :one
WITH ended AS (DELETE FROM runs WHERE runs.id = @id AND team = @team RETURNING job_id, known_epoch), dropped AS (
    DELETE FROM /* queue */river_job
    WHERE state = 'available' AND river_job.id IN (SELECT job_id FROM ended WHERE known_epoch IS NOT NULL)
)
SELECT job_id FROM ended;

-- name: DeleteRunsOf :many
WITH ended AS (DELETE FROM runs WHERE instance_id = @instance_id RETURNING runs.id, job_id, known_epoch), dropped AS (
    DELETE FROM /* queue */river_job
    WHERE state = 'available' AND river_job.id IN (SELECT job_id FROM ended WHERE known_epoch IS NOT NULL)
)
SELECT ended.id FROM ended;

-- name: RequestStop :exec
-- A stop that changes nothing leaves no entry.
WITH asked AS (
    UPDATE runs SET stop_requested = true
    WHERE runs.team = @team AND (runs.id = @run_id OR batch_id = @batch_id::uuid) AND finished_at IS NULL
        AND NOT stop_requested
    RETURNING runs.id
)
INSERT INTO parptm_audit (team, key_id, action, object_id)
SELECT @team, @key_id, @action, @object_id WHERE EXISTS (SELECT 1 FROM asked);

-- name: StopRuns :one
WITH ended AS (
    UPDATE runs SET status = 'stopped', stop_reason = 'stopped', finished_at = now(), epoch = epoch + 1
    WHERE team = @team AND (runs.id = @run_id OR batch_id = @batch_id::uuid) AND finished_at IS NULL
        AND (status = 'queued' OR @force::bool)
    RETURNING job_id, known_epoch
), dropped AS (
    DELETE FROM /* queue */river_job
    WHERE state = 'available' AND river_job.id IN (SELECT job_id FROM ended WHERE known_epoch IS NOT NULL)
)
SELECT count(*)::int FROM ended;
