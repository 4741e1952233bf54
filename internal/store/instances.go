package store

import (
	"cmp"
	"context"
	"encoding/json"

	"github.com/jackc/pgx/v5"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/bounds"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/problem"
)

// NewInstance is a problem made ready to store, which is slow work for a large one.
type NewInstance struct {
	// Fingerprint finds the instance's published bounds.
	Fingerprint string
	problem     *problem.Problem
	baselines   api.Baselines
	setups      []byte
}

// Prepare does all that needs no transaction, and names a nameless benchmark.
func Prepare(p *problem.Problem) NewInstance {
	fingerprint := p.Fingerprint()
	p.Name = cmp.Or(p.Name, bounds.Recognise(fingerprint).Name)
	return NewInstance{fingerprint, p, api.Baselines(p.Baselines()), p.Setups.Encode()}
}

func (n NewInstance) insert(ctx context.Context, tx pgx.Tx, id string, incidental bool) error {
	p := n.problem
	_, err := tx.Exec(ctx, `
		INSERT INTO instances (id, name, job_count, fingerprint, time_unit, warnings, baselines, incidental, outline, setups, plant, machine_count)
		VALUES ($1, $2, $3, $4, $5, coalesce($6::text[], '{}'), $7, $8, $9, $10, $11, $12)`,
		id, p.Name, len(p.Jobs), n.Fingerprint, p.Unit, p.Warnings, n.baselines, incidental, p.Outline, n.setups, p.Plant != nil, len(p.Machines()))
	return err
}

// CreateInstance returns the id of the new instance, or of the one that the key made.
func (s *Store) CreateInstance(ctx context.Context, instance NewInstance, once Once) (string, error) {
	return s.createOnce(ctx, once, "instance_id", func(tx pgx.Tx, id string) error { return instance.insert(ctx, tx, id, false) })
}

// boundsOfInstance needs an instance named i.
const boundsOfInstance = `(
	SELECT coalesce(json_agg(json_build_object('name', name, 'value', value, 'published', published, 'caveat', caveat) ORDER BY position, name), '[]')
	FROM bounds WHERE instance_id = i.id)`

var instanceListing = listing[api.Instance]{
	query: `SELECT i.id, i.name, job_count, machine_count, fingerprint, b.name, time_unit, warnings, baselines, created_at, ` + boundsOfInstance + `
		FROM instances i LEFT JOIN benchmarks b USING (fingerprint)`,
	idColumn: "i.id",
	scan: func(row pgx.Row) (i api.Instance, err error) {
		err = row.Scan(&i.ID, &i.Name, &i.JobCount, &i.MachineCount, &i.Fingerprint, &i.Benchmark, &i.TimeUnit, &i.Warnings, &i.Baselines, &i.CreatedAt, &i.Bounds)
		return i, err
	},
	id: func(i api.Instance) string { return i.ID },
}

// Instance reads the summary, without jobs or setups.
func (s *Store) Instance(ctx context.Context, id string) (api.Instance, error) {
	instance, err := instanceListing.scan(s.pool.QueryRow(ctx, instanceListing.query+` WHERE i.id = $1`, key(id)))
	return instance, orNotFound(err, "instance", id)
}

// Instances lists summaries.
func (s *Store) Instances(ctx context.Context, name, fingerprint *string, page Page) (list api.InstanceList, err error) {
	var f filter
	addIfSet(&f, "i.name = $%d", name)
	addIfSet(&f, "fingerprint = $%d", fingerprint)
	list.Items, list.NextCursor, err = instanceListing.page(ctx, s, f, page)
	return list, err
}

// Outline reads the jobs and the bounds, without the setups.
func (s *Store) Outline(ctx context.Context, id string) (outline *problem.Outline, known []api.Bound, err error) {
	err = s.pool.QueryRow(ctx, `SELECT outline, `+boundsOfInstance+` FROM instances i WHERE id = $1`, key(id)).Scan(&outline, &known)
	return outline, known, orNotFound(err, "instance", id)
}

// Problem reads the whole instance.
func (s *Store) Problem(ctx context.Context, id string) (*problem.Problem, error) {
	var p problem.Problem
	var setups []byte
	err := s.pool.QueryRow(ctx, `SELECT outline, warnings, setups FROM instances WHERE id = $1`, key(id)).Scan(&p.Outline, &p.Warnings, &setups)
	if err != nil {
		return nil, orNotFound(err, "instance", id)
	}
	p.Setups, err = problem.DecodeSetups(setups)
	return &p, err
}

// DeleteInstance refuses an instance that has runs, unless withRuns is set.
func (s *Store) DeleteInstance(ctx context.Context, id string, withRuns bool) error {
	err := transact(ctx, s.pool, func(tx pgx.Tx) error {
		if err := tx.QueryRow(ctx, `SELECT FROM instances WHERE id = $1 FOR UPDATE`, key(id)).Scan(); err != nil {
			return orNotFound(err, "instance", id)
		}
		if withRuns {
			if _, err := tx.Exec(ctx, `WITH ended AS (DELETE FROM runs WHERE instance_id = $1 RETURNING job_id, known_epoch) `+s.dropWaitingJobs(), id); err != nil {
				return err
			}
		}
		_, err := tx.Exec(ctx, `DELETE FROM instances WHERE id = $1`, id)
		return err
	})
	if brokenReference(err) {
		return fault.New(fault.Conflict, "the instance has runs: delete them first, or add force=true to delete them with it")
	}
	return err
}

// PutBound stores a user's own bound.
func (s *Store) PutBound(ctx context.Context, instanceID, name string, value json.Number) error {
	if err := s.checkOwnBound(ctx, instanceID, name); err != nil {
		return err
	}
	_, err := s.pool.Exec(ctx, `INSERT INTO own_bounds VALUES ($1, $2, $3) ON CONFLICT (instance_id, name) DO UPDATE SET value = $3`, instanceID, name, value.String())
	if brokenReference(err) {
		return notFound("instance", instanceID)
	}
	return err
}

// DeleteBound deletes a user's own bound.
func (s *Store) DeleteBound(ctx context.Context, instanceID, name string) error {
	if err := s.checkOwnBound(ctx, instanceID, name); err != nil {
		return err
	}
	deleted, err := s.pool.Exec(ctx, `DELETE FROM own_bounds WHERE instance_id = $1 AND name = $2`, instanceID, name)
	if err == nil && deleted.RowsAffected() == 0 {
		return fault.New(fault.NotFound, "the instance has no bound named %s", fault.Quote(name))
	}
	return err
}

func (s *Store) checkOwnBound(ctx context.Context, instanceID, name string) error {
	var published bool
	err := s.pool.QueryRow(ctx, `
		SELECT EXISTS (SELECT FROM published_bounds WHERE fingerprint = i.fingerprint AND name = $2)
		FROM instances i WHERE id = $1`, key(instanceID), name).Scan(&published)
	if published {
		return fault.New(fault.Conflict, "%s is a published bound of this instance, and cannot be changed: use another name", fault.Quote(name))
	}
	return orNotFound(err, "instance", instanceID)
}
