// Package job carries out tasks: it checks pull requests and merge groups, posts
// the results, and obeys commands.
//
// Any step may be cut short by a crash or lose its reply, so a task keeps no
// state of its own. Each attempt reads from GitHub what has been done, and does
// the rest.
package job

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"time"

	"github.com/stepcheck/stepcheck/bot/internal/hub"
	"github.com/stepcheck/stepcheck/bot/internal/inspect"
	"github.com/stepcheck/stepcheck/bot/internal/metrics"
	"github.com/stepcheck/stepcheck/bot/internal/queue"
	"github.com/stepcheck/stepcheck/bot/internal/task"
)

// A Runner carries out the tasks of one App.
type Runner struct {
	App       *hub.App
	Queue     *queue.Queue
	Inspector *inspect.Inspector
	Metrics   *metrics.Metrics
	Logger    *slog.Logger
	// Watch is how often a long check looks whether a push has superseded it.
	Watch time.Duration
	// Linger is how long a pull request stays locked after a review whose fate is
	// unknown. GitHub may answer with an error and post the review a moment later.
	Linger time.Duration
	// Lag is how long GitHub's API is given to show what a webhook has announced.
	Lag time.Duration
	// Timeout bounds one attempt at a check. It must be less than queue.Timeout.
	Timeout time.Duration
	Workers int // that the queue has
	Suites  Suites

	share share
}

// An attempt is one try at a task.
type attempt struct {
	*Runner
	task    task.Task
	history queue.History
	repo    *hub.Repo
	log     *slog.Logger
	start   time.Time
	runs    []hub.CheckRun // of the head, as they were when the attempt opened its own
	// lenient is set if a check run that cannot be done is neutral.
	lenient bool
}

// errNotYet puts a task off for a moment.
var errNotYet = errors.New("not yet")

// Handle is a queue.Handler.
func (r *Runner) Handle(ctx context.Context, t task.Task, history queue.History) error {
	a := &attempt{
		Runner: r, task: t, history: history, repo: r.App.Repo(t.Installation, t.Owner, t.Repo), log: t.Logger(r.Logger), start: time.Now(),
	}
	err := a.do(ctx)
	if err == nil {
		return nil
	}
	if wait, postponed := a.postponement(err); postponed {
		if _, limited := hub.RetryAfter(err); limited {
			a.log.Warn("waiting for a rate limit", "wait", wait.Round(time.Second).String())
		}
		return queue.Later(wait)
	}
	if errors.Is(ctx.Err(), context.Canceled) {
		a.log.Info("task interrupted")
		return err
	}
	r.Metrics.Failures.Inc()
	if hub.Refusal(err) != 0 || hub.Early(err) && a.isLast() {
		a.log.Error("task abandoned", "error", err)
		return queue.Abandon(err)
	}
	a.log.Warn("task failed and will run again", "error", err, "failures", history.Failures+1)
	return err
}

// postponement returns how long to put the task off, for an error that is no failure.
func (a *attempt) postponement(err error) (wait time.Duration, postponed bool) {
	const moment = 100 * time.Millisecond
	age := a.history.Age
	switch wait, limited := hub.RetryAfter(err); {
	case limited:
		return wait + rand.N(wait/20+1), true
	case errors.Is(err, errNotYet), errors.Is(err, queue.ErrLocked):
		return moment + min(age/10, 2*time.Second), true
	case errors.Is(err, errLagging), hub.Early(err) && age < a.Lag:
		return moment + min(age/4, 4*time.Second), true // each look costs a request
	}
	return 0, false
}

func (a *attempt) do(ctx context.Context) error {
	if a.task.Suite != nil {
		return a.doSuite(ctx)
	}
	leave, ok := a.share.enter(a.task, a.Workers)
	if !ok {
		return errNotYet
	}
	defer leave()
	switch a.task.Action {
	case task.CheckPull, task.CheckMergeGroup:
		return a.check(ctx)
	case task.RunCommand:
		return a.obey(ctx)
	case task.CheckCommit:
		pulls, err := a.repo.PullsAt(ctx, a.task.Head)
		for _, pull := range pulls {
			_, added := a.Queue.Add(ctx, a.task.Check(pull, a.task.Head))
			err = errors.Join(err, added)
		}
		return err
	}
	// It is kept for a replica of the release that queued it.
	return fmt.Errorf("unknown action %q", a.task.Action)
}

// lock keeps every other task from writing to the pull request.
func (a *attempt) lock() (unlock func(), err error) {
	return a.Queue.TryLock(fmt.Sprintf("pull %d#%d", a.task.RepoID, a.task.Pull))
}
