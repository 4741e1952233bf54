package server

import (
	"bytes"
	"cmp"
	"context"
	"math"
	"mime"
	"net/http"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/report"
	"github.com/parptm/parptm/internal/runs"
	"github.com/parptm/parptm/internal/store"
)

func (s *server) ListRuns(ctx context.Context, request api.ListRunsRequestObject) (api.ListRunsResponseObject, error) {
	by := request.Params
	page, err := page(by.Limit, by.Cursor)
	prds := optional.Value(by.MinPRD) + optional.Value(by.MaxPRD)
	switch {
	case err != nil:
		return nil, err
	case by.Status != nil && !by.Status.Valid():
		return nil, invalid(
			"status is %s: use queued, running, completed, stopped or failed",
			fault.Quote(string(*by.Status)),
		)
	case by.Bound == nil && cmp.Or(by.MinPRD, by.MaxPRD) != nil:
		return nil, invalid("min_prd and max_prd need bound, the name of the bound to measure against")
	case math.IsNaN(prds) || math.IsInf(prds, 0):
		return nil, invalid("min_prd and max_prd must be finite numbers")
	}
	list, err := s.team(ctx).Runs(ctx, by, page)
	return api.ListRuns200JSONResponse(list), err
}

func (s *server) GetRun(ctx context.Context, request api.GetRunRequestObject) (api.GetRunResponseObject, error) {
	wait, err := waitTime(request.Params.Wait)
	if err != nil {
		return nil, err
	}
	run, err := s.awaitRun(ctx, request.ID, wait)
	return api.GetRun200JSONResponse(run), err
}

func (s *server) DeleteRun(
	ctx context.Context,
	request api.DeleteRunRequestObject,
) (api.DeleteRunResponseObject, error) {
	return api.DeleteRun204Response{}, s.team(ctx).DeleteRun(ctx, request.ID)
}

func (s *server) StopRun(ctx context.Context, request api.StopRunRequestObject) (api.StopRunResponseObject, error) {
	var run api.Run
	err := s.stop(ctx, store.OneRun, request.ID, func() (status api.Status, err error) {
		run, err = s.awaitRun(ctx, request.ID, stopGrace)
		return run.Status, err
	})
	return api.StopRun200JSONResponse(run), err
}

// stop asks the workers first, and ends the runs without them if they do not answer in time.
func (s *server) stop(ctx context.Context, scope store.Scope, id string, await func() (api.Status, error)) error {
	for _, force := range []bool{false, true} {
		if err := s.team(ctx).Stop(ctx, scope, id, force); err != nil {
			return err
		}
		if status, err := await(); err != nil || runs.Ended(status) {
			return err
		}
	}
	return nil
}

var mediaTypes = map[api.ScheduleFormat]string{
	api.ScheduleFormatCSV:     "text/csv; charset=utf-8",
	api.ScheduleFormatXLSX:    "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
	api.ScheduleFormatGeojson: "application/geo+json",
	api.ScheduleFormatSVG:     "image/svg+xml",
}

func (s *server) GetSchedule(
	ctx context.Context,
	request api.GetScheduleRequestObject,
) (api.GetScheduleResponseObject, error) {
	format := cmp.Or(optional.Value(request.Params.Format), api.ScheduleFormatJSON)
	if !format.Valid() {
		return nil, invalid("format is %s: use json, csv, xlsx, svg or geojson", fault.Quote(string(format)))
	}
	schedule, err := s.team(ctx).Schedule(ctx, request.ID)
	if err != nil || format == api.ScheduleFormatJSON {
		return api.GetSchedule200JSONResponse(schedule), err
	}
	file := &download{name: "schedule-" + request.ID, format: format}
	return file, report.Schedule(&file.data, schedule, format)
}

// download is a response with a file name, which the generated ones lack.
type download struct {
	name   string
	format api.ScheduleFormat
	data   bytes.Buffer
}

func (d *download) VisitGetScheduleResponse(w http.ResponseWriter) error {
	disposition := "attachment"
	if d.format == api.ScheduleFormatSVG {
		disposition = "inline"
	}
	w.Header().Set("Content-Type", mediaTypes[d.format])
	w.Header().
		Set("Content-Disposition", mime.FormatMediaType(disposition, map[string]string{"filename": d.name + "." +
			string(d.format)}))
	_, err := d.data.WriteTo(w)
	return err
}

func (d *download) VisitGetBatchResponse(w http.ResponseWriter) error {
	return d.VisitGetScheduleResponse(w)
}
