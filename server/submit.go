package server

import (
	"context"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/bounds"
	"github.com/parptm/parptm/internal/fields"
	"github.com/parptm/parptm/internal/intake"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/runs"
	"github.com/parptm/parptm/internal/store"
)

const runsPath = "/v1/runs/"

func (s *server) Solve(ctx context.Context, request api.SolveRequestObject) (api.SolveResponseObject, error) {
	wait, err := waitTime(request.Params.Wait)
	if err != nil {
		return nil, err
	}
	id, err := s.storeUpload(ctx, request)
	if err != nil {
		return nil, err
	}
	run, ended, err := s.submitted(ctx, id, wait)
	if ended {
		return api.Solve200JSONResponse{Body: run, Headers: api.Solve200ResponseHeaders{Location: runsPath + id}}, nil
	}
	return api.Solve202JSONResponse{Body: run, Headers: api.Solve202ResponseHeaders{Location: runsPath + id}}, err
}

// storeUpload is apart from Solve so that the upload's memory is free during the wait.
func (s *server) storeUpload(ctx context.Context, request api.SolveRequestObject) (runID string, err error) {
	q := request.Params
	options := fields.As[api.Options](q)
	if options.Labels, err = runs.ParseLabels(q.Labels); err != nil {
		return "", err
	}
	if err := runs.Check(options, s.Limits.Run); err != nil {
		return "", err
	}
	upload := upload{server: s}
	defer upload.release()
	params := fields.As[intake.Params](q)
	p, err := upload.read(request.ContentType, request.Body, params)
	if err != nil {
		return "", err
	}
	options.InitialSequence, options.Pinned = runs.SplitIDs(q.InitialSequence, &p.Outline), runs.SplitIDs(q.Pinned, &p.Outline)
	instance := store.Prepare(p)
	order, err := runs.Accept(options, &p.Outline, bounds.Recognise(instance.Fingerprint).Bounds, s.Limits.Run)
	if err != nil {
		return "", err
	}
	// A query may write a number in ways that JSON does not.
	options.Target = order.Options.Target
	key, err := once(q.IdempotencyKey, struct {
		Options api.Options
		Params  intake.Params
	}{options, params}, upload.contents[:]...)
	if err != nil {
		return "", err
	}
	return s.Store.CreateInstanceAndRun(ctx, instance, order.Queued(api.QueueDefault), s.admission(key))
}

func (s *server) admission(key store.Once) store.Admission {
	return store.Admission{Once: key, QueueDepth: s.Limits.QueueDepth}
}

func (s *server) CreateRun(ctx context.Context, request api.CreateRunRequestObject) (api.CreateRunResponseObject, error) {
	wait, err := waitTime(request.Params.Wait)
	if err != nil {
		return nil, err
	}
	if request.Body.InstanceID == "" {
		return nil, invalid("instance_id is missing: give the id from POST /v1/instances")
	}
	outline, known, err := s.Store.Outline(ctx, request.Body.InstanceID)
	if err != nil {
		return nil, err
	}
	order, err := runs.Accept(optional.Value(request.Body.Options), outline, known, s.Limits.Run)
	if err != nil {
		return nil, err
	}
	key, err := once(request.Params.IdempotencyKey, request.Body)
	if err != nil {
		return nil, err
	}
	id, err := s.Store.CreateRun(ctx, store.NewRun{InstanceID: request.Body.InstanceID, Order: order.Queued(api.QueueDefault)}, s.admission(key))
	if err != nil {
		return nil, err
	}
	run, ended, err := s.submitted(ctx, id, wait)
	if ended {
		return api.CreateRun200JSONResponse{Body: run, Headers: api.CreateRun200ResponseHeaders{Location: runsPath + id}}, nil
	}
	return api.CreateRun202JSONResponse{Body: run, Headers: api.CreateRun202ResponseHeaders{Location: runsPath + id}}, err
}
