-- name: LockInvited :one
SELECT epoch FROM runs WHERE id = @id AND invitation = @job_id::bigint AND status = 'running' FOR NO KEY UPDATE;

-- name: Gathering :one
SELECT runs.id, queue, priority, created_at,
    coalesce((run_order->'options'->>'workers')::int, 1)::int AS wanted,
    extract(epoch FROM now() - clock)::float8 AS running_for,
    count(s.number)::int AS joined,
    count(s.number) FILTER (WHERE s.epoch = runs.epoch AND NOT gone)::int AS present,
    coalesce(bool_or(s.epoch = runs.epoch AND process = @process), false)::bool AS mine
FROM runs LEFT JOIN shares s ON s.run_id = runs.id
WHERE runs.id = @id AND runs.epoch = @epoch AND status = 'running' AND ending IS NULL GROUP BY runs.id;

-- name: Seat :exec
INSERT INTO shares (run_id, epoch, process, number, job_id) VALUES (@id, @epoch, @process, @number, @job_id);

-- name: CountWorkers :exec
UPDATE runs SET invitation = NULL, lease_until = now() + @lease::interval,
    workers = (SELECT count(DISTINCT process) FROM shares WHERE run_id = runs.id)
WHERE runs.id = @id;

-- name: Invite :exec
UPDATE runs SET invitation = @job_id::bigint WHERE id = @id;

-- name: SendParcel :exec
-- A parcel is not worth a wait for the disk.
UPDATE shares SET parcel = @parcel, parcels = parcels + 1
WHERE run_id = @id AND epoch = @epoch AND process = @process
    AND set_config('synchronous_commit', 'off', true) IS NOT NULL;

-- name: NewParcels :many
-- heard has the count of parcels that each share had sent when its last was read, by its number.
SELECT number, parcels,
    (CASE WHEN sum(length(parcel)) OVER (ORDER BY random()) - length(parcel) < @most_bytes::int THEN parcel END
    )::bytea AS parcel
FROM shares
WHERE run_id = @id AND epoch = @epoch AND process <> @process AND parcels > coalesce((@heard::int[])[number + 1], 0);

-- name: BestPlan :one
SELECT sequence, placement FROM runs WHERE runs.id = @id AND runs.epoch = @epoch AND status = 'running';
