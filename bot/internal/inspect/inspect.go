// Package inspect fetches the two versions of a change, with their libraries,
// and compares their findings. It keeps the versions that it analysed last.
package inspect

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"net/url"
	"reflect"
	"runtime/debug"
	"slices"
	"strings"
	"sync"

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
	// analyses is how many changes are parsed or analysed at once. Each uses all
	// the cores, so more would only take more memory. No owner has them all.
	analyses, analysesPerOwner = 3, 2
	// Fetched commits and libraries, and what is read of them, share this much
	// memory. An owner's part holds a pack and two documents of the largest size.
	fetchMemory, fetchMemoryPerOwner = 256 << 20, 192 << 20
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
	opts       Options
	libraries  *library.Resolver
	versions   *cache
	memory     *git.Budget
	slots      *semaphore.Weighted
	ownerSlots sync.Map // of *semaphore.Weighted, by owner
}

// New returns an Inspector with an empty cache.
func New(opts Options) *Inspector {
	if opts.Observe == nil {
		opts.Observe = func(string) {}
	}
	// With no MaxAge, each use of a cached library proves that the token may read it.
	libraries := library.New(library.Options{CacheDir: opts.CacheDir, Progress: opts.Progress})
	return &Inspector{
		opts: opts, libraries: libraries, versions: &cache{budget: cacheBudget},
		memory: git.NewBudget(fetchMemory, fetchMemoryPerOwner), slots: semaphore.NewWeighted(analyses),
	}
}

// A Request names a change.
type Request struct {
	Repo *hub.Repo
	hub.Origin
	Clone      *git.Clone // if not nil, it has the commits, and they are not fetched
	Base, Head string     // commits
	Refs       []string   // that lead to them, should git not serve them by hash
	Diff       hub.Diff
	// These are set if the caller will try again. Then commits that git does not
	// find, as may be just after a push, are not yet an *Error; and a library that
	// cannot be had for the moment is a *library.MissingError.
	AwaitCommits, AwaitLibraries bool
}

// An Inspection is the work on one Request. It holds what has been fetched for that.
type Inspection struct {
	*Inspector
	Request
	account  *git.Account
	trees    map[string]*git.Tree
	resolver *library.Resolver
}

// Open begins an inspection, whose methods take the context that it returns. The caller closes it.
func (in *Inspector) Open(ctx context.Context, r Request) (context.Context, *Inspection) {
	ctx, account := in.memory.Open(ctx, r.owner())
	return ctx, &Inspection{in, r, account, map[string]*git.Tree{}, in.libraries}
}

// Close gives back the inspection's memory.
func (in *Inspection) Close() { in.account.Close() }

func (r Request) owner() string { return strings.ToLower(r.Repo.Owner()) }

// A Result is what a change does to a specification.
type Result struct {
	Untouched        bool             // no file of it changed, so it was not analysed
	Report           *analysis.Report // before the configuration is applied
	Changes          map[string]patch.Lines
	Link             report.Linker // to the head and the libraries
	MissingLibraries []error
	Runs             bool // the head has what it takes to run a program
	// Versions links the two again, unless it is Untouched. The base is nil if it has no algorithms.
	Versions func() (base, head *extract.Spec)
}

// An Error says why a change cannot be checked, however often that is tried.
type Error struct {
	What string
	Err  error // may quote the change
	// Blameless is set if the base could not be checked either.
	Blameless bool
}

func (e *Error) Error() string { return e.What + ": " + e.Err.Error() }

func (e *Error) Unwrap() error { return e.Err }

// Bug returns the error for a panic, from which the caller has just recovered.
func Bug(cause any) *Error {
	// The module's path reads as an address, which it is not.
	module, _, _ := strings.Cut(reflect.TypeFor[Error]().PkgPath(), "bot/")
	return &Error{What: "stepcheck has a bug", Err: fmt.Errorf("%v\n%s", cause, strings.ReplaceAll(string(debug.Stack()), module, ""))}
}

