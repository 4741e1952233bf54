package server

import (
	"cmp"
	"context"
	"crypto/rand"
	"strings"
	"time"
	"unicode"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/optional"
)

func (s *server) GetCaller(ctx context.Context, _ api.GetCallerRequestObject) (api.GetCallerResponseObject, error) {
	return api.GetCaller200JSONResponse(callerOf(ctx).Caller), nil
}

func checkKeyRequest(wanted api.KeyRequest) error {
	const longestTeam = 64
	var faults fault.List
	team := wanted.Team
	if team == "" || len(team) > longestTeam || team != strings.TrimSpace(team) ||
		strings.ContainsFunc(team, unicode.IsControl) {
		faults.Addf("team is %s: give a name of 1 to %d bytes, with no space at its ends", fault.Quote(team), longestTeam)
	}
	if wanted.Role != api.RoleViewer && wanted.Role != api.RolePlanner {
		faults.Addf("role is %s: use viewer or planner", fault.Quote(string(wanted.Role)))
	}
	if err := checkName("name", optional.Value(wanted.Name)); err != nil {
		faults.Addf("%v", err)
	}
	if wanted.ExpiresAt != nil && wanted.ExpiresAt.Before(time.Now()) {
		faults.Addf("expires_at is %s, which is past", wanted.ExpiresAt.Format(time.RFC3339))
	}
	return faults.Err()
}

func (s *server) CreateKey(
	ctx context.Context, request api.CreateKeyRequestObject,
) (api.CreateKeyResponseObject, error) {
	if err := checkKeyRequest(*request.Body); err != nil {
		return nil, err
	}
	secret := keyPrefix + rand.Text()
	hash := hashOf(secret)
	key, err := s.Store.CreateKey(ctx, *request.Body, hash[:])
	key.Key = &secret
	return api.CreateKey201JSONResponse(key), err
}

func (s *server) ListKeys(ctx context.Context, request api.ListKeysRequestObject) (api.ListKeysResponseObject, error) {
	page, err := page(cmp.Or(request.Params.Limit, new(longestPage)), request.Params.Cursor)
	if err != nil {
		return nil, err
	}
	list, err := s.Store.Keys(ctx, page)
	return api.ListKeys200JSONResponse(list), err
}

func (s *server) DeleteKey(
	ctx context.Context, request api.DeleteKeyRequestObject,
) (api.DeleteKeyResponseObject, error) {
	defer s.keys.forget()
	return api.DeleteKey204Response{}, s.Store.DeleteKey(ctx, request.ID)
}

func (s *server) ListAudit(
	ctx context.Context, request api.ListAuditRequestObject,
) (api.ListAuditResponseObject, error) {
	page, err := page(request.Params.Limit, request.Params.Cursor)
	if err != nil {
		return nil, err
	}
	read := s.Store.Audit
	if callerOf(ctx).Role != api.RoleAdmin {
		read = s.team(ctx).Audit
	}
	list, err := read(ctx, request.Params, page)
	return api.ListAudit200JSONResponse(list), err
}
