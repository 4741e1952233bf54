-- name: ListBatches :many
SELECT b.id, name, b.created_at,
    (SELECT coalesce(json_object_agg(status, counted), '{}')
        FROM (SELECT status, count(*) AS counted FROM runs WHERE batch_id = b.id GROUP BY status) counts
    )::json AS progress
FROM batches b
WHERE b.team = @team AND (sqlc.narg(id)::uuid IS NULL OR b.id = sqlc.narg(id))
    AND (sqlc.narg(cursor)::uuid IS NULL OR b.id < sqlc.narg(cursor))
    AND (@patterns::text[] IS NULL OR lower(name COLLATE "C") LIKE ANY (@patterns))
    AND (sqlc.narg(regexp)::text IS NULL OR lower(name COLLATE "C") ~ sqlc.narg(regexp))
ORDER BY b.id DESC LIMIT @most::int;

-- name: OptionSets :one
SELECT option_sets FROM batches WHERE id = @id AND team = @team;

-- name: BatchResults :many
SELECT option_set, r.instance_id, objective, elapsed, cpu, status,
    (SELECT coalesce(json_agg(
            json_build_object('name', name, 'value', value, 'published', published, 'caveat', caveat)
            ORDER BY position, name), '[]')
        FROM bounds WHERE bounds.instance_id = i.id)::json AS known_bounds
FROM runs r JOIN instances i ON i.id = r.instance_id
WHERE batch_id = @batch_id::uuid AND r.team = @team ORDER BY r.id;
