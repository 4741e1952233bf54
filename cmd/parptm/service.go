package main

import (
	"context"
	"log/slog"
	"net"
	"os"
	"runtime"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"golang.org/x/sync/errgroup"

	"github.com/parptm/parptm/internal/store"
	"github.com/parptm/parptm/internal/tracing"
	"github.com/parptm/parptm/internal/webhook"
	"github.com/parptm/parptm/jobs"
	"github.com/parptm/parptm/server"
)

type serviceFlags struct {
	DatabaseURL string     `name:"database-url" env:"PARPTM_DATABASE_URL,DATABASE_URL" placeholder:"URL" help:"PostgreSQL 14 or later."`
	LogLevel    slog.Level `default:"info" help:"debug, info, warn or error."`
	LogFormat   string     `default:"text" enum:"text,json" help:"text or json."`
}

func (f serviceFlags) logger() *slog.Logger {
	options := &slog.HandlerOptions{Level: f.LogLevel}
	if f.LogFormat == "json" {
		return slog.New(slog.NewJSONHandler(os.Stderr, options))
	}
	return slog.New(slog.NewTextHandler(os.Stderr, options))
}

type workerFlags struct {
	Pool          poolFlags     `embed:""`
	DefaultSlots  *int          `placeholder:"N" help:"Runs at once from the default queue. Defaults to --cpus."`
	BatchSlots    int           `default:"1" help:"Runs at once from the batch queue."`
	Lease         time.Duration `default:"10s" help:"How long a silent worker keeps its run."`
	Retention     time.Duration `placeholder:"AGE" help:"Delete runs this long after they end, such as 720h. By default they stay."`
	WebhookSecret string        `group:"Webhooks" placeholder:"SECRET" help:"Call the runs' webhooks, signed with this: whsec_ and base64."`
}

// service is what serve and worker have in common.
type service struct {
	log     *slog.Logger
	workers jobs.Config
	web     server.Config
	// listener is nil for a worker without metrics.
	listener net.Listener
	url      string
}

func newService(flags serviceFlags, f workerFlags) (*service, error) {
	pool, err := f.Pool.pool()
	if err != nil {
		return nil, err
	}
	if f.DefaultSlots == nil {
		f.DefaultSlots = new(pool.Size())
	}
	if min(*f.DefaultSlots, f.BatchSlots) < 0 || f.Retention < 0 || f.Lease < time.Second {
		return nil, invalid("slots and --retention cannot be negative, and --lease must be at least 1s")
	}
	var webhooks *webhook.Sender
	if f.WebhookSecret != "" {
		webhooks, err = webhook.NewSender(f.WebhookSecret)
		if err != nil {
			return nil, err
		}
	}
	log, metrics := flags.logger(), prometheus.NewRegistry()
	gauge := func(name, help string, read func() int) prometheus.Collector {
		return prometheus.NewGaugeFunc(
			prometheus.GaugeOpts{Name: name, Help: help},
			func() float64 { return float64(read()) },
		)
	}
	metrics.MustRegister(
		collectors.NewGoCollector(),
		collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}),
		gauge(
			"parptm_pool_threads",
			"The size of the solver's pool.",
			pool.Size,
		),
		gauge("parptm_pool_busy_threads", "Threads that are searching.", pool.Busy),
	)
	return &service{
		log: log,
		web: server.Config{Log: log, Metrics: metrics},
		workers: jobs.Config{
			Log:          log,
			Pool:         pool,
			DefaultSlots: *f.DefaultSlots,
			BatchSlots:   f.BatchSlots,
			Lease:        f.Lease,
			Retention:    f.Retention,
			Webhooks:     webhooks,
		},
	}, nil
}

func (s *service) run(ctx context.Context, databaseURL string) error {
	// With a small heap the collector would run every few requests. This counts as heap, but is never touched.
	ballast := make([]byte, 48<<20)
	defer runtime.KeepAlive(ballast)

	flush, err := tracing.Start(ctx, s.log)
	if err != nil {
		return err
	}
	defer flush()
	db, err := store.Open(ctx, databaseURL, s.log)
	if err != nil {
		return err
	}
	defer db.Close()
	db.Register(s.web.Metrics)
	s.web.Store, s.workers.Store = db, db
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error { return jobs.Run(ctx, s.workers) })
	w := s.workers
	ready := s.log.With("cpus", w.Pool.Size(), "default_slots", w.DefaultSlots, "batch_slots", w.BatchSlots)
	if s.listener != nil {
		group.Go(func() error { return server.Serve(ctx, s.listener, s.web) })
		ready = ready.With("url", s.url)
	}
	ready.Info("ready")
	return group.Wait()
}
