package server

import (
	"bytes"
	"cmp"
	"context"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/fields"
	"github.com/parptm/parptm/internal/intake"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/store"
)

func (s *server) CreateInstance(
	ctx context.Context,
	request api.CreateInstanceRequestObject,
) (api.CreateInstanceResponseObject, error) {
	upload, params := upload{server: s}, fields.As[intake.Params](request.Params)
	defer upload.release()
	reading, err := upload.look(ctx, request.ContentType, request.Body, params, request.Params.Mapping)
	if err := cmp.Or(err, reading.Err); err != nil {
		return nil, err
	}
	if upload.initialPlan != nil {
		return nil, invalid("the part initial_plan belongs to a run: send it to /v1/solve")
	}
	key, err := once(request.Params.IdempotencyKey, params, upload.contents...)
	if err != nil {
		return nil, err
	}
	id, err := s.team(ctx).CreateInstance(ctx, store.Prepare(reading), key)
	if err != nil {
		return nil, err
	}
	instance, err := s.team(ctx).Instance(ctx, id)
	return api.CreateInstance201JSONResponse{
		Body:    instance,
		Headers: api.CreateInstance201ResponseHeaders{Location: "/v1/instances/" + id},
	}, err
}

func (s *server) ListInstances(
	ctx context.Context,
	request api.ListInstancesRequestObject,
) (api.ListInstancesResponseObject, error) {
	page, err := page(request.Params.Limit, request.Params.Cursor)
	if err != nil {
		return nil, err
	}
	list, err := s.team(ctx).Instances(ctx, request.Params, page)
	return api.ListInstances200JSONResponse(list), err
}

func (s *server) GetInstance(
	ctx context.Context,
	request api.GetInstanceRequestObject,
) (api.GetInstanceResponseObject, error) {
	instance, err := s.team(ctx).Instance(ctx, request.ID)
	return api.GetInstance200JSONResponse(instance), err
}

func (s *server) GetDocument(
	ctx context.Context,
	request api.GetDocumentRequestObject,
) (api.GetDocumentResponseObject, error) {
	stored, err := s.team(ctx).Document(ctx, request.ID)
	if err != nil || !stored.NeedsProblem() {
		return jsonText(stored.JSON), err
	}
	instance, err := s.team(ctx).Instance(ctx, request.ID)
	if err != nil {
		return nil, err
	}

	place := upload{server: s}
	defer place.release()
	p, err := place.load(ctx, request.ID, max(instance.JobCount, optional.Value(instance.OperationCount)))
	if err != nil {
		return nil, err
	}
	var text bytes.Buffer
	err = stored.Write(&text, p)
	return jsonText(text.Bytes()), err
}

func (s *server) DeleteInstance(
	ctx context.Context,
	request api.DeleteInstanceRequestObject,
) (api.DeleteInstanceResponseObject, error) {
	withRuns := optional.Value(request.Params.Force)
	return api.DeleteInstance204Response{}, s.team(ctx).DeleteInstance(ctx, request.ID, withRuns)
}

const longestName = 200

func checkName(field, name string) error {
	if len(name) > longestName || !isText(name) {
		return invalid("%s must be text of up to %d bytes", field, longestName)
	}
	return nil
}

func (s *server) PutBound(ctx context.Context, request api.PutBoundRequestObject) (api.PutBoundResponseObject, error) {
	if err := checkName("the bound's name", request.Name); err != nil {
		return nil, err
	}
	value, err := problem.ParseCost("value", request.Body.Value)
	if err != nil {
		return nil, err
	}
	err = s.team(ctx).PutBound(ctx, request.ID, request.Name, value)
	return api.PutBound200JSONResponse{Name: request.Name, Value: value}, err
}

func (s *server) DeleteBound(
	ctx context.Context,
	request api.DeleteBoundRequestObject,
) (api.DeleteBoundResponseObject, error) {
	return api.DeleteBound204Response{}, s.team(ctx).DeleteBound(ctx, request.ID, request.Name)
}

func (s *server) ListBenchmarks(
	ctx context.Context,
	request api.ListBenchmarksRequestObject,
) (api.ListBenchmarksResponseObject, error) {
	page, err := page(cmp.Or(request.Params.Limit, new(longestPage)), request.Params.Cursor)
	if err != nil {
		return nil, err
	}
	list, err := s.team(ctx).Benchmarks(ctx, request.Params, page)
	return api.ListBenchmarks200JSONResponse(list), err
}
