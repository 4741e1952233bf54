package main

import (
	"cmp"
	"context"
	"time"

	"github.com/parptm/parptm/internal/localpg"
	"github.com/parptm/parptm/internal/runs"
	"github.com/parptm/parptm/internal/webhook"
	"github.com/parptm/parptm/server"
)

type serveCommand struct {
	Listen      string       `default:"127.0.0.1:8080" help:"The address to serve on."`
	DataDir     string       `placeholder:"DIR" help:"Where the private PostgreSQL keeps its data, if there is no --database-url."`
	NoWorker    bool         `help:"Leave the solving to parptm worker processes."`
	Service     serviceFlags `embed:""`
	Access      accessFlags  `embed:"" group:"Access"`
	Workers     workerFlags  `embed:"" group:"Workers"`
	WebhookURLs []string     `name:"webhook-urls" group:"Webhooks" placeholder:"URL" help:"A run's webhook must lie under one of these."`
	Limits      limitFlags   `embed:"" group:"Limits"`
}

func (c serveCommand) Run(ctx context.Context) error {
	limits, err := c.Limits.limits()
	if err != nil {
		return err
	}
	limits.Run.Webhooks, err = webhook.ParsePlaces(c.WebhookURLs)
	if err != nil {
		return err
	}
	if len(c.WebhookURLs) > 0 && c.Workers.WebhookSecret == "" {
		return invalid("--webhook-urls needs --webhook-secret, with which the calls are signed")
	}
	s, err := newService(c.Service, c.Workers)
	if err != nil {
		return err
	}
	if c.NoWorker {
		s.workers.DefaultSlots, s.workers.BatchSlots = 0, 0
	}
	if err := s.listen(ctx, c.Listen, c.Access); err != nil {
		return err
	}
	s.web.Limits = limits
	url := c.Service.DatabaseURL
	if url == "" {
		database, err := localpg.Start(ctx, cmp.Or(c.DataDir, localpg.DefaultDir()), s.log)
		if err != nil {
			return err
		}
		defer database.Stop()
		url = database.URL
	}
	return s.run(ctx, url)
}

type limitFlags struct {
	MaxJobs         int           `default:"20000" help:"Jobs or operations in an instance."`
	MaxBodyBytes    int64         `default:"268435456" help:"A request's body, before and after decompression."`
	MaxTimeLimit    float64       `default:"86400" help:"A run's seconds. It also ends a run that has no time_limit."`
	MaxIslands      int           `default:"64" help:"Islands in a run."`
	MaxPopulation   int           `default:"1000" help:"Members on an island."`
	MaxBatchSize    int           `default:"10000" help:"Runs in a batch."`
	MaxQueueDepth   int           `default:"20000" help:"Runs of one team waiting in each queue."`
	MaxLargeUploads int           `default:"2" help:"Uploads of over 8 MiB at once."`
	ClientTimeout   time.Duration `default:"30s" help:"How long a client may stall."`
}

func (f limitFlags) limits() (server.Limits, error) {
	limits := server.Limits{
		Run: runs.Limits{
			Time:       time.Duration(f.MaxTimeLimit * float64(time.Second)),
			Islands:    f.MaxIslands,
			Population: f.MaxPopulation,
		},
		Jobs:          f.MaxJobs,
		BodyBytes:     f.MaxBodyBytes,
		BatchSize:     f.MaxBatchSize,
		QueueDepth:    f.MaxQueueDepth,
		LargeUploads:  f.MaxLargeUploads,
		ClientTimeout: f.ClientTimeout,
	}
	counts := min(f.MaxJobs, f.MaxIslands, f.MaxPopulation-1, f.MaxBatchSize, f.MaxQueueDepth, f.MaxLargeUploads)
	if counts < 1 || f.MaxBodyBytes < 1 || f.ClientTimeout <= 0 || limits.Run.Time <= 0 ||
		limits.Run.Time > runs.LocalLimits.Time {
		return limits, invalid("each limit must be above 0, --max-population above 1, and --max-time-limit at most a year")
	}
	return limits, nil
}
