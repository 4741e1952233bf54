-- name: Claim :exec
-- The first share of an epoch starts from the totals of those before.
WITH claimed AS (
    UPDATE runs SET status = 'running', epoch = epoch + 1, known_epoch = epoch + 1, attempts = attempts + 1,
        known_format = 6, format_epoch = epoch + 1,
        lease_until = now() + @lease::interval, started_at = coalesce(started_at, now()),
        clock = now() - make_interval(secs => elapsed), invitation = NULL, ending = NULL
    WHERE runs.id = @id AND runs.job_id = @job_id AND status = 'queued' AND known_epoch IS NOT NULL
    RETURNING runs.id, runs.epoch, runs.job_id, runs.iterations, runs.cpu
)
INSERT INTO shares (run_id, epoch, process, number, job_id, iterations, cpu)
SELECT c.id, c.epoch, @process, (SELECT count(*) FROM shares s WHERE s.run_id = c.id), c.job_id, c.iterations, c.cpu
FROM claimed c;

-- name: Lease :one
-- A plan in format 1 has no score.
SELECT r.id, instance_id, r.epoch, number, run_order, queue, s.iterations, s.cpu, team, traceparent,
    extract(epoch FROM now() - queued_at)::float8 AS waited, extract(epoch FROM now() - clock)::float8 AS running_for,
    sequence, setups, placement, cost, objective, time_to_best, lower_bound,
    coalesce(score, ARRAY[0, 0, coalesce(cost, 0), (SELECT coalesce(sum(setup), 0) FROM unnest(setups) setup), 0]
    )::bigint[] AS score
FROM runs r JOIN shares s ON s.run_id = r.id AND s.epoch = r.epoch
WHERE r.id = @id AND s.job_id = @job_id AND process = @process AND status = 'running' AND NOT gone;

-- name: AppendHistory :exec
-- Of a share's steps it keeps those that gain on what is stored, so it comes before the plan and the bound.
-- A full history drops every second step but the first.
WITH merged AS (
    SELECT (own->>'place')::int AS place, (own->>'moment')::float8 AS moment,
        r.objective AS stored_objective, r.lower_bound AS stored_bound,
        greatest((own->>'bound')::numeric, r.lower_bound) AS proved,
        CASE WHEN own->'score' >= to_jsonb(r.score) THEN r.objective ELSE (own->>'objective')::numeric END AS reached
    FROM runs r, jsonb_array_elements(@steps::jsonb) own WHERE r.id = @id
), compared AS (
    SELECT place, moment, reached, proved,
        reached IS DISTINCT FROM lag(reached, 1, stored_objective) OVER (ORDER BY place)
            OR proved IS DISTINCT FROM lag(proved, 1, stored_bound) OVER (ORDER BY place) AS is_gain
    FROM merged
), gains AS (
    SELECT row_number() OVER (ORDER BY place) AS number, moment, reached, proved FROM compared WHERE is_gain
)
UPDATE runs SET history = (
    SELECT coalesce(jsonb_agg(history->nth ORDER BY nth), '[]')
    FROM generate_series(0, jsonb_array_length(history) - 1,
        CASE WHEN jsonb_array_length(history) + jsonb_array_length(@steps) > @longest::int THEN 2 ELSE 1 END) nth
) || (
    SELECT coalesce(jsonb_agg(jsonb_build_object(
        'number', coalesce((history->-1->>'number')::int, 0) + number, 'objective', reached, 'lower_bound', proved,
        'elapsed_seconds', greatest((history->-1->>'elapsed_seconds')::float8, moment)) ORDER BY number), '[]')
    FROM gains
)
WHERE runs.id = @id AND runs.epoch = @epoch AND status = 'running';

-- name: StorePlan :exec
-- An equal plan replaces the stored one: of those, a run on iterations ends with the one that timing has no part in.
UPDATE runs SET cost = @cost::bigint, objective = @objective::numeric, sequence = @sequence, setups = @setups,
    placement = @placement, summary = @summary, score = @score,
    time_to_best = CASE WHEN cost = @cost THEN time_to_best ELSE greatest(time_to_best, @found_at::float8) END
WHERE runs.id = @id AND runs.epoch = @epoch AND status = 'running' AND (score IS NULL OR score >= @score);

-- name: StoreBoundAndOptions :exec
-- Either may be null.
UPDATE runs SET lower_bound = greatest(lower_bound, sqlc.narg(bound)::numeric),
    run_order = coalesce(jsonb_set(run_order, '{options}', nullif(@options::jsonb, 'null')), run_order)
