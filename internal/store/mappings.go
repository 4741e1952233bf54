package store

import (
	"context"
	"errors"

	"github.com/jackc/pgx/v5"
	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake"
)

// mostMappings keeps their list to one page, and a preview quick.
const mostMappings = 200

// PutMapping stores one that has been checked.
func (s *Store) PutMapping(ctx context.Context, name string, document []byte) (api.StoredMapping, error) {
	updated, err := s.on(s.pool).PutMapping(ctx, name, document, mostMappings)
	if errors.Is(err, pgx.ErrNoRows) {
		err = fault.New(fault.Conflict, "the limit of %d stored mappings is reached: delete one first", mostMappings)
	}
	return api.StoredMapping{Name: name, UpdatedAt: updated}, err
}

// Mapping reads one as it was sent.
func (s *Store) Mapping(ctx context.Context, name string) ([]byte, error) {
	document, err := s.on(s.pool).Mapping(ctx, name)
	if errors.Is(err, pgx.ErrNoRows) {
		err = noMapping(name)
	}
	return document, err
}

func noMapping(name string) error {
	return fault.New(fault.NotFound, "there is no mapping named %s: GET /v1/mappings lists them", fault.Quote(name))
}

// Mappings lists them by name.
func (s *Store) Mappings(ctx context.Context) (api.MappingList, error) {
	rows, err := s.on(s.pool).ListMappings(ctx)
	list := api.MappingList{Items: []api.StoredMapping{}}
	for _, row := range rows {
		list.Items = append(list.Items, api.StoredMapping{Name: row.Name, UpdatedAt: row.UpdatedAt})
	}
	return list, err
}

// MappingsToOffer are those that are small enough to try on each preview, the latest first.
func (s *Store) MappingsToOffer(ctx context.Context) (files []intake.File, _ error) {
	const largest = 256 << 10
	rows, err := s.on(s.pool).SmallMappings(ctx, largest)
	for _, row := range rows {
		files = append(files, intake.File{Name: row.Name, Data: row.Document})
	}
	return files, err
}

// DeleteMapping leaves the instances that were read by it.
func (s *Store) DeleteMapping(ctx context.Context, name string) error {
	deleted, err := s.on(s.pool).DeleteMapping(ctx, name)
	if err == nil && deleted == 0 {
		return noMapping(name)
	}
	return err
}
