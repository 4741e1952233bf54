package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/bounds"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/report"
	"github.com/parptm/parptm/internal/runs"
)

type outputFlags struct {
	JSON   bool     `name:"json" help:"Print JSON in place of the table."`
	Output []string `sep:"none" short:"o" placeholder:"FILE" help:"Write the schedule to a .xlsx, .csv, .svg, .geojson or .json file. Repeat it for several."`
}

func formatOf(path string) api.ScheduleFormat {
	return api.ScheduleFormat(strings.ToLower(strings.TrimPrefix(filepath.Ext(path), ".")))
}

// check finds before a long run what would lose its result, or an input file.
func (f outputFlags) check(inputs ...string) error {
	for _, path := range f.Output {
		if !formatOf(path).Valid() {
			return invalid("--output is %q: end it in .xlsx, .csv, .svg, .geojson or .json", path)
		}
	}
	return checkTargets("--output", f.Output, inputs)
}

func checkTargets(flag string, paths, inputs []string) error {
	for _, path := range paths {
		if folder, err := os.Stat(filepath.Dir(path)); err != nil || !folder.IsDir() {
			return invalid("%s is %q, but there is no folder %s", flag, path, filepath.Dir(path))
		}
		existing, _ := os.Stat(path)
		for _, other := range inputs {
			if input, err := os.Stat(other); other == path || err == nil && existing != nil && os.SameFile(input, existing) {
				return invalid("%s is %q, which is the input: give another name", flag, path)
			}
		}
	}
	return nil
}

// deliver writes the file, if one is wanted, and prints the document or the schedule.
func deliver[T api.Result | api.Run](
	f outputFlags, document T, schedule api.Schedule, result api.Result, options api.Options,
) error {
	saveErr := f.save(schedule)
	rules := os.Stdout
	if f.JSON {
		rules = os.Stderr
	}
	err := report.Violations(rules, result.Violations, result.Optimal, runs.HasPins(options))
	switch {
	case f.JSON:
		err = errors.Join(err, report.JSON(os.Stdout, document))
	case len(f.Output) == 0 || saveErr != nil:
		err = errors.Join(err, report.Plan(os.Stdout, schedule))
		fmt.Println()
		err = errors.Join(err, report.Late(os.Stdout, schedule))
		fallthrough
	default:
		err = errors.Join(err, report.Outcome(os.Stdout, schedule, result))
	}
	return errors.Join(saveErr, err)
}

func (f outputFlags) save(schedule api.Schedule) (err error) {
	for _, path := range f.Output {
		write := func(w io.Writer) error { return report.Schedule(w, schedule, formatOf(path)) }
		err = errors.Join(err, writeFile(path, write))
	}
	return err
}

// writeFile leaves the file alone if write fails.
func writeFile(path string, write func(io.Writer) error) error {
	var data bytes.Buffer
	if err := write(&data); err != nil {
		return err
	}
	return os.WriteFile(path, data.Bytes(), 0o666)
}

func warn(warnings []string) {
	for _, warning := range warnings {
		fmt.Fprintln(os.Stderr, "warning:", warning)
	}
}

func bestSoFar(objective json.Number, lowerBound *json.Number) string {
	if lowerBound == nil {
		return "best so far " + objective.String()
	}
	if problem.Rat(*lowerBound).Sign() == 0 && problem.Rat(objective).Sign() > 0 {
		return fmt.Sprintf("best so far %s; no lower bound above 0 is known", objective)
	}
	return fmt.Sprintf(
		"best so far %s, lower bound %s, gap %.2f%%",
		objective,
		*lowerBound,
		*bounds.Gap(objective, lowerBound),
	)
}
