package store

import (
	"context"
	"math"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/parptm/parptm/api"
)

type metrics struct {
	endings *prometheus.CounterVec
	waits   *prometheus.HistogramVec
}

func newMetrics() metrics {
	m := metrics{
		prometheus.NewCounterVec(
			prometheus.CounterOpts{Name: "parptm_runs_total", Help: "Runs that this process ended, by outcome."},
			[]string{"outcome"},
		),
		prometheus.NewHistogramVec(prometheus.HistogramOpts{
			Name: "parptm_queue_wait_seconds", Help: "How long runs waited until this process took them.",
			Buckets: prometheus.ExponentialBuckets(0.005, 4, 11),
		}, []string{"queue"}),
	}
	for _, outcome := range []api.Status{api.StatusCompleted, api.StatusStopped, api.StatusFailed} {
		m.count(outcome, 0)
	}
	return m
}

func (m metrics) count(outcome api.Status, runs int) {
	m.endings.WithLabelValues(string(outcome)).Add(float64(runs))
}

// Register adds the metrics of runs and queues.
func (s *Store) Register(registry prometheus.Registerer) {
	registry.MustRegister(s.metrics.endings, s.metrics.waits)
	for _, queue := range []api.Queue{api.QueueDefault, api.QueueBatch} {
		s.metrics.waits.WithLabelValues(string(queue))
		registry.MustRegister(prometheus.NewGaugeFunc(prometheus.GaugeOpts{
			Name: "parptm_queue_depth", Help: "Runs waiting, over all processes. NaN while the database is away.",
			ConstLabels: prometheus.Labels{"queue": string(queue)},
		}, func() float64 { return s.queueDepth(queue) }))
	}
}

func (s *Store) queueDepth(queue api.Queue) float64 {
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Second)
	defer cancel()
	waiting, err := s.on(s.pool).CountQueued(ctx, string(queue))
	if err != nil {
		return math.NaN()
	}
	return float64(waiting)
}
