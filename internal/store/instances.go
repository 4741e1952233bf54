package store

import (
	"cmp"
	"context"
	"encoding/json"

	"github.com/jackc/pgx/v5"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/bounds"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake"
	"github.com/parptm/parptm/internal/preview"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/store/queries"
)

// NewInstance is a problem made ready to store, which is slow work for a large one.
type NewInstance struct {
	// Fingerprint finds the instance's published bounds.
	Fingerprint string
	problem     *problem.Problem
	baselines   api.Baselines
	setups      []byte
	document    intake.StoredDocument
}

// Prepare does all that needs no transaction, and names a nameless benchmark.
func Prepare(reading intake.Reading) NewInstance {
	p := reading.Problem
	fingerprint := p.Fingerprint()
	p.Name = cmp.Or(p.Name, bounds.Recognise(fingerprint).Name)
	return NewInstance{fingerprint, p, api.Baselines(p.Baselines()), p.Setups.Encode(), reading.Stored()}
}

// These are the first stored formats that hold shops, and fleets.
const shopFormat, fleetFormat = 4, 6

// insertInstance takes a pipe that holds statements back.
func (t Team) insertInstance(ctx context.Context, q *pipe, n NewInstance, id string, incidental bool) {
	p := n.problem
	var format *int
	if p.Shop() != nil {
		format = new(shopFormat)
	}
	if p.Fleet() != nil {
		format = new(fleetFormat)
	}
	_ = q.InsertInstance(ctx, queries.InsertInstanceParams{
		Team: t.name,
		ID:   id, Name: p.Name, JobCount: len(p.Orders()), MachineCount: len(p.Machines()), Fingerprint: n.Fingerprint,
		TimeUnit: string(p.Unit), Warnings: append([]string{}, p.Warnings...), Baselines: n.baselines,
		Incidental: incidental, Outline: p.Outline, Setups: n.setups, Plant: p.Plant != nil,
		Format: format, OperationCount: p.OperationCount(), Notices: preview.Notices(p.Notices),
		Document: n.document.JSON, DocumentLacksSetups: n.document.LacksSetups, Sources: n.document.Sources.Encode(),
	})
	_ = t.record(ctx, q, "instance.created", id)
}

// CreateInstance returns the id of the new instance, or of the one that the key made.
func (t Team) CreateInstance(ctx context.Context, instance NewInstance, once Once) (string, error) {
	return t.createOnce(ctx, once, anInstance, func(tx pgx.Tx, id string) error {
		q := t.store.together(tx)
		t.insertInstance(ctx, q, instance, id, false)
		return q.send(ctx)
	})
}

func instanceOf(row queries.ListInstancesRow) (api.Instance, error) {
	instance := api.Instance{
		ID:             row.ID,
		Name:           row.Name,
		JobCount:       row.JobCount,
		MachineCount:   row.MachineCount,
		OperationCount: row.OperationCount,
		Fingerprint:    row.Fingerprint,
		Benchmark:      row.Benchmark,
		TimeUnit:       row.TimeUnit,
		Warnings:       row.Warnings,
		Notices:        row.Notices,
		Baselines:      row.Baselines,
		CreatedAt:      row.CreatedAt,
	}
	err := decode(row.KnownBounds, &instance.Bounds)
	return instance, err
}

// Instance reads the summary, without jobs or setups.
func (t Team) Instance(ctx context.Context, id string) (api.Instance, error) {
	filter := queries.ListInstancesParams{Team: t.name, ID: new(key(id)), Most: 1}
	rows, err := t.store.listing().ListInstances(ctx, filter)
	instances, err := convert(rows, err, instanceOf)
	return only(instances, err, "instance", id)
}

