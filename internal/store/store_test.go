package store

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"strconv"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/stdlib"
	"github.com/pressly/goose/v3"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/runs"
	"github.com/parptm/parptm/internal/testkit"
	"github.com/parptm/parptm/migrations"
)

func TestMain(m *testing.M) { testkit.Main(m) }

func open(t *testing.T, url string) *Store {
	s, err := Open(t.Context(), url, testkit.Quiet)
	testkit.Check(t, err)
	t.Cleanup(s.Close)
	return s
}

func own(s *Store) Team { return s.Team(DefaultTeam, "test") }

func asJSON[T any](t *testing.T) func(T, error) string {
	return func(value T, err error) string {
		testkit.Check(t, err)
		data, err := json.Marshal(value)
		testkit.Check(t, err)
		return string(data)
	}
}

// openSample stores a format's sample at its own migration, and then opens it.
func openSample(t *testing.T, format int64) *Store {
	url := testkit.Database(t)
	conn := testkit.Connect(t, url)
	db := stdlib.OpenDB(*conn.Config())
	provider, err := goose.NewProvider(
		goose.DialectPostgres,
		db,
		migrations.Files,
		goose.WithTableName("parptm_migrations"),
	)
	testkit.Check(t, err)
	_, err = provider.UpTo(t.Context(), format)
	testkit.Check(t, errors.Join(err, db.Close()))
	_, err = conn.Exec(t.Context(), string(testkit.Read(t, fmt.Sprintf("testdata/format-%d.sql", format))))
	testkit.Check(t, err)
	return open(t, url)
}

func TestDataOfFormat1Opens(t *testing.T) {
	s := openSample(t, 1)
	list, err := own(s).Runs(t.Context(), api.ListRunsParams{}, Page{Limit: 10})
	testkit.Check(t, err)
	queued, done := list.Items[0], list.Items[1]
	testkit.Contains(
		t,
		asJSON[api.Run](t)(done, nil),
		`"objective":0.25`,
		`"setup_time":2.25`,
		`"labels":{"team":"paint"}`,
		`{"gap":-0.25,"name":"mine","prd":-50,"value":0.5}`,
	)
	testkit.Contains(
		t,
		asJSON[api.Schedule](t)(own(s).Schedule(t.Context(), done.ID)),
		`"end_at":"2027-03-15T07:45:00+01:00"`,
		`"family":"Black"`,
		`"setup":2,`,
	)
	testkit.Contains(
		t,
		asJSON[[]api.OptionSetSummary](t)(own(s).Summaries(t.Context(), *queued.BatchID)),
		`"stop_at_bound":"mine"`,
	)
	_, history, err := own(s).History(t.Context(), done.ID)
	testkit.Contains(t, asJSON[[]api.Improvement](t)(history, err), `"number":1,"objective":0.25`)

	p, err := own(s).Problem(t.Context(), done.InstanceID)
	testkit.Check(t, err)
	testkit.Contains(t, asJSON[api.Instance](t)(own(s).Instance(t.Context(), done.InstanceID)), p.Fingerprint())
	testkit.Check(t, s.Adopt(t.Context()))
	lease, err := s.Claim(t.Context(), queued.ID, 1, time.Minute)
	testkit.Check(t, err)
	result, err := runs.Attempt{Order: lease.Order, Problem: p}.Solve(t.Context())
	testkit.Check(t, err)
	testkit.Equal(t, "the queued run's objective", p.Objective(result.Cost), "0.25")
}

func TestANewerSchemaIsRefused(t *testing.T) {
	url := testkit.Database(t)
	files, err := fs.Glob(migrations.Files, "*.sql")
	testkit.Check(t, err)
	_, err = open(
		t,
		url,
	).pool.Exec(
		t.Context(),
		`INSERT INTO parptm_migrations (version_id, is_applied) VALUES ($1, true)`,
		len(files)+1,
	)
	testkit.Check(t, err)
	if _, err := Open(t.Context(), url, testkit.Quiet); err == nil {
		t.Fatal("it opened")
	} else {
		testkit.Contains(t, err.Error(), "upgrade parptm")
	}
}

func TestAnOldLeaseWritesNothingWhileItsSuccessorRuns(t *testing.T) {
	s, ctx := open(t, testkit.Database(t)), t.Context()
	old := claimed(t, s)
	id := old.RunID
	_, err := s.Leave(ctx, old, Checkpoint{}, nil)
	testkit.Check(t, err)
	testkit.Check(t, s.HandOver(ctx, old))
	_, err = s.Claim(ctx, id, 1, time.Minute)
	testkit.Equal(t, "a claim by the old job", err, ErrNotHeld)
	_, err = s.Claim(ctx, id, 2, time.Minute)
	testkit.Check(t, err)

	stale := Checkpoint{Best: &Best{Plan: problem.Plan{IDs: []string{"0"}}, Cost: 5, Objective: "5"}}
	_, err = s.Save(ctx, old, stale)
	testkit.Equal(t, "a checkpoint", err, ErrNotHeld)
	_, err = s.Leave(ctx, old, stale, &runs.Ending{Status: api.StatusCompleted})
	testkit.Equal(t, "an ending", err, ErrNotHeld)
	testkit.Equal(t, "a hand-back", s.HandOver(ctx, old), ErrNotHeld)
	run, err := own(s).Run(ctx, id)
	testkit.Check(t, err)
	testkit.Equal(t, "the status", run.Status, api.StatusRunning)
	testkit.Equal(t, "the result", run.Result, nil)
}

