package server

import (
	"crypto/sha256"
	"crypto/subtle"
	"net"
	"net/http"
	"net/netip"
	"strings"

	"github.com/parptm/parptm/internal/fault"
)

const contentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' blob:; " +
	"connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

// guard lets through the requests that have a key or, without keys, that no
// other site can have made a browser send.
func (s *server) guard() func(http.Handler) http.Handler {
	check := s.checkOrigin
	if len(s.APIKeys) > 0 {
		check = keyCheck(s.APIKeys)
	}
	return func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			w.Header().Set("Content-Security-Policy", contentPolicy)
			w.Header().Set("X-Content-Type-Options", "nosniff")
			w.Header().Set("Cache-Control", "no-store")
			err := check(r)
			if fault.KindOf(err) == fault.Unauthorized {
				w.Header().Set("WWW-Authenticate", "Bearer")
			}
			if err != nil {
				s.fail(w, r, err)
				return
			}
			next.ServeHTTP(w, r)
		})
	}
}

func keyCheck(keys []string) func(*http.Request) error {
	// Hashes have one length, so the comparison does not give away a key's.
	var hashes [][sha256.Size]byte
	for _, key := range keys {
		hashes = append(hashes, sha256.Sum256([]byte(key)))
	}
	return func(r *http.Request) error {
		if path := r.URL.Path; path == "/healthz" || path == "/readyz" || path == "/" || strings.HasPrefix(path, assetsPath) {
			return nil
		}
		scheme, key, _ := strings.Cut(r.Header.Get("Authorization"), " ")
		given, matches := sha256.Sum256([]byte(strings.TrimSpace(key))), 0
		for _, hash := range hashes {
			matches |= subtle.ConstantTimeCompare(given[:], hash[:])
		}
		if matches == 0 || !strings.EqualFold(scheme, "Bearer") {
			return fault.New(
				fault.Unauthorized,
				"this server needs an API key: send a valid one as \"Authorization: Bearer KEY\"",
			)
		}
		return nil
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