// Instances lists summaries.
func (t Team) Instances(ctx context.Context, by api.ListInstancesParams, page Page) (list api.InstanceList, err error) {
	if err := t.checkPage(ctx, page); err != nil {
		return list, err
	}
	filter := queries.ListInstancesParams{
		Team: t.name, Name: by.Name, Fingerprint: by.Fingerprint, Cursor: page.Cursor, Most: page.most(),
	}
	filter.Patterns, filter.Regexp = search(by.Q)
	rows, err := t.store.listing().ListInstances(ctx, filter)
	instances, err := convert(rows, err, instanceOf)
	list.Items, list.NextCursor = trim(page, instances, func(i api.Instance) string { return i.ID })
	return list, err
}

// Outline reads the jobs and the bounds, without the setups.
func (t Team) Outline(ctx context.Context, id string) (outline *problem.Outline, known []api.Bound, err error) {
	row, err := t.direct().Outline(ctx, key(id), t.name)
	if err != nil {
		return nil, nil, orNotFound(err, "instance", id)
	}
	err = decode(row.KnownBounds, &known)
	return &row.Outline, known, err
}

// Problem reads the whole instance.
func (t Team) Problem(ctx context.Context, id string) (*problem.Problem, error) {
	row, err := t.direct().WholeInstance(ctx, key(id), t.name)
	if err != nil {
		return nil, orNotFound(err, "instance", id)
	}
	setups, err := problem.DecodeSetups(row.Setups)
	return &problem.Problem{Outline: row.Outline, Warnings: row.Warnings, Setups: setups}, err
}

// Document reads the instance as it was understood.
func (t Team) Document(ctx context.Context, id string) (intake.StoredDocument, error) {
	row, err := t.direct().Document(ctx, key(id), t.name)
	if err != nil {
		return intake.StoredDocument{}, orNotFound(err, "instance", id)
	}
	stored := intake.StoredDocument{JSON: row.Document, LacksSetups: row.DocumentLacksSetups}
	if row.Sources != nil {
		err = json.Unmarshal(row.Sources, &stored.Sources)
	}
	return stored, err
}

// DeleteInstance refuses an instance that has runs, unless withRuns is set.
func (t Team) DeleteInstance(ctx context.Context, id string, withRuns bool) error {
	err := t.change(ctx, "instance.deleted", id, func(q *pipe) error {
		if _, err := q.LockInstance(ctx, key(id), t.name); err != nil {
			return orNotFound(err, "instance", id)
		}
		if withRuns {
			deleted, err := q.DeleteRunsOf(ctx, id)
			if err != nil {
				return err
			}
			if err := t.record(ctx, q, "run.deleted", deleted...); err != nil {
				return err
			}
		}
		return q.DeleteInstance(ctx, id)
	})
	if brokenReference(err) {
		return fault.New(fault.Conflict, "the instance has runs: delete them first, or add force=true to delete them with it")
	}
	return err
}

// PutBound stores a user's own bound.
func (t Team) PutBound(ctx context.Context, instanceID, name string, value json.Number) error {
	if err := t.checkOwnBound(ctx, instanceID, name); err != nil {
		return err
	}
	err := t.change(ctx, "bound.stored", instanceID+"/"+name, func(q *pipe) error {
		return q.PutOwnBound(ctx, instanceID, name, value)
	})
	if brokenReference(err) {
		return notFound("instance", instanceID)
	}
	return err
}

// DeleteBound deletes a user's own bound.
func (t Team) DeleteBound(ctx context.Context, instanceID, name string) error {
	if err := t.checkOwnBound(ctx, instanceID, name); err != nil {
		return err
	}
	return t.change(ctx, "bound.deleted", instanceID+"/"+name, func(q *pipe) error {
		deleted, err := q.DeleteOwnBound(ctx, instanceID, name)
		if err == nil && deleted == 0 {
			return fault.New(fault.NotFound, "the instance has no bound named %s", fault.Quote(name))
		}
		return err
	})
}

func (t Team) checkOwnBound(ctx context.Context, instanceID, name string) error {
	published, err := t.direct().IsPublishedBound(ctx, name, key(instanceID), t.name)
	if published {
		return fault.New(
			fault.Conflict,
			"%s is a published bound of this instance, and cannot be changed: use another name",
			fault.Quote(name),
		)
	}
	return orNotFound(err, "instance", instanceID)
}
