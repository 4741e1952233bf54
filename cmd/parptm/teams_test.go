package main

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/testkit"
)

const adminKey = "admin-secret"

// serveTeams returns the admin's view of a server.
func serveTeams(t testing.TB, arguments ...string) *site {
	return serve(t, append(arguments, "--admin-key="+adminKey)...).with(adminKey)
}

func (s *site) with(key string) *site {
	other := *s
	other.key = key
	return &other
}

func (s *site) newKey(team string, role api.Role) api.Key {
	s.t.Helper()
	return as[api.Key](s.call("POST /v1/keys", fmt.Sprintf(`{"team": %q, "role": %q}`, team, role)), 201)
}

func (s *site) planner(team string) *site { return s.with(*s.newKey(team, api.RolePlanner).Key) }

// holdings are one team's objects.
type holdings struct{ instance, run, waiting, batch, key string }

// mark is in all that the team has named.
const mark = "top-secret"

const someMapping = `{"version": 1, "tables": [{"kind": "jobs", "sheet": "%s", "columns": [
	{"header": "duration", "role": "processing_time"}, {"header": "due", "role": "due_date"}]}]}`

func (s *site) furnish() (h holdings) {
	done := as[api.Run](s.call("POST /v1/solve?wait=60&labels=a="+mark+"&name="+mark, twoJobs, "Idempotency-Key: k"), 200)
	h.instance, h.run = done.InstanceID, done.ID
	h.batch = as[api.Batch](s.call("POST /v1/batches", `{"name": "`+mark+`", "instance_ids": ["`+h.instance+`"]}`), 202).ID
	h.waiting = as[api.RunList](s.call("GET /v1/runs?batch_id="+h.batch, ""), 200).Items[0].ID
	s.call("PUT /v1/instances/"+h.instance+"/bounds/mine", `{"value": 70}`).is(200)
	s.call("PUT /v1/mappings/mine", fmt.Sprintf(someMapping, mark)).is(200)
	return h
}

// probe is a request that is sound if the team itself sends it.
type probe struct {
	method, path, body string
	operation          *openapi3.Operation
	// names is set if it has one of the team's ids.
	names bool
}

// probes has every route of the contract, and every parameter that takes an id.
func (h holdings) probes(t *testing.T) (probes []probe) {
	spec, err := openapi3.NewLoader().LoadFromFile(testkit.Path("openapi.yaml"))
	testkit.Check(t, err)
	plan, onInstance := `{"sequence": ["A", "B"]}`, `{"instance_id": "`+h.instance+`"}`
	bodies := map[string]string{
		"solve": twoJobs, "createInstance": twoJobs, "previewInstance": "duration,due\n5,0", "putBound": `{"value": 1}`,
		"putMapping": fmt.Sprintf(someMapping, ""), "evaluate": plan, "scorePlan": plan, "createRun": onInstance,
		"replan": `{"now": 1}`, "createBatch": `{"instance_ids": ["` + h.instance + `"]}`,
		"promise": `{"id": "C", "processing_time": 5}`, "createKey": `{"team": "paint", "role": "planner"}`,
	}
	ids := map[string]string{"instances": h.instance, "runs": h.run, "batches": h.batch, "keys": h.key}
	filters := map[string]string{
		"instance_id": h.instance, "parent_id": h.run, "batch_id": h.batch, "object_id": h.run, "from_run": h.run,
	}
	for _, pattern := range slices.Sorted(maps.Keys(spec.Paths.Map())) {
		kind := strings.Split(pattern+"/", "/")[2]
		path := strings.NewReplacer("{id}", ids[kind], "{other}", h.run, "{name}", "mine").Replace(pattern)
		for method, operation := range spec.Paths.Value(pattern).Operations() {
			p := probe{method: method, path: path, body: bodies[operation.OperationID], operation: operation}
			if operation.RequestBody != nil && p.body == "" || strings.Contains(path, "{") || strings.Contains(path, "//") {
				t.Fatalf("%s %s needs a sample in this test", method, pattern)
			}
			p.names = strings.Contains(pattern, "{id}") || strings.Contains(p.body, h.instance)
			probes = append(probes, p)
			for _, parameter := range operation.Parameters {
				name := parameter.Value.Name
				id := cmp.Or(filters[name], map[string]string{"cursor": ids[kind]}[name])
				if id == "" && strings.HasSuffix(name, "_id") {
					t.Fatalf("%s of %s needs a sample in this test", name, pattern)
				}
				if id != "" {
					probes = append(probes, probe{method, path + "?" + name + "=" + id, p.body, operation, true})
				}
			}
		}
	}
	return probes
}

