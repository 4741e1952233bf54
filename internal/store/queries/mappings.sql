-- name: PutMapping :one
INSERT INTO mappings (team, name, document)
SELECT @team, @name, @document WHERE (SELECT count(*) FROM mappings WHERE team = @team AND name <> @name) < @most::int
ON CONFLICT (team, name) DO UPDATE SET document = excluded.document, updated_at = now()
RETURNING updated_at;

-- name: Mapping :one
SELECT document FROM mappings WHERE team = @team AND name = @name;

-- name: ListMappings :many
SELECT name, updated_at FROM mappings WHERE team = @team ORDER BY name;

-- name: SmallMappings :many
SELECT name, document FROM mappings WHERE team = @team AND octet_length(document) <= @bytes::int
ORDER BY updated_at DESC;

-- name: DeleteMapping :execrows
DELETE FROM mappings WHERE team = @team AND name = @name;
