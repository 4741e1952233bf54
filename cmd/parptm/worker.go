package main

import (
	"context"
	"time"

	"github.com/parptm/parptm/internal/store"
)

type workerCommand struct {
	Service       serviceFlags `embed:""`
	Workers       workerFlags  `embed:"" group:"Workers"`
	MetricsListen string       `group:"Access" placeholder:"ADDRESS" help:"Serve /metrics, /healthz and /readyz here."`
	Access        accessFlags  `embed:"" group:"Access"`
}

var errNoDatabase = invalid("give --database-url, or set DATABASE_URL")

func (c workerCommand) Run(ctx context.Context) error {
	if c.Service.DatabaseURL == "" {
		return errNoDatabase
	}
	s, err := newService(c.Service, c.Workers)
	if err != nil {
		return err
	}
	if c.MetricsListen != "" {
		s.web.StatusOnly, s.web.Limits.ClientTimeout = true, 30*time.Second
		if err := s.listen(ctx, c.MetricsListen, c.Access); err != nil {
			return err
		}
	}
	return s.run(ctx, c.Service.DatabaseURL)
}

type migrateCommand struct {
	Service serviceFlags `embed:""`
}

func (c migrateCommand) Run(ctx context.Context) error {
	if c.Service.DatabaseURL == "" {
		return errNoDatabase
	}
	log := c.Service.logger()
	db, err := store.Open(ctx, c.Service.DatabaseURL, log)
	if err != nil {
		return err
	}
	db.Close()
	log.Info("the schema is up to date")
	return nil
}
