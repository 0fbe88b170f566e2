package job

import (
	"context"
	"maps"
	"slices"
	"time"

	"github.com/stepcheck/stepcheck/bot/internal/hub"
	"github.com/stepcheck/stepcheck/bot/internal/judge"
	"github.com/stepcheck/stepcheck/bot/internal/marker"
	"github.com/stepcheck/stepcheck/bot/internal/review"
	"github.com/stepcheck/stepcheck/bot/internal/task"
)

// runPull returns the pull request that the task's check run names. A merge group has 0.
func (a *attempt) runPull() int {
	if a.task.Action == task.CheckMergeGroup {
		return 0
	}
	return a.task.Pull
}

func (a *attempt) externalID() string {
	id := marker.ExternalID(a.runPull(), a.task.ID)
	if s := a.task.Suite; s != nil {
		return marker.WithSuitePull(id, s.Pull)
	}
	return id
}

// ownRuns reads the commit's check runs. It returns the task's that are in
// progress, and whether one has given a verdict.
func (a *attempt) ownRuns(ctx context.Context) (running []hub.CheckRun, done bool, err error) {
	a.runs, err = a.repo.CheckRuns(ctx, a.task.Head)
	for _, run := range a.runs {
		switch {
		case run.ExternalID != a.externalID():
		case run.Conclusion == "":
			running = append(running, run)
		case run.Conclusion != hub.Cancelled:
			done = true
		}
	}
	return running, done, err
}

// openRun returns the check run to finish: that of an earlier attempt, or a new one.
func (a *attempt) openRun(ctx context.Context) (run hub.CheckRun, done bool, err error) {
	running, done, err := a.ownRuns(ctx)
	if err != nil {
		return run, false, err
	}
	if !done && len(running) == 1 && a.canResume(running[0]) {
		return running[0], false, nil
	}
	if err := a.cancel(ctx, running, "Interrupted", "Another run of this commit takes its place."); err != nil || done {
		return run, done, err
	}
	run, err = a.repo.StartCheckRun(ctx, a.task.Head, a.externalID())
	return run, false, err
}

// canResume is false for a run that has annotations, which cannot be taken back,
// and for one that a newer run of another pull request would hide.
func (a *attempt) canResume(run hub.CheckRun) bool {
	return !run.Annotated && !slices.ContainsFunc(a.runs, func(other hub.CheckRun) bool {
		return other.ID > run.ID && marker.PullOf(other.ExternalID) != a.runPull()
	})
}

// upholdFailures keeps a verdict from hiding a failure that still stands. GitHub
// goes by a commit's newest run, whichever pull request that was made for.
func (a *attempt) upholdFailures(ctx context.Context, v hub.Verdict) (hub.Verdict, error) {
	if v.Conclusion == hub.Failure {
		return v, nil
	}
	latest := map[int]hub.CheckRun{}
	for _, run := range a.runs {
		if run.Conclusion != "" && run.Conclusion != hub.Cancelled {
			latest[marker.PullOf(run.ExternalID)] = run
		}
	}
	for _, pull := range slices.Sorted(maps.Keys(latest)) {
		run := latest[pull]
		from, upheld := marker.UpheldFrom(run.Summary)
		failedItself := run.Conclusion == hub.Failure && (!upheld || from == pull)
		if !failedItself {
			continue
		}
		stands, err := a.stillStands(ctx, pull, v)
		if err != nil || stands {
			return review.Uphold(v, pull), err
		}
	}
	return v, nil
}

// stillStands reports whether a pull request's failure at the task's head outlasts a new verdict.
func (a *attempt) stillStands(ctx context.Context, number int, v hub.Verdict) (bool, error) {
	switch number {
	case a.runPull():
		return v.Conclusion == hub.Skipped, nil
	case 0:
		return true, nil
	}
	pull, err := a.repo.Pull(ctx, number)
	if hub.Early(err) {
		return true, nil // it is not known to be closed
	}
	return pull.Open && pull.Head == a.task.Head, err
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
	why := "The pull request has a newer commit, or was closed."
	if a.task.Suite != nil {
		why = "The pull request has a newer commit or a newer run of the suite, or was closed."
	}
	return a.cancel(ctx, running, "Superseded", why)
}

func (a *attempt) giveUp(ctx context.Context, what string, cause error) error {
	a.log.Error("giving up: "+what, "error", cause)
	run, done, err := a.openRun(ctx)
	if err != nil || done {
		return err
	}
	return a.finish(ctx, run, a.notChecked(what, cause, "This is no fault of the change. "))
}

func (a *attempt) notChecked(what string, cause error, remark string) hub.Verdict {
	conclusion, advice := hub.Failure, judge.TryAgain
	if a.lenient {
		conclusion = hub.Neutral
	}
	if a.task.Suite != nil {
		advice = "To try again, press Re-run or comment `/stepcheck test`."
	}
	return review.NotChecked(conclusion, what, cause, remark+advice)
}

func (a *attempt) finish(ctx context.Context, run hub.CheckRun, v hub.Verdict) error {
	if err := a.repo.FinishCheckRun(ctx, run, v); err != nil {
		return err
	}
	took := time.Since(a.start)
	if a.task.Suite == nil {
		a.Metrics.Runs.WithLabelValues(string(v.Conclusion)).Observe(took.Seconds())
		a.Metrics.Latency.Observe((a.history.Age + took).Seconds())
	}
	a.log.Info("check run finished", "head", a.task.Head, "conclusion", string(v.Conclusion), "title", v.Title, "seconds", took.Seconds())
	return nil
}
