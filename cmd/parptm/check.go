package main

import (
	"bytes"
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/parptm/parptm/internal/intake"
	"github.com/parptm/parptm/internal/preview"
	"github.com/parptm/parptm/internal/report"
)

type checkCommand struct {
	Input       inputFlags `embed:""`
	JSON        bool       `name:"json" help:"Print JSON in place of the tables."`
	SaveMapping []string   `sep:"none" placeholder:"FILE" help:"Write how the tables were read, with the flags and answers given."`
	Output      []string   `sep:"none" short:"o" env:"-" placeholder:"FILE" help:"Write the instance as it was understood, to a .json file."`
}

func (c checkCommand) Run() error {
	for _, path := range c.Output {
		if !strings.EqualFold(filepath.Ext(path), ".json") {
			return invalid("--output is %q: end it in .json", path)
		}
	}
	err := cmp.Or(
		checkTargets("--output", c.Output, slices.Concat(c.Input.Files, c.SaveMapping, []string{c.Input.Reading.Mapping})),
		checkTargets("--save-mapping", c.SaveMapping, c.Input.Files),
	)
	if err != nil {
		return err
	}
	reading, err := c.Input.look(nil)
	if err != nil {
		return err
	}

	seen, err := preview.Of(reading)
	switch {
	case err != nil:
		return err
	case c.JSON:
		err = report.JSON(os.Stdout, seen)
	default:
		err = report.Preview(os.Stdout, seen)
	}
	if err := cmp.Or(err, c.saveMapping(reading)); err != nil {
		return err
	}
	if !seen.Ok {
		return invalid("the files cannot be solved as they are")
	}
	for _, path := range c.Output {
		err = errors.Join(err, writeFile(path, reading.Document.Write))
	}
	return err
}

func (c checkCommand) saveMapping(reading intake.Reading) (err error) {
	for _, path := range c.SaveMapping {
		switch {
		case reading.Mapping == nil && reading.Err == nil:
			return invalid("--save-mapping needs tables, and these files have none")
		case reading.Mapping == nil || reading.Err != nil && c.Input.Reading.Mapping != "":
			// A mapping that does not fit has lost what the files lack.
			return invalid("the files cannot be read, so no mapping was written")
		}
		err = errors.Join(err, os.WriteFile(path, reading.Mapping.JSON(), 0o666))
	}
	return err
}

type templateCommand struct {
	Fleet bool   `help:"Write stops and vehicles, in place of a plant."`
	File  string `arg:"" help:"The .xlsx file to write. It must not exist."`
}

func (c templateCommand) Run() error {
	if !strings.EqualFold(filepath.Ext(c.File), ".xlsx") {
		return invalid("the file is %q: end it in .xlsx", c.File)
	}
	var data bytes.Buffer
	write := report.Template
	if c.Fleet {
		write = report.FleetTemplate
	}
	if err := write(&data, time.Now()); err != nil {
		return err
	}
	// A filled-in workbook may have this name already.
	file, err := os.OpenFile(c.File, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return invalid("%v", err)
	}
	_, err = data.WriteTo(file)
	return errors.Join(err, file.Close())
}
