package job

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"testing/fstest"

	"github.com/stepcheck/stepcheck/bot/internal/hub"
	"github.com/stepcheck/stepcheck/bot/internal/inspect"
	"github.com/stepcheck/stepcheck/bot/internal/review"
	"github.com/stepcheck/stepcheck/config"
)

// A change is a pull request, or the merge group that is to merge one. A merge
// group's BaseTip is its parent commit.
type change struct {
	hub.Pull
	mergeGroup bool
}

// configRevision is never the head, which anyone can write.
func (c change) configRevision() string {
	if c.Open || c.mergeGroup {
		return c.BaseBranch
	}
	return c.BaseTip
}

// compare returns the merge base, and what has changed since.
func (c change) compare(ctx context.Context, repo *hub.Repo) (mergeBase string, diff hub.Diff, err error) {
	// An open pull request's BaseTip may be older than its merge base. Once it
	// is merged, it is the branch that misleads, since that then has the head.
	base := c.BaseTip
	if c.Open {
		base = c.BaseBranch
	}
	mergeBase, diff, err = repo.Compare(ctx, base, c.Head)
	if err == nil && !c.mergeGroup {
		diff, err = repo.PullDiff(ctx, c.Pull)
	}
	return mergeBase, diff, err
}

func (c change) request(repo *hub.Repo, cfg *config.Config, mergeBase string, diff hub.Diff) inspect.Request {
	refs := []string{"refs/heads/" + c.BaseBranch, fmt.Sprintf("refs/pull/%d/head", c.Number)}
	if c.mergeGroup {
		refs[1] = fmt.Sprintf("refs/heads/gh-readonly-queue/%s/pr-%d-%s", c.BaseBranch, c.Number, c.BaseTip)
	}
	return inspect.Request{Repo: repo, CloneURL: c.CloneURL, Base: mergeBase, Head: c.Head, Refs: refs, Diff: diff, Config: cfg}
}

func subjectOf(c change, cfg *config.Config, result *inspect.Result) review.Subject {
	return review.Subject{
		Head: c.Head, Report: cfg.Apply(result.Report), Changes: result.Changes, Link: result.Link,
		Unconfigured: slices.Concat(result.Report.Findings, result.Report.Standing),
	}
}

// loadConfig returns a *config.Error for what is wrong with the file.
func loadConfig(ctx context.Context, repo *hub.Repo, revision string) (*config.Config, error) {
	cfg, err := config.Load(remoteTree(func(name string) (string, bool, error) { return repo.ReadFile(ctx, revision, name) }))
	if errors.Is(err, hub.ErrNotText) {
		return nil, &config.Error{Problems: []config.Problem{{Line: 1, Message: "cannot be read: " + hub.ErrNotText.Error()}}}
	}
	return cfg, err
}

// A remoteTree is a file tree that makes a request for each file.
type remoteTree func(name string) (content string, found bool, err error)

func (read remoteTree) Open(name string) (fs.File, error) {
	content, found, err := read(name)
	if err != nil {
		return nil, err
	}
	tree := fstest.MapFS{}
	if found {
		tree[name] = &fstest.MapFile{Data: []byte(content)}
	}
	return tree.Open(name)
}
