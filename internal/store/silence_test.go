package store

import (
	"encoding/json"
	"fmt"
	"testing"
	"time"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/intake"
	"github.com/parptm/parptm/internal/runs"
	"github.com/parptm/parptm/internal/testkit"
)

func claimed(t *testing.T, s *Store) *Lease {
	reading := intake.Look([]intake.File{{Data: []byte("duration,due\n5,0")}}, intake.Params{}, intake.DefaultLimits)
	testkit.Check(t, reading.Err)
	id, err := s.CreateInstanceAndRun(
		t.Context(),
		Prepare(reading),
		runs.Order{}.Queued(api.QueueDefault),
		Admission{QueueDepth: 1},
	)
	testkit.Check(t, err)
	lease, err := s.Claim(t.Context(), id, 1, time.Minute)
	testkit.Check(t, err)
	return lease
}

func TestCallsAndNoticesComeBackAfterConnectionsFallSilent(t *testing.T) {
	url := testkit.Database(t)
	open(t, url)
	defer func(limit time.Duration) { longestSilence = limit }(longestSilence)
	longestSilence = 2 * time.Second
	relay := testkit.NewRelay(t, url, 0)
	s := open(t, relay.URL)
	lease := claimed(t, s)
	_, err := s.Save(t.Context(), lease, Checkpoint{})
	testkit.Check(t, err)
	changed, release := s.Watch(lease.RunID)
	defer release()

	relay.Silence()
	testkit.Eventually(t, "a checkpoint is stored, and its notice arrives", func() bool {
		bound := new(json.Number(fmt.Sprint(time.Now().UnixNano())))
		_, err := s.Save(t.Context(), lease, Checkpoint{Bound: bound})
		if err != nil && !Unreachable(err) {
			t.Fatal(err)
		}
		return len(changed) > 0
	})
	testkit.Eventually(t, "a request is answered", func() bool { return s.Ping(t.Context()) == nil })
}

func TestACheckpointIsStoredWhileRequestsHoldEveryConnection(t *testing.T) {
	s := open(t, testkit.Database(t))
	lease := claimed(t, s)
	for range defaultConnections {
		conn, err := s.pool.Acquire(t.Context())
		testkit.Check(t, err)
		t.Cleanup(conn.Release)
	}
	_, err := s.Save(t.Context(), lease, Checkpoint{})
	testkit.Check(t, err)
}
