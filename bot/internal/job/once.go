package job

import (
	"context"
	"fmt"
	"time"

	"github.com/stepcheck/stepcheck/bot/internal/hub"
	"github.com/stepcheck/stepcheck/bot/internal/inspect"
	"github.com/stepcheck/stepcheck/bot/internal/review"
	"github.com/stepcheck/stepcheck/config"
)

// An Examination is a pull request that was checked outside the queue, with no check run.
type Examination struct {
	Subject review.Subject
	Config  *config.Config
	Result  *inspect.Result

	repo *hub.Repo
	pull int
}

// Examine checks a pull request, open or closed, and writes nothing.
func Examine(ctx context.Context, inspector *inspect.Inspector, repo *hub.Repo, number int) (*Examination, error) {
	pull, err := repo.Pull(ctx, number)
	if err != nil {
		return nil, err
	}
	c := change{Pull: pull}
	cfg, err := loadConfig(ctx, repo, c.configRevision())
	if err != nil {
		return nil, err
	}
	mergeBase, diff, err := c.compare(ctx, repo)
	if err != nil {
		return nil, err
	}
	result, err := inspector.Inspect(ctx, c.request(repo, cfg, mergeBase, diff))
	if err != nil {
		return nil, err
	}
	return &Examination{subjectOf(c, cfg, result), cfg, result, repo, number}, nil
}

// Post comments on the findings on which the same account has not yet commented,
// and marks those that are fixed. Linger is as in Runner.
func (e *Examination) Post(ctx context.Context, linger time.Duration) error {
	const tries = 3
	for try := 1; ; try++ {
		again, err := e.tryPost(ctx)
		if !again || try == tries || !hub.Sleep(ctx, linger) {
			return err
		}
	}
}

func (e *Examination) tryPost(ctx context.Context) (again bool, err error) {
	posts, err := e.repo.OwnPosts(ctx, e.pull)
	if err != nil {
		return false, err
	}
	pull, err := e.repo.Pull(ctx, e.pull)
	if err != nil {
		return false, err
	}
	if pull.Head != e.Subject.Head {
		return false, fmt.Errorf("the pull request has moved on to %s", pull.Head)
	}
	_, err = post(ctx, e.repo, e.pull, e.Subject, review.Reconcile(e.Subject, posts))
	return err != nil && hub.Refusal(err) == 0, err
}
