package server

import (
	"context"
	"net/http"
	"time"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/fields"
	"github.com/parptm/parptm/internal/intake"
	"github.com/parptm/parptm/internal/preview"
	"github.com/parptm/parptm/internal/report"
)

func (s *server) PreviewInstance(
	ctx context.Context,
	request api.PreviewInstanceRequestObject,
) (api.PreviewInstanceResponseObject, error) {
	upload := upload{server: s}
	defer upload.release()
	params := fields.As[intake.Params](request.Params)
	reading, err := upload.look(ctx, request.ContentType, request.Body, params, request.Params.Mapping)
	if err != nil {
		return nil, err
	}
	seen, err := preview.Of(reading)

	// A preview is of use without the database too.
	if stored, err := s.team(ctx).MappingsToOffer(ctx); err == nil {
		seen.FittingMappings = reading.Fitting(stored)
	}
	return api.PreviewInstance200JSONResponse(seen), err
}

func (s *server) GetTemplate(context.Context, api.GetTemplateRequestObject) (api.GetTemplateResponseObject, error) {
	file := &download{name: "parptm-template", format: api.ScheduleFormatXLSX}
	return file, report.Template(&file.data, time.Now())
}

func (d *download) VisitGetTemplateResponse(w http.ResponseWriter) error {
	return d.VisitGetScheduleResponse(w)
}

func (s *server) GetFleetTemplate(
	context.Context, api.GetFleetTemplateRequestObject,
) (api.GetFleetTemplateResponseObject, error) {
	file := &download{name: "parptm-fleet-template", format: api.ScheduleFormatXLSX}
	return file, report.FleetTemplate(&file.data, time.Now())
}

func (d *download) VisitGetFleetTemplateResponse(w http.ResponseWriter) error {
	return d.VisitGetScheduleResponse(w)
}
