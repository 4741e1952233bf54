package server

import (
	"context"
	"net/http"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/fields"
	"github.com/parptm/parptm/internal/intake"
	"github.com/parptm/parptm/internal/preview"
	"github.com/parptm/parptm/internal/report"
)

func (s *server) PreviewInstance(
	_ context.Context,
	request api.PreviewInstanceRequestObject,
) (api.PreviewInstanceResponseObject, error) {
	upload := upload{server: s}
	defer upload.release()
	files, err := upload.receive(request.ContentType, request.Body)
	if err != nil {
		return nil, err
	}
	seen, err := preview.Of(files, fields.As[intake.Params](request.Params), upload.limits())
	return api.PreviewInstance200JSONResponse(seen), err
}

func (s *server) GetTemplate(context.Context, api.GetTemplateRequestObject) (api.GetTemplateResponseObject, error) {
	file := &download{name: "parptm-template", format: api.ScheduleFormatXLSX}
	return file, report.Template(&file.data)
}

func (d *download) VisitGetTemplateResponse(w http.ResponseWriter) error {
	return d.VisitGetScheduleResponse(w)
}
