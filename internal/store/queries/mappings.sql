-- name: PutMapping :one
INSERT INTO mappings (name, document)
SELECT @name, @document WHERE (SELECT count(*) FROM mappings WHERE name <> @name) < @most::int
ON CONFLICT (name) DO UPDATE SET document = excluded.document, updated_at = now()
RETURNING updated_at;

-- name: Mapping :one
SELECT document FROM mappings WHERE name = @name;

-- name: ListMappings :many
SELECT name, updated_at FROM mappings ORDER BY name;

-- name: SmallMappings :many
SELECT name, document FROM mappings WHERE octet_length(document) <= @bytes::int ORDER BY updated_at DESC;

-- name: DeleteMapping :execrows
DELETE FROM mappings WHERE name = @name;
