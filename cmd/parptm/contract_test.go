package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/parptm/parptm/internal/testkit"
)

func TestTheContractDescribesEveryField(t *testing.T) {
	spec, err := openapi3.NewLoader().LoadFromFile(testkit.Path("openapi.yaml"))
	testkit.Check(t, err)
	var check func(place string, schema *openapi3.Schema)
	check = func(place string, schema *openapi3.Schema) {
		if items := schema.Items; items != nil && items.Ref == "" {
			check(place, items.Value)
		}
		for name, field := range schema.Properties {
			// What these two say of themselves tells nothing of a field.
			general := strings.HasSuffix(field.Ref, "/Decimal") || strings.HasSuffix(field.Ref, "/Moment")
			if field.Value.Description == "" || general {
				t.Errorf("%s.%s has no description", place, name)
			}
			if field.Ref == "" {
				check(place+"."+name, field.Value)
			}
		}
	}
	for name, schema := range spec.Components.Schemas {
		check(name, schema.Value)
	}
}

const typeScriptClient = `
import createClient from 'openapi-fetch';
import type {paths} from './parptm.js';

const client = createClient<paths>({baseUrl: 'URL'});
const {data, error} = await client.POST('/v1/solve', {
  params: {query: {wait: 60}},
  body: {jobs: [{id: 'A', processing_time: 81, due_date: 50, weight: 4}]},
});
console.log(data?.result?.objective ?? error?.detail);
`

func TestAGeneratedTypeScriptClientCompilesAndSolves(t *testing.T) {
	testkit.SkipIfShort(t)
	t.Parallel()
	generator, err := exec.LookPath("openapi-typescript")
	modules := filepath.Join(generator, "../../lib/node_modules")
	if _, missing := os.Stat(filepath.Join(modules, "openapi-fetch")); err != nil || missing != nil {
		t.Skip("openapi-typescript and openapi-fetch are not installed")
	}
	s, dir := serve(t), t.TempDir()
	testkit.Check(t, os.Symlink(modules, filepath.Join(dir, "node_modules")))
	source := strings.Replace(typeScriptClient, "URL", s.url, 1)
	testkit.Check(t, os.WriteFile(filepath.Join(dir, "solve.mts"), []byte(source), 0o600))
	shell := exec.Command("sh", "-ec", `openapi-typescript "$0" --output parptm.d.ts >/dev/null
		tsc --strict --skipLibCheck --module nodenext --target es2022 solve.mts; node solve.mjs`,
		testkit.Path("openapi.yaml"))
	shell.Dir = dir
	printed, _ := shell.CombinedOutput()
	testkit.Equal(t, "the output", string(printed), "124\n")
}
