package job

import (
	"context"
	"errors"
	"slices"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/bot/internal/hub"
	"github.com/stepcheck/stepcheck/bot/internal/inspect"
	"github.com/stepcheck/stepcheck/bot/internal/judge"
	"github.com/stepcheck/stepcheck/bot/internal/marker"
	"github.com/stepcheck/stepcheck/bot/internal/queue"
	"github.com/stepcheck/stepcheck/bot/internal/review"
	"github.com/stepcheck/stepcheck/bot/internal/trial"
	"github.com/stepcheck/stepcheck/config"
	"github.com/stepcheck/stepcheck/internal/outcome"
)

// The search for witnesses is one task, which follows a type check and has no check run
// of its own. It amends that check's comments and its run. If it fails, they stay as they are.

// queueSearch has witnesses looked for, if a check has left findings or notes without one.
func (a *attempt) queueSearch(ctx context.Context, c change, j *judge.Judgement) error {
	if a.Suites.Off || c.mergeGroup || c.unconfirmed || len(j.Suspects(nil)) == 0 {
		return nil
	}
	_, err := a.Queue.Add(ctx, a.task.SeekWitnesses())
	return err
}

// seekWitnesses gives up quietly where a check would say that it could not be done.
func (a *attempt) seekWitnesses(ctx context.Context) error {
	if a.history.Crashes >= maxCrashes {
		a.log.Warn("no search for witnesses: the server stopped each time it tried")
		return nil
	}
	err := a.tryInTime(ctx, a.trySearch)
	_, unreadable := errors.AsType[*inspect.Error](err)
	_, unrunnable := errors.AsType[*trial.Error](err)
	switch _, postponed := a.postponement(err); {
	case errors.Is(err, errSuperseded):
		a.log.Info("search dropped")
		return nil
	case err == nil, postponed, ctx.Err() != nil:
		return err
	case unreadable, unrunnable, errors.Is(err, errTimedOut), hub.Refusal(err) != 0, a.isLast():
		a.log.Warn("no search for witnesses", "error", err)
		return nil
	}
	return err
}

func (a *attempt) trySearch(ctx context.Context) error {
	c, err := a.load(ctx)
	if err != nil {
		return err
	}
	j, err := a.judge(ctx, c)
	if err != nil || j.Result == nil || !j.Result.Runs {
		return err
	}
	posts, err := a.repo.OwnPosts(ctx, c.Number)
	if err != nil {
		return err
	}
	confirmed, earlier := j.Subject.Remembered(posts)
	known := j.AddWitnesses(confirmed)
	found, err := a.search(ctx, c, j.Config, j.Suspects(earlier))
	if err != nil {
		return err
	}
	a.log.Info("search finished", "witnesses", len(found))
	promoted := j.AddWitnesses(found)
	j.Subject.Searched = true

	unlock, err := a.awaitLocks(ctx)
	if err != nil {
		return err
	}
	defer unlock()
	verdict, err := a.announce(ctx, c, j)
	if err != nil || len(known)+len(promoted) == 0 {
		return err
	}
	verdict.Annotations = review.Annotate(promoted) // the run has the others
	return a.amendRun(ctx, verdict)
}

// search runs in a child process, until a push supersedes the change.
func (a *attempt) search(
	ctx context.Context, c change, cfg *config.Config, suspects []outcome.Suspect,
) (map[string]analysis.Witness, error) {
	if len(suspects) == 0 {
		return nil, nil
	}
	ctx, stop := a.watch(ctx, c)
	defer stop()
	request, err := a.stageSearch(ctx, c, cfg)
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	} else if err != nil {
		return nil, err
	}
	request.Search = &trial.Search{Suspects: suspects, Limit: min(a.Suites.Search, a.Suites.Limits.Time/2)}
	a.log.Info("search started", "findings", len(suspects))
	reply, err := trial.Run(ctx, request, a.Suites.Limits)
	if err != nil {
		return nil, err
	}
	return reply.Witnesses, nil
}

// stageSearch fetches all that the child needs. It does without a suite that cannot be had.
func (a *attempt) stageSearch(ctx context.Context, c change, cfg *config.Config) (trial.Request, error) {
	asked, err := c.asCase(ctx, a.repo)
	if err != nil {
		return trial.Request{}, err
	}
	asked.AwaitCommits, asked.AwaitLibraries = !a.isLast(), !a.isLast()
	charged, in := a.Suites.Inspector.Open(ctx, asked.Request)
	defer in.Close()
	request, err := in.StageSearch(charged, cfg)
	if suite := cfg.Behaviour.Suite; err == nil && suite != (config.Library{}) {
		var missing error
		if request.Suite, _, missing = in.Suite(ctx, suite); missing != nil {
			a.log.Warn("the search goes on without the suite", "error", missing)
		}
	}
	return request, err
}

// awaitLocks waits where a check would be put off, since what the search has found is kept nowhere else.
func (a *attempt) awaitLocks(ctx context.Context) (unlock func(), err error) {
	for {
		if unlock, err = a.lockCheck(); !errors.Is(err, queue.ErrLocked) {
			return unlock, err
		}
		if !hub.Sleep(ctx, a.Watch/4) {
			return nil, context.Cause(ctx)
		}
	}
}

// amendRun gives the pull request's newest check run a verdict that counts its witnesses. One that is
// not finished will count them itself, since they are in the comments.
func (a *attempt) amendRun(ctx context.Context, verdict hub.Verdict) (err error) {
	if a.runs, err = a.repo.CheckRuns(ctx, a.task.Head); err != nil {
		return err
	}
	if verdict, err = a.upholdFailures(ctx, verdict); err != nil {
		return err
	}
	for _, run := range slices.Backward(a.runs) {
		if marker.PullOf(run.ExternalID) != a.task.Pull {
			continue
		}
		if run.Conclusion == "" || run.Conclusion == hub.Cancelled || run.Title == verdict.Title {
			return nil
		}
		return a.finish(ctx, run, verdict)
	}
	return nil
}