// digest changes with anything that is stored for a team.
func (s *site) digest(team string) int {
	var rows []string
	for _, table := range []string{"instances", "runs", "batches", "mappings", "parptm_audit"} {
		rows = append(rows, fmt.Sprintf("SELECT t::text FROM %s t WHERE team = '%s'", table, team))
	}
	rows = append(rows, "SELECT t::text FROM own_bounds t", "SELECT id::text FROM parptm_keys")
	return s.count(`SELECT hashtext(string_agg(r, '' ORDER BY r)) FROM (` + strings.Join(rows, " UNION ALL ") + `) a(r)`)
}

func TestEveryRouteKeepsTeamsApartAndViewersFromChanging(t *testing.T) {
	t.Parallel()
	admin := serveTeams(t, "--batch-slots=0", "--api-keys=old-secret")
	owner, viewerKey := admin.planner("paint"), admin.newKey("paint", api.RoleViewer)
	h := owner.furnish()
	h.key = viewerKey.ID
	owner.call("PUT /v1/mappings/"+mark, fmt.Sprintf(someMapping, "")).is(200)
	strangers := []*site{admin.planner("press"), admin.with("old-secret")}
	before, probes := admin.digest("paint"), h.probes(t)

	for _, p := range probes {
		line, ofKeys := p.method+" "+p.path, strings.HasPrefix(p.path, "/v1/keys")
		for _, stranger := range strangers {
			r := stranger.call(line, p.body)
			switch {
			case ofKeys:
				testkit.Equal(t, "another team's "+line, r.status, 403)
			case p.names:
				testkit.Equal(t, "another team's "+line, r.status, 404)
			case strings.Contains(r.body, h.instance) || strings.Contains(r.body, h.run) || strings.Contains(r.body, h.batch):
				t.Errorf("%s shows another team's ids: %s", line, r.body)
			}
			testkit.Equal(t, "whether "+line+" shows a name", strings.Contains(r.body, mark), false)
		}

		asks := p.method == http.MethodGet || p.operation.Extensions["x-roles"] != nil
		viewed := admin.with(*viewerKey.Key).call(line, p.body).status
		testkit.Equal(t, "whether a viewer's "+line+" is forbidden", viewed == 403, ofKeys || !asks)
		if public := p.operation.Security != nil; !public {
			admin.with("").call(line, p.body).is(401)
			if !ofKeys && !strings.HasPrefix(p.path, "/v1/audit") && p.path != "/v1/me" {
				admin.call(line, p.body).is(403, "sees no team's data")
			}
		}
	}
	press, own := strangers[0], strangers[0].instance(twoJobs)
	ownRun := as[api.Run](press.call("POST /v1/solve?wait=60", twoJobs, "Idempotency-Key: k"), 200).ID
	press.call("GET /v1/runs/"+ownRun+"/compare/"+h.run, "").is(404)
	press.call("POST /v1/runs/"+h.waiting+"/stop", "").is(404)
	press.call("POST /v1/runs", `{"instance_id": "`+own+`", "options": {"from_run": "`+h.run+`"}}`).is(404)
	press.call("POST /v1/batches", `{"instance_ids": ["`+own+`"], "option_sets": [{"from_run": "`+h.run+`"}]}`).is(404)
	press.call("POST /v1/solve?mapping="+mark, "duration,due\n5,0").is(400, "no mapping named")
	press.call("GET /v1/audit?team=paint", "").is(404)
	testkit.Equal(t, "the digest of the team's data", admin.digest("paint"), before)

	// The refusals above would prove nothing if the team's own key got them too.
	for _, p := range probes {
		if p.method != http.MethodDelete && !strings.HasPrefix(p.path, "/v1/keys") {
			status := owner.call(p.method+" "+p.path, p.body).status
			testkit.Equal(t, "whether the owner's "+p.method+" "+p.path+" finds it", status != 404 && status != 403, true)
		}
	}
}

