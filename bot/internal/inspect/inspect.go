// Package inspect fetches the two versions of a change, with their libraries,
// and compares their findings. It keeps the versions that it analysed last.
package inspect

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/analysis/report"
	"github.com/stepcheck/stepcheck/bot/internal/hub"
	"github.com/stepcheck/stepcheck/bot/internal/patch"
	"github.com/stepcheck/stepcheck/config"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/library"
	"github.com/stepcheck/stepcheck/internal/source/git"
)

const (
	fetchTimeout = 2 * time.Minute
	// analyses is how many changes are parsed or analysed at once. Each uses
	// all the cores, so more would only take more memory.
	analyses = 2
)

// Options adjust an Inspector.
type Options struct {
	CacheDir     string    // for libraries; may be empty
	LibraryURL   string    // serves libraries at owner/repo.git; by default the repository's GitHub
	LibraryPaths []string  // if any, these local libraries are used instead
	Progress     io.Writer // may be nil
	// Observe, if not nil, is told "hit" or "miss" for each look-up of an analysed version.
	Observe func(lookup string)
}

// An Inspector may be used concurrently.
type Inspector struct {
	opts      Options
	libraries *library.Resolver
	versions  *cache
	slots     *semaphore.Weighted
}

// New returns an Inspector with an empty cache.
func New(opts Options) *Inspector {
	if opts.Observe == nil {
		opts.Observe = func(string) {}
	}
	// With no MaxAge, each use of a cached library proves that the token may read it.
	libraries := library.New(library.Options{CacheDir: opts.CacheDir, Progress: opts.Progress})
	return &Inspector{opts, libraries, &cache{budget: cacheBudget}, semaphore.NewWeighted(analyses)}
}

// A Request names a change.
type Request struct {
	Repo       *hub.Repo
	CloneURL   string
	Base, Head string   // commits
	Refs       []string // that lead to them, should git not serve them by hash
	Diff       hub.Diff
	Config     *config.Config
	// Insist is set if the caller will try again. Then a library that cannot be
	// had for the moment is an error, and commits that git does not find, as may
	// be just after a push, are not yet an *Error.
	Insist bool
}

// A Result is what a change does to a specification.
type Result struct {
	Untouched        bool             // no file of it changed, so it was not analysed
	Report           *analysis.Report // before the configuration is applied
	Changes          map[string]patch.Lines
	Link             report.Linker // to the head and the libraries
	MissingLibraries []error
}

// An Error says why a change cannot be checked, however often that is tried.
type Error struct {
	What string
	Err  error // may quote the change
	// Blameless is set if the base could not be checked either.
	Blameless bool
}

func (e *Error) Error() string { return e.What + ": " + e.Err.Error() }

// Inspect compares the head with the base. Any error but an *Error may pass.
func (in *Inspector) Inspect(ctx context.Context, r Request) (*Result, error) {
	untouched := &Result{Untouched: true, Report: &analysis.Report{
		Version: 1, Comparison: true, Findings: []analysis.Finding{}, Fixed: []analysis.Finding{}, Unparsed: []analysis.Unparsed{},
		Libraries: []string{}, MissingLibraries: []string{},
	}}
	if !MayTouch(r.Diff, r.Config) {
		return untouched, nil
	}
	base, head := in.versions.get(r.key(r.Base)), in.versions.get(r.key(r.Head))
	trees, err := r.fetch(ctx, base == nil, head == nil)
	if err != nil {
		return nil, err
	}
	err = in.compute(ctx,
		func() { base = r.read(ctx, base, trees[r.Base]) },
		func() { head = r.read(ctx, head, trees[r.Head]) })
	switch {
	case err != nil:
		return nil, err
	case base.isEmpty() && head.isEmpty() && r.Config.Entry == "" && !touchesMarkup(r.Diff):
		return untouched, nil
	case head.err != nil:
		return nil, &Error{"the specification cannot be read", head.err, base.isEmpty() && head.isEmpty()}
	case base.err != nil && !base.isEmpty():
		return nil, &Error{"the merge base cannot be read", base.err, true}
	case base.err == nil && sameText(base, head):
		return untouched, nil
	}

	set, site, err := in.librariesFor(ctx, r, base.doc, head.doc)
	if err != nil {
		return nil, err
	}
	result := &Result{Changes: r.changes(head.doc, trees), Link: r.linker(set, site)}
	for _, missing := range set.Missing {
		result.MissingLibraries = append(result.MissingLibraries, missing)
	}
	var failure error
	if err := in.compute(ctx, func() { result.Report, failure = in.compare(ctx, r, base, head, set) }); err != nil {
		return nil, err
	}
	return result, failure
}

