package store

import (
	"context"
	"fmt"

	"github.com/jackc/pgx/v5"
)

// River's tables have a schema of their own, so that they are apart from those
// of any other application that uses River, and from those of stored format 1.
func queueSchema(current string) string {
	if current == "public" {
		return "parptm_river"
	}
	return fmt.Sprintf("%.30s_parptm_river", current)
}

// QueueSchema is where River's tables are.
func (s *Store) QueueSchema() string { return s.queueSchema }

func (s *Store) jobTable() string { return pgx.Identifier{s.queueSchema, "river_job"}.Sanitize() }

// dropWaitingJobs follows a WITH named ended, and spares workers the jobs of its runs.
func (s *Store) dropWaitingJobs() string {
	return `DELETE FROM ` + s.jobTable() + ` WHERE state = 'available' AND id IN (SELECT job_id FROM ended WHERE known_epoch IS NOT NULL)`
}

// createQueueSchema asks for no right to create schemas where it is there already.
func (s *Store) createQueueSchema(ctx context.Context) error {
	var current string
	if err := s.pool.QueryRow(ctx, `SELECT current_schema()`).Scan(&current); err != nil {
		return err
	}
	s.queueSchema = queueSchema(current)
	var exists bool
	if err := s.pool.QueryRow(ctx, `SELECT EXISTS (SELECT FROM pg_namespace WHERE nspname = $1)`, s.queueSchema).Scan(&exists); err != nil || exists {
		return err
	}
	create := `CREATE SCHEMA ` + pgx.Identifier{s.queueSchema}.Sanitize()
	if _, err := s.pool.Exec(ctx, create); err != nil {
		return fmt.Errorf("%w: have the database's owner run %s AUTHORIZATION %s", err, create, pgx.Identifier{s.pool.Config().ConnConfig.User}.Sanitize())
	}
	return nil
}

// dropFormat1Jobs deletes ParPTM's own jobs from the table that format 1 shared with others.
func dropFormat1Jobs(ctx context.Context, tx pgx.Tx, runIDs []string) error {
	var exists bool
	if err := tx.QueryRow(ctx, `SELECT to_regclass('river_job') IS NOT NULL`).Scan(&exists); err != nil || !exists {
		return err
	}
	_, err := tx.Exec(ctx, `DELETE FROM river_job WHERE kind = $1 AND state <> 'running' AND args->>'run_id' = ANY ($2)`, RunJob{}.Kind(), runIDs)
	return err
}

// Adopt moves the runs that wait in the queue of format 1 to this one.
func (s *Store) Adopt(ctx context.Context) error {
	for adopted := -1; adopted != 0; {
		err := transact(ctx, s.background, func(tx pgx.Tx) error {
			rows, _ := tx.Query(ctx, `
				SELECT `+orphanColumns+` FROM runs r WHERE status = 'queued' AND known_epoch IS NULL
				ORDER BY id LIMIT 200 FOR NO KEY UPDATE SKIP LOCKED`)
			waiting, err := pgx.CollectRows(rows, pgx.RowToStructByPos[orphan])
			adopted = len(waiting)
			if err != nil || adopted == 0 {
				return err
			}
			var ids []string
			for _, run := range waiting {
				if err := s.requeue(ctx, tx, run); err != nil {
					return err
				}
				ids = append(ids, run.ID)
			}
			return dropFormat1Jobs(ctx, tx, ids)
		})
		if err != nil {
			return err
		}
	}
	return nil
}
