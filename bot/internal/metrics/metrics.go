// Package metrics holds the server's Prometheus metrics. Their names are relied
// on by other people's dashboards and alerts.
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

	"github.com/stepcheck/stepcheck/bot/internal/hub"
	"github.com/stepcheck/stepcheck/bot/internal/queue"
)

// Metrics are the metrics of one server.
type Metrics struct {
	Deliveries   *prometheus.CounterVec // by outcome
	Redeliveries prometheus.Counter
	Failures     prometheus.Counter
	Runs         *prometheus.HistogramVec // by conclusion
	Latency      prometheus.Histogram
	Findings     *prometheus.CounterVec // by rule and severity
	Dismissals   *prometheus.CounterVec // by rule
	Cache        *prometheus.CounterVec // by result

	replies   *prometheus.CounterVec
	limited   prometheus.Counter
	remaining *prometheus.GaugeVec
	registry  *prometheus.Registry
}

// New returns metrics that are all zero.
func New() *Metrics {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	auto := promauto.With(registry)
	count := func(name, help string) prometheus.CounterOpts {
		return prometheus.CounterOpts{Name: "stepcheck_" + name + "_total", Help: help}
	}
	seconds := func(name, help string) prometheus.HistogramOpts {
		return prometheus.HistogramOpts{
			Name: "stepcheck_" + name + "_seconds", Help: help, Buckets: []float64{.25, .5, 1, 1.5, 2.5, 5, 10, 30, 60, 300},
		}
	}
	return &Metrics{
		Deliveries:   auto.NewCounterVec(count("deliveries", "Webhook deliveries."), []string{"outcome"}),
		Redeliveries: auto.NewCounter(count("redeliveries", "Missed deliveries that GitHub was asked to repeat.")),
		Failures:     auto.NewCounter(count("task_failures", "Attempts at a task that failed.")),
		Runs:         auto.NewHistogramVec(seconds("run_duration", "Time of the attempt that finished a check run."), []string{"conclusion"}),
		Latency:      auto.NewHistogram(seconds("check_latency", "Time from a delivery to its finished check run.")),
		Findings:     auto.NewCounterVec(count("findings", "Findings commented on."), []string{"rule", "severity"}),
		Dismissals:   auto.NewCounterVec(count("dismissals", "Findings dismissed."), []string{"rule"}),
		Cache:        auto.NewCounterVec(count("cache_lookups", "Look-ups of analysed versions."), []string{"result"}),

		replies: auto.NewCounterVec(count("github_requests", "Requests to GitHub's API; status 0 is no reply."), []string{"status"}),
		limited: auto.NewCounter(count("github_rate_limited", "Requests that met a rate limit.")),
		remaining: auto.NewGaugeVec(prometheus.GaugeOpts{
			Name: "stepcheck_github_rate_limit_remaining", Help: "Requests left in the hour.",
		}, []string{"installation"}),
		registry: registry,
	}
}

// ObserveReply counts a reply from GitHub.
func (m *Metrics) ObserveReply(r hub.Reply) {
	m.replies.WithLabelValues(strconv.Itoa(r.Status)).Inc()
	if r.Limited {
		m.limited.Inc()
	}
	if r.Installation != 0 && r.Remaining >= 0 {
		m.remaining.WithLabelValues(strconv.FormatInt(r.Installation, 10)).Set(float64(r.Remaining))
	}
}

// Handler returns the handler of GET /metrics, which adds the state of a queue.
// It may be called once.
func (m *Metrics) Handler(q *queue.Queue) http.Handler {
	m.registry.MustRegister(queueCollector{q})
	return promhttp.HandlerFor(m.registry, promhttp.HandlerOpts{ErrorHandling: promhttp.ContinueOnError})
}

var (
	queueDepth = prometheus.NewDesc("stepcheck_queue_depth", "Tasks that are not done, in all replicas.", []string{"state"}, nil)
	queueAge   = prometheus.NewDesc("stepcheck_queue_oldest_age_seconds", "Age of the oldest task that is not done.", nil, nil)
)

type queueCollector struct{ queue *queue.Queue }

func (queueCollector) Describe(out chan<- *prometheus.Desc) {
	out <- queueDepth
	out <- queueAge
}

func (c queueCollector) Collect(out chan<- prometheus.Metric) {
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Second)
	defer cancel()
	stats, err := c.queue.Stats(ctx)
	if err != nil {
		out <- prometheus.NewInvalidMetric(queueDepth, err)
		return
	}
	out <- prometheus.MustNewConstMetric(queueDepth, prometheus.GaugeValue, float64(stats.Waiting), "waiting")
	out <- prometheus.MustNewConstMetric(queueDepth, prometheus.GaugeValue, float64(stats.Running), "running")
	out <- prometheus.MustNewConstMetric(queueAge, prometheus.GaugeValue, stats.OldestAge.Seconds())
}