func TestDataOfFormat2Opens(t *testing.T) {
	s := openSample(t, 2)
	list, err := own(s).Runs(t.Context(), api.ListRunsParams{}, Page{Limit: 10})
	testkit.Check(t, err)
	queued, done := list.Items[0], list.Items[1]
	testkit.Contains(
		t,
		asJSON[api.Run](t)(done, nil),
		`"lower_bound":0`,
		`"setup_time":20`,
		`{"id":"Spare","sequence":["B","C"]}`,
	)
	testkit.Contains(
		t,
		asJSON[api.Schedule](t)(own(s).Schedule(t.Context(), done.ID)),
		`"start_at":"2027-05-04T06:00:00+02:00"`,
		`"machine":"Spare"`,
	)
	p, err := own(s).Problem(t.Context(), done.InstanceID)
	testkit.Check(t, err)
	testkit.Contains(t, asJSON[api.Instance](t)(own(s).Instance(t.Context(), done.InstanceID)), p.Fingerprint())
	lease, err := s.Claim(t.Context(), queued.ID, 2, time.Minute)
	testkit.Check(t, err)
	result, err := runs.Attempt{Order: lease.Order, Problem: p}.Solve(t.Context())
	testkit.Check(t, err)
	testkit.Equal(t, "the queued run's forbidden changes, which its pins force", result.ForbiddenChanges, 1)
}

func TestDataOfFormat3Opens(t *testing.T) {
	s := openSample(t, 3)
	var invitation ShareJob
	testkit.Check(
		t,
		json.Unmarshal([]byte(`{"run_id": "01a29c24-3dbc-74c9-b064-7698062be08e", "passes": 1}`), &invitation),
	)
	_, err := s.Join(t.Context(), invitation, 3, time.Minute)
	testkit.Equal(t, "joining a run that is ending", err, ErrNotHeld)
	_, err = s.Conclude(t.Context(), &Lease{RunID: invitation.RunID, epoch: 1}, false)
	testkit.Check(t, err)
	testkit.Contains(
		t,
		asJSON[api.Run](t)(own(s).Run(t.Context(), invitation.RunID)),
		`"status":"failed"`,
		`"error":"the solver panicked"`,
		`"workers":3`,
	)
}

func TestDataOfFormat4Opens(t *testing.T) {
	s := openSample(t, 4)
	list, err := own(s).Runs(t.Context(), api.ListRunsParams{}, Page{Limit: 10})
	testkit.Check(t, err)
	queued, done := list.Items[0], list.Items[1]
	testkit.Contains(t, asJSON[api.Run](t)(done, nil), `"makespan":100`, `{"id":"Setter","sequence":["A/fill","C"]}`)
	testkit.Contains(
		t,
		asJSON[api.Schedule](t)(own(s).Schedule(t.Context(), done.ID)),
		`"objective":65`,
		`"attributes":{"Customer":"Mill Road"}`,
		`{"id":"A/fill","period":{"from":15,"to":45},"setup":true,"work":false}`,
	)

	p, err := own(s).Problem(t.Context(), done.InstanceID)
	testkit.Check(t, err)
	testkit.Contains(t, asJSON[api.Instance](t)(own(s).Instance(t.Context(), done.InstanceID)), p.Fingerprint())
	lease, err := s.Claim(t.Context(), queued.ID, 2, time.Minute)
	testkit.Check(t, err)
	result, err := runs.Attempt{Order: lease.Order, Problem: p}.Solve(t.Context())
	testkit.Check(t, err)
	testkit.Equal(t, "the queued run's objective, which its pins raise", p.Objective(result.Cost), "75")
}

