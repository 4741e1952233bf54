package server

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/report"
	"github.com/parptm/parptm/internal/runs"
	"github.com/parptm/parptm/internal/store"
)

func (s *server) CreateBatch(
	ctx context.Context,
	request api.CreateBatchRequestObject,
) (api.CreateBatchResponseObject, error) {
	body := *request.Body
	if len(body.OptionSets) == 0 {
		body.OptionSets = []api.Options{{}}
	}
	if err := s.checkBatch(body); err != nil {
		return nil, err
	}
	members, err := s.batchRuns(ctx, body)
	if err != nil {
		return nil, err
	}
	key, err := once(request.Params.IdempotencyKey, body)
	if err != nil {
		return nil, err
	}
	id, err := s.team(ctx).CreateBatch(ctx, optional.Value(body.Name), body.OptionSets, members, s.admission(key))
	if err != nil {
		return nil, err
	}
	batch, err := s.team(ctx).Batch(ctx, id)
	if err == nil {
		batch.OptionSets, err = s.team(ctx).Summaries(ctx, id)
	}
	return api.CreateBatch202JSONResponse{
		Body:    batch,
		Headers: api.CreateBatch202ResponseHeaders{Location: "/v1/batches/" + id},
	}, err
}

func (s *server) checkBatch(body api.BatchRequest) error {
	size := float64(len(body.InstanceIds)) * float64(max(len(body.Seeds), 1)) * float64(len(body.OptionSets))
	if limit := min(s.Limits.BatchSize, s.Limits.QueueDepth); size > float64(limit) {
		return fault.New(
			fault.TooLarge,
			"instances × seeds × option sets make %.0f runs: the limit for a batch is %d",
			size,
			limit,
		)
	}
	if size == 0 {
		return invalid("instance_ids is empty: give at least one id from POST /v1/instances")
	}
	// Each run stores its own copy of its option set.
	sets, err := json.Marshal(body.OptionSets)
	if err != nil {
		return err
	}
	if stored := size * float64(len(sets)/len(body.OptionSets)); stored > float64(s.Limits.BodyBytes) {
		return fault.New(
			fault.TooLarge,
			"the runs' options come to %.0f bytes: the limit is %d, so split the batch",
			stored,
			s.Limits.BodyBytes,
		)
	}
	for i, set := range body.OptionSets {
		switch err := runs.Check(set, s.Limits.Run); {
		case err != nil:
			return invalid("option_sets[%d]: %v", i, err)
		case set.Queue != nil && *set.Queue != api.QueueBatch:
			return invalid("option_sets[%d]: queue is %q, but a batch runs on the batch queue", i, *set.Queue)
		case set.Seed != nil && len(body.Seeds) > 0:
			return invalid("option_sets[%d] has a seed, and the batch has seeds: give only one of them", i)
		}
	}
	return checkName("name", optional.Value(body.Name))
}

func (s *server) batchRuns(ctx context.Context, body api.BatchRequest) (members []store.NewRun, err error) {
	experiment := runs.Experiment{
		OptionSets: body.OptionSets,
		Seeds:      body.Seeds,
		Limits:     s.Limits.Run,
		Earlier:    map[int][]api.MachinePlan{},
	}
	for set, options := range body.OptionSets {
		experiment.Earlier[set], err = s.earlierPlan(ctx, options, nil)
		if err != nil {
			return nil, err
		}
	}
	for _, id := range body.InstanceIds {
		p, known, err := s.problemFor(ctx, id, body.OptionSets...)
		if err != nil {
			return nil, err
		}
		trials, err := experiment.Trials(p, known)
		if err != nil {
			return nil, invalid("instance %s: %v", id, err)
		}
		for _, trial := range trials {
			members = append(
				members,
				store.NewRun{InstanceID: id, Order: trial.Order.Queued(api.QueueBatch), OptionSet: &trial.OptionSet},
			)
		}
	}
	return members, experiment.CheckBounds()
}

func (s *server) ListBatches(
	ctx context.Context,
	request api.ListBatchesRequestObject,
) (api.ListBatchesResponseObject, error) {
	page, err := page(request.Params.Limit, request.Params.Cursor)
	if err != nil {
		return nil, err
	}
	list, err := s.team(ctx).Batches(ctx, request.Params.Q, page)
	return api.ListBatches200JSONResponse(list), err
}

func (s *server) GetBatch(ctx context.Context, request api.GetBatchRequestObject) (api.GetBatchResponseObject, error) {
	format := cmp.Or(optional.Value(request.Params.Format), api.BatchFormatJSON)
	if !format.Valid() {
		return nil, invalid("format is %s: use json or csv", fault.Quote(string(format)))
	}
	wait, err := waitTime(request.Params.Wait)
	if err != nil {
		return nil, err
	}
	batch, err := s.awaitBatch(ctx, request.ID, wait)
	if err == nil {
		batch.OptionSets, err = s.team(ctx).Summaries(ctx, request.ID)
	}
	if err != nil || format == api.BatchFormatJSON {
		return api.GetBatch200JSONResponse(batch), err
	}
	table, err := report.Summaries(batch.OptionSets)
	if err != nil {
		return nil, fmt.Errorf("writing the summary: %w", err)
	}
	file := &download{name: "batch-" + request.ID, format: api.ScheduleFormatCSV}
	return file, table.CSV(&file.data)
}

func (s *server) StopBatch(
	ctx context.Context,
	request api.StopBatchRequestObject,
) (api.StopBatchResponseObject, error) {
	var batch api.Batch
	err := s.stop(ctx, store.WholeBatch, request.ID, func() (status api.Status, err error) {
		batch, err = s.awaitBatch(ctx, request.ID, stopGrace)
		return batch.Status, err
	})
	if err == nil {
		batch.OptionSets, err = s.team(ctx).Summaries(ctx, request.ID)
	}
	return api.StopBatch200JSONResponse(batch), err
}
