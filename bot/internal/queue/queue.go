// Package queue keeps tasks in River, on SQLite or PostgreSQL, until they are done.
//
// To River it adds what a bot that must answer within seconds needs: the jobs
// of a process that has died run again at once, and a named lock is held by one
// job among all replicas and dies with its process.
package queue

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver"
	"github.com/riverqueue/river/rivermigrate"
	"github.com/riverqueue/river/rivertype"

	"github.com/stepcheck/stepcheck/bot/internal/task"
)

const (
	// retention outlasts the three days in which GitHub can repeat a delivery.
	retention = 4 * 24 * time.Hour
	// maxAttempts, with maxBackoff, outlasts an outage of a day.
	maxAttempts = 300
	maxBackoff  = 5 * time.Minute
	// Timeout ends a Handler's context. One that has something to say of running
	// out of time must keep to less.
	Timeout = 12 * time.Minute
)

// Options say where a queue is and how it is worked.
type Options struct {
	DataDir     string // holds the SQLite database
	DatabaseURL string // if set, PostgreSQL is used instead
	Workers     int
	Backoff     time.Duration // after a task's first failure; it doubles with each
	Logger      *slog.Logger
	// ShareWorkers work the plans and shares of suites, each for at most ShareTimeout. There may be none.
	ShareWorkers int
	ShareTimeout time.Duration
}

// A Handler does a task. After an error the task runs again, so everything that
// it does must be safe to repeat.
type Handler func(context.Context, task.Task, History) error

// History tells what became of a task's earlier attempts.
type History struct {
	Failures int // attempts that returned an error
	Crashes  int // attempts whose process died
	Age      time.Duration
	Errors   []string // the text of each failure

	place int64 // in the order of arrival
}

// Later returns the error with which a Handler puts its task off. That is no failure.
func Later(d time.Duration) error { return river.JobSnooze(d) }

// Abandon returns the error with which a Handler gives its task up.
func Abandon(err error) error { return river.JobCancel(err) }

// Stats describe the tasks that are not done.
type Stats struct {
	Waiting, Running int
	OldestAge        time.Duration // leaves out the runs of suites, which take long
}

// client is the part of River's client that does not depend on the database.
type client interface {
	Insert(context.Context, river.JobArgs, *river.InsertOpts) (*rivertype.JobInsertResult, error)
	JobList(context.Context, *river.JobListParams) (*river.JobListResult, error)
	Start(context.Context) error
	Stop(context.Context) error
	StopAndCancel(context.Context) error
}

// A database is what SQLite and PostgreSQL do differently.
type database interface {
	newClient(*river.Config) (client, error)
	// presence returns a context that ends if other replicas may have begun to
	// take this one for dead. Its locks are then gone.
	presence() context.Context
	// tryLock takes a lock against other processes.
	tryLock(name string) (unlock func(), err error)
	stats(context.Context) (Stats, error)
	// later returns the JSON of the tasks that match laterOfPull.
	later(ctx context.Context, place int64, repo, pull string) ([]string, error)
	close()
}

// A Queue is an open queue. Its methods may be called concurrently.
type Queue struct {
	db       database
	client   client
	worker   *worker
	locks    sync.Map // the names that this process holds
	draining atomic.Bool
}

// Open opens a queue, and creates or upgrades its tables.
func Open(ctx context.Context, opts Options) (*Queue, error) {
	open := openSQLite
	if opts.DatabaseURL != "" {
		open = openPostgres
	}
	db, err := open(ctx, opts)
	if err != nil {
		return nil, err
	}
	q := &Queue{db: db, worker: &worker{db: db, backoff: opts.Backoff}}
	workers := river.NewWorkers()
	river.AddWorker(workers, q.worker)
	river.AddWorker(workers, &suiteWorker{tasks: q.worker, shareTimeout: opts.ShareTimeout})
	q.client, err = db.newClient(&river.Config{
		Workers:             workers,
		Queues:              opts.lanes(),
		Logger:              slog.New(warningsOnly{opts.Logger.Handler()}),
		FetchCooldown:       10 * time.Millisecond,
		FetchPollInterval:   200 * time.Millisecond,
		FetchOnlyKnownKinds: true, // a newer replica's kinds are left to it
		MaxAttempts:         maxAttempts,
		JobTimeout:          Timeout,

		RescueStuckJobsAfter:        Timeout + time.Minute,
		CompletedJobRetentionPeriod: retention,
		CancelledJobRetentionPeriod: retention,
		DiscardedJobRetentionPeriod: retention,
	})
	if err != nil {
		db.close()
		return nil, fmt.Errorf("cannot open the queue: %w", err)
	}
	return q, nil
}

// Start works tasks in the background until Drain.
func (q *Queue) Start(ctx context.Context, handle Handler) error {
	q.worker.handle = handle
	return q.client.Start(context.WithoutCancel(ctx))
}

