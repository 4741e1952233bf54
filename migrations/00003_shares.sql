-- +goose Up

-- The last epoch whose attempt was given back.
ALTER TABLE runs ADD COLUMN excused_epoch integer;

ALTER TABLE runs
    -- These are set only for a run that may have several workers.
    ADD COLUMN workers    integer,
    -- When the run would have started, had it never waited since.
    ADD COLUMN clock      timestamptz,
    -- Only this River job may bring in another share.
    ADD COLUMN invitation bigint,
    -- How the run ends once its shares have left.
    ADD COLUMN ending     jsonb;

-- One process's part in one epoch of a run. The rows go when the run has ended.
CREATE TABLE shares (
    run_id     uuid REFERENCES runs ON DELETE CASCADE,
    epoch      integer,
    process    uuid,
    number     integer NOT NULL,
    job_id     bigint NOT NULL,
    seen_at    timestamptz NOT NULL DEFAULT now(),
    gone       boolean NOT NULL DEFAULT false,
    iterations bigint NOT NULL DEFAULT 0,
    cpu        double precision NOT NULL DEFAULT 0,
    parcels    integer NOT NULL DEFAULT 0,
    parcel     bytea,
    PRIMARY KEY (run_id, epoch, process)
) WITH (fillfactor = 50);
