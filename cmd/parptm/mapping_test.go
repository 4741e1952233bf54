package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/testkit"
)

func TestAPipelineSolvesTheNextExportByItsMapping(t *testing.T) {
	s, folder := serve(t), t.TempDir()
	write := func(name, contents string) string {
		path := filepath.Join(folder, name)
		testkit.Check(t, os.WriteFile(path, []byte(contents), 0o600))
		return path
	}
	says := func(p *process, parts ...string) { testkit.Contains(t, p.stdout.String()+p.stderr.String(), parts...) }
	const header = "AUFNR;Material;Menge;Termin;Prio;Status\n"
	routings := write("routings.csv", "Material;Vorgang;Arbeitsplatz;Minuten pro Stück\n"+
		"Shelf;10;Saw;2\nShelf;20;Booth;3\nBench;10;Saw;5\n")
	monday := write("monday.csv", header+"1;Shelf;10;22.03.2027 07:00;A;Freigegeben\n2;Bench;4;22.03.2027 "+
		"06:30;C;Freigegeben\n")
	saved, plant := filepath.Join(folder, "mapping.json"), filepath.Join(folder, "plant.json")

	says(finish(t, 2, "check", monday, routings, "--start=2027-03-22T06:00", "--strict"), "weights")
	finish(t, 0, "check", monday, routings, "--start=2027-03-22T06:00", "--save-mapping", saved, "--output", plant)
	s.call("PUT /v1/mappings/erp", text(t, saved)).is(200, `"name":"erp"`)
	s.call("PUT /v1/mappings/bad", `{"version": 1, "tables": [{"kind": "jobbs"}]}`).is(400, "jobbs")
	s.call("GET /v1/mappings", "").is(200, `"erp"`)

	submit := func(code int, rows string, flags ...string) *process {
		orders := write("tuesday.csv", header+rows)
		return finish(t, code, append([]string{
			"submit", routings, orders, "--server", s.url, "--start=2027-03-23T06:00", "--strict", "--iterations=1",
		}, flags...)...)
	}
	const rows = "3;Shelf;20;23.03.2027 07:00;A;Freigegeben\n4;Bench;4;23.03.2027 06:30;C;Freigegeben\n"
	first, second := filepath.Join(folder, "plan.csv"), filepath.Join(folder, "plan.svg")
	says(submit(0, rows, "--mapping=erp", "-o", first, "-o", second), "Weighted tardiness: 230 (proved optimal")
	testkit.Contains(t, text(t, first)+text(t, second), "3/10", "<svg")
	says(submit(0, rows, "--mapping", saved), "Weighted tardiness: 230")
	says(submit(2, rows, "--mapping=gone"), `no mapping named "gone"`)
	says(submit(2, strings.Replace(rows, ";C;", ";Z;", 1), "--mapping=erp"), "strict", "row 3", `"Z"`)

	original := as[api.Instance](s.call("POST /v1/instances", text(t, plant)), 201)
	document := s.call("GET /v1/instances/"+original.ID+"/document", "").is(200, `"operations"`).body
	again := as[api.Instance](s.call("POST /v1/instances", document), 201)
	testkit.Equal(t, "the document's fingerprint", again.Fingerprint, original.Fingerprint)

	s.call("DELETE /v1/mappings/erp", "").is(204)
	s.call("GET /v1/mappings/erp", "").is(404)
}