func TestDataOfFormat5Opens(t *testing.T) {
	s := openSample(t, 5)
	list, err := own(s).Runs(t.Context(), api.ListRunsParams{}, Page{Limit: 10})
	testkit.Check(t, err)
	run := list.Items[0]
	testkit.Contains(t, asJSON[api.Run](t)(run, nil), `"objective":70`, `"code":"not-modelled"`, `"subject":"Stock"`)
	stored, err := own(s).Document(t.Context(), run.InstanceID)
	testkit.Check(t, err)
	saved, err := own(s).Mapping(t.Context(), "daily")
	testkit.Check(t, err)

	instance, err := own(s).Instance(t.Context(), run.InstanceID)
	testkit.Check(t, err)
	export := []intake.File{{Data: []byte("Order,Takes,Due,Stock\nA,90,60,4\nB,30,20,9\n")}}
	for name, seen := range map[string]intake.Reading{
		"document": intake.Look([]intake.File{{Data: stored.JSON}}, intake.Params{}, intake.DefaultLimits),
		"mapping": intake.Look(export, intake.Params{MappingFile: &intake.File{Data: saved}, Strict: true},
			intake.DefaultLimits),
	} {
		testkit.Check(t, seen.Err)
		testkit.Equal(t, "the fingerprint by the "+name, seen.Problem.Fingerprint(), instance.Fingerprint)
	}
}

func TestDataOfFormat6Opens(t *testing.T) {
	s, ctx := openSample(t, 6), t.Context()
	var hash []byte
	testkit.Check(t, s.pool.QueryRow(ctx, `SELECT hash FROM parptm_keys`).Scan(&hash))
	key, err := s.UseKey(ctx, hash)
	testkit.Check(t, err)
	vans := s.Team(key.Team, key.ID)
	found, err := vans.Runs(ctx, api.ListRunsParams{Q: new("NORTH")}, Page{Limit: 10})
	testkit.Check(t, err)
	done, _, err := s.Undelivered(ctx, found.Items[0].ID)
	testkit.Contains(t, asJSON[api.Run](t)(done, err), `"objective":40`, `/hooks/a"`, `"attempts":1,"last_attempt_at"`)
	testkit.Contains(t, asJSON[api.Schedule](t)(vans.Schedule(ctx, done.ID)), `"capacity":10`, `"final_setup":10`)
	_, err = vans.CreateInstance(ctx, NewInstance{}, Once{Key: "first", Digest: []byte("another request")})
	testkit.Equal(t, "the use of its idempotency key", fault.KindOf(err), fault.KeyReused)

	p, err := vans.Problem(ctx, done.InstanceID)
	testkit.Check(t, err)
	testkit.Contains(t, asJSON[api.Instance](t)(vans.Instance(ctx, done.InstanceID)), p.Fingerprint())
	testkit.Check(t, vans.DeleteInstance(ctx, done.InstanceID, true))
	log := asJSON[api.AuditList](t)(vans.Audit(ctx, api.ListAuditParams{}, Page{Limit: 10}))
	testkit.Contains(t, log, `"key.created"`, `"run.created"`, `"instance.deleted"`)
}

func TestAnInstanceOfAnEarlierFormatHasADocument(t *testing.T) {
	for format := int64(1); format <= 3; format++ {
		s := openSample(t, format)
		list, err := own(s).Instances(t.Context(), api.ListInstancesParams{}, Page{Limit: 10})
		testkit.Check(t, err)
		instance := list.Items[0]
		stored, err := own(s).Document(t.Context(), instance.ID)
		testkit.Check(t, err)
		p, err := own(s).Problem(t.Context(), instance.ID)
		testkit.Check(t, err)

		var text bytes.Buffer
		testkit.Check(t, stored.Write(&text, p))
		again, err := intake.Read([]intake.File{{Data: text.Bytes()}}, intake.Params{}, intake.DefaultLimits)
		testkit.Check(t, err)
		testkit.Equal(t, fmt.Sprint("the fingerprint in format ", format), again.Fingerprint(), instance.Fingerprint)
	}
}

func TestHistoryIsBoundedAndKeepsOnlyGains(t *testing.T) {
	s := open(t, testkit.Database(t))
	lease := claimed(t, s)
	number := func(n int64) json.Number { return json.Number(strconv.FormatInt(n, 10)) }
	for cost := int64(1000); cost > 0; cost -= 50 {
		var c Checkpoint
		// Half of the steps are behind the stored plan, as a slower share's are.
		for own := min(cost+50, 1000); own > cost-50; own-- {
			c.Steps = append(c.Steps, Step{Place: len(c.Steps), Score: runs.Score{own}, Objective: number(own), Bound: "0"})
		}
		last := c.Steps[len(c.Steps)-1]
		c.Best, c.Bound = &Best{
			Plan:      problem.Plan{IDs: []string{"0"}},
			Score:     last.Score,
			Objective: last.Objective,
		}, &last.Bound
		_, err := s.Save(t.Context(), lease, c)
		testkit.Check(t, err)
	}

	_, history, err := own(s).History(t.Context(), lease.RunID)
	testkit.Check(t, err)
	first, last := history[0], history[len(history)-1]
	if len(history) > LongestHistory || first.Objective != "1000" || last.Objective != "1" || last.Number != 1000 {
		t.Errorf("%d steps, from %+v to %+v", len(history), first, last)
	}
}
