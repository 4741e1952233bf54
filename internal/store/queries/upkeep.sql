-- name: Orphans :many
-- After a restart of the database, live workers get time to renew first.
SELECT r.id, r.queue, r.priority, r.attempts, r.created_at, r.stop_requested FROM runs r
WHERE status IN ('queued', 'running') AND pg_postmaster_start_time() < now() - sqlc.arg(lease)::interval / 2
    AND CASE status
        WHEN 'running' THEN lease_until < now()
        ELSE known_epoch IS NOT NULL AND queued_at < now() - @lease::interval AND NOT EXISTS (
            SELECT 1 FROM /* queue */river_job j WHERE j.id = r.job_id AND j.finalized_at IS NULL
                AND (j.state <> 'running' OR j.attempted_at > now() - @lease::interval))
    END
LIMIT 100 FOR NO KEY UPDATE SKIP LOCKED;

-- name: ReviveInvitations :exec
-- These were taken by a process that then died.
UPDATE /* queue */river_job SET state = 'available', attempt = 0 WHERE river_job.id IN (
    SELECT j.id FROM runs r JOIN /* queue */river_job j ON j.id = r.invitation
    WHERE r.status = 'running' AND j.state = 'running' AND j.attempted_at < now() - @lease::interval
    FOR UPDATE OF j SKIP LOCKED);

-- name: DropEndedShares :exec
DELETE FROM shares WHERE (shares.run_id, shares.epoch, shares.process) IN (
    SELECT s.run_id, s.epoch, s.process FROM shares s JOIN runs r ON r.id = s.run_id WHERE finished_at IS NOT NULL
    FOR UPDATE OF s SKIP LOCKED);

-- name: CancelDeadJobs :exec
-- River never rescues a job without a timeout, so those of dead workers end here.
UPDATE /* queue */river_job SET state = 'cancelled', finalized_at = now() WHERE river_job.id IN (
    SELECT j.id FROM /* queue */river_job j WHERE j.state = 'running' AND j.attempted_at < now() - @lease::interval
        AND j.kind <> 'parptm_webhook'
        AND NOT EXISTS (SELECT 1 FROM shares s WHERE s.run_id = (j.args->>'run_id')::uuid AND s.job_id = j.id)
        AND NOT EXISTS (SELECT 1 FROM runs r WHERE r.id = (j.args->>'run_id')::uuid
            AND (r.job_id = j.id AND r.finished_at IS NULL OR r.invitation = j.id AND r.status = 'running'))
    FOR UPDATE SKIP LOCKED);

-- name: ExpireRuns :exec
-- A batch expires whole, and a run waits for its webhook.
WITH expired AS (
    DELETE FROM runs WHERE runs.id IN (
        SELECT r.id FROM runs r WHERE r.created_at < now() - @age::interval AND r.finished_at < now() - @age::interval
            AND r.delivery->>'status' IS DISTINCT FROM 'pending'
            AND NOT EXISTS (SELECT 1 FROM runs other WHERE other.batch_id = r.batch_id
                AND (other.finished_at IS NULL OR other.finished_at >= now() - @age::interval))
        LIMIT 10000 FOR UPDATE SKIP LOCKED)
    RETURNING runs.team, runs.id
)
INSERT INTO parptm_audit (team, key_id, action, object_id) SELECT e.team, 'retention', 'run.deleted', e.id FROM expired e;

-- name: ExpireBatches :exec
WITH expired AS (
    DELETE FROM batches b
    WHERE b.created_at < now() - @age::interval AND NOT EXISTS (SELECT 1 FROM runs WHERE batch_id = b.id)
    RETURNING b.team, b.id
)
INSERT INTO parptm_audit (team, key_id, action, object_id) SELECT e.team, 'retention', 'batch.deleted', e.id FROM expired e;

-- name: ExpireInstances :exec
WITH expired AS (
    DELETE FROM instances i WHERE incidental AND i.created_at < now() - @age::interval
        AND NOT EXISTS (SELECT 1 FROM runs WHERE runs.instance_id = i.id)
        AND NOT EXISTS (SELECT 1 FROM own_bounds WHERE own_bounds.instance_id = i.id)
    RETURNING i.team, i.id
)
INSERT INTO parptm_audit (team, key_id, action, object_id) SELECT e.team, 'retention', 'instance.deleted', e.id FROM expired e;

-- name: NoteQueueSchema :exec
UPDATE parptm_queue_schema SET name = @name WHERE name <> @name;

-- name: WaitingInFormat1 :many
SELECT id, queue, priority, attempts, created_at, stop_requested FROM runs
WHERE status = 'queued' AND known_epoch IS NULL ORDER BY id LIMIT 200 FOR NO KEY UPDATE SKIP LOCKED;

-- name: HasFormat1Queue :one
SELECT (to_regclass('river_job') IS NOT NULL)::bool;

-- name: DropFormat1Jobs :exec
-- This is the table that format 1 shared with other applications.
DELETE FROM river_job WHERE kind = @kind AND state <> 'running' AND args->>'run_id' = ANY (@run_ids::text[]);
