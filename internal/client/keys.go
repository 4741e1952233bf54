package client

import (
	"context"

	"github.com/parptm/parptm/api"
)

// CreateKey makes a key. A retry may leave a second one, whose secret nobody has.
func (c *Client) CreateKey(ctx context.Context, wanted api.KeyRequest) (api.Key, error) {
	return answer[api.Key](c.api.CreateKey(ctx, wanted))
}

// Keys lists them all.
func (c *Client) Keys(ctx context.Context) ([]api.Key, error) {
	keys := []api.Key{}
	for params := new(api.ListKeysParams); ; {
		page, err := answer[api.KeyList](c.api.ListKeys(ctx, params))
		keys = append(keys, page.Items...)
		if err != nil || page.NextCursor == nil {
			return keys, err
		}
		params.Cursor = page.NextCursor
	}
}

// DeleteKey revokes a key.
func (c *Client) DeleteKey(ctx context.Context, id string) error {
	_, err := answer[struct{}](c.api.DeleteKey(ctx, id))
	return err
}
