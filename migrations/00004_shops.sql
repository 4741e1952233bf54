-- +goose Up

-- The oldest stored format whose release can read the instance, or null if that is 3 or less.
ALTER TABLE instances ADD COLUMN format integer;
-- Null unless its jobs have operations.
ALTER TABLE instances ADD COLUMN operation_count integer;

-- A process of format 4 or later sets these with each epoch that it starts.
ALTER TABLE runs
    ADD COLUMN known_format integer,
    ADD COLUMN format_epoch integer;

-- During an upgrade, processes of earlier releases may still run. They must
-- not claim or requeue a run that they would misread.
-- +goose StatementBegin
CREATE FUNCTION keep_from_earlier_formats() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF (SELECT format FROM instances WHERE id = OLD.instance_id)
        > (CASE WHEN NEW.format_epoch = NEW.epoch THEN NEW.known_format ELSE 3 END) THEN
        RETURN NULL;
    END IF;
    RETURN NEW;
END $$;
-- +goose StatementEnd

CREATE TRIGGER run_taken_by_format BEFORE UPDATE ON runs FOR EACH ROW
WHEN (NEW.epoch <> OLD.epoch AND NEW.status <> 'stopped')
EXECUTE FUNCTION keep_from_earlier_formats();
