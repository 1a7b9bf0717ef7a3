// Package metrics exposes the server's figures to Prometheus. No label holds anything that a user wrote.
package metrics

import (
	"context"
	"net/http"
	"strconv"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"
)

const scrapeTimeout = 5 * time.Second

// Metrics is one server's registry.
type Metrics struct {
	registry   *prometheus.Registry
	events     prometheus.Counter
	commitSize prometheus.Histogram
	requests   *prometheus.CounterVec
	durations  *prometheus.HistogramVec
}

// New returns a registry with the process's own metrics.
func New() *Metrics {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	with := promauto.With(registry)
	return &Metrics{
		registry: registry,
		events:   with.NewCounter(prometheus.CounterOpts{Name: "recalled_events_recorded_total", Help: "Events stored by this server."}),
		commitSize: with.NewHistogram(prometheus.HistogramOpts{
			Name: "recalled_commit_size_events", Help: "Events in each group commit.", Buckets: prometheus.ExponentialBuckets(1, 4, 7),
		}),
		requests: with.NewCounterVec(prometheus.CounterOpts{Name: "recalled_http_requests_total", Help: "Requests answered."}, []string{"route", "status"}),
		durations: with.NewHistogramVec(prometheus.HistogramOpts{
			Name: "recalled_http_request_duration_seconds", Help: "Time taken to answer.", Buckets: prometheus.ExponentialBuckets(0.001, 3, 10),
		}, []string{"route"}),
	}
}

// Committed counts one group commit.
func (m *Metrics) Committed(events int) {
	m.events.Add(float64(events))
	m.commitSize.Observe(float64(events))
}

// Answered counts one request.
func (m *Metrics) Answered(route string, status int, took time.Duration) {
	m.requests.WithLabelValues(route, strconv.Itoa(status)).Inc()
	m.durations.WithLabelValues(route).Observe(took.Seconds())
}

// Gauge adds a figure that is read at each scrape.
func (m *Metrics) Gauge(name, help string, read func() int) {
	promauto.With(m.registry).NewGaugeFunc(prometheus.GaugeOpts{Name: name, Help: help}, func() float64 { return float64(read()) })
}

// Gauges adds a figure for each value of a label, which are read from the database at each scrape.
func (m *Metrics) Gauges(name, help, label string, read func(context.Context) (map[string]int64, error)) {
	m.registry.MustRegister(gauges{prometheus.NewDesc(name, help, []string{label}, nil), read})
}

type gauges struct {
	desc *prometheus.Desc
	read func(context.Context) (map[string]int64, error)
}

func (g gauges) Describe(descs chan<- *prometheus.Desc) { descs <- g.desc }

func (g gauges) Collect(metrics chan<- prometheus.Metric) {
	ctx, cancel := context.WithTimeout(context.Background(), scrapeTimeout)
	defer cancel()
	values, err := g.read(ctx)
	if err != nil {
		metrics <- prometheus.NewInvalidMetric(g.desc, err)
		return
	}
	for label, value := range values {
		metrics <- prometheus.MustNewConstMetric(g.desc, prometheus.GaugeValue, float64(value), label)
	}
}

// Handler serves the metrics. While the database is away, it serves those that do not need it.
func (m *Metrics) Handler() http.Handler {
	return promhttp.HandlerFor(m.registry, promhttp.HandlerOpts{ErrorHandling: promhttp.ContinueOnError})
}
