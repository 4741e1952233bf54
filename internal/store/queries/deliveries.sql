-- name: PendingDelivery :one
SELECT team, traceparent FROM runs WHERE id = @id AND delivery->>'status' = 'pending';

-- name: StoreDelivery :exec
UPDATE runs SET delivery = @delivery WHERE id = @id AND delivery->>'status' = 'pending';

-- name: ReviveDeliveries :exec
-- These were taken by a process that then died.
UPDATE /* queue */river_job SET state = 'available', attempt = attempt - 1 WHERE river_job.id IN (
    SELECT j.id FROM /* queue */river_job j
    WHERE j.state = 'running' AND j.queue = 'webhook' AND j.attempted_at < now() - @silence::interval
    FOR UPDATE SKIP LOCKED);
