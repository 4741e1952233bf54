package main

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/bench"
	"github.com/parptm/parptm/internal/progress"
)

type benchCommand struct {
	Dir    string      `arg:"" help:"A folder of *.instance, *.json or OR-Library files."`
	Only   string      `placeholder:"REGEXP" help:"Run only the instances whose name matches."`
	Seeds  []int64     `placeholder:"N" help:"One run for each. Defaults to --seed, or 1."`
	Set    []string    `sep:"none" placeholder:"OPTION=VALUE,..." help:"An option set, on top of the search flags. Repeat it to compare."`
	Format string      `default:"table" enum:"table,csv,json" help:"table, csv or json."`
	Server string      `placeholder:"URL" help:"Run as a batch on this server."`
	Client clientFlags `embed:""`
	Pool   poolFlags   `embed:""`
	Search searchFlags `embed:"" group:"Search"`
}

func (c benchCommand) Run(ctx context.Context) error {
	plan, err := c.plan()
	if err != nil {
		return err
	}
	meter := progress.Start(os.Stderr, plan.Size())
	plan.OnProgress = func(done int) { meter.Set(done, "runs") }
	report, err := c.execute(ctx, plan)
	meter.Close()
	if len(report.OptionSets) == 0 {
		return err
	}
	return cmp.Or(report.Write(os.Stdout, c.Format), err, ctx.Err())
}

func (c benchCommand) execute(ctx context.Context, plan bench.Plan) (bench.Report, error) {
	if c.Server != "" {
		server, err := c.Client.connect(c.Server)
		if err != nil {
			return bench.Report{}, err
		}
		return plan.Remote(ctx, server)
	}
	pool, err := c.Pool.pool()
	if err != nil {
		return bench.Report{}, err
	}
	return plan.Local(ctx, pool)
}

func (c benchCommand) plan() (bench.Plan, error) {
	plan := bench.Plan{Name: filepath.Base(c.Dir), Seeds: c.Seeds}
	only, err := regexp.Compile(c.Only)
	if err != nil {
		return plan, invalid("--only: %v", err)
	}
	if len(c.Set) == 0 {
		c.Set = []string{""}
	}
	for _, set := range c.Set {
		options, err := withSet(c.Search.options(), set)
		if err != nil {
			return plan, invalid("--set %q: %s", set, strings.TrimPrefix(err.Error(), "json: "))
		}
		if len(c.Seeds) == 0 {
			options.Seed = cmp.Or(options.Seed, new(int64(1)))
		} else if options.Seed != nil {
			return plan, invalid("give a seed or --seeds, not both")
		}
		plan.OptionSets = append(plan.OptionSets, options)
	}
	plan.Instances, err = bench.ReadFolder(c.Dir, only)
	return plan, err
}

// withSet reads option=value pairs through the options' JSON form, into a copy.
func withSet(base api.Options, set string) (options api.Options, err error) {
	copied, err := json.Marshal(base)
	if err != nil {
		return options, err
	}
	documents := []string{string(copied)}
	for pair := range strings.FieldsFuncSeq(set, func(r rune) bool { return r == ',' || r == ' ' }) {
		name, value, _ := strings.Cut(pair, "=")
		if !json.Valid([]byte(value)) {
			value = strconv.Quote(value)
		}
		documents = append(documents, fmt.Sprintf("{%q: %s}", strings.ReplaceAll(name, "-", "_"), value))
	}
	decoder := json.NewDecoder(strings.NewReader(strings.Join(documents, "")))
	decoder.DisallowUnknownFields()
	for err == nil && decoder.More() {
		err = decoder.Decode(&options)
	}
	return options, err
}
