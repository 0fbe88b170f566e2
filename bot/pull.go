package bot

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"net/url"
	"regexp"
	"strconv"
	"time"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/analysis/report"
	"github.com/stepcheck/stepcheck/bot/internal/hub"
	"github.com/stepcheck/stepcheck/bot/internal/inspect"
	"github.com/stepcheck/stepcheck/bot/internal/job"
	"github.com/stepcheck/stepcheck/bot/internal/judge"
	"github.com/stepcheck/stepcheck/bot/internal/review"
	"github.com/stepcheck/stepcheck/config"
	"github.com/stepcheck/stepcheck/engine"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/outcome"
)

// PullOptions say how to check a single pull request.
type PullOptions struct {
	// Token, if any, is sent only to the GitHub whose REST API is at APIURL, by
	// default github.com. A pull request elsewhere is read without it.
	Token, APIURL string

	Libraries  []string  // directories or files; if there are none, libraries are fetched
	LibraryURL string    // as in ServeOptions
	CacheDir   string    // for fetched libraries; may be empty
	Progress   io.Writer // gets lines of plain text; may be nil

	// Compare, if not nil, tells how the behaviour of the two versions differs.
	Compare func(base, head *extract.Spec) (*engine.Behaviour, error)
	// Witnesses, if not nil, looks for programs that make the new findings happen.
	Witnesses WitnessFinder
}

// A Pull is a pull request that has been checked.
type Pull struct {
	Report *analysis.Report // with Config applied
	Config *config.Config   // of the base branch
	Link   report.Linker
	// Behaviour is nil without PullOptions.Compare.
	Behaviour *engine.Behaviour
	// Versions links the two versions. It is nil if no file of the specification has changed. The base is nil if it has no algorithms.
	Versions func() (base, head *extract.Spec)

	// Mistakes, if not nil, are those that the pull request brings into the configuration file.
	Mistakes *config.Error

	examination job.Examination
	subject     review.Subject
	opts        PullOptions
}

var pullPath = regexp.MustCompile(`^/([\w.-]+)/([\w.-]+)/pull/(\d{1,9})(?:/|$)`)

// CheckPull checks the pull request that has its page at an address. It writes
// nothing to GitHub.
func CheckPull(ctx context.Context, address string, opts PullOptions) (*Pull, error) {
	e, err := opts.locate(address)
	if err != nil {
		return nil, err
	}
	// Someone is waiting, and the address may simply be wrong.
	j, err := opts.judge(ctx, job.Persistence{Retries: 3, Pause: usualPace.request}, func() (judge.Case, error) { return e.Case(ctx) })
	switch {
	case err != nil:
		return nil, err
	case j.Unchecked != nil:
		return nil, j.Unchecked
	}
	if err := opts.addWitnesses(j); err != nil {
		return nil, err
	}
	behaviour, err := opts.behaviour(j.Result)
	if err != nil {
		return nil, err
	}
	return &Pull{j.Subject.Report, j.Config, j.Subject.Link, behaviour, j.Result.Versions, j.Mistakes, e, j.Subject, opts}, nil
}

func (opts *PullOptions) behaviour(r *inspect.Result) (*engine.Behaviour, error) {
	if opts.Compare == nil {
		return nil, nil
	}
	if r.Untouched {
		return outcome.Unchanged(), nil
	}
	base, head := r.Versions()
	if base == nil {
		return nil, errors.New("a suite compares two versions, and the merge base has no specification")
	}
	return opts.Compare(base, head)
}

func (opts *PullOptions) progress() io.Writer { return cmp.Or(opts.Progress, io.Discard) }

func newHost(apiURL string) (*hub.Host, error) {
	return hub.NewHost(cmp.Or(apiURL, "https://api.github.com/"), hub.Options{Backoff: usualPace.request, Patience: 90 * time.Second})
}

// locate finds the pull request that has its page at an address, and drops a token that is for another GitHub.
func (opts *PullOptions) locate(address string) (job.Examination, error) {
	var parts []string
	page, err := url.Parse(address)
	if err == nil && page.Host != "" && (page.Scheme == "https" || page.Scheme == "http") {
		parts = pullPath.FindStringSubmatch(page.Path)
	}
	if parts == nil {
		return job.Examination{}, fmt.Errorf("%q is not the address of a pull request, such as https://github.com/OWNER/REPO/pull/123", address)
	}
	number, _ := strconv.Atoi(parts[3]) // matched as digits

	host, err := newHost(opts.APIURL)
	if err == nil && !host.Serves(address) {
		if opts.Token != "" {
			fmt.Fprintf(opts.progress(), "The token is for %s, so it is not used; STEPCHECK_GITHUB_API_URL names another GitHub.\n", host.WebURL())
		}
		opts.Token = ""
		host, err = newHost(hub.APIOf(page))
	}
	if err != nil {
		return job.Examination{}, err
	}
	return job.Examination{Repo: host.Repo(opts.Token, parts[1], parts[2]), Pull: number}, nil
}

// judge judges the case that find returns, and tells of what its report does not show.
func (opts *PullOptions) judge(ctx context.Context, p job.Persistence, find func() (judge.Case, error)) (*judge.Judgement, error) {
	progress := opts.progress()
	inspector := inspect.New(inspect.Options{
		CacheDir: opts.CacheDir, LibraryURL: opts.LibraryURL, LibraryPaths: opts.Libraries, Progress: progress,
	})
	j, err := p.Judge(ctx, inspector, find)
	if err != nil || j.Result == nil {
		return j, withAdvice(err)
	}
	if j.Result.Untouched {
		fmt.Fprintln(progress, "The change touches no file of the specification.")
	}
	if j.BaseMistakes != nil {
		fmt.Fprintln(progress, "The base branch's configuration has a mistake:", report.Plain(j.BaseMistakes.Error()))
	}
	for _, missing := range j.Result.MissingLibraries {
		fmt.Fprintln(progress, report.Plain(missing.Error())+"; name a copy with --library")
	}
	return j, nil
}

// Post writes the review as the token's account. It comments only on findings on
// which that account has not commented before, and marks those that are fixed.
func (p *Pull) Post(ctx context.Context) error {
	if p.opts.Token == "" {
		return errors.New("cannot post the review without GITHUB_TOKEN")
	}
	log := slog.New(slog.NewTextHandler(p.opts.progress(), nil))
	if err := p.examination.Post(ctx, p.subject, job.Persistence{Retries: 5, Pause: usualPace.linger}, log); err != nil {
		return fmt.Errorf("cannot post the review: %w", withAdvice(err))
	}
	return nil
}

func withAdvice(err error) error {
	if _, limited := hub.RetryAfter(err); limited {
		return fmt.Errorf("%w; the limit is higher with GITHUB_TOKEN", err)
	}
	switch hub.Status(err) {
	case http.StatusUnauthorized:
		return fmt.Errorf("GitHub rejects GITHUB_TOKEN: %w", err)
	case http.StatusForbidden:
		return fmt.Errorf("GITHUB_TOKEN lacks permission, as a workflow's does for a fork: %w", err)
	case http.StatusNotFound:
		return fmt.Errorf("there is no such pull request, or it needs a GITHUB_TOKEN that may read it: %w", err)
	}
	return err
}
