package hub

import (
	"context"
	"errors"
	"net/http"
	"time"

	"github.com/google/go-github/v60/github"
)

// A Repo is a repository, as one identity sees it.
type Repo struct {
	host        *Host
	client      *github.Client
	owner, name string
	appID       int64
	check       string // the name of its check runs, if not the type check's
	token       func(context.Context) (string, error)
	login       func(context.Context) (string, error)
}

// Host returns the GitHub that has the repository.
func (r *Repo) Host() *Host { return r.host }

// Name returns "owner/name".
func (r *Repo) Name() string { return r.owner + "/" + r.name }

// TokenFor returns the token for git to use at an address. It is empty unless
// the address is the configured GitHub's.
func (r *Repo) TokenFor(ctx context.Context, address string) (string, error) {
	if !r.host.Serves(address) {
		return "", nil
	}
	return r.token(ctx)
}

// Owner returns the account that has the repository.
func (r *Repo) Owner() string { return r.owner }

// An Origin says where a repository's git objects are, and who may see them.
type Origin struct {
	CloneURL string
	Private  bool
}

func originOf(repo *github.Repository) Origin { return Origin{repo.GetCloneURL(), repo.GetPrivate()} }

// Origin loads the repository's Origin.
func (r *Repo) Origin(ctx context.Context) (Origin, error) {
	repo, _, err := r.client.Repositories.Get(ctx, r.owner, r.name)
	return originOf(repo), err
}

// IsPublic reports whether another repository exists and is public.
func (r *Repo) IsPublic(ctx context.Context, owner, name string) (bool, error) {
	repo, _, err := r.client.Repositories.Get(ctx, owner, name)
	if Status(err) == http.StatusNotFound || Refusal(err) != 0 {
		return false, nil
	}
	return err == nil && repo.Private != nil && !*repo.Private, err
}

// CanWrite reports whether an account may push to the repository. An event's
// author_association does not tell.
func (r *Repo) CanWrite(ctx context.Context, login string) (bool, error) {
	level, _, err := r.client.Repositories.GetPermissionLevel(ctx, r.owner, r.name, login)
	return level.GetPermission() == "admin" || level.GetPermission() == "write", err
}

// A Pull is the state of a pull request.
type Pull struct {
	Number       int
	Title        string
	Open, Draft  bool
	Head         string
	BaseBranch   string
	BaseTip      string // may be stale, and is not the merge base
	ChangedFiles int
	Updated      time.Time
	Origin       // of the base repository, which has a fork's commits too
}

func pullOf(p *github.PullRequest) Pull {
	return Pull{
		Number: p.GetNumber(), Open: p.GetState() != "closed", Draft: p.GetDraft(), Head: p.GetHead().GetSHA(),
		BaseBranch: p.GetBase().GetRef(), BaseTip: p.GetBase().GetSHA(), Updated: p.GetUpdatedAt().Time,
		Title: p.GetTitle(), ChangedFiles: p.GetChangedFiles(), Origin: originOf(p.GetBase().GetRepo()),
	}
}

// Pull loads a pull request.
func (r *Repo) Pull(ctx context.Context, number int) (Pull, error) {
	p, _, err := r.client.PullRequests.Get(ctx, r.owner, r.name, number)
	return pullOf(p), err
}

// PullsAt returns the numbers of the open pull requests whose head is a commit.
func (r *Repo) PullsAt(ctx context.Context, head string) ([]int, error) {
	pulls, err := all(func(opts github.ListOptions) ([]*github.PullRequest, *github.Response, error) {
		return r.client.PullRequests.List(ctx, r.owner, r.name, &github.PullRequestListOptions{State: "open", ListOptions: opts})
	})
	var numbers []int
	for _, p := range pulls {
		if p.GetHead().GetSHA() == head {
			numbers = append(numbers, p.GetNumber())
		}
	}
	return numbers, err
}

// A Diff lists the files that a change touches.
type Diff struct {
	Files   []File
	Partial bool // GitHub may have left some out
}

// A File is a changed file.
type File struct {
	Path    string
	OldPath string // differs from Path if it was renamed
	Removed bool
	Patch   string // empty if GitHub finds it too large, or no line changed
}

func filesOf(listed []*github.CommitFile) []File {
	files := make([]File, len(listed))
	for i, f := range listed {
		files[i] = File{f.GetFilename(), f.GetFilename(), f.GetStatus() == "removed", f.GetPatch()}
		if f.GetPreviousFilename() != "" {
			files[i].OldPath = f.GetPreviousFilename()
		}
	}
	return files
}

// Compare returns the merge base of two revisions, and what head changes since then.
func (r *Repo) Compare(ctx context.Context, base, head string) (mergeBase string, diff Diff, err error) {
	const mostFiles = 300
	// Only commits are paged. The files come with the first page, so the second needs no diff.
	c, _, err := r.client.Repositories.CompareCommits(ctx, r.owner, r.name, base, head, &github.ListOptions{PerPage: 1})
	if says(err, slowDiff) {
		c, _, err = r.client.Repositories.CompareCommits(ctx, r.owner, r.name, base, head, &github.ListOptions{PerPage: 1, Page: 2})
		return c.GetMergeBaseCommit().GetSHA(), Diff{Partial: true}, err
	}
	if err != nil {
		return "", Diff{}, err
	}
	return c.GetMergeBaseCommit().GetSHA(), Diff{filesOf(c.Files), len(c.Files) >= mostFiles}, nil
}

// ErrNotText is the error of ReadFile for what GitHub does not send as a file's content.
var ErrNotText = errors.New("it is a directory, a link that leaves the repository, or over 1 MB")

// ReadFile returns a small file as it is at a branch or commit.
func (r *Repo) ReadFile(ctx context.Context, revision, path string) (content string, found bool, err error) {
	file, _, _, err := r.client.Repositories.GetContents(ctx, r.owner, r.name, path, &github.RepositoryContentGetOptions{Ref: revision})
	switch {
	case Status(err) == http.StatusNotFound && !says(err, noSuchCommit):
		return "", false, nil
	case err != nil:
		return "", false, err
	case file.GetType() != "file" || file.GetEncoding() == "none":
		return "", true, ErrNotText
	}
	content, err = file.GetContent()
	return content, true, err
}
