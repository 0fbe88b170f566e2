// Package bot is the GitHub side of stepcheck: the App's server, which reviews
// pull requests as they change; the Action; and the review of a single one on request.
//
// A delivery passes through its internal packages in this order: webhook makes
// it a task, queue keeps that, and job carries it out. Job has judge decide
// what becomes of a change, for which inspect fetches and analyses the two
// versions; then review decides what to say, and hub says it. A suite of
// tests is run by tasks of its own, each in a child process that trial starts.
package bot

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"path/filepath"
	"sync"
	"time"

	"github.com/stepcheck/stepcheck/bot/internal/hub"
	"github.com/stepcheck/stepcheck/bot/internal/inspect"
	"github.com/stepcheck/stepcheck/bot/internal/job"
	"github.com/stepcheck/stepcheck/bot/internal/metrics"
	"github.com/stepcheck/stepcheck/bot/internal/queue"
	"github.com/stepcheck/stepcheck/bot/internal/trial"
	"github.com/stepcheck/stepcheck/bot/internal/webhook"
	"github.com/stepcheck/stepcheck/config"
)

// workers is how many tasks a server runs at once. Most of their time is spent
// waiting for GitHub; the inspector runs fewer analyses. One repository gets 8.
const workers = 24

// A pace holds the server's waits, which tests shorten.
type pace struct {
	request    time.Duration // before a failed request is first repeated
	task       time.Duration // before a failed task is first repeated
	linger     time.Duration // after a review whose fate is unknown
	watch      time.Duration // between looks for a newer push during a check
	lag        time.Duration // for the API to show what a webhook has announced
	attempt    time.Duration // for one attempt at a check
	redelivery time.Duration // between looks for missed deliveries
	drain      time.Duration // for running tasks, on shutting down
	shareSize  int           // the tests of a suite that one task runs
	niceness   int           // of the process in which it does that
	search     time.Duration // for the witnesses of one check
}

// The drain ends within the 30 s that orchestrators allow by default.
var usualPace = pace{
	request: 250 * time.Millisecond, task: time.Second, linger: 2 * time.Second,
	watch: time.Second, lag: 2 * time.Minute, attempt: 10 * time.Minute, redelivery: 5 * time.Minute, drain: 20 * time.Second,
	shareSize: 500, niceness: 5, search: 30 * time.Second,
}

// ServeOptions adjust a server.
type ServeOptions struct {
	Logger *slog.Logger // the default is slog.Default()
	// LibraryURL serves libraries at owner/repo.git. The default is the configured GitHub.
	LibraryURL string
}

// Serve runs the GitHub App on a listener, which it closes. When ctx ends, it
// stops taking deliveries, lets the running tasks finish, and returns nil.
func Serve(ctx context.Context, listener net.Listener, settings *config.Server, opts ServeOptions) error {
	return serve(ctx, listener, settings, opts, usualPace)
}

func serve(ctx context.Context, listener net.Listener, settings *config.Server, opts ServeOptions, p pace) error {
	defer listener.Close()
	runner, err := newRunner(ctx, settings, opts, p)
	if err != nil {
		return err
	}
	log := runner.Logger
	defer runner.Queue.Close()
	if err := runner.Queue.Start(ctx, runner.Handle); err != nil {
		return fmt.Errorf("cannot start the queue: %w", err)
	}

	server := &http.Server{
		Handler:           routes(runner, settings),
		ReadHeaderTimeout: 5 * time.Second, ReadTimeout: 10 * time.Second, WriteTimeout: 20 * time.Second,
		IdleTimeout: time.Minute, MaxHeaderBytes: 64 << 10,
		ErrorLog: slog.NewLogLogger(log.Handler(), slog.LevelWarn),
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var running sync.WaitGroup
	var serveErr, drainErr error
	running.Go(func() {
		if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			serveErr = err
		}
		stop()
	})
	running.Go(func() { runner.Redeliver(ctx, p.redelivery) })
	log.Info("listening", "address", listener.Addr().String(), "github", settings.GitHubAPIURL, "app", settings.AppID)

	<-ctx.Done()
	log.Info("draining")
	running.Go(func() { drainErr = runner.Queue.Drain(p.drain) })
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), p.drain)
	defer cancel()
	if server.Shutdown(grace) != nil {
		server.Close() // GitHub records what this cuts off as missed
	}
	running.Wait()
	log.Info("stopped")
	return errors.Join(serveErr, drainErr)
}

