package job

import (
	"context"
	"net/http"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/bot/internal/hub"
	"github.com/stepcheck/stepcheck/bot/internal/review"
	"github.com/stepcheck/stepcheck/config"
)

// speak brings the bot's comments up to date, and returns the findings that have
// been dismissed. If GitHub refuses the review, the check run must still be
// finished, so that is no error.
func (a *attempt) speak(ctx context.Context, c change, cfg *config.Config, s review.Subject) (dismissed []analysis.Finding, refusal, err error) {
	if c.Number == 0 {
		return nil, nil, nil
	}
	posts, err := a.repo.OwnPosts(ctx, c.Number)
	if err != nil {
		return nil, nil, err
	}
	plan := review.Reconcile(s, posts)
	if c.mergeGroup { // it only honours the pull request's dismissals
		return plan.Dismissed, nil, nil
	}
	if c.Draft && cfg.Drafts != config.DraftsReview {
		plan.Fresh = nil
	}
	// This also vouches for the diff, which was listed for the head of the moment.
	if err := a.unchanged(ctx, c); err != nil {
		return nil, nil, err
	}
	said, err := post(ctx, a.repo, c.Number, s, plan)
	for _, f := range said {
		a.Metrics.Findings.WithLabelValues(f.Rule, string(f.Severity)).Inc()
	}
	if hub.Refusal(err) != 0 {
		return plan.Dismissed, err, nil
	}
	if _, limited := hub.RetryAfter(err); err != nil && !limited {
		hub.Sleep(ctx, a.Linger)
	}
	return plan.Dismissed, nil, err
}

// post carries out a plan, and returns the findings that it has commented on.
func post(ctx context.Context, repo *hub.Repo, pull int, s review.Subject, plan review.Plan) ([]analysis.Finding, error) {
	if err := edit(ctx, repo, pull, plan.Edits); err != nil || len(plan.Fresh) == 0 {
		return nil, err
	}
	draft := s.Draft(plan.Fresh)
	err := repo.CreateReview(ctx, pull, s.Head, draft.Body, draft.Comments)
	if hub.Refusal(err) == http.StatusUnprocessableEntity && len(draft.Comments) > 0 {
		// One comment that GitHub cannot place fails them all, and it does not say which.
		s.Changes = nil
		draft = s.Draft(plan.Fresh)
		err = repo.CreateReview(ctx, pull, s.Head, draft.Body, nil)
	}
	if err != nil {
		return nil, err
	}
	return draft.Said, nil
}

func edit(ctx context.Context, repo *hub.Repo, pull int, edits []review.Edit) error {
	for _, e := range edits {
		// The body is the record of what has been done, so it changes last.
		if e.Hide || e.Show {
			if err := repo.SetMinimized(ctx, e.Post, e.Hide); err != nil {
				return err
			}
		}
		if err := repo.Edit(ctx, pull, e.Post); err != nil && hub.Refusal(err) != http.StatusNotFound { // just deleted
			return err
		}
	}
	return nil
}
