-- name: ReserveKey :one
-- The update changes nothing, but waits for a rival and returns its row.
INSERT INTO idempotency_keys (key, digest, instance_id, run_id, batch_id)
VALUES (@key, @digest, @instance_id, @run_id, @batch_id)
ON CONFLICT (key) DO UPDATE SET digest = idempotency_keys.digest
RETURNING *;

-- name: InsertBatch :exec
INSERT INTO batches (id, team, name, option_sets) VALUES (@id, @team, @name, @option_sets);

-- name: InsertRun :exec
INSERT INTO runs (
    id, team, instance_id, batch_id, option_set, queue, priority, run_order, job_id, known_epoch, parent_id,
    traceparent, webhook, delivery, labels
) VALUES (
    @id, @team, @instance_id, @batch_id, @option_set, @queue, @priority, @run_order, @job_id, 0, @parent_id,
    @traceparent, @webhook, @delivery, coalesce(@run_order::jsonb->'options'->'labels', '{}')
);

-- name: CountQueued :one
SELECT count(*)::int FROM runs WHERE status = 'queued' AND queue = @queue;

-- name: CountQueuedOfTeam :one
SELECT count(*)::int FROM runs WHERE status = 'queued' AND queue = @queue AND team = @team;

-- name: LockQueue :exec
SELECT pg_advisory_xact_lock(@lock::int, hashtext(@queue));