func newRunner(ctx context.Context, settings *config.Server, opts ServeOptions, p pace) (*job.Runner, error) {
	if settings.WebhookSecret == "" {
		return nil, errors.New("the webhook secret is empty, so anyone could send deliveries")
	}
	m, log := metrics.New(), cmp.Or(opts.Logger, slog.Default())
	host, err := hub.NewHost(settings.GitHubAPIURL, hub.Options{Backoff: p.request, Patience: 2 * time.Second, Observe: m.ObserveReply})
	if err != nil {
		return nil, err
	}
	app, err := host.App(settings.AppID, settings.PrivateKey)
	if err != nil {
		return nil, err
	}
	suites := newSuites(settings, opts, p)
	shareWorkers := cmp.Or(settings.Suites.Workers, 1)
	if suites.Off {
		shareWorkers = 0
	}
	q, err := queue.Open(ctx, queue.Options{
		DataDir: settings.DataDir, DatabaseURL: settings.DatabaseURL, Workers: workers, Backoff: p.task, Logger: log,
		ShareWorkers: shareWorkers, ShareTimeout: suites.Limits.Time,
	})
	if err != nil {
		return nil, err
	}
	inspector := inspect.New(inspect.Options{
		CacheDir:   filepath.Join(settings.DataDir, "libraries"),
		LibraryURL: opts.LibraryURL,
		Observe:    func(lookup string) { m.Cache.WithLabelValues(lookup).Inc() },
	})
	return &job.Runner{
		App: app, Queue: q, Inspector: inspector, Metrics: m, Logger: log,
		Watch: p.watch, Linger: p.linger, Lag: p.lag, Timeout: p.attempt, Workers: workers, Suites: suites,
	}, nil
}

func newSuites(settings *config.Server, opts ServeOptions, p pace) job.Suites {
	dir, limits := settings.DataDir, settings.Suites
	return job.Suites{
		Off: limits.Off, ShareSize: p.shareSize, Search: p.search, CacheDir: filepath.Join(dir, "coverage"),
		Inspector: inspect.New(inspect.Options{CacheDir: filepath.Join(dir, "suites"), LibraryURL: opts.LibraryURL}),
		Limits: trial.Limits{
			Time: time.Duration(cmp.Or(limits.Seconds, 900)) * time.Second, MemoryMiB: cmp.Or(limits.MemoryMiB, 2048), Niceness: p.niceness,
		},
	}
}

func routes(runner *job.Runner, settings *config.Server) http.Handler {
	mux := http.NewServeMux()
	mux.Handle("POST /webhook", webhook.NewHandler(webhook.Options{
		Secret: settings.WebhookSecret, AppID: settings.AppID, Serves: settings.Serves, Add: runner.Queue.Add, Logger: runner.Logger,
		Observe: func(outcome webhook.Outcome) { runner.Metrics.Deliveries.WithLabelValues(string(outcome)).Inc() },
	}))
	mux.Handle("GET /metrics", runner.Metrics.Handler(runner.Queue))
	mux.HandleFunc("GET /healthz", func(w http.ResponseWriter, _ *http.Request) { fmt.Fprintln(w, "ok") })
	mux.HandleFunc("GET /readyz", func(w http.ResponseWriter, r *http.Request) {
		ctx, cancel := context.WithTimeout(r.Context(), 3*time.Second)
		defer cancel()
		if _, err := runner.Queue.Stats(ctx); err != nil {
			http.Error(w, "the queue is unavailable", http.StatusServiceUnavailable)
			return
		}
		fmt.Fprintln(w, "ok")
	})
	return mux
}
