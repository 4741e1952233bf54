package store

import (
	"context"
	"errors"

	"github.com/jackc/pgx/v5"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake"
	"github.com/parptm/parptm/internal/store/queries"
)

// mostMappings keeps their list to one page, and a preview quick.
const mostMappings = 200

// PutMapping stores one that has been checked.
func (t Team) PutMapping(ctx context.Context, name string, document []byte) (api.StoredMapping, error) {
	stored := api.StoredMapping{Name: name}
	err := t.change(ctx, "mapping.stored", name, func(q *pipe) (err error) {
		wanted := queries.PutMappingParams{Team: t.name, Name: name, Document: document, Most: mostMappings}
		stored.UpdatedAt, err = q.PutMapping(ctx, wanted)
		return err
	})
	if errors.Is(err, pgx.ErrNoRows) {
		err = fault.New(fault.Conflict, "the limit of %d stored mappings is reached: delete one first", mostMappings)
	}
	return stored, err
}

// Mapping reads one as it was sent.
func (t Team) Mapping(ctx context.Context, name string) ([]byte, error) {
	document, err := t.direct().Mapping(ctx, t.name, name)
	if errors.Is(err, pgx.ErrNoRows) {
		err = noMapping(name)
	}
	return document, err
}

func noMapping(name string) error {
	return fault.New(fault.NotFound, "there is no mapping named %s: GET /v1/mappings lists them", fault.Quote(name))
}

// Mappings lists them by name.
func (t Team) Mappings(ctx context.Context) (api.MappingList, error) {
	rows, err := t.direct().ListMappings(ctx, t.name)
	list := api.MappingList{Items: []api.StoredMapping{}}
	for _, row := range rows {
		list.Items = append(list.Items, api.StoredMapping{Name: row.Name, UpdatedAt: row.UpdatedAt})
	}
	return list, err
}

// MappingsToOffer are those that are small enough to try on each preview, the latest first.
func (t Team) MappingsToOffer(ctx context.Context) (files []intake.File, _ error) {
	const largest = 256 << 10
	rows, err := t.direct().SmallMappings(ctx, t.name, largest)
	for _, row := range rows {
		files = append(files, intake.File{Name: row.Name, Data: row.Document})
	}
	return files, err
}

// DeleteMapping leaves the instances that were read by it.
func (t Team) DeleteMapping(ctx context.Context, name string) error {
	return t.change(ctx, "mapping.deleted", name, func(q *pipe) error {
		deleted, err := q.DeleteMapping(ctx, t.name, name)
		if err == nil && deleted == 0 {
			return noMapping(name)
		}
		return err
	})
}
