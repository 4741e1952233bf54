-- name: InsertTeam :exec
INSERT INTO parptm_teams (name) VALUES (@name) ON CONFLICT DO NOTHING;

-- name: InsertKey :one
INSERT INTO parptm_keys (id, team, role, name, hash, expires_at) VALUES (@id, @team, @role, @name, @hash, @expires_at)
RETURNING created_at;

-- name: UseKey :one
UPDATE parptm_keys SET last_used_at = now() WHERE hash = @hash AND (expires_at IS NULL OR expires_at > now())
RETURNING id, team, role, name, expires_at;

-- name: ListKeys :many
SELECT id, team, role, name, created_at, expires_at, last_used_at FROM parptm_keys
WHERE sqlc.narg(cursor)::uuid IS NULL OR id < sqlc.narg(cursor)
ORDER BY id DESC LIMIT @most::int;

-- name: DeleteKey :one
DELETE FROM parptm_keys WHERE id = @id RETURNING team;

-- name: Record :exec
INSERT INTO parptm_audit (team, key_id, action, object_id) SELECT @team, @key_id, @action, unnest(@object_ids::text[]);

-- name: ListAudit :many
SELECT a.id, at, a.team, key_id, action, object_id FROM parptm_audit a
WHERE (sqlc.narg(team)::text IS NULL OR a.team = sqlc.narg(team))
    AND (sqlc.narg(object_id)::text IS NULL OR a.object_id = sqlc.narg(object_id))
    AND (sqlc.narg(cursor)::uuid IS NULL OR a.number < (SELECT c.number FROM parptm_audit c WHERE c.id = sqlc.narg(cursor)))
ORDER BY a.number DESC LIMIT @most::int;

-- name: IsForeign :one
SELECT EXISTS (
    SELECT 1 FROM runs r WHERE r.id = @id AND r.team <> @team
    UNION ALL SELECT 1 FROM instances i WHERE i.id = @id AND i.team <> @team
    UNION ALL SELECT 1 FROM batches b WHERE b.id = @id AND b.team <> @team
    UNION ALL SELECT 1 FROM parptm_audit a WHERE a.id = @id AND a.team <> @team
);
