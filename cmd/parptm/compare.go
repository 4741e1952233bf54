package main

import (
	"os"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/planfile"
	"github.com/parptm/parptm/internal/report"
	"github.com/parptm/parptm/internal/schedule"
)

type compareCommand struct {
	Old  string `arg:"" help:"A schedule in JSON, as -o writes it."`
	New  string `arg:"" help:"Another."`
	JSON bool   `name:"json" help:"Print JSON in place of the table."`
}

func (c compareCommand) Run() error {
	var plans []api.Schedule
	for _, path := range []string{c.Old, c.New} {
		file, err := readFile(path)
		if err != nil {
			return err
		}
		plan := planfile.Whole(file.Data)
		if plan == nil {
			return invalid("%s is not a schedule in JSON: write one with -o plan.json", path)
		}
		plans = append(plans, *plan)
	}
	comparison := schedule.Compare(plans[0], plans[1])
	if c.JSON {
		return report.JSON(os.Stdout, comparison)
	}
	return report.Comparison(os.Stdout, comparison)
}
