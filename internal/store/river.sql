-- What the queries use of River's table, for sqlc alone. River makes the real one, in a schema that the store puts
-- in place of the mark before its name.
CREATE TABLE river_job (
    id           bigint PRIMARY KEY,
    kind         text NOT NULL,
    queue        text NOT NULL,
    priority     smallint NOT NULL,
    args         jsonb NOT NULL,
    state        text NOT NULL,
    attempt      smallint NOT NULL,
    scheduled_at timestamptz NOT NULL,
    attempted_at timestamptz,
    finalized_at timestamptz
);
