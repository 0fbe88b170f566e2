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
}

// An attempt is one try at a task.
type attempt struct {
	*Runner
	task    task.Task
	history queue.History
	repo    *hub.Repo
	log     *slog.Logger
	start   time.Time
}

// errNotYet puts a task off for a moment.
var errNotYet = errors.New("not yet")

// Handle is a queue.Handler.
func (r *Runner) Handle(ctx context.Context, t task.Task, history queue.History) error {
	a := &attempt{r, t, history, r.App.Repo(t.Installation, t.Owner, t.Repo), t.Logger(r.Logger), time.Now()}
	err := a.do(ctx)
	wait, limited := hub.RetryAfter(err)
	switch {
	case err == nil:
		return nil
	case errors.Is(err, errNotYet), errors.Is(err, queue.ErrLocked):
		return queue.Later(100*time.Millisecond + min(history.Age/10, 2*time.Second))
	case limited:
		a.log.Warn("waiting for a rate limit", "wait", wait.Round(time.Second).String())
		return queue.Later(wait + rand.N(wait/20+1))
	case errors.Is(ctx.Err(), context.Canceled):
		a.log.Info("task interrupted")
		return err
	}
	r.Metrics.Failures.Inc()
	if hub.Refusal(err) != 0 {
		a.log.Error("task abandoned", "error", err)
		return queue.Abandon(err)
	}
	a.log.Warn("task failed and will run again", "error", err, "failures", history.Failures+1)
	return err
}

func (a *attempt) do(ctx context.Context) error {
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
