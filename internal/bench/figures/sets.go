package main

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/parptm/parptm/internal/bench"
)

// set is some instances of a folder, and how they are run.
type set struct {
	name, folder string
	// prefix picks instances by their names.
	prefix  string
	seconds float64
	// threads is 0 for all.
	threads int
	// values is a table of the costs to compare with. Without one, those are the bounds that ParPTM ships.
	values string
	// open sets have no value that is worth stopping at, and get a row for each instance.
	open bool
	// beatable sets stop at a value only if it is proved.
	beatable bool
}

func sets(c config) []set {
	in := func(folder string) string { return filepath.Join(c.benchmarks, folder) }
	values := in("outside/values.csv")
	all := []set{
		{name: "wtsds 0.1 s", folder: in("wtsds"), seconds: 0.1},
		{name: "wtsds 1 s", folder: in("wtsds"), seconds: 1},
		{name: "orlib", folder: in("orlib"), seconds: 2},
		{name: "tanaka", folder: in("outside/tanaka"), seconds: 2, values: values},
		{name: "geiger 100", folder: in("outside/geiger"), prefix: "wt_100_", seconds: 1, values: values},
		{name: "geiger 1000", folder: in("outside/geiger"), prefix: "wt_1000_", seconds: 10, values: values},
		{name: "latency", folder: in("outside/latency"), seconds: 10, values: values},
		{name: "parallel", folder: in("outside/parallel"), seconds: 2, values: values},
		{name: "runway", folder: in("outside/runway"), seconds: 2, values: values},
		{name: "large", folder: in("large"), seconds: 10, open: true},
	}
	for _, name := range []string{"tardiness", "job-shop", "flexible", "operators", "flow-setups", "ordering"} {
		all = append(all, set{name: "shops " + name, folder: in("shops/" + name), seconds: 10, beatable: true})
	}
	all = append(all, set{name: "shops large", folder: in("shops/large"), seconds: 30, open: true})
	all = append(all,
		set{name: "fleets windows", folder: in("shops/windows"), seconds: 2},
		set{name: "fleets capacity", folder: in("shops/capacity"), seconds: 10},
	)
	if c.plants == "" {
		return all
	}
	baseline := filepath.Join(c.plants, "baseline.csv")
	return append(all, set{name: "plants", folder: c.plants, seconds: 1, threads: 1, values: baseline, open: true})
}

// readValues takes each row's "best" or "objective", under its "instance" or "file".
func readValues(path string) (map[string]float64, error) {
	values := map[string]float64{}
	if path == "" {
		return values, nil
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil {
		return nil, err
	}

	name := max(slices.Index(rows[0], "instance"), slices.Index(rows[0], "file"))
	value := max(slices.Index(rows[0], "best"), slices.Index(rows[0], "objective"))
	for _, row := range rows[1:] {
		number, err := strconv.ParseFloat(row[value], 64)
		if err != nil {
			return nil, err
		}
		values[strings.TrimSuffix(row[name], ".json")] = number
	}
	return values, nil
}

// valueOf is the table's value, or else the lowest bound that ParPTM ships.
func valueOf(instance bench.Instance, values map[string]float64) (value float64, known bool) {
	value, known = values[instance.Name()]
	for _, bound := range instance.Bounds() {
		number, err := bound.Value.Float64()
		if err == nil && (!known || number < value) {
			value, known = number, true
		}
	}
	return value, known
}
