// Package bench runs a folder of instances over seeds and option sets, here or on a server.
package bench

import (
	"bytes"
	"cmp"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/bounds"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/generate"
	"github.com/parptm/parptm/internal/intake"
	"github.com/parptm/parptm/internal/intake/benchmark"
	"github.com/parptm/parptm/internal/problem"
)

// Instance is one problem of a folder.
type Instance struct {
	problem *problem.Problem
	bounds  []api.Bound
	// file is what a server is sent.
	file intake.File
}

// ReadFolder reads the instances whose names match only, with wt_sds_9 before wt_sds_10.
func ReadFolder(dir string, only *regexp.Regexp) ([]Instance, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, fault.New(fault.Invalid, "%v", err)
	}
	var instances []Instance
	for _, entry := range entries {
		name := entry.Name()
		if entry.IsDir() || !isInstance(filepath.Join(dir, name)) {
			continue
		}
		read, err := readFile(filepath.Join(dir, name))
		if err != nil {
			return nil, err
		}
		instances = append(instances, read...)
	}
	instances = slices.DeleteFunc(instances, func(i Instance) bool { return !only.MatchString(i.problem.Name) })
	if len(instances) == 0 {
		return nil, fault.New(
			fault.Invalid,
			"%s has no instance to run: bench reads *.instance, *.json, job shops as text, and OR-Library files such "+
				"as wt40.txt",
			dir,
		)
	}
	slices.SortStableFunc(
		instances,
		func(a, b Instance) int { return cmp.Compare(sortKey(a.problem.Name), sortKey(b.problem.Name)) },
	)
	for i := range instances {
		instances[i].bounds = bounds.Recognise(instances[i].problem.Fingerprint()).Bounds
	}
	return instances, nil
}

// isInstance knows a job shop by its text, since such files have many endings, or none.
func isInstance(path string) bool {
	ending := filepath.Ext(strings.TrimSuffix(path, ".gz"))
	if benchmark.IsORLibrary(filepath.Base(path)) || ending == ".instance" || ending == ".json" {
		return true
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	start, _ := io.ReadAll(io.LimitReader(file, benchmark.JobShopStart))
	return benchmark.IsJobShop(string(start))
}

func readFile(path string) ([]Instance, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, fault.New(fault.Invalid, "%v", err)
	}
	file := intake.File{Name: filepath.Base(path), Data: data}
	if !benchmark.IsORLibrary(file.Name) {
		stem := strings.TrimSuffix(file.Name, ".gz")
		p, err := intake.Read(
			[]intake.File{file},
			intake.Params{Name: strings.TrimSuffix(stem, filepath.Ext(stem))},
			intake.DefaultLimits,
		)
		return []Instance{{problem: p, file: file}}, err
	}
	problems, err := intake.ReadORLibrary(file)
	var instances []Instance
	for _, p := range problems {
		var text bytes.Buffer
		if err := generate.WriteJSON(&text, p.Name, p.Exact()); err != nil {
			return nil, err
		}
		instances = append(instances, Instance{problem: p, file: intake.File{Name: p.Name, Data: text.Bytes()}})
	}
	return instances, err
}

var digits = regexp.MustCompile(`\d+`)

func sortKey(name string) string {
	return digits.ReplaceAllStringFunc(
		name,
		func(number string) string { return strings.Repeat("0", max(12-len(number), 0)) + number },
	)
}

// Name is the instance's own, or else its file's.
func (i Instance) Name() string { return i.problem.Name }

// Text is the instance as a file that parptm reads.
func (i Instance) Text() []byte { return i.file.Data }

// Bounds are the published ones that ParPTM ships.
func (i Instance) Bounds() []api.Bound { return i.bounds }
