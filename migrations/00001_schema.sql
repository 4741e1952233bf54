-- +goose Up

-- PostgreSQL keeps outline and setups out of line, so only a query that names them loads them.
CREATE TABLE instances (
    id          uuid PRIMARY KEY,
    name        text NOT NULL,
    job_count   integer NOT NULL,
    fingerprint text NOT NULL,
    time_unit   text NOT NULL,
    warnings    text[] NOT NULL,
    baselines   jsonb NOT NULL,
    -- True if it came with a run, and may expire with its runs.
    incidental  boolean NOT NULL,
    created_at  timestamptz NOT NULL DEFAULT now(),
    outline     json NOT NULL,
    setups      bytea NOT NULL
);
ALTER TABLE instances ALTER COLUMN setups SET STORAGE EXTERNAL;
CREATE INDEX ON instances (fingerprint, id);
CREATE INDEX ON instances (name, id);

CREATE TABLE bound_sets (
    name     text PRIMARY KEY,
    position integer NOT NULL,
    source   text NOT NULL,
    caveats  text NOT NULL
);

CREATE TABLE benchmarks (
    fingerprint text PRIMARY KEY,
    position    integer NOT NULL,
    name        text NOT NULL,
    suite       text NOT NULL
);

CREATE TABLE published_bounds (
    fingerprint text REFERENCES benchmarks,
    name        text REFERENCES bound_sets,
    value       numeric NOT NULL,
    caveat      text,
    PRIMARY KEY (fingerprint, name)
);

CREATE TABLE own_bounds (
    instance_id uuid REFERENCES instances ON DELETE CASCADE,
    name        text,
    value       numeric NOT NULL,
    PRIMARY KEY (instance_id, name)
);

CREATE VIEW bounds AS
SELECT i.id AS instance_id, p.name, p.value, true AS published, p.caveat, s.position
FROM instances i JOIN published_bounds p USING (fingerprint) JOIN bound_sets s ON s.name = p.name
UNION ALL
SELECT instance_id, name, value, false, NULL, NULL FROM own_bounds;

CREATE FUNCTION prd(objective numeric, bound numeric) RETURNS numeric IMMUTABLE
RETURN CASE WHEN objective = bound THEN 0 ELSE round(100 * (objective - bound) / nullif(bound, 0), 4) END;

CREATE TABLE batches (
    id          uuid PRIMARY KEY,
    name        text NOT NULL,
    option_sets jsonb NOT NULL,
    created_at  timestamptz NOT NULL DEFAULT now()
);

CREATE TABLE runs (
    id             uuid PRIMARY KEY,
    instance_id    uuid NOT NULL REFERENCES instances,
    batch_id       uuid REFERENCES batches,
    option_set     integer,
    status         text NOT NULL DEFAULT 'queued' CHECK (status IN ('queued', 'running', 'completed', 'stopped', 'failed')),
    queue          text NOT NULL,
    priority       integer NOT NULL,
    labels         jsonb NOT NULL,
    run_order      jsonb NOT NULL,

    -- Only this River job may claim the run, and only the holder of this epoch may write to it.
    job_id         bigint NOT NULL,
    epoch          integer NOT NULL DEFAULT 0,
    lease_until    timestamptz,
    attempts       integer NOT NULL DEFAULT 0,
    stop_requested boolean NOT NULL DEFAULT false,

    -- The best plan: cost in the solver's units, objective in the user's.
    cost           bigint,
    objective      numeric,
    sequence       text[],
    setups         bigint[],
    history        jsonb NOT NULL DEFAULT '[]',
    optimal        boolean NOT NULL DEFAULT false,
    stop_reason    text,
    iterations     bigint NOT NULL DEFAULT 0,
    elapsed        double precision NOT NULL DEFAULT 0,
    cpu            double precision NOT NULL DEFAULT 0,
    time_to_best   double precision NOT NULL DEFAULT 0,
    error          text,

    created_at     timestamptz NOT NULL DEFAULT now(),
    queued_at      timestamptz NOT NULL DEFAULT now(),
    started_at     timestamptz,
    finished_at    timestamptz
) WITH (fillfactor = 85);
CREATE INDEX ON runs (instance_id, id);
CREATE INDEX ON runs (batch_id, id) WHERE batch_id IS NOT NULL;
CREATE INDEX ON runs (status, id);
CREATE INDEX ON runs (queue) WHERE status = 'queued';
CREATE INDEX ON runs (created_at);
CREATE INDEX ON runs USING gin (labels);

-- A key is inserted before what it names, so that a second request waits for the first.
CREATE TABLE idempotency_keys (
    key         text PRIMARY KEY,
    digest      bytea NOT NULL,
    instance_id uuid REFERENCES instances ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED,
    run_id      uuid REFERENCES runs ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED,
    batch_id    uuid REFERENCES batches ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED
);
CREATE INDEX ON idempotency_keys (instance_id);
CREATE INDEX ON idempotency_keys (run_id);
CREATE INDEX ON idempotency_keys (batch_id);

-- +goose StatementBegin
CREATE FUNCTION announce_run() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM pg_notify('parptm_runs', OLD.id::text);
    RETURN NULL;
END $$;
-- +goose StatementEnd

CREATE TRIGGER run_changed AFTER UPDATE ON runs FOR EACH ROW
WHEN (OLD.status <> NEW.status OR OLD.cost IS DISTINCT FROM NEW.cost) EXECUTE FUNCTION announce_run();
CREATE TRIGGER run_deleted AFTER DELETE ON runs FOR EACH ROW
WHEN (OLD.finished_at IS NULL) EXECUTE FUNCTION announce_run();
