package server

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"slices"
	"strings"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/store"
)

const contentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' blob:; " +
	"connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

var errNoKey = fault.New(
	fault.Unauthorized, `this server needs an API key: send a valid one as "Authorization: Bearer KEY"`)

// caller is who sends a request.
type caller struct {
	api.Caller
	// hash is nil unless the key is a stored one.
	hash *keyHash
}

type callerKey struct{}

func callerOf(ctx context.Context) caller {
	c, _ := ctx.Value(callerKey{}).(caller)
	return c
}

// team is the handlers' only way to stored data.
func (s *server) team(ctx context.Context) store.Team {
	c := callerOf(ctx)
	return s.Store.Team(optional.Value(c.Team), c.KeyID)
}

// guard lets through the requests that have a key or, without keys, that no other site can have made a browser send.
func (s *server) guard(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy", contentPolicy)
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Cache-Control", "no-store")
		c, err := s.identify(r)
		if err != nil {
			s.fail(w, r, err)
			return
		}
		next.ServeHTTP(w, r.WithContext(context.WithValue(r.Context(), callerKey{}, c)))
	})
}

func isPublic(path string) bool {
	return path == "/healthz" || path == "/readyz" || path == "/" || strings.HasPrefix(path, assetsPath)
}

func (s *server) identify(r *http.Request) (caller, error) {
	keyless := len(s.keys.fixed) == 0
	if keyless {
		if err := s.checkOrigin(r); err != nil {
			return caller{}, err
		}
	}
	if isPublic(r.URL.Path) {
		return caller{}, nil
	}
	scheme, key, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	key = strings.TrimSpace(key)
	switch {
	// A team's key must never open the default team's data, on any server.
	case keyless && !strings.HasPrefix(key, keyPrefix):
		return defaultPlanner("anonymous"), nil
	case !strings.EqualFold(scheme, "Bearer"):
		return caller{}, errNoKey
	default:
		return s.keys.find(r.Context(), key)
	}
}

// revoked reports whether the key of a request under way has ceased to be valid.
func (s *server) revoked(ctx context.Context) bool {
	hash := callerOf(ctx).hash
	if hash == nil {
		return false
	}
	_, err := s.keys.stored(ctx, *hash)
	return errors.Is(err, errNoKey)
}

// rolesOf reads from the contract who may call a route. A new route that is no GET is closed to viewers.
func rolesOf(method string, operation *openapi3.Operation) (roles []api.Role) {
	listed, _ := operation.Extensions["x-roles"].([]any)
	for _, role := range listed {
		roles = append(roles, api.Role(fmt.Sprint(role)))
	}
	switch {
	case roles != nil:
		return roles
	case method == http.MethodGet:
		return []api.Role{api.RoleViewer, api.RolePlanner}
	default:
		return []api.Role{api.RolePlanner}
	}
}

func checkRole(r *http.Request, roles []api.Role) error {
	switch role := callerOf(r.Context()).Role; {
	case isPublic(r.URL.Path) || slices.Contains(roles, role):
		return nil
	case role == api.RoleAdmin:
		return fault.New(fault.Forbidden, "the admin key sees no team's data: make a team's key with POST /v1/keys")
	case slices.Contains(roles, api.RolePlanner):
		return fault.New(fault.Forbidden, "this key is a viewer's, which changes nothing: use a planner's")
	default:
		return fault.New(fault.Forbidden, "only the key given as --admin-key may manage keys")
	}
}

func (s *server) checkOrigin(r *http.Request) error {
	if !s.AnyHost && !isLoopback(r.Host) {
		return fault.New(
			fault.Forbidden,
			"the Host %s is not this machine's loopback: use localhost, or start the server with --api-keys",
			fault.Quote(r.Host),
		)
	}
	// The standard check passes every GET. Here only a link to the page may come from elsewhere.
	asUnsafe := *r
	if r.URL.Path != "/" {
		asUnsafe.Method = http.MethodPost
	}
	if new(http.CrossOriginProtection).Check(&asUnsafe) != nil {
		return fault.New(fault.Forbidden, "requests from another site's pages are refused, since the server has no API keys")
	}
	return nil
}

func isLoopback(hostPort string) bool {
	host, _, err := net.SplitHostPort(hostPort)
	if err != nil {
		host = strings.Trim(hostPort, "[]")
	}
	address, err := netip.ParseAddr(host)
	return err == nil && address.IsLoopback() || strings.EqualFold(strings.TrimSuffix(host, "."), "localhost")
}