// Drain takes no more tasks and waits for the running ones. Those still running
// after the grace period are interrupted, and stay in the queue.
func (q *Queue) Drain(grace time.Duration) error {
	q.draining.Store(true)
	ctx, cancel := context.WithTimeout(context.Background(), grace)
	defer cancel()
	if q.client.Stop(ctx) == nil {
		return nil
	}
	ctx, cancel = context.WithTimeout(context.Background(), 3*time.Second)
	defer cancel()
	return q.client.StopAndCancel(ctx)
}

// Draining reports whether Drain has begun, so that a task which only waits may leave.
func (q *Queue) Draining() bool { return q.draining.Load() }

// Close releases the database.
func (q *Queue) Close() { q.db.close() }

// Add stores a task durably, and reports whether its ID is new.
func (q *Queue) Add(ctx context.Context, t task.Task) (added bool, err error) {
	var args river.JobArgs = t
	opts := &river.InsertOpts{UniqueOpts: river.UniqueOpts{ByArgs: true, ByState: rivertype.JobStates()}}
	if t.Suite != nil {
		args = task.SuiteTask(t)
		opts.Queue, opts.Priority = laneOf(t.Suite.Stage)
	}
	result, err := q.client.Insert(ctx, args, opts)
	if err != nil {
		return false, fmt.Errorf("cannot queue the task: %w", err)
	}
	return !result.UniqueSkippedAsDuplicate, nil
}

// After returns the tasks for the same pull request that arrived after a running
// one, whether or not they are done.
func (q *Queue) After(ctx context.Context, t task.Task, h History) ([]task.Task, error) {
	stored, err := q.db.later(ctx, h.place, strconv.FormatInt(t.RepoID, 10), strconv.Itoa(t.Pull))
	tasks := make([]task.Task, len(stored))
	for i, text := range stored {
		err = cmp.Or(err, json.Unmarshal([]byte(text), &tasks[i]))
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read the queue: %w", err)
	}
	return tasks, nil
}

var laterOfPull = `id > $1 AND kind = '` + task.Task{}.Kind() + `'
	AND CAST(args->>'repo_id' AS text) = $2 AND CAST(args->>'pull' AS text) = $3`

// ErrLocked is the error for a lock that someone else holds.
var ErrLocked = errors.New("the lock is held")

// TryLock takes a lock that holds among all replicas, or returns ErrLocked. If
// the lock is lost with the database, the contexts of running tasks end.
func (q *Queue) TryLock(name string) (unlock func(), err error) {
	if _, held := q.locks.LoadOrStore(name, true); held {
		return nil, ErrLocked
	}
	release, err := q.db.tryLock(name)
	if err != nil {
		q.locks.Delete(name)
		return nil, err
	}
	return func() {
		release()
		q.locks.Delete(name)
	}, nil
}

// Stats fails if the queue cannot be worked.
func (q *Queue) Stats(ctx context.Context) (Stats, error) {
	if err := context.Cause(q.db.presence()); err != nil {
		return Stats{}, err
	}
	return q.db.stats(ctx)
}

const unfinished = `state IN ('available', 'pending', 'retryable', 'running', 'scheduled')`

type worker struct {
	river.WorkerDefaults[task.Task]
	db      database
	backoff time.Duration
	handle  Handler
}

func (w *worker) Work(ctx context.Context, job *river.Job[task.Task]) error {
	presence := w.db.presence()
	if presence.Err() != nil {
		return Later(time.Second)
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(presence, cancel)()

	// An attempt that was put off is not counted, so those with no error crashed.
	history := History{Failures: len(job.Errors), Crashes: job.Attempt - 1 - len(job.Errors), Age: time.Since(job.CreatedAt), place: job.ID}
	for _, failure := range job.Errors {
		history.Errors = append(history.Errors, failure.Error)
	}
	err := w.handle(ctx, job.Args, history)
	if err != nil && errors.Is(ctx.Err(), context.Canceled) {
		return Later(0) // interrupted through no fault of its own
	}
	return err
}

func (w *worker) NextRetry(job *river.Job[task.Task]) time.Time {
	wait := min(w.backoff<<min(len(job.Errors), 20), maxBackoff)
	return time.Now().Add(wait + rand.N(wait/4+1))
}

// warningsOnly drops River's routine records, which name no delivery.
type warningsOnly struct{ slog.Handler }

func (h warningsOnly) Enabled(ctx context.Context, level slog.Level) bool {
	return level >= slog.LevelWarn && h.Handler.Enabled(ctx, level)
}

func migrate[Tx any](ctx context.Context, driver riverdriver.Driver[Tx], opts Options) error {
	migrator, err := rivermigrate.New(driver, &rivermigrate.Config{Logger: slog.New(warningsOnly{opts.Logger.Handler()})})
	if err == nil {
		_, err = migrator.Migrate(ctx, rivermigrate.DirectionUp, nil)
	}
	return err
}
