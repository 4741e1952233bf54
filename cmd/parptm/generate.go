package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/parptm/parptm/internal/fields"
	"github.com/parptm/parptm/internal/generate"
	"github.com/parptm/parptm/internal/intake"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/problem"
)

type generateCommand struct {
	Jobs       int     `default:"60" short:"n" help:"The number of jobs."`
	Families   int     `placeholder:"N" help:"Give setups by so many families, in place of a full matrix."`
	Tightness  float64 `default:"0.6" help:"How tight the due dates are, from 0 to 1."`
	Range      float64 `default:"0.5" help:"How widely they spread, from 0 to 1."`
	Severity   float64 `default:"0.5" help:"The mean setup, as a share of the mean processing time, from 0 to 1."`
	Machines   int     `default:"1" help:"Identical machines side by side."`
	Shifts     bool    `help:"Work from 06:00 to 22:00 on weekdays."`
	Releases   float64 `help:"The share of jobs that have a release date, from 0 to 1."`
	Operations int     `default:"1" help:"Steps of each job, on as many work centres, which share the machines."`
	Operators  int     `placeholder:"N" help:"So many people work the machines."`
	Setters    int     `placeholder:"N" help:"So many people change them over."`
	Seed       uint64  `default:"1" help:"The same seed gives the same instance."`
	Format     string  `default:"json" enum:"json,wtsds" help:"json or wtsds."`
	Output     string  `short:"o" placeholder:"FILE" help:"Write here, in place of standard output."`
}

func (c generateCommand) Run() error {
	if most := intake.DefaultLimits.Jobs; c.Jobs < 1 || c.Jobs > most {
		return invalid("--jobs is %d: give a number from 1 to %d", c.Jobs, most)
	}
	if most := min(c.Jobs, problem.MostMatrixJobs); c.Families < 0 || c.Families > most {
		return invalid("--families is %d: give a number from 1 to %d", c.Families, most)
	}
	if most := min(intake.DefaultLimits.Jobs/c.Jobs, document.MostMachines); c.Operations < 1 || c.Operations > most {
		return invalid("--operations is %d: with so many jobs, give a number from 1 to %d", c.Operations, most)
	}
	if min(c.Operators, c.Setters) < 0 || c.Operators+c.Setters > document.MostResources {
		return invalid("--operators and --setters must be from 0 to %d together", document.MostResources)
	}
	if c.shop().IsPlant() && c.Families == 0 && c.Jobs > problem.MostMatrixJobs {
		return invalid("--jobs is %d: a full matrix takes up to %d, so give --families", c.Jobs, problem.MostMatrixJobs)
	}
	if err := cmp.Or(
		checkShare("tightness", c.Tightness),
		checkShare("range", c.Range),
		checkShare("severity", c.Severity),
		checkShare("releases", c.Releases),
	); err != nil {
		return err
	}
	if c.Machines < 1 || c.Machines > document.MostMachines {
		return invalid("--machines is %d: give a number from 1 to %d", c.Machines, document.MostMachines)
	}
	if c.Format == "wtsds" && (!c.shop().IsPaper() || !c.shop().IsPlant()) {
		return invalid("--format wtsds has no machines, operations, people, shifts or release dates: use json")
	}
	if c.Output == "" {
		return c.write(os.Stdout)
	}
	file, err := os.Create(c.Output)
	if err != nil {
		return invalid("%v", err)
	}
	return errors.Join(c.write(file), file.Close())
}

func checkShare(flag string, value float64) error {
	if value >= 0 && value <= 1 {
		return nil
	}
	return invalid("--%s is %v: give a number from 0 to 1", flag, value)
}

func (c generateCommand) shop() generate.Shop {
	plant := fields.As[generate.Plant](c)
	return generate.Shop{Plant: plant, Operations: c.Operations, Operators: c.Operators, Setters: c.Setters}
}

func (c generateCommand) write(w io.Writer) error {
	recipe, name := fields.As[generate.Recipe](c), fmt.Sprintf("generated-%d-%d", c.Jobs, c.Seed)
	switch shop := c.shop(); {
	case !shop.IsPlant():
		return shop.Write(w, name, recipe)
	case c.Format == "wtsds":
		return generate.WriteWTSDS(w, recipe.Draw())
	default:
		return shop.Plant.Write(w, name, c.Seed, recipe.Draw())
	}
}
