package main

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"strings"

	"github.com/parptm/parptm/internal/fields"
	"github.com/parptm/parptm/internal/intake"
	"github.com/parptm/parptm/internal/preview"
	"github.com/parptm/parptm/internal/report"
)

type checkCommand struct {
	Input inputFlags `embed:""`
	JSON  bool       `name:"json" help:"Print JSON in place of the tables."`
}

func (c checkCommand) Run() error {
	files, err := c.Input.read()
	if err != nil {
		return err
	}
	seen, err := preview.Of(files, fields.As[intake.Params](c.Input.Reading), intake.DefaultLimits)
	switch {
	case err != nil:
	case c.JSON:
		err = report.JSON(os.Stdout, seen)
	default:
		err = report.Preview(os.Stdout, seen)
	}
	if err == nil && !seen.Ok {
		return invalid("the files cannot be solved as they are")
	}
	return err
}

type templateCommand struct {
	File string `arg:"" help:"The .xlsx file to write. It must not exist."`
}

func (c templateCommand) Run() error {
	if !strings.EqualFold(filepath.Ext(c.File), ".xlsx") {
		return invalid("the file is %q: end it in .xlsx", c.File)
	}
	var data bytes.Buffer
	if err := report.Template(&data); err != nil {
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
