-- +goose Up

-- Both are null for an instance of format 3 or less.
ALTER TABLE instances ADD COLUMN notices json;
ALTER TABLE instances ADD COLUMN document bytea;

-- Set where the document leaves a large table of setups to the column of those.
ALTER TABLE instances ADD COLUMN document_lacks_setups boolean NOT NULL DEFAULT false;

CREATE TABLE mappings (
    name text PRIMARY KEY,
    document bytea NOT NULL,
    updated_at timestamptz NOT NULL DEFAULT now()
);

-- The tables that an instance was read from, so that some can be replaced.
ALTER TABLE instances ADD COLUMN sources bytea;

-- No reference, since a run outlives its parent.
ALTER TABLE runs ADD COLUMN parent_id uuid;
CREATE INDEX runs_by_parent ON runs (parent_id) WHERE parent_id IS NOT NULL;
