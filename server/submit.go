package server

import (
	"cmp"
	"context"
	"slices"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/bounds"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/fields"
	"github.com/parptm/parptm/internal/intake"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/planfile"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/runs"
	"github.com/parptm/parptm/internal/store"
)

const runsPath = "/v1/runs/"

func (s *server) Solve(ctx context.Context, request api.SolveRequestObject) (api.SolveResponseObject, error) {
	wait, err := waitTime(request.Params.Wait)
	if err != nil {
		return nil, err
	}
	id, err := s.storeUpload(ctx, request, nil)
	if err != nil {
		return nil, err
	}
	run, ended, err := s.submitted(ctx, id, wait)
	if ended {
		return api.Solve200JSONResponse{Body: run, Headers: api.Solve200ResponseHeaders{Location: runsPath + id}}, nil
	}
	return api.Solve202JSONResponse{Body: run, Headers: api.Solve202ResponseHeaders{Location: runsPath + id}}, err
}

// storeUpload is apart from Solve so that the upload's memory is free during the wait. parent may be nil.
func (s *server) storeUpload(
	ctx context.Context, request api.SolveRequestObject, parent *api.Run,
) (runID string, err error) {
	q := request.Params
	options, err := s.optionsOf(q, parent)
	if err != nil {
		return "", err
	}
	upload := upload{server: s}
	defer upload.release()
	params := fields.As[intake.Params](q)
	if parent != nil {
		params.Parent, _, err = upload.parentOf(ctx, *parent)
	}
	if err == nil && options.FromRun != nil {
		params.Earlier, err = s.earlierTimes(ctx, options)
	}
	if err != nil {
		return "", err
	}
	reading, err := upload.look(ctx, request.ContentType, request.Body, params, q.Mapping)
	if err := cmp.Or(err, reading.Err); err != nil {
		return "", err
	}

	p := reading.Problem
	if err := fields.As[runs.Lists](q).AddTo(&options, &p.Outline); err != nil {
		return "", err
	}
	if parent != nil && q.Pinned == nil && q.PinnedPlan == nil && q.PinUntil == nil {
		options.PinnedPlan = runs.PinsLeft(parent.Options, p)
	}
	earlier, err := s.earlierPlan(ctx, options, upload.initialPlan)
	if err != nil {
		return "", err
	}
	instance := store.Prepare(reading)
	order, err := runs.Accept(options, earlier, p, bounds.Recognise(instance.Fingerprint).Bounds, s.Limits.Run)
	if err != nil {
		return "", err
	}
	key, err := once(q.IdempotencyKey, struct {
		Options api.Options
		Params  intake.Params
		Parent  string `json:",omitempty"`
	}{runs.Plain(options), params, optional.Value(parent).ID}, upload.contents...)
	if err != nil {
		return "", err
	}
	return s.team(ctx).CreateInstanceAndRun(ctx, instance, order.Queued(api.QueueDefault), s.admission(key))
}

func (s *server) optionsOf(q api.SolveParams, parent *api.Run) (options api.Options, err error) {
	if parent != nil {
		options = runs.Inherited(parent.Options)
		options.FromRun = &parent.ID
		// One limit that is given replaces both.
		if q.TimeLimit != nil || q.Iterations != nil {
			options.TimeLimit, options.Iterations = nil, nil
		}
	}
	fields.Copy(&options, q)
	if parent == nil || q.Labels != nil {
		options.Labels, err = runs.ParseLabels(q.Labels)
	}
	return options, cmp.Or(err, runs.Check(options, s.Limits.Run))
}

// earlierTimes is the schedule of from_run.
func (s *server) earlierTimes(ctx context.Context, options api.Options) (*api.Schedule, error) {
	if _, err := s.earlierPlan(ctx, options, nil); err != nil {
		return nil, err
	}
	schedule, err := s.team(ctx).Schedule(ctx, *options.FromRun)
	return &schedule, err
}

// earlierPlan returns the plan of from_run or of an uploaded file, or nil.
func (s *server) earlierPlan(ctx context.Context, options api.Options, file *intake.File) ([]api.MachinePlan, error) {
	switch {
	case file != nil && options.FromRun != nil:
		return nil, invalid("from_run and the part initial_plan are both given: keep one")
	case file != nil:
		return planfile.Read(file.Name, file.Data, s.Limits.BodyBytes)
	case options.FromRun == nil:
		return nil, nil
	}
	run, err := s.team(ctx).Run(ctx, *options.FromRun)
	switch {
	case fault.KindOf(err) == fault.NotFound:
		return nil, cmp.Or(s.team(ctx).RefuseForeign(ctx, options.FromRun), invalid("from_run: %v", err))
	case err != nil:
		return nil, err
	case run.Result == nil:
		return nil, fault.New(fault.Conflict, "from_run: that run is %s, and has no plan", run.Status)
	}
	return runs.PlanOf(*run.Result), nil
}

// problemFor loads an instance's setups only where pin_until or a pin needs them.
func (s *server) problemFor(
	ctx context.Context,
	id string,
	options ...api.Options,
) (*problem.Problem, []api.Bound, error) {
	outline, known, err := s.team(ctx).Outline(ctx, id)
	if err != nil {
		return nil, nil, err
	}
	needsSetups := func(o api.Options) bool { return o.PinUntil != nil || outline.Plant != nil && runs.Replans(o) }
	if !slices.ContainsFunc(options, needsSetups) && !outline.HasRunning() {
		return &problem.Problem{Outline: *outline}, known, nil
	}
	place := upload{server: s}
	defer place.release()
	p, err := place.load(ctx, id, len(outline.Jobs))
	return p, known, err
}

func (s *server) accept(ctx context.Context, instanceID string, options api.Options) (runs.Order, error) {
	p, known, err := s.problemFor(ctx, instanceID, options)
	if err != nil {
		return runs.Order{}, err
	}
	earlier, err := s.earlierPlan(ctx, options, nil)
	if err != nil {
		return runs.Order{}, err
	}
	return runs.Accept(options, earlier, p, known, s.Limits.Run)
}

func (s *server) admission(key store.Once) store.Admission {
	return store.Admission{Once: key, QueueDepth: s.Limits.QueueDepth}
}

func (s *server) CreateRun(
	ctx context.Context,
	request api.CreateRunRequestObject,
) (api.CreateRunResponseObject, error) {
	wait, err := waitTime(request.Params.Wait)
	if err != nil {
		return nil, err
	}
	if request.Body.InstanceID == "" {
		return nil, invalid("instance_id is missing: give the id from POST /v1/instances")
	}
	order, err := s.accept(ctx, request.Body.InstanceID, optional.Value(request.Body.Options))
	if err != nil {
		return nil, err
	}
	key, err := once(request.Params.IdempotencyKey, request.Body)
	if err != nil {
		return nil, err
	}
	id, err := s.team(ctx).CreateRun(
		ctx,
		store.NewRun{InstanceID: request.Body.InstanceID, Order: order.Queued(api.QueueDefault)},
		s.admission(key),
	)
	if err != nil {
		return nil, err
	}
	run, ended, err := s.submitted(ctx, id, wait)
	if ended {
		return api.CreateRun200JSONResponse{Body: run, Headers: api.CreateRun200ResponseHeaders{Location: runsPath + id}}, nil
	}
	return api.CreateRun202JSONResponse{Body: run, Headers: api.CreateRun202ResponseHeaders{Location: runsPath + id}}, err
}
