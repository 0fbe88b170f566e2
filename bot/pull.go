package bot

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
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
	"github.com/stepcheck/stepcheck/config"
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
}

// A Pull is a pull request that has been checked.
type Pull struct {
	Report *analysis.Report // with Config applied
	Config *config.Config   // of the base branch
	Link   report.Linker

	examination *job.Examination
	withToken   bool
}

var pullPath = regexp.MustCompile(`^/([\w.-]+)/([\w.-]+)/pull/(\d{1,9})(?:/|$)`)

// CheckPull checks the pull request that has its page at an address. It writes
// nothing to GitHub.
func CheckPull(ctx context.Context, address string, opts PullOptions) (*Pull, error) {
	var parts []string
	page, err := url.Parse(address)
	if err == nil && page.Host != "" && (page.Scheme == "https" || page.Scheme == "http") {
		parts = pullPath.FindStringSubmatch(page.Path)
	}
	if parts == nil {
		return nil, fmt.Errorf("%q is not the address of a pull request, such as https://github.com/OWNER/REPO/pull/123", address)
	}
	number, _ := strconv.Atoi(parts[3]) // matched as digits
	if opts.Progress == nil {
		opts.Progress = io.Discard
	}

	patient := hub.Options{Backoff: usualPace.request, Patience: 90 * time.Second}
	host, err := hub.NewHost(cmp.Or(opts.APIURL, "https://api.github.com/"), patient)
	if err == nil && !host.Serves(address) {
		if opts.Token != "" {
			fmt.Fprintf(opts.Progress, "The token is for %s, so it is not used; STEPCHECK_GITHUB_API_URL names another GitHub.\n", host.WebURL())
		}
		opts.Token = ""
		host, err = hub.NewHost(hub.APIOf(page), patient)
	}
	if err != nil {
		return nil, err
	}

	inspector := inspect.New(inspect.Options{CacheDir: opts.CacheDir, LibraryURL: opts.LibraryURL, LibraryPaths: opts.Libraries, Progress: opts.Progress})
	e, err := job.Examine(ctx, inspector, host.Repo(opts.Token, parts[1], parts[2]), number)
	if err != nil {
		return nil, withAdvice(err)
	}
	if e.Result.Untouched {
		fmt.Fprintln(opts.Progress, "The pull request changes no file of the specification.")
	}
	for _, missing := range e.Result.MissingLibraries {
		fmt.Fprintln(opts.Progress, report.Plain(missing.Error())+"; name a copy with --library")
	}
	return &Pull{e.Subject.Report, e.Config, e.Subject.Link, e, opts.Token != ""}, nil
}

// Post writes the review as the token's account. It comments only on findings on
// which that account has not commented before, and marks those that are fixed.
func (p *Pull) Post(ctx context.Context) error {
	if !p.withToken {
		return errors.New("cannot post the review without GITHUB_TOKEN")
	}
	if err := p.examination.Post(ctx, usualPace.linger); err != nil {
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