func untouched() *Result {
	return &Result{Untouched: true, Report: &analysis.Report{
		Version: 1, Comparison: true, Findings: []analysis.Finding{}, Fixed: []analysis.Finding{}, Unparsed: []analysis.Unparsed{},
		Libraries: []string{}, MissingLibraries: []string{},
	}}
}

// Run compares the head with the base, whose entry file is the first of
// baseEntries that it has. Any error but an *Error may pass.
func (in *Inspection) Run(ctx context.Context, cfg *config.Config, baseEntries []string) (*Result, error) {
	if !MayTouch(in.Diff, cfg) {
		return untouched(), nil
	}
	base, head, err := in.readBoth(ctx, baseEntries, cfg.Entry)
	switch {
	case err != nil:
		return nil, err
	case base.isEmpty() && head.isEmpty() && cfg.Entry == "" && !touchesMarkup(in.Diff):
		return untouched(), nil
	case head.err != nil:
		return nil, &Error{"the specification cannot be read", head.err, base.isEmpty() && head.isEmpty()}
	case base.err != nil && !base.isEmpty():
		return nil, &Error{"the merge base cannot be read", base.err, true}
	case base.err == nil && sameText(base, head):
		return untouched(), nil
	}

	set, site, err := in.librariesFor(ctx, cfg, base.doc, head.doc)
	changes := in.changes(head.doc)
	if err = cmp.Or(in.account.Starved(), err); err != nil {
		return nil, err
	}
	result := &Result{Changes: changes, Link: in.linker(set, site)}
	result.Versions = func() (before, after *extract.Spec) {
		if !base.isEmpty() {
			before = extract.Link(base.doc, set.LinkOptions())
		}
		return before, extract.Link(head.doc, set.LinkOptions())
	}
	for _, missing := range set.Missing {
		result.MissingLibraries = append(result.MissingLibraries, missing)
	}
	var failure error
	err = in.compute(ctx, func() { failure = in.compare(ctx, base, head, set, result) })
	if err = cmp.Or(err, failure); err != nil {
		return nil, err
	}
	return result, nil
}

// readBoth fetches the commits that are not cached, and both if a patch must be made.
func (in *Inspection) readBoth(ctx context.Context, baseEntries []string, entry string) (base, head *version, err error) {
	baseKey, headKey := in.key(in.Base, baseEntries...), in.key(in.Head, entry)
	base, head = in.versions.get(baseKey), in.versions.get(headKey)
	var commits []string
	needsPatch := slices.ContainsFunc(in.Diff.Files, lacksPatch)
	if base == nil || needsPatch {
		commits = append(commits, in.Base)
	}
	if head == nil || needsPatch {
		commits = append(commits, in.Head)
	}
	if err := in.fetch(ctx, commits...); err != nil {
		return nil, nil, err
	}
	err = in.compute(ctx,
		func() { base = read(ctx, base, baseKey, in.trees[in.Base], baseEntries...) },
		func() { head = read(ctx, head, headKey, in.trees[in.Head], entry) })
	return base, head, cmp.Or(err, in.account.Starved())
}

// compute runs functions together, once there is room. A panic in one must not
// take the other pull requests down with it.
func (in *Inspection) compute(ctx context.Context, functions ...func()) error {
	own, _ := in.ownerSlots.LoadOrStore(in.owner(), semaphore.NewWeighted(analysesPerOwner))
	for _, slots := range []*semaphore.Weighted{own.(*semaphore.Weighted), in.slots} {
		if err := slots.Acquire(ctx, 1); err != nil {
			return err
		}
		defer slots.Release(1)
	}
	var group errgroup.Group
	for _, f := range functions {
		group.Go(func() (err error) {
			defer func() {
				if cause := recover(); cause != nil {
					err = Bug(cause)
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

// HeadLinker links to the head alone.
func (r Request) HeadLinker() report.Linker { return r.linker(library.Set{}, "") }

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
