package store

import (
	"context"

	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/store/queries"
)

// mostParcelBytes bounds what a share reads at once, so that traffic grows with the shares, and not with their square.
const mostParcelBytes = 128 << 10

// Trade stores a parcel, unless it is nil, and reads the new ones of the other shares.
func (s *Store) Trade(ctx context.Context, l *Lease, parcel []byte) (parcels [][]byte, err error) {
	q := s.on(s.background)
	if parcel != nil {
		err = q.SendParcel(ctx, queries.SendParcelParams{ID: l.RunID, Epoch: l.epoch, Process: s.process, Parcel: parcel})
	}
	if err != nil {
		return nil, err
	}

	rows, err := q.NewParcels(ctx, queries.NewParcelsParams{
		ID: l.RunID, Epoch: l.epoch, Process: s.process, Heard: l.heard, MostBytes: mostParcelBytes,
	})
	for _, row := range rows {
		for len(l.heard) <= row.Number {
			l.heard = append(l.heard, 0)
		}
		l.heard[row.Number] = row.Parcels
		if row.Parcel != nil {
			parcels = append(parcels, row.Parcel)
		}
	}
	return parcels, err
}

// BestPlan reads the plan that a run's shares have stored.
func (s *Store) BestPlan(ctx context.Context, l *Lease) (problem.Plan, error) {
	row, err := s.on(s.background).BestPlan(ctx, l.RunID, l.epoch)
	return problem.Plan{IDs: row.Sequence, Placing: row.Placement}, orNotHeld(err)
}
