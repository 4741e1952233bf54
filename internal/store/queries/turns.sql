-- name: HasSeveralTeams :one
SELECT (count(*) > 1)::bool FROM parptm_teams;

-- name: Standings :many
-- The slots that each team has in a queue.
SELECT r.team, count(*)::int AS slots FROM runs r JOIN shares s ON s.run_id = r.id AND s.epoch = r.epoch
WHERE r.status = 'running' AND r.queue = @queue AND NOT gone GROUP BY r.team;

-- name: Waiters :many
-- Each team's next run, if it has waited for a while, and no slot is being freed for it.
SELECT r.id, r.team, r.priority, (r.started_at IS NOT NULL)::bool AS resumes FROM parptm_teams t JOIN runs r ON r.id = (
    SELECT w.id FROM runs w WHERE w.status = 'queued' AND w.queue = @queue AND w.team = t.name
    ORDER BY w.priority, w.id LIMIT 1)
WHERE r.queued_at < now() - @patience::interval AND (r.freed_at IS NULL OR r.freed_at < now() - interval '3 s')
ORDER BY r.queued_at;

-- name: FreeSlotFor :execrows
UPDATE runs SET freed_at = now()
WHERE id = @id AND status = 'queued' AND (freed_at IS NULL OR freed_at < now() - interval '3 s');

-- name: TakeTurns :exec
-- River hands out jobs by priority and then by time. So each team's next job gets the first priority and a time in
-- the year 2000, the earliest for the team with the fewest slots. A job that is no longer next gets back its own.
WITH next AS (
    SELECT j.id, timestamptz '2000-01-01Z' + interval '1 s' * row_number() OVER (ORDER BY (
        SELECT count(*) FROM runs r JOIN shares s ON s.run_id = r.id AND s.epoch = r.epoch
        WHERE r.status = 'running' AND r.queue = @queue AND r.team = t.name AND NOT gone
    ), j.scheduled_at, j.id) AS moment
    FROM parptm_teams t JOIN /* queue */river_job j ON j.id = (
        SELECT w.job_id FROM runs w WHERE w.status = 'queued' AND w.queue = @queue AND w.team = t.name
            AND (SELECT own.state FROM /* queue */river_job own WHERE own.id = w.job_id) = 'available'
        ORDER BY w.priority, w.id LIMIT 1)
), places AS (
    SELECT next.id, 1 AS rank, moment FROM next
    UNION ALL
    SELECT j.id, r.priority, r.created_at FROM /* queue */river_job j JOIN runs r ON r.id = (j.args->>'run_id')::uuid
    WHERE j.state = 'available' AND j.queue = @queue AND j.priority = 1 AND j.scheduled_at < '2001-01-01Z'
        AND j.id NOT IN (SELECT next.id FROM next)
), changed AS (
    SELECT j.id, rank, moment FROM /* queue */river_job j JOIN places p ON p.id = j.id
    WHERE j.state = 'available' AND j.scheduled_at <> moment FOR UPDATE OF j SKIP LOCKED
)
UPDATE /* queue */river_job SET priority = c.rank, scheduled_at = c.moment FROM changed c WHERE river_job.id = c.id;
