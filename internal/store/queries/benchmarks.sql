-- name: BoundSets :many
SELECT caveats, name, source FROM bound_sets ORDER BY position;

-- name: ListBenchmarks :many
SELECT b.name, suite, b.fingerprint,
    (SELECT json_agg(
            json_build_object('name', p.name, 'value', value, 'published', true, 'caveat', caveat) ORDER BY s.position)
        FROM published_bounds p JOIN bound_sets s ON s.name = p.name
        WHERE p.fingerprint = b.fingerprint)::json AS known_bounds,
    (SELECT json_build_object('run_id', r.id, 'objective', objective)
        FROM runs r WHERE r.team = @team AND r.fingerprint = b.fingerprint AND objective IS NOT NULL
        ORDER BY objective, r.id LIMIT 1)::json AS best
FROM benchmarks b
WHERE (sqlc.narg(suite)::text IS NULL OR suite = sqlc.narg(suite))
    AND (@patterns::text[] IS NULL OR lower(b.name COLLATE "C") LIKE ANY (@patterns))
    AND (sqlc.narg(regexp)::text IS NULL OR lower(b.name COLLATE "C") ~ sqlc.narg(regexp))
ORDER BY b.position OFFSET @skip::int LIMIT @most::int;

-- name: PublishBoundSet :exec
INSERT INTO bound_sets (name, position, source, caveats) VALUES (@name, @position, @source, @caveats)
ON CONFLICT (name) DO UPDATE SET position = excluded.position, source = excluded.source, caveats = excluded.caveats;

-- name: PublishBenchmark :exec
INSERT INTO benchmarks (fingerprint, position, name, suite) VALUES (@fingerprint, @position, @name, @suite)
ON CONFLICT (fingerprint) DO UPDATE SET position = excluded.position, name = excluded.name, suite = excluded.suite;

-- name: PublishBound :exec
INSERT INTO published_bounds (fingerprint, name, value, caveat) VALUES (@fingerprint, @name, @value, @caveat)
ON CONFLICT (fingerprint, name) DO UPDATE SET value = excluded.value, caveat = excluded.caveat;
