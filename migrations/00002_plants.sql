-- +goose Up

-- True for an instance in stored format 2, which a release of format 1 cannot read.
ALTER TABLE instances ADD COLUMN plant boolean NOT NULL DEFAULT false;
ALTER TABLE instances ADD COLUMN machine_count integer NOT NULL DEFAULT 1;

-- All are null in a row of format 1.
ALTER TABLE runs
    ADD COLUMN placement   jsonb,
    ADD COLUMN summary     jsonb,
    ADD COLUMN score       bigint[],
    -- A process that knows format 2 sets this to each epoch that it starts.
    ADD COLUMN known_epoch integer;

-- During an upgrade, processes of the release before may still run. They must
-- not claim or requeue a run that they would misread.
-- +goose StatementBegin
CREATE FUNCTION keep_from_format_1() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF OLD.known_epoch IS NOT NULL OR (SELECT plant FROM instances WHERE id = OLD.instance_id) THEN
        RETURN NULL;
    END IF;
    RETURN NEW;
END $$;
-- +goose StatementEnd

CREATE TRIGGER run_taken BEFORE UPDATE ON runs FOR EACH ROW
WHEN (NEW.epoch <> OLD.epoch AND NEW.known_epoch IS DISTINCT FROM NEW.epoch AND NEW.status <> 'stopped')
EXECUTE FUNCTION keep_from_format_1();

ALTER TABLE runs ADD COLUMN lower_bound numeric;

CREATE TRIGGER run_bounded AFTER UPDATE ON runs FOR EACH ROW
WHEN (OLD.lower_bound IS DISTINCT FROM NEW.lower_bound) EXECUTE FUNCTION announce_run();
