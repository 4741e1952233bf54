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
	"github.com/riverqueue/river/riverdriver"
)

func claimed(t *testing.T, s *Store) *Lease {
	reading := intake.Look([]intake.File{{Data: []byte("duration,due\n5,0")}}, intake.Params{}, intake.DefaultLimits)
	testkit.Check(t, reading.Err)
	id, err := own(s).CreateInstanceAndRun(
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
	for range s.poolSizes().requests {
		conn, err := s.pool.Acquire(t.Context())
		testkit.Check(t, err)
		t.Cleanup(conn.Release)
	}
	_, err := s.Save(t.Context(), lease, Checkpoint{})
	testkit.Check(t, err)
}

func TestAReindexMayTakeLongerThanTheLimitOnSilence(t *testing.T) {
	url := testkit.Database(t)
	open(t, url)
	defer func(limit time.Duration) { longestSilence = limit }(longestSilence)
	longestSilence = time.Second
	s := open(t, url)
	blocker, err := testkit.Connect(t, url).Begin(t.Context())
	testkit.Check(t, err)
	_, err = blocker.Exec(t.Context(), `LOCK parptm_river.river_job`)
	testkit.Check(t, err)
	released := make(chan error)
	time.AfterFunc(2*longestSilence, func() { released <- blocker.Rollback(t.Context()) })

	index := &riverdriver.IndexReindexParams{Index: "river_job_args_index", Schema: s.queueSchema}
	testkit.Check(t, s.Driver().GetExecutor().IndexReindex(t.Context(), index))
	testkit.Check(t, <-released)
	_, err = s.background.Exec(t.Context(), `SELECT pg_sleep(30)`)
	testkit.Equal(t, "whether another statement is cut off", Unreachable(err), true)
}
