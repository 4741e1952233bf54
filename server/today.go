package server

import (
	"context"
	"slices"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/fields"
	"github.com/parptm/parptm/internal/intake"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/promise"
	"github.com/parptm/parptm/internal/runs"
	"github.com/parptm/parptm/internal/schedule"
)

// planned returns a run that has a plan.
func (s *server) planned(ctx context.Context, id string) (api.Run, error) {
	run, err := s.team(ctx).Run(ctx, id)
	if err == nil && run.Result == nil {
		err = fault.New(fault.Conflict, "the run is %s, and has no plan", run.Status)
	}
	return run, err
}

// parentOf loads a run's instance so that it can be changed. Its setups are loaded only if the document lacks them.
func (u *upload) parentOf(ctx context.Context, run api.Run) (*intake.Parent, *problem.Outline, error) {
	stored, err := u.server.team(ctx).Document(ctx, run.InstanceID)
	if err != nil {
		return nil, nil, err
	}
	outline, _, err := u.server.team(ctx).Outline(ctx, run.InstanceID)
	if err != nil {
		return nil, nil, err
	}
	p := &problem.Problem{Outline: *outline}
	if stored.NeedsProblem() {
		p, err = u.load(ctx, run.InstanceID, len(outline.Jobs))
		if err != nil {
			return nil, nil, err
		}
	}
	parent, err := stored.AsParent(p)
	return parent, outline, err
}

func (s *server) Replan(ctx context.Context, request api.ReplanRequestObject) (api.ReplanResponseObject, error) {
	wait, err := waitTime(request.Params.Wait)
	if err != nil {
		return nil, err
	}
	parent, err := s.planned(ctx, request.ID)
	if err != nil {
		return nil, err
	}
	asSolve := api.SolveRequestObject{
		Params: fields.As[api.SolveParams](request.Params), ContentType: request.ContentType, Body: request.Body,
	}
	id, err := s.storeUpload(ctx, asSolve, &parent)
	if err != nil {
		return nil, err
	}
	run, ended, err := s.submitted(ctx, id, wait)
	if ended {
		return api.Replan200JSONResponse{Body: run, Headers: api.Replan200ResponseHeaders{Location: runsPath + id}}, nil
	}
	return api.Replan202JSONResponse{Body: run, Headers: api.Replan202ResponseHeaders{Location: runsPath + id}}, err
}

func (s *server) CompareRuns(
	ctx context.Context, request api.CompareRunsRequestObject,
) (api.CompareRunsResponseObject, error) {
	before, err := s.team(ctx).Schedule(ctx, request.ID)
	if err != nil {
		return nil, err
	}
	after, err := s.team(ctx).Schedule(ctx, request.Other)
	if err != nil {
		return nil, err
	}
	return api.CompareRuns200JSONResponse(schedule.Compare(before, after)), nil
}

func (s *server) Promise(ctx context.Context, request api.PromiseRequestObject) (api.PromiseResponseObject, error) {
	run, err := s.planned(ctx, request.ID)
	if err != nil {
		return nil, err
	}
	order, err := s.team(ctx).Order(ctx, request.ID)
	if err != nil {
		return nil, err
	}
	upload := upload{server: s}
	defer upload.release()
	job, err := upload.readFile("", request.Body)
	if err != nil {
		return nil, unreadable(err)
	}
	parent, outline, err := upload.parentOf(ctx, run)
	if err != nil {
		return nil, err
	}
	p, err := parent.WithJob(job.Data, outline, upload.limits())
	if err != nil {
		return nil, err
	}
	plan, err := runs.Sequences(p, "the run's plan", runs.PlanOf(*run.Result), false)
	if err != nil {
		return nil, err
	}

	answer := promise.For(p, plan, optional.Value(order.Start).Pinned)
	for _, n := range p.Notices {
		if n.Open() && !slices.Contains(run.Warnings, n.Message) {
			answer.Warnings = append(answer.Warnings, n.Message)
		}
	}
	return api.Promise200JSONResponse(answer), nil
}