func TestEachTeamHasItsOwnBestResults(t *testing.T) {
	t.Parallel()
	instance := text(t, testkit.Benchmarks(t, "wtsds/wt_sds_38.instance"))
	admin := serveTeams(t)
	paint, press := admin.planner("paint"), admin.planner("press")
	id := as[api.Run](paint.call("POST /v1/solve?wait=60&iterations=1", instance), 200).ID
	paint.call("GET /v1/benchmarks?q=SDS_38", "").is(200, id)
	testkit.Equal(t, "the best",
		as[api.BenchmarkList](press.call("GET /v1/benchmarks?q=SDS_38", ""), 200).Items[0].Best, nil)
}

func TestARevokedKeyFailsOnEveryServerAndItsStreamEnds(t *testing.T) {
	t.Parallel()
	admin := serveTeams(t, "--no-worker", "--log-level=debug")
	keyless := serveBehind(t, admin.database, admin.database, "--no-worker")
	command := []string{"--server", admin.url, "--admin-key", adminKey}
	made := finish(t, 0, append([]string{"keys", "create", "--team=paint", "--role=planner", "--name=ERP"}, command...)...)
	secret := strings.TrimSpace(made.stdout.String())
	paint := keyless.with(secret)
	id := paint.submit("")
	keyless.call("GET /v1/runs/"+id, "").is(404)
	key := as[api.KeyList](admin.call("GET /v1/keys", ""), 200).Items[0]
	testkit.Equal(t, "whether the list has a last use and no secret", key.LastUsedAt != nil && key.Key == nil, true)
	testkit.Contains(t, finish(t, 0, append([]string{"keys", "list"}, command...)...).stdout.String(), key.ID, `"ERP"`)

	request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, paint.url+"/v1/runs/"+id+"/events", nil)
	testkit.Check(t, err)
	paint.sign(request)
	stream, err := (&http.Client{Timeout: time.Minute}).Do(request)
	testkit.Check(t, err)
	testkit.Equal(t, "the stream's status", stream.StatusCode, 200)
	byMistake := admin.call("DELETE /v1/keys/"+secret, "").is(404).body
	finish(t, 0, append([]string{"keys", "revoke", key.ID}, command...)...)
	revoked := time.Now()
	admin.with(secret).call("GET /v1/runs", "").is(401)
	_, err = io.ReadAll(stream.Body)
	testkit.Check(t, cmp.Or(err, stream.Body.Close()))
	t.Log("the stream ended after", time.Since(revoked))
	paint.call("GET /v1/runs", "").is(401)

	seen := byMistake + admin.stderr.String() + keyless.stderr.String() + admin.call("GET /v1/audit", "").body
	testkit.Equal(t, "whether a key shows", strings.Contains(seen, secret) || strings.Contains(seen, adminKey), false)
}

func TestKeysExpireAndBadOnesAreNotMade(t *testing.T) {
	t.Parallel()
	admin := serveTeams(t, "--no-worker")
	admin.call("POST /v1/keys", `{"team": " ", "role": "admin", "expires_at": "2001-01-01T00:00:00Z"}`).
		is(400, "team is", "viewer or planner", "past")
	admin.call("POST /v1/keys", `{"team": "a", "role": "viewer", "expires_at": "Friday"}`).is(400, "Friday", "no time")
	admin.call("POST /v1/keys", `{"team": "a\u0000", "role": "viewer"}`).is(400)
	admin.call("GET /v1/keys", "").is(200, `"items":[]`)

	soon := time.Now().Add(3 * time.Second).Format(time.RFC3339)
	key := as[api.Key](admin.call("POST /v1/keys", `{"team": "a", "role": "viewer", "expires_at": "`+soon+`"}`), 201)
	testkit.Equal(t, "the rows with the key itself",
		admin.count(`SELECT count(*) FROM parptm_keys k WHERE k::text LIKE '%`+*key.Key+`%'`), 0)
	testkit.Eventually(t, "the key fails", func() bool {
		return admin.with(*key.Key).call("GET /v1/me", "").status == 401
	})
	testkit.Contains(t, finish(t, exitBadInput, "serve", "--admin-key=a", "--api-keys=a").stderr.String(), "also one of")
}

