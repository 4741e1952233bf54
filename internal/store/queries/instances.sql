-- name: InsertInstance :exec
INSERT INTO instances (
    id, name, job_count, fingerprint, time_unit, warnings, baselines, incidental, outline, setups, plant, machine_count,
    format, operation_count, notices, document, document_lacks_setups, sources, team
) VALUES (
    @id, @name, @job_count, @fingerprint, @time_unit, @warnings, @baselines, @incidental, @outline, @setups, @plant,
    @machine_count, @format, @operation_count, @notices, @document, @document_lacks_setups, @sources, @team
);

-- name: ListInstances :many
-- The page is picked first, for which an index may be enough.
SELECT i.id, i.name, job_count, machine_count, i.fingerprint, b.name AS benchmark, time_unit, warnings, baselines,
    created_at, operation_count, notices,
    (SELECT coalesce(json_agg(
            json_build_object('name', name, 'value', value, 'published', published, 'caveat', caveat)
            ORDER BY position, name), '[]')
        FROM bounds WHERE bounds.instance_id = i.id)::json AS known_bounds
FROM instances i LEFT JOIN benchmarks b ON b.fingerprint = i.fingerprint
WHERE i.id = ANY (ARRAY(
    SELECT p.id FROM instances p
    WHERE p.team = @team AND (sqlc.narg(id)::uuid IS NULL OR p.id = sqlc.narg(id))
        AND (sqlc.narg(cursor)::uuid IS NULL OR p.id < sqlc.narg(cursor))
        AND (sqlc.narg(name)::text IS NULL OR p.name = sqlc.narg(name))
        AND (sqlc.narg(fingerprint)::text IS NULL OR p.fingerprint = sqlc.narg(fingerprint))
        AND (@patterns::text[] IS NULL OR lower(p.name COLLATE "C") LIKE ANY (@patterns))
        AND (sqlc.narg(regexp)::text IS NULL OR lower(p.name COLLATE "C") ~ sqlc.narg(regexp))
    ORDER BY p.id DESC LIMIT @most::int))
ORDER BY i.id DESC;

-- name: Outline :one
SELECT outline,
    (SELECT coalesce(json_agg(
            json_build_object('name', name, 'value', value, 'published', published, 'caveat', caveat)
            ORDER BY position, name), '[]')
        FROM bounds WHERE bounds.instance_id = i.id)::json AS known_bounds
FROM instances i WHERE i.id = @id AND team = @team;

-- name: WholeInstance :one
SELECT outline, warnings, setups FROM instances WHERE id = @id AND team = @team;

-- name: Document :one
SELECT document, document_lacks_setups, sources FROM instances WHERE id = @id AND team = @team;

-- name: LockInstance :one
SELECT id FROM instances WHERE id = @id AND team = @team FOR UPDATE;

-- name: DeleteInstance :exec
DELETE FROM instances WHERE id = @id;

-- name: PutOwnBound :exec
INSERT INTO own_bounds (instance_id, name, value) VALUES (@instance_id, @name, @value)
ON CONFLICT (instance_id, name) DO UPDATE SET value = excluded.value;

-- name: DeleteOwnBound :execrows
DELETE FROM own_bounds WHERE instance_id = @instance_id AND name = @name;

-- name: IsPublishedBound :one
SELECT EXISTS (SELECT 1 FROM published_bounds p WHERE p.fingerprint = i.fingerprint AND p.name = @name)
FROM instances i WHERE i.id = @id AND team = @team;
