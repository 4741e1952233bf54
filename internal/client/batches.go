package client

import (
	"context"
	"crypto/rand"
	"errors"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/intake"
	"github.com/parptm/parptm/internal/runs"
)

// Upload stores an instance.
func (c *Client) Upload(ctx context.Context, name string, file intake.File) (api.Instance, error) {
	contentType, body, err := form([]intake.File{file}, nil)
	if err != nil {
		return api.Instance{}, err
	}
	return answer[api.Instance](
		c.api.CreateInstanceWithBody(
			ctx,
			&api.CreateInstanceParams{Name: &name, IdempotencyKey: new(rand.Text())},
			contentType,
			body,
		),
	)
}

// RunBatch returns all of a batch's runs once they have ended. If ctx ends first, it stops them.
func (c *Client) RunBatch(ctx context.Context, request api.BatchRequest, show func(api.Progress)) ([]api.Run, error) {
	batch, err := answer[api.Batch](
		c.api.CreateBatch(ctx, &api.CreateBatchParams{IdempotencyKey: new(rand.Text())}, request),
	)
	if err != nil {
		return nil, err
	}
	id := batch.ID
	for err == nil && !runs.Ended(batch.Status) {
		show(batch.Progress)
		batch, err = answer[api.Batch](c.api.GetBatch(ctx, id, &api.GetBatchParams{Wait: new(4 * pollSeconds)}))
	}
	ctx = context.WithoutCancel(ctx)
	if errors.Is(err, context.Canceled) {
		_, err = answer[api.Batch](c.api.StopBatch(ctx, id))
	}
	var all []api.Run
	for params := (&api.ListRunsParams{BatchID: &id, Limit: new(200)}); err == nil; {
		var page api.RunList
		page, err = answer[api.RunList](c.api.ListRuns(ctx, params))
		all, params.Cursor = append(all, page.Items...), page.NextCursor
		if page.NextCursor == nil {
			break
		}
	}
	return all, err
}
