package job

import (
	"context"
	"fmt"

	"github.com/stepcheck/stepcheck/bot/internal/hub"
	"github.com/stepcheck/stepcheck/bot/internal/inspect"
	"github.com/stepcheck/stepcheck/bot/internal/judge"
)

// A change is a pull request, or the merge group that is to merge one. A merge
// group's BaseTip is its parent commit.
type change struct {
	hub.Pull
	mergeGroup bool
	// unconfirmed is set if the change is as its event said, which the API has never shown.
	unconfirmed bool
}

// asCase finds the merge base, and what has changed since. It asks by the head's
// hash, since a pull request's own list of files may be that of another head.
func (c change) asCase(ctx context.Context, repo *hub.Repo) (judge.Case, error) {
	// An open pull request's BaseTip may be older than its merge base. Once it
	// is merged, it is the branch that misleads, since that then has the head.
	base := c.BaseTip
	if c.Open {
		base = c.BaseBranch
	}
	configRevision := base
	refs := []string{"refs/heads/" + c.BaseBranch, fmt.Sprintf("refs/pull/%d/head", c.Number)}
	if c.mergeGroup {
		configRevision = c.BaseBranch
		refs[1] = fmt.Sprintf("refs/heads/gh-readonly-queue/%s/pr-%d-%s", c.BaseBranch, c.Number, c.BaseTip)
	}
	mergeBase, diff, err := repo.Compare(ctx, base, c.Head)
	diff.Partial = diff.Partial || len(diff.Files) < c.ChangedFiles
	return judge.Case{
		Request:        inspect.Request{Repo: repo, Origin: c.Origin, Base: mergeBase, Head: c.Head, Refs: refs, Diff: diff},
		ConfigRevision: configRevision, Draft: c.Draft,
	}, err
}