WHERE runs.id = @id AND runs.epoch = @epoch AND status = 'running';

-- name: StoreShare :exec
UPDATE shares SET seen_at = now(), iterations = @iterations, cpu = @cpu, gone = @gone
WHERE run_id = @id AND epoch = @epoch AND process = @process;

-- name: Renew :exec
-- One share in each moment renews the lease for all.
UPDATE runs SET elapsed = greatest(elapsed, @elapsed::float8), lease_until = now() + @lease::interval,
    iterations = (SELECT sum(s.iterations) FROM shares s WHERE s.run_id = runs.id AND s.epoch = runs.epoch),
    cpu = (SELECT sum(s.cpu) FROM shares s WHERE s.run_id = runs.id AND s.epoch = runs.epoch)
WHERE runs.id = (
    SELECT r.id FROM runs r WHERE r.id = @id AND r.epoch = @epoch AND r.status = 'running'
        AND r.lease_until < now() + sqlc.arg(lease)::interval - interval '0.2 s'
    FOR NO KEY UPDATE SKIP LOCKED);

-- name: Company :one
-- A share is at work if it has stored a checkpoint of late.
SELECT stop_requested, ending, score,
    count(s.number) FILTER (WHERE s.number < @number)::int AS rank, count(s.number)::int AS at_work
FROM runs LEFT JOIN shares s ON s.run_id = runs.id AND s.epoch = runs.epoch
    AND NOT gone AND seen_at > now() - interval '1.5 s'
WHERE runs.id = @id AND runs.epoch = @epoch AND status = 'running' GROUP BY runs.id;

-- name: LockRun :exec
SELECT 1 FROM runs WHERE runs.id = @id AND runs.epoch = @epoch AND status = 'running' FOR NO KEY UPDATE;

-- name: Leave :exec
-- Of several endings the first that is final stands, unless a proof follows.
UPDATE runs SET elapsed = greatest(elapsed, @elapsed::float8),
    iterations = (SELECT sum(s.iterations) FROM shares s WHERE s.run_id = runs.id AND s.epoch = runs.epoch),
    cpu = (SELECT sum(s.cpu) FROM shares s WHERE s.run_id = runs.id AND s.epoch = runs.epoch),
    ending = CASE WHEN (ending->'Final')::bool AND NOT @proves::bool THEN ending ELSE coalesce(@ending, ending) END
WHERE runs.id = @id AND runs.epoch = @epoch AND status = 'running';

-- name: Conclude :one
WITH ended AS (
    UPDATE runs SET finished_at = now(), status = ending->>'Status', optimal = (ending->'Optimal')::bool,
        stop_reason = ending->>'StopReason', error = ending->>'Error'
    WHERE runs.id = @id AND runs.epoch = @epoch AND status = 'running' AND ending IS NOT NULL AND (@force::bool OR NOT EXISTS (
        SELECT 1 FROM shares s
        WHERE s.run_id = runs.id AND s.epoch = runs.epoch AND NOT gone AND seen_at > now() - interval '1.5 s'))
    RETURNING status
)
SELECT coalesce((SELECT ended.status FROM ended), '')::text FROM runs r
WHERE r.id = @id AND r.epoch = @epoch AND r.status = 'running';

-- name: GiveUp :one
UPDATE runs SET attempts = attempts - 1 WHERE runs.id = @id AND runs.epoch = @epoch AND status = 'running'
RETURNING id, queue, priority, attempts, created_at, stop_requested;

-- name: Excuse :exec
UPDATE runs SET attempts = attempts - 1, excused_epoch = @epoch::int
WHERE id = @id AND epoch > @epoch AND excused_epoch IS DISTINCT FROM @epoch
    AND status IN ('queued', 'running', 'completed') AND attempts > (status <> 'queued')::int;

-- name: Requeue :exec
UPDATE runs SET status = 'queued', queued_at = now(), epoch = epoch + 1, known_epoch = epoch + 1,
    known_format = 6, format_epoch = epoch + 1, job_id = @job_id
WHERE id = @id;

-- name: Abandon :exec
UPDATE runs SET status = @status, stop_reason = @stop_reason, error = @error, finished_at = now(),
    epoch = epoch + 1, known_epoch = epoch + 1,
    known_format = 6, format_epoch = epoch + 1
WHERE id = @id;

-- name: ScheduleJob :exec
UPDATE /* queue */river_job SET scheduled_at = @moment WHERE id = @id;

-- name: DelayJob :exec
UPDATE /* queue */river_job SET scheduled_at = now() + @rest::interval WHERE id = @id;
