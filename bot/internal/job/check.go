package job

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/stepcheck/stepcheck/analysis/report"
	"github.com/stepcheck/stepcheck/bot/internal/hub"
	"github.com/stepcheck/stepcheck/bot/internal/inspect"
	"github.com/stepcheck/stepcheck/bot/internal/judge"
	"github.com/stepcheck/stepcheck/config"
	"github.com/stepcheck/stepcheck/internal/library"
)

const (
	// These say how often a check is tried before its check run says that it
	// could not be done.
	maxFailures = 10
	maxCrashes  = 5
	maxTimeouts = 3
	// libraryRetries is how often it is tried again for a library, before it goes on without.
	libraryRetries = 4
)

// The queue keeps only the text of an attempt's error, so these are known by how it starts.
var (
	errTimedOut  = errors.New("the attempt ran out of time")
	errNoLibrary = errors.New("waiting for a library")
)

// failures counts the earlier attempts that failed in one way.
func (a *attempt) failures(kind error) (n int) {
	for _, text := range a.history.Errors {
		if strings.HasPrefix(text, kind.Error()) {
			n++
		}
	}
	return n
}

func (a *attempt) isLast() bool { return a.history.Failures+1 >= maxFailures }

// check sees to it that the task's check run ends, whatever else goes wrong.
func (a *attempt) check(ctx context.Context) error {
	unlock, err := a.lockCheck()
	if err != nil {
		return err
	}
	defer unlock()
	return a.conclude(ctx, a.try)
}

// lockCheck locks the pull request and its head. Check runs belong to a commit, which several pull requests may have.
func (a *attempt) lockCheck() (unlock func(), err error) {
	unlockPull, err := a.lock()
	if err != nil {
		return nil, err
	}
	unlockCommit, err := a.Queue.TryLock(fmt.Sprintf("commit %d@%s", a.task.RepoID, a.task.Head))
	if err != nil {
		unlockPull()
		return nil, err
	}
	return func() {
		unlockCommit()
		unlockPull()
	}, nil
}

// conclude makes an attempt, and ends the check run if no other is to follow.
func (a *attempt) conclude(ctx context.Context, try func(context.Context) error) error {
	if a.history.Crashes >= maxCrashes {
		return a.giveUp(ctx, "the server stopped each time it tried", fmt.Errorf("%d attempts were cut short", a.history.Crashes))
	}
	err := a.tryInTime(ctx, try)
	switch _, postponed := a.postponement(err); {
	case errors.Is(err, errSuperseded):
		return a.withdraw(ctx)
	case err == nil, postponed, ctx.Err() != nil:
		return err
	case hub.Refusal(err) != 0:
		return a.giveUp(ctx, "GitHub refused a request", err)
	case errors.Is(err, errTimedOut) && a.failures(errTimedOut)+1 >= maxTimeouts:
		return a.giveUp(ctx, "it took too long", err)
	case a.isLast():
		return a.giveUp(ctx, "every attempt failed", err)
	}
	return err
}

// tryInTime makes an ordinary failure of a timeout or a panic, which leaves ctx free to say so.
func (a *attempt) tryInTime(ctx context.Context, try func(context.Context) error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = inspect.Bug(cause)
		}
	}()
	ctx, cancel := context.WithTimeoutCause(ctx, a.Timeout, errTimedOut)
	defer cancel()
	if err = try(ctx); err != nil && errors.Is(context.Cause(ctx), errTimedOut) {
		return fmt.Errorf("%w after %v", errTimedOut, a.Timeout)
	}
	return err
}

func (a *attempt) try(ctx context.Context) error {
	c, err := a.load(ctx)
	if err != nil {
		return err
	}
	run, done, err := a.openRun(ctx)
	if err != nil || done {
		return err
	}
	j, err := a.judge(ctx, c)
	if err != nil {
		return err
	}
	verdict, err := a.announce(ctx, c, j)
	if err != nil {
		return err
	}
	if verdict, err = a.upholdFailures(ctx, verdict); err != nil {
		return err
	}
	if err := a.queueSearch(ctx, c, j); err != nil {
		return err
	}
	if j.Config.Behaviour.Suite != (config.Library{}) && !j.Skipped {
		if _, err := a.Queue.Add(ctx, a.task.LeadSuite(0)); err != nil {
			return err
		}
	}
	return a.finish(ctx, run, verdict)
}

func (a *attempt) judge(ctx context.Context, c change) (*judge.Judgement, error) {
	ctx, stop := a.watch(ctx, c)
	defer stop()
	var j *judge.Judgement
	asked, err := c.asCase(ctx, a.repo)
	if err == nil {
		asked.AwaitCommits, asked.AwaitLibraries = !a.isLast(), !a.isLast() && a.failures(errNoLibrary) < libraryRetries
		j, err = judge.Judge(ctx, a.Inspector, asked)
	}
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	if _, missing := errors.AsType[*library.MissingError](err); missing {
		return nil, fmt.Errorf("%w: %w", errNoLibrary, err)
	}
	return j, err
}

// announce says what there is to say in comments, and returns what the check run is to show.
func (a *attempt) announce(ctx context.Context, c change, j *judge.Judgement) (hub.Verdict, error) {
	if e := j.Unchecked; e != nil {
		a.log.Warn("not checked: "+e.What, "error", e.Err)
	}
	if j.Result == nil {
		return j.Verdict(nil), nil
	}
	j.Subject.Commands = true
	posts, err := a.ownPosts(ctx, c)
	if err != nil {
		return hub.Verdict{}, err
	}
	confirmed, _ := j.Subject.Remembered(posts)
	j.AddWitnesses(confirmed)
	dismissed, refusal, err := a.speakAfter(ctx, c, j.Config, j.Subject, posts)
	asides := a.onRefusal(refusal)
	if c.unconfirmed {
		a.log.Warn("the API never caught up with the event", "head", c.Head)
		asides = append(asides, "GitHub does not show the pull request as it announced it, so no comment was written. "+judge.TryAgain)
	}
	return j.Verdict(dismissed, asides...), err
}

// onRefusal returns what a check run says of a review that GitHub refused, if it did.
func (a *attempt) onRefusal(refusal error) (asides []string) {
	if refusal == nil {
		return nil
	}
	a.log.Error("review refused", "error", refusal)
	return []string{"GitHub refused the review: " + report.Code(hub.Clip(refusal.Error(), 1000))}
}
