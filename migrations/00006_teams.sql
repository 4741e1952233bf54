-- +goose Up

-- Tables with common names have a prefix, since the schema may be shared with another application.

-- A team is here once it has had a key. The team default owns all that was stored without one.
CREATE TABLE parptm_teams (name text PRIMARY KEY);
INSERT INTO parptm_teams VALUES ('default');

CREATE TABLE parptm_keys (
    id           uuid PRIMARY KEY,
    team         text NOT NULL REFERENCES parptm_teams,
    role         text NOT NULL CHECK (role IN ('viewer', 'planner')),
    name         text NOT NULL,
    hash         bytea NOT NULL UNIQUE,
    created_at   timestamptz NOT NULL DEFAULT now(),
    expires_at   timestamptz,
    last_used_at timestamptz
);

-- No references, since an entry outlives its object and its key.
CREATE TABLE parptm_audit (
    number    bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    -- This is the cursor, since the number would tell a team how busy the others are.
    id        uuid NOT NULL UNIQUE DEFAULT gen_random_uuid(),
    at        timestamptz NOT NULL DEFAULT now(),
    team      text NOT NULL,
    key_id    text NOT NULL,
    action    text NOT NULL,
    object_id text NOT NULL
);
CREATE INDEX ON parptm_audit (team, number);
CREATE INDEX ON parptm_audit (object_id);

ALTER TABLE instances ADD COLUMN team text NOT NULL DEFAULT 'default';
CREATE INDEX ON instances (team, id) INCLUDE (name);
ALTER TABLE batches ADD COLUMN team text NOT NULL DEFAULT 'default';
CREATE INDEX ON batches (team, id);
ALTER TABLE mappings ADD COLUMN team text NOT NULL DEFAULT 'default';
ALTER TABLE mappings DROP CONSTRAINT mappings_pkey;
ALTER TABLE mappings ADD PRIMARY KEY (team, name);

ALTER TABLE runs
    ADD COLUMN team        text NOT NULL DEFAULT 'default',
    -- The instance's, so that an index can hold the results of one problem.
    ADD COLUMN fingerprint text,
    ADD COLUMN traceparent text,
    -- When a worker last gave up a slot for this run.
    ADD COLUMN freed_at    timestamptz,
    -- Both are null without a webhook. The URL is apart from the options, which an earlier release may write back.
    ADD COLUMN webhook     text,
    ADD COLUMN delivery    jsonb;
UPDATE runs SET fingerprint = i.fingerprint FROM instances i WHERE i.id = instance_id;
CREATE INDEX ON runs (team, id, created_at, status);
CREATE INDEX ON runs (team, fingerprint, objective, id) WHERE objective IS NOT NULL;
CREATE INDEX ON runs (queue, team, priority, id) WHERE status = 'queued';
CREATE INDEX ON runs (batch_id, status) WHERE batch_id IS NOT NULL;
DROP INDEX runs_queue_idx;

-- What q searches. The rows are narrow, so that all can be read in a moment.
CREATE TABLE run_texts (
    run_id uuid PRIMARY KEY REFERENCES runs ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED,
    text   text COLLATE "C" NOT NULL
);

INSERT INTO run_texts
SELECT r.id,
    lower(concat_ws(chr(10), i.name, (SELECT string_agg(value, chr(10)) FROM jsonb_each_text(labels))) COLLATE "C")
FROM runs r JOIN instances i ON i.id = instance_id ORDER BY r.id;

-- These are triggers so that they hold for the processes of an earlier release too.
-- +goose StatementBegin
CREATE FUNCTION index_run() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    instance_name text;
BEGIN
    SELECT name, fingerprint INTO instance_name, NEW.fingerprint FROM instances WHERE id = NEW.instance_id;
    INSERT INTO run_texts SELECT NEW.id, lower(concat_ws(chr(10), instance_name, string_agg(value, chr(10))) COLLATE "C")
    FROM jsonb_each_text(NEW.labels);
    RETURN NEW;
END $$;
-- +goose StatementEnd

CREATE TRIGGER run_inserted BEFORE INSERT ON runs FOR EACH ROW EXECUTE FUNCTION index_run();

-- Where River's tables are. Each process writes this as it starts.
CREATE TABLE parptm_queue_schema (name text NOT NULL);
INSERT INTO parptm_queue_schema VALUES ('parptm_river');

-- +goose StatementBegin
CREATE FUNCTION tell_of_end() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM pg_notify('parptm_runs', NEW.id || '/end');
    IF NEW.webhook IS NOT NULL THEN
        EXECUTE format(
            'INSERT INTO %I.river_job (kind, queue, args, max_attempts) VALUES ($1, $2, $3, 84)',
            (SELECT name FROM parptm_queue_schema))
        USING 'parptm_webhook', 'webhook', jsonb_build_object('run_id', NEW.id);
    END IF;
    RETURN NULL;
END $$;
-- +goose StatementEnd

CREATE TRIGGER run_ended AFTER UPDATE OF finished_at ON runs FOR EACH ROW
WHEN (OLD.finished_at IS NULL AND NEW.finished_at IS NOT NULL)
EXECUTE FUNCTION tell_of_end();