// compute runs functions together, once there is room. A panic in one must not
// take the other pull requests down with it.
func (in *Inspector) compute(ctx context.Context, functions ...func()) error {
	if err := in.slots.Acquire(ctx, 1); err != nil {
		return err
	}
	defer in.slots.Release(1)
	var group errgroup.Group
	for _, f := range functions {
		group.Go(func() (err error) {
			defer func() {
				if cause := recover(); cause != nil {
					err = &Error{What: "stepcheck has a bug", Err: fmt.Errorf("%v\n%s", cause, debug.Stack())}
				}
			}()
			f()
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}

// fetch gets the commits that are not cached, and both if a patch must be made.
func (r Request) fetch(ctx context.Context, base, head bool) (map[string]*git.Tree, error) {
	var commits []string
	if base || lacksPatches(r.Diff) {
		commits = append(commits, r.Base)
	}
	if head || lacksPatches(r.Diff) {
		commits = append(commits, r.Head)
	}
	if commits == nil {
		return nil, nil
	}
	token, err := r.Repo.TokenFor(ctx, r.CloneURL)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, fetchTimeout)
	defer cancel()
	trees, err := git.Remote{URL: r.CloneURL, Token: token}.Fetch(ctx, commits, r.Refs...)
	if errors.Is(err, git.ErrTooLarge) || errors.Is(err, git.ErrNotFound) && !r.Insist {
		return nil, &Error{What: "its commits cannot be fetched", Err: err}
	}
	return trees, err
}

// changes goes by GitHub's patches, which decide where it takes comments. For a
// file that has none, it goes by the lines that are added.
func (r Request) changes(doc *extract.Document, trees map[string]*git.Tree) map[string]patch.Lines {
	changes := map[string]patch.Lines{}
	for _, f := range r.Diff.Files {
		switch {
		case !slices.Contains(doc.Files(), f.Path):
		case f.Patch != "":
			changes[f.Path] = patch.Parse(f.Patch)
		case lacksPatch(f):
			// What cannot be read is empty, as the old version of a new file is.
			before, _ := fs.ReadFile(trees[r.Base], f.OldPath)
			after, _ := fs.ReadFile(trees[r.Head], f.Path)
			changes[f.Path] = patch.Parse(patch.Unified(string(before), string(after))).WithoutContext()
		}
	}
	return changes
}

func lacksPatch(f hub.File) bool      { return f.Patch == "" && !f.Removed }
func lacksPatches(diff hub.Diff) bool { return slices.ContainsFunc(diff.Files, lacksPatch) }

// librariesFor returns one set for both versions, and the site that it is from.
func (in *Inspector) librariesFor(ctx context.Context, r Request, base, head *extract.Document) (set library.Set, site string, err error) {
	if len(in.opts.LibraryPaths) > 0 {
		set, err = library.Open(ctx, in.opts.LibraryPaths, base, head)
		return set, "", err
	}
	site = strings.TrimRight(cmp.Or(in.opts.LibraryURL, r.Repo.Host().WebURL()), "/") + "/"
	token, err := r.Repo.TokenFor(ctx, site)
	if err != nil {
		return set, "", err
	}
	set = in.libraries.Fetch(ctx, library.Site{URL: site, Token: token}, library.Wanted(r.Config, base, head))
	for _, missing := range set.Missing {
		if r.Insist && !errors.Is(missing, git.ErrNotFound) && !errors.Is(missing, git.ErrTooLarge) {
			return set, "", missing
		}
	}
	return set, site, nil
}

func (r Request) linker(set library.Set, site string) report.Linker {
	roots := map[string]string{"": r.Repo.Host().WebURL() + r.Repo.Name() + "/blob/" + r.Head}
	for _, l := range set.Libraries {
		if l.Commit != "" {
			roots[l.Name] = site + l.Owner + "/" + l.Repo + "/blob/" + l.Commit
		}
	}
	return func(library, file string, line int) string {
		address := roots[library]
		if address == "" {
			return ""
		}
		for segment := range strings.SplitSeq(file, "/") {
			address += "/" + url.PathEscape(segment)
		}
		return fmt.Sprintf("%s#L%d", address, line)
	}
}