func TestTheAuditLogOutlivesItsObjects(t *testing.T) {
	t.Parallel()
	admin := serveTeams(t, "--batch-slots=0")
	key := admin.newKey("paint", api.RolePlanner)
	paint := admin.with(*key.Key)
	h := paint.furnish()
	admin.planner("press").instance(twoJobs)
	paint.call("DELETE /v1/instances/"+h.instance, "").is(409)
	for _, line := range []string{
		"POST /v1/runs/" + h.run + "/stop", "POST /v1/batches/" + h.batch + "/stop", "DELETE /v1/runs/" + h.run,
		"DELETE /v1/mappings/mine", "DELETE /v1/instances/" + h.instance + "/bounds/mine",
		"DELETE /v1/instances/" + h.instance + "?force=true",
	} {
		testkit.Equal(t, "the class of "+line, paint.call(line, "").status/100, 2)
	}

	var got []string
	for cursor := new(""); cursor != nil; {
		page := as[api.AuditList](paint.call("GET /v1/audit?limit=4&cursor="+*cursor, ""), 200)
		for _, entry := range page.Items {
			got = append(got, strings.Join([]string{entry.Team, entry.KeyID, entry.Action, entry.ObjectID}, " "))
		}
		cursor = page.NextCursor
	}
	want := []string{"paint admin key.created " + key.ID}
	for _, change := range []string{
		"instance.created " + h.instance, "run.created " + h.run, "batch.created " + h.batch, "run.created " + h.waiting,
		"bound.stored " + h.instance + "/mine", "mapping.stored mine", "batch.stopped " + h.batch, "run.deleted " + h.run,
		"mapping.deleted mine", "bound.deleted " + h.instance + "/mine", "run.deleted " + h.waiting,
		"instance.deleted " + h.instance,
	} {
		want = append(want, "paint "+key.ID+" "+change)
	}
	slices.Reverse(got)
	testkit.Equal(t, "the log", strings.Join(got, "\n"), strings.Join(want, "\n"))
	admin.call("GET /v1/audit", "").is(200, `"team":"press"`, `"team":"paint"`)
}

func TestQFindsPartOfANameOrALabelInAnyCase(t *testing.T) {
	t.Parallel()
	s := serve(t, "--no-worker")
	for _, query := range []string{"name=Köln+ΣΟΦΟΣ+50%25", "name=a_b&labels=site=Łódź.(1)", `name=a%5Cb+Kxln+500`} {
		s.submit(query)
	}
	for q, want := range map[string]int{
		"kÖLN": 1, "σοφος": 1, "50%": 1, "A_B": 1, `a\b`: 1, "łÓDŹ.(": 1, "site": 0, "LN": 2, "": 3, "käln": 0,
	} {
		found := as[api.RunList](s.call("GET /v1/runs?q="+url.QueryEscape(q), ""), 200).Items
		testkit.Equal(t, "the runs with "+q, len(found), want)
	}
	found := as[api.InstanceList](s.call("GET /v1/instances?q=K%C3%96", ""), 200).Items
	testkit.Equal(t, "the instances", len(found), 1)
	s.call("POST /v1/batches", `{"name": "Übung", "instance_ids": ["`+found[0].ID+`"]}`).is(202)
	s.call("GET /v1/batches?q=%C3%BCB", "").is(200, "Übung")
	s.call("GET /v1/batches?q=ub", "").is(200, `"items":[]`)
	s.call("GET /v1/runs?q="+strings.Repeat("x", 201), "").is(400, "limit of 200")
}
