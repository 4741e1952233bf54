package server

import (
	"context"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/bounds"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/runs"
	"github.com/parptm/parptm/internal/schedule"
	"github.com/parptm/parptm/solver"
)

// recent is the instance that was last evaluated, since a planner tries one move after another. Instances never change.
type recent struct {
	id      string
	problem *problem.Problem
}

// evaluated returns a plan of the user's own, with its instance.
func (u *upload) evaluated(
	ctx context.Context, instance api.Instance, request api.EvaluationRequest,
) (p *problem.Problem, plan solver.Plan, err error) {
	if last := u.server.recent.Load(); last != nil && last.id == instance.ID {
		p = last.problem
	} else {
		p, err = u.load(ctx, instance.ID, max(instance.JobCount, optional.Value(instance.OperationCount)))
	}
	if err != nil {
		return nil, nil, err
	}
	if len(p.Setups.Matrix) <= largeInstance {
		u.server.recent.Store(&recent{instance.ID, p})
	}
	plan, err = runs.Evaluated(p, request)
	return p, plan, err
}

func (s *server) Evaluate(ctx context.Context, request api.EvaluateRequestObject) (api.EvaluateResponseObject, error) {
	instance, err := s.team(ctx).Instance(ctx, request.ID)
	if err != nil {
		return nil, err
	}
	place := upload{server: s}
	defer place.release()
	p, plan, err := place.evaluated(ctx, instance, *request.Body)
	if err != nil {
		return nil, err
	}
	timed, err := schedule.Of(&p.Outline, p.Plan(plan))
	return api.Evaluate200JSONResponse{
		Objective:  timed.Objective,
		Bounds:     bounds.Deviations(timed.Objective, instance.Bounds),
		Baselines:  instance.Baselines,
		Schedule:   timed,
		SetupTime:  timed.Totals.SetupTime,
		Violations: timed.Violations,
	}, err
}

func (s *server) ScorePlan(
	ctx context.Context, request api.ScorePlanRequestObject,
) (api.ScorePlanResponseObject, error) {
	instance, err := s.team(ctx).Instance(ctx, request.ID)
	if err != nil {
		return nil, err
	}
	place := upload{server: s}
	defer place.release()
	p, plan, err := place.evaluated(ctx, instance, *request.Body)
	if err != nil {
		return nil, err
	}
	return api.ScorePlan200JSONResponse(schedule.Score(p, plan)), nil
}
