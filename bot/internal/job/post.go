package job

import (
	"context"
	"errors"
	"log/slog"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/bot/internal/hub"
	"github.com/stepcheck/stepcheck/bot/internal/review"
	"github.com/stepcheck/stepcheck/config"
)

// speak brings the bot's comments up to date, and returns the findings that have
// been dismissed. If GitHub refuses the review, the check run must still be
// finished, so that is no error.
func (a *attempt) speak(
	ctx context.Context, c change, cfg *config.Config, s review.Subject,
) (dismissed []analysis.Finding, refusal, err error) {
	posts, err := a.ownPosts(ctx, c)
	if err != nil {
		return nil, nil, err
	}
	return a.speakAfter(ctx, c, cfg, s, posts)
}

func (a *attempt) ownPosts(ctx context.Context, c change) ([]hub.Post, error) {
	if c.Number == 0 {
		return nil, nil
	}
	return a.repo.OwnPosts(ctx, c.Number)
}

// speakAfter is speak, for a caller that has read what has been said.
func (a *attempt) speakAfter(
	ctx context.Context, c change, cfg *config.Config, s review.Subject, posts []hub.Post,
) (dismissed []analysis.Finding, refusal, err error) {
	plan := review.Reconcile(s, posts)
	if c.mergeGroup || c.unconfirmed { // these only honour the pull request's dismissals
		return plan.Dismissed, nil, nil
	}
	if c.Draft && cfg.Drafts != config.DraftsReview {
		plan.Fresh = nil
	}
	if err := a.unchanged(ctx, c); err != nil {
		return nil, nil, err
	}
	said, err := a.writer().post(ctx, s, plan)
	for _, f := range said {
		a.Metrics.Findings.WithLabelValues(f.Rule, string(f.Severity)).Inc()
	}
	_, limited := hub.RetryAfter(err)
	turnedAway := hub.Early(err) || hub.Throttled(err)
	switch {
	case hub.Refusal(err) != 0, turnedAway && a.isLast():
		return plan.Dismissed, err, nil
	case err != nil && !limited && !turnedAway:
		hub.Sleep(ctx, a.Linger)
	}
	return plan.Dismissed, nil, err
}

// A writer writes the comments of one pull request.
type writer struct {
	repo *hub.Repo
	pull int
	log  *slog.Logger
}

func (a *attempt) writer() writer { return writer{a.repo, a.task.Pull, a.log} }

// post carries out a plan, and returns the findings that it has commented on.
func (w writer) post(ctx context.Context, s review.Subject, plan review.Plan) ([]analysis.Finding, error) {
	if err := w.edit(ctx, plan.Edits); err != nil || len(plan.Fresh) == 0 {
		return nil, err
	}
	draft := s.Draft(plan.Fresh)
	err := w.repo.CreateReview(ctx, w.pull, s.Head, draft.Body, draft.Comments)
	if hub.Unplaceable(err) && len(draft.Comments) > 0 {
		// One comment that GitHub cannot place fails them all, and it does not say which.
		w.log.Warn("comments refused, so the review has only a body", "error", err)
		s.Changes = nil
		draft = s.Draft(plan.Fresh)
		err = w.repo.CreateReview(ctx, w.pull, s.Head, draft.Body, nil)
	}
	if err != nil {
		return nil, err
	}
	return draft.Said, nil
}

// edit fails for a post that has just been deleted, which the next try does not find.
func (w writer) edit(ctx context.Context, edits []review.Edit) error {
	for _, e := range edits {
		if e.Hide || e.Show {
			if err := w.setMinimized(ctx, e); err != nil {
				return err
			}
		}
		if err := w.repo.Edit(ctx, w.pull, e.Post); err != nil {
			return err
		}
	}
	return nil
}

// setMinimized first notes in the body that it is about to. The next attempt may
// be for another head, and must not leave a finding that has come back hidden.
func (w writer) setMinimized(ctx context.Context, e review.Edit) error {
	e.Body = e.Interim
	if err := w.repo.Edit(ctx, w.pull, e.Post); err != nil {
		return err
	}
	err := w.repo.SetMinimized(ctx, e.Post, e.Hide)
	if errors.Is(err, hub.ErrDeclined) {
		w.log.Warn("cannot minimise a comment, or show it again", "comment", e.ID, "error", err)
		return nil
	}
	return err
}
