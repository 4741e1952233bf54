package store

import (
	"context"
	"fmt"
	"hash/crc32"
	"regexp"

	"github.com/jackc/pgx/v5"
)

// River's tables have a schema of their own, so that they are apart from those
// of any other application that uses River, and from those of stored format 1.
func queueSchema(current string) string {
	if current == "public" {
		return "parptm_river"
	}
	name := fmt.Sprintf("%.30s_parptm_river", current)
	if notPlain.MatchString(name) {
		// River takes only plain names. The hash keeps a-b apart from a_b.
		plain, hash := notPlain.ReplaceAllString(current, "_"), crc32.ChecksumIEEE([]byte(current))
		return fmt.Sprintf("%.21s_%08x_parptm_river", plain, hash)
	}
	return name
}

var notPlain = regexp.MustCompile(`^[0-9]|\W`)

// QueueSchema is where River's tables are.
func (s *Store) QueueSchema() string { return s.queueSchema }

// createQueueSchema asks for no right to create schemas where it is there already.
func (s *Store) createQueueSchema(ctx context.Context) error {
	var current string
	if err := s.pool.QueryRow(ctx, `SELECT current_schema()`).Scan(&current); err != nil {
		return err
	}
	s.queueSchema = queueSchema(current)
	var exists bool
	if err := s.pool.QueryRow(ctx, `SELECT EXISTS (SELECT FROM pg_namespace WHERE nspname = $1)`, s.queueSchema).
		Scan(&exists); err != nil ||
		exists {
		return err
	}
	create := `CREATE SCHEMA ` + pgx.Identifier{s.queueSchema}.Sanitize()
	if _, err := s.pool.Exec(ctx, create); err != nil {
		return fmt.Errorf(
			"%w: have the database's owner run %s AUTHORIZATION %s",
			err,
			create,
			pgx.Identifier{s.pool.Config().ConnConfig.User}.Sanitize(),
		)
	}
	return nil
}

// Adopt moves the runs that wait in the queue of format 1 to this one.
func (s *Store) Adopt(ctx context.Context) error {
	for adopted := -1; adopted != 0; {
		err := transact(ctx, s.background, func(tx pgx.Tx) (err error) {
			adopted, err = s.adoptSome(ctx, tx)
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *Store) adoptSome(ctx context.Context, tx pgx.Tx) (adopted int, err error) {
	q := s.on(tx)
	waiting, err := q.WaitingInFormat1(ctx)
	if err != nil || len(waiting) == 0 {
		return 0, err
	}
	var ids []string
	for _, run := range waiting {
		if err := s.requeue(ctx, tx, orphan(run)); err != nil {
			return 0, err
		}
		ids = append(ids, run.ID)
	}

	exists, err := q.HasFormat1Queue(ctx)
	if exists {
		err = q.DropFormat1Jobs(ctx, RunJob{}.Kind(), ids)
	}
	return len(ids), err
}
