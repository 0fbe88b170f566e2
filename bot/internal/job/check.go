package job

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/stepcheck/stepcheck/bot/internal/hub"
	"github.com/stepcheck/stepcheck/bot/internal/marker"
	"github.com/stepcheck/stepcheck/bot/internal/review"
	"github.com/stepcheck/stepcheck/bot/internal/task"
)

const (
	// maxFailures and maxCrashes are how often a check is tried before its check
	// run says that it could not be done.
	maxFailures = 10
	maxCrashes  = 5
	// apiLag is how long GitHub's API may take to show a push that it has announced.
	apiLag = 10 * time.Second

	tryAgain = "To try again, press Re-run or comment `/stepcheck`."
)

var errSuperseded = errors.New("superseded")

// check sees to it that the task's check run ends, whatever else goes wrong.
func (a *attempt) check(ctx context.Context) error {
	unlock, err := a.lock()
	if err != nil {
		return err
	}
	defer unlock()

	if a.history.Crashes >= maxCrashes {
		return a.giveUp(ctx, "the server stopped each time it tried", fmt.Errorf("%d attempts were cut short", a.history.Crashes))
	}
	err = a.tryCheck(ctx)
	_, limited := hub.RetryAfter(err)
	switch {
	case errors.Is(err, errSuperseded):
		return a.withdraw(ctx)
	case err == nil, limited, errors.Is(err, errNotYet), ctx.Err() != nil:
		return err
	case hub.Refusal(err) != 0:
		return a.giveUp(ctx, "GitHub refused a request", err)
	case a.history.Failures+1 >= maxFailures:
		return a.giveUp(ctx, "every attempt failed", err)
	}
	return err
}

func (a *attempt) tryCheck(ctx context.Context) error {
	c, err := a.load(ctx)
	if err != nil {
		return err
	}
	run, done, err := a.openRun(ctx)
	if err != nil || done {
		return err
	}
	verdict, err := a.judge(ctx, c)
	if err != nil {
		return err
	}
	return a.finish(ctx, run, verdict)
}

// load returns the change as it is now, or errSuperseded.
func (a *attempt) load(ctx context.Context) (change, error) {
	t := a.task
	if t.Action == task.CheckMergeGroup {
		cloneURL, err := a.repo.CloneURL(ctx)
		return change{Pull: hub.Pull{Number: t.Pull, Head: t.Head, BaseBranch: t.BaseBranch, BaseTip: t.Base, CloneURL: cloneURL}, mergeGroup: true}, err
	}
	pull, err := a.repo.Pull(ctx, t.Pull)
	switch {
	case err != nil:
		return change{}, err
	case pull.Head != t.Head && pull.Head == t.Before && a.history.Age < apiLag:
		return change{}, errNotYet
	case pull.Head != t.Head || !pull.Open:
		return change{}, errSuperseded
	}
	pull.Draft = pull.Draft && !t.Commanded
	return change{Pull: pull}, nil
}

// unchanged returns an error if a result for c would be out of date.
func (a *attempt) unchanged(ctx context.Context, c change) error {
	if c.mergeGroup {
		return nil
	}
	now, err := a.load(ctx)
	if err == nil && (now.BaseBranch != c.BaseBranch || now.Draft != c.Draft) {
		return errNotYet // the same head needs a check still, so start again
	}
	return err
}

// watch returns a context that ends when a push supersedes c, so that the
// newer task need not wait for a slow fetch or analysis.
func (a *attempt) watch(ctx context.Context, c change) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(ctx)
	go func() {
		for hub.Sleep(ctx, a.Watch) {
			if err := a.unchanged(ctx, c); errors.Is(err, errSuperseded) {
				cancel(err)
			}
		}
	}()
	return ctx, func() { cancel(nil) }
}

// ownRuns returns the task's check runs that are in progress, and whether one
// has given a verdict.
func (a *attempt) ownRuns(ctx context.Context) (running []hub.CheckRun, done bool, err error) {
	runs, err := a.repo.CheckRuns(ctx, a.task.Head, a.externalID())
	done = slices.ContainsFunc(runs, func(run hub.CheckRun) bool { return run.Conclusion != "" && run.Conclusion != hub.Cancelled })
	return slices.DeleteFunc(runs, func(run hub.CheckRun) bool { return run.Conclusion != "" }), done, err
}

func (a *attempt) externalID() string {
	if a.task.Action == task.CheckMergeGroup {
		return marker.ExternalID(0, a.task.ID)
	}
	return marker.ExternalID(a.task.Pull, a.task.ID)
}

// openRun returns the check run to finish: that of an earlier attempt, or a new one.
func (a *attempt) openRun(ctx context.Context) (run hub.CheckRun, done bool, err error) {
	running, done, err := a.ownRuns(ctx)
	if err != nil {
		return run, false, err
	}
	// Annotations cannot be taken back, so a run that has some is not used again.
	if !done && len(running) == 1 && !running[0].Annotated {
		return running[0], false, nil
	}
	if err := a.cancel(ctx, running, "Interrupted", "Another run of this commit takes its place."); err != nil || done {
		return run, done, err
	}
	run, err = a.repo.StartCheckRun(ctx, a.task.Head, a.externalID())
	return run, false, err
}

func (a *attempt) cancel(ctx context.Context, runs []hub.CheckRun, title, summary string) error {
	for _, run := range runs {
		if err := a.finish(ctx, run, hub.Verdict{Conclusion: hub.Cancelled, Title: title, Summary: summary}); err != nil {
			return err
		}
	}
	return nil
}

func (a *attempt) withdraw(ctx context.Context) error {
	running, _, err := a.ownRuns(ctx)
	if err != nil {
		return err
	}
	a.log.Info("check superseded", "head", a.task.Head)
	return a.cancel(ctx, running, "Superseded", "The pull request has a newer commit, or was closed.")
}

func (a *attempt) giveUp(ctx context.Context, what string, cause error) error {
	a.log.Error("giving up: "+what, "error", cause)
	run, done, err := a.openRun(ctx)
	if err != nil || done {
		return err
	}
	return a.finish(ctx, run, review.NotChecked(hub.Failure, what, cause, "This is no fault of the change. "+tryAgain))
}

func (a *attempt) finish(ctx context.Context, run hub.CheckRun, v hub.Verdict) error {
	if err := a.repo.FinishCheckRun(ctx, run, v); err != nil {
		return err
	}
	took := time.Since(a.start)
	a.Metrics.Runs.WithLabelValues(string(v.Conclusion)).Observe(took.Seconds())
	a.Metrics.Latency.Observe((a.history.Age + took).Seconds())
	a.log.Info("check run finished", "head", a.task.Head, "conclusion", string(v.Conclusion), "title", v.Title, "seconds", took.Seconds())
	return nil
}
