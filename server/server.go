// Package server is the HTTP API and the web page. It serves the parptm command,
// and is not a library: programs use package api.
package server

import (
	"context"
	"errors"
	"log/slog"
	"net"
	"net/http"
	"sync/atomic"
	"time"

	"github.com/go-chi/chi/v5"
	"github.com/go-chi/chi/v5/middleware"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/runs"
	"github.com/parptm/parptm/internal/store"
)

// Config sets up the server.
type Config struct {
	Store   *store.Store
	Log     *slog.Logger
	Metrics *prometheus.Registry
	// APIKeys are planners of the default team. With these or an AdminKey, all but health and the page's own
	// files need a key.
	APIKeys  []string
	AdminKey string
	// AnyHost lets a server without keys answer to names other than loopback's.
	AnyHost bool
	// StatusOnly serves health and metrics alone.
	StatusOnly bool
	Limits     Limits
}

// Limits bound what clients may ask for.
type Limits struct {
	Run                                       runs.Limits
	Jobs, BatchSize, QueueDepth, LargeUploads int
	BodyBytes                                 int64
	// ClientTimeout is how long a client may send or read nothing.
	ClientTimeout time.Duration
}

type server struct {
	Config
	// closing ends waits and streams at shutdown.
	closing      <-chan struct{}
	largeUploads chan struct{}
	keys         *keyring
	recent       atomic.Pointer[recent]
}

const drainTime = 3 * time.Second

// Serve answers requests until ctx ends, and then gives them a moment to finish.
func Serve(ctx context.Context, listener net.Listener, config Config) error {
	s := &server{Config: config, closing: ctx.Done(), largeUploads: make(chan struct{}, config.Limits.LargeUploads)}
	s.keys = newKeyring(config)
	handler, err := s.routes()
	if err != nil {
		return err
	}
	web := &http.Server{
		Handler: handler, ReadHeaderTimeout: min(config.Limits.ClientTimeout, 10*time.Second), IdleTimeout: 2 * time.Minute,
		ErrorLog: slog.NewLogLogger(config.Log.Handler(), slog.LevelWarn),
	}
	failed := make(chan error, 1)
	go func() { failed <- web.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	draining, cancel := context.WithTimeout(context.WithoutCancel(ctx), drainTime)
	defer cancel()
	if err := web.Shutdown(draining); !errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return web.Close()
}

func (s *server) routes() (http.Handler, error) {
	spec, err := api.GetSpec()
	if err != nil {
		return nil, err
	}
	specJSON, err := api.GetSpecJSON()
	if err != nil {
		return nil, err
	}
	router := chi.NewRouter()
	router.Use(s.observe(), s.pace, s.guard, middleware.GetHead)
	router.NotFound(func(w http.ResponseWriter, r *http.Request) {
		s.fail(w, r, fault.New(fault.NotFound, "there is no route %s: /openapi.json lists them", fault.Quote(r.URL.Path)))
	})
	router.MethodNotAllowed(func(w http.ResponseWriter, r *http.Request) {
		for _, method := range []string{http.MethodGet, http.MethodPost, http.MethodPut, http.MethodDelete} {
			if router.Match(chi.NewRouteContext(), method, r.URL.Path) {
				w.Header().Add("Allow", method)
			}
		}
		s.fail(w, r, fault.New(fault.WrongMethod, "this route does not take %s: see the Allow header", r.Method))
	})
	router.Method(http.MethodGet, "/metrics", promhttp.HandlerFor(s.Metrics, promhttp.HandlerOpts{}))
	strict := api.NewStrictHandlerWithOptions(
		s,
		nil,
		api.StrictHTTPServerOptions{RequestErrorHandlerFunc: s.refuse, ResponseErrorHandlerFunc: s.fail},
	)
	if s.StatusOnly {
		router.Get("/healthz", strict.GetHealth)
		router.Get("/readyz", strict.GetReadiness)
		return router, nil
	}
	router.Get("/openapi.json", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		_, _ = w.Write(specJSON)
	})
	router.Get("/", s.page)
	router.Get(assetsPath+"*", s.page)
	return api.HandlerWithOptions(strict, api.ChiServerOptions{
		BaseRouter: router, Middlewares: []api.MiddlewareFunc{s.checkRequest(spec)}, ErrorHandlerFunc: s.refuse,
	}), nil
}

func (s *server) GetHealth(context.Context, api.GetHealthRequestObject) (api.GetHealthResponseObject, error) {
	return api.GetHealth200JSONResponse{Status: "ok"}, nil
}

func (s *server) GetReadiness(
	ctx context.Context,
	_ api.GetReadinessRequestObject,
) (api.GetReadinessResponseObject, error) {
	ctx, cancel := context.WithTimeout(ctx, 2*time.Second)
	defer cancel()
	if err := s.Store.Ping(ctx); err != nil {
		return nil, errDatabaseAway
	}
	return api.GetReadiness200JSONResponse{Status: "ok"}, nil
}
