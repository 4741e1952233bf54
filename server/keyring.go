package server

import (
	"context"
	"crypto/sha256"
	"errors"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/store"
)

// keyPrefix begins every stored key. No other text is looked up in the database.
const keyPrefix = "ptm_"

// trustTime is how long a stored key counts without a look at the database.
const trustTime = 2 * time.Second

// keyHash is what keys are compared by, so that the time of a comparison tells nothing of a key.
type keyHash [sha256.Size]byte

func hashOf(key string) keyHash { return sha256.Sum256([]byte(key)) }

// keyring knows whose a key is.
type keyring struct {
	store *store.Store
	// fixed has the keys of the command line.
	fixed map[keyHash]caller

	mutex   sync.Mutex
	trusted map[keyHash]trust
}

type trust struct {
	caller caller
	until  time.Time
}

func defaultPlanner(keyID string) caller {
	return caller{Caller: api.Caller{Team: new(store.DefaultTeam), Role: api.RolePlanner, KeyID: keyID}}
}

func newKeyring(config Config) *keyring {
	k := &keyring{store: config.Store, fixed: map[keyHash]caller{}, trusted: map[keyHash]trust{}}
	for i, key := range config.APIKeys {
		k.fixed[hashOf(key)] = defaultPlanner("api-key-" + strconv.Itoa(i+1))
	}
	if config.AdminKey != "" {
		k.fixed[hashOf(config.AdminKey)] = caller{Caller: api.Caller{Role: api.RoleAdmin, KeyID: store.AdminID}}
	}
	return k
}

func (k *keyring) find(ctx context.Context, key string) (caller, error) {
	hash := hashOf(key)
	if c, found := k.fixed[hash]; found {
		return c, nil
	}
	if !strings.HasPrefix(key, keyPrefix) {
		return caller{}, errNoKey
	}
	return k.stored(ctx, hash)
}

func (k *keyring) stored(ctx context.Context, hash keyHash) (caller, error) {
	k.mutex.Lock()
	known := k.trusted[hash]
	k.mutex.Unlock()
	asked := time.Now()
	if asked.Before(known.until) {
		return known.caller, nil
	}

	key, err := k.store.UseKey(ctx, hash[:])
	if errors.Is(err, store.ErrNoKey) {
		err = errNoKey
	}
	if err != nil {
		return caller{}, err
	}
	known.caller = caller{api.Caller{Team: &key.Team, Role: key.Role, KeyID: key.ID, Name: optional.Of(key.Name)}, &hash}
	known.until = asked.Add(trustTime)
	if key.ExpiresAt != nil && key.ExpiresAt.Before(known.until) {
		known.until = *key.ExpiresAt
	}
	k.mutex.Lock()
	defer k.mutex.Unlock()
	k.trusted[hash] = known
	return known.caller, nil
}

// forget makes a revocation count at once on this server.
func (k *keyring) forget() {
	k.mutex.Lock()
	defer k.mutex.Unlock()
	clear(k.trusted)
}
