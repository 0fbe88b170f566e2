package job

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"github.com/stepcheck/stepcheck/bot/internal/hub"
	"github.com/stepcheck/stepcheck/bot/internal/inspect"
	"github.com/stepcheck/stepcheck/bot/internal/judge"
	"github.com/stepcheck/stepcheck/bot/internal/review"
	"github.com/stepcheck/stepcheck/internal/library"
)

// Persistence says how work outside the queue is tried again after an error that may pass.
type Persistence struct {
	Retries int
	Pause   time.Duration // before the first; it doubles
}

func (p Persistence) do(ctx context.Context, try func(last bool) error) error {
	for n := 0; ; n++ {
		err := try(n == p.Retries)
		_, limited := hub.RetryAfter(err) // for longer than a request would wait
		final := limited || hub.Refusal(err) != 0 || errors.Is(err, errMovedOn) || errors.Is(err, hub.ErrDeclined)
		if err == nil || final || n == p.Retries || !hub.Sleep(ctx, p.Pause<<n) {
			return err
		}
	}
}

// Judge judges the case that find returns.
func (p Persistence) Judge(ctx context.Context, in *inspect.Inspector, find func() (judge.Case, error)) (j *judge.Judgement, err error) {
	libraryFailures := 0
	err = p.do(ctx, func(last bool) error {
		c, err := find()
		if err != nil {
			return err
		}
		c.AwaitCommits, c.AwaitLibraries = !last, !last && libraryFailures < libraryRetries
		j, err = judge.Judge(ctx, in, c)
		if _, missing := errors.AsType[*library.MissingError](err); missing {
			libraryFailures++
		}
		return err
	})
	return j, err
}

// An Examination is a pull request, to be checked outside the queue and with no check run.
type Examination struct {
	Repo *hub.Repo
	Pull int
	Head string // if not empty, it counts instead of the head that the API shows
}

// Case returns the pull request, open or closed. A draft is never skipped: no
// event may follow that has it checked.
func (e Examination) Case(ctx context.Context) (judge.Case, error) {
	pull, err := e.Repo.Pull(ctx, e.Pull)
	if err != nil {
		return judge.Case{}, err
	}
	pull.Head, pull.Draft = cmp.Or(e.Head, pull.Head), false
	return change{Pull: pull}.asCase(ctx, e.Repo)
}

var errMovedOn = errors.New("the pull request has moved on")

// Post comments on the findings on which the same account has not yet commented,
// and marks those that are fixed. The first pause must be a Runner's Linger or more.
func (e Examination) Post(ctx context.Context, s review.Subject, p Persistence, log *slog.Logger) error {
	return p.do(ctx, func(bool) error {
		posts, err := e.Repo.OwnPosts(ctx, e.Pull)
		if err != nil {
			return err
		}
		pull, err := e.Repo.Pull(ctx, e.Pull)
		if err != nil {
			return err
		}
		if pull.Head != s.Head {
			return fmt.Errorf("%w to %s", errMovedOn, pull.Head)
		}
		_, err = writer{e.Repo, e.Pull, log}.post(ctx, s, review.Reconcile(s, posts))
		return err
	})
}
