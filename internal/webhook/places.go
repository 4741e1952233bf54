// Package webhook says which URLs may be told of a run's end, and calls them.
package webhook

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/parptm/parptm/internal/fault"
)

const longestURL = 2000

// Places are where webhooks may go. No error quotes a URL, which may hold a secret.
type Places struct{ all []place }

// place is a URL as a receiver sees it.
type place struct {
	scheme, host, port string
	path               []string
}

// ParsePlaces reads the entries of --webhook-urls.
func ParsePlaces(entries []string) (*Places, error) {
	places := new(Places)
	for i, entry := range entries {
		p, err := parse(strings.TrimSpace(entry))
		if err == nil && strings.ContainsAny(entry, "?*") {
			err = errors.New("has a query or a wildcard: give only the start of the URLs")
		}
		if err != nil {
			return nil, fault.New(fault.Invalid, "entry %d of --webhook-urls %v", i+1, err)
		}
		if last := len(p.path) - 1; p.path[last] == "" {
			p.path = p.path[:last]
		}
		places.all = append(places.all, p)
	}
	return places, nil
}

// Check refuses a URL that lies under none of the places.
func (places *Places) Check(address string) error {
	if places == nil || len(places.all) == 0 {
		return fault.New(fault.Invalid, "webhook is refused, since the server was started without --webhook-urls")
	}
	wanted, err := parse(address)
	if err != nil {
		return fault.New(fault.Invalid, "webhook %v", err)
	}
	if !slices.ContainsFunc(places.all, wanted.liesUnder) {
		return fault.New(fault.Invalid, "webhook lies under none of the server's --webhook-urls: ask its operator")
	}
	return nil
}

func (p place) liesUnder(other place) bool {
	return p.scheme == other.scheme && p.host == other.host && p.port == other.port &&
		len(p.path) >= len(other.path) && slices.Equal(p.path[:len(other.path)], other.path)
}

var usualPorts = map[string]string{"http": "80", "https": "443"}

func parse(address string) (place, error) {
	if len(address) > longestURL {
		return place{}, fmt.Errorf("is longer than the limit of %d bytes", longestURL)
	}
	u, err := url.Parse(address)
	if err != nil || usualPorts[u.Scheme] == "" || u.Hostname() == "" {
		return place{}, errors.New("is no URL such as https://erp.example/hooks/plans")
	}
	if u.User != nil || strings.ContainsAny(address, "# ") {
		return place{}, errors.New("has a user, a fragment or a space: leave them out")
	}
	path := strings.Split(strings.TrimPrefix(u.Path, "/"), "/")
	if slices.ContainsFunc(path, mayClimb) {
		return place{}, errors.New(`has a dot segment, a backslash or a twice-encoded character in its path`)
	}
	return place{u.Scheme, strings.ToLower(u.Hostname()), cmp.Or(u.Port(), usualPorts[u.Scheme]), path}, nil
}

// mayClimb reports whether some receiver would leave the folder at this segment. Some drop what follows a semicolon.
func mayClimb(segment string) bool {
	name, _, _ := strings.Cut(segment, ";")
	return name == "." || name == ".." || strings.ContainsAny(segment, `\%`)
}
