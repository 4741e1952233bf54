package client

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"mime/multipart"
	"slices"
	"time"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/fields"
	"github.com/parptm/parptm/internal/intake"
	"github.com/parptm/parptm/internal/runs"
)

// Submission is an instance with the options of its run.
type Submission struct {
	Files []intake.File
	// InitialPlan is a file, or nil.
	InitialPlan *intake.File
	Lists       runs.Lists
	Params      intake.Params
	// Mapping is the name of a stored one, or nil.
	Mapping *string
	Options api.Options
	// IdempotencyKey is drawn if empty.
	IdempotencyKey string
}

// Submit queues a run.
func (c *Client) Submit(ctx context.Context, s Submission) (api.Run, error) {
	params := fields.As[api.SolveParams](s.Options)
	fields.Copy(&params, s.Params)
	fields.Copy(&params, s.Lists)
	params.Mapping = s.Mapping
	params.IdempotencyKey = new(cmp.Or(s.IdempotencyKey, rand.Text()))
	for key, value := range s.Options.Labels {
		params.Labels = append(params.Labels, key+"="+value)
	}
	contentType, body, err := form(s.Files,
		map[string]*intake.File{"initial_plan": s.InitialPlan, "mapping": s.Params.MappingFile})
	if err != nil {
		return api.Run{}, err
	}
	return answer[api.Run](c.api.SolveWithBody(ctx, &params, contentType, body))
}

// form leaves out those of the other parts that are nil.
func form(files []intake.File, others map[string]*intake.File) (contentType string, body *bytes.Buffer, err error) {
	body = new(bytes.Buffer)
	writer := multipart.NewWriter(body)
	names := slices.Repeat([]string{"file"}, len(files))
	for name, file := range others {
		if file != nil {
			files, names = append(slices.Clone(files), *file), append(names, name)
		}
	}
	for i, file := range files {
		part, err := writer.CreateFormFile(names[i], file.Name)
		if err == nil {
			_, err = part.Write(file.Data)
		}
		if err != nil {
			return "", nil, err
		}
	}
	return writer.FormDataContentType(), body, writer.Close()
}

// pollSeconds is how long each poll waits at the server.
const pollSeconds = 0.5

// Await shows each state of a run until it ends.
func (c *Client) Await(ctx context.Context, id string, show func(api.Run)) (api.Run, error) {
	for {
		run, err := answer[api.Run](c.api.GetRun(ctx, id, &api.GetRunParams{Wait: new(pollSeconds)}))
		if err != nil || runs.Ended(run.Status) {
			return run, err
		}
		show(run)
	}
}

// stopTime bounds a stop, which follows the end of the caller's context.
const stopTime = 10 * time.Second

// Stop ends a run, also after ctx has ended.
func (c *Client) Stop(ctx context.Context, id string) (api.Run, error) {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), stopTime)
	defer cancel()
	return answer[api.Run](c.api.StopRun(ctx, id))
}

// Schedule reads a run's plan.
func (c *Client) Schedule(ctx context.Context, id string) (api.Schedule, error) {
	return answer[api.Schedule](c.api.GetSchedule(ctx, id, &api.GetScheduleParams{}))
}

// Instance reads an instance's summary.
func (c *Client) Instance(ctx context.Context, id string) (api.Instance, error) {
	return answer[api.Instance](c.api.GetInstance(ctx, id))
}
