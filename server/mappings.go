package server

import (
	"context"
	"net/http"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/intake/mapping"
)

// jsonText is a document that is sent as it was stored.
type jsonText []byte

func (text jsonText) VisitGetDocumentResponse(w http.ResponseWriter) error {
	w.Header().Set("Content-Type", "application/json")
	_, err := w.Write(text)
	return err
}

func (text jsonText) VisitGetMappingResponse(w http.ResponseWriter) error {
	return text.VisitGetDocumentResponse(w)
}

func checkMapping(data []byte) error {
	_, err := mapping.Parse("the body", data)
	return err
}

func (s *server) PutMapping(
	ctx context.Context,
	request api.PutMappingRequestObject,
) (api.PutMappingResponseObject, error) {
	if err := checkName("the mapping's name", request.Name); err != nil {
		return nil, err
	}
	stored, err := s.team(ctx).PutMapping(ctx, request.Name, *request.Body)
	return api.PutMapping200JSONResponse(stored), err
}

func (s *server) GetMapping(
	ctx context.Context,
	request api.GetMappingRequestObject,
) (api.GetMappingResponseObject, error) {
	document, err := s.team(ctx).Mapping(ctx, request.Name)
	return jsonText(document), err
}

func (s *server) ListMappings(
	ctx context.Context,
	_ api.ListMappingsRequestObject,
) (api.ListMappingsResponseObject, error) {
	list, err := s.team(ctx).Mappings(ctx)
	return api.ListMappings200JSONResponse(list), err
}

func (s *server) DeleteMapping(
	ctx context.Context,
	request api.DeleteMappingRequestObject,
) (api.DeleteMappingResponseObject, error) {
	return api.DeleteMapping204Response{}, s.team(ctx).DeleteMapping(ctx, request.Name)
}
