package inspect

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"

	"github.com/stepcheck/stepcheck/bot/internal/task"
	"github.com/stepcheck/stepcheck/bot/internal/trial"
	"github.com/stepcheck/stepcheck/config"
	"github.com/stepcheck/stepcheck/internal/library"
	"github.com/stepcheck/stepcheck/internal/source/git"
)

// Plan fixes the revisions on which a suite is to be run, but for the suite's own and
// the number of shares. It returns nil if the change leaves the specification alone.
func (in *Inspection) Plan(ctx context.Context, cfg *config.Config) (*task.Plan, error) {
	return in.plan(ctx, cfg, false)
}

// StageSearch fetches what a child process needs to look for witnesses, but for a suite.
func (in *Inspection) StageSearch(ctx context.Context, cfg *config.Config) (trial.Request, error) {
	plan, err := in.plan(ctx, cfg, true)
	if err != nil {
		return trial.Request{}, err
	}
	if plan == nil {
		return trial.Request{}, &Error{What: "there is nothing to run", Err: errors.New("the change leaves the specification alone")}
	}
	return in.Stage(ctx, plan)
}

func (in *Inspection) plan(ctx context.Context, cfg *config.Config, baseMayBeEmpty bool) (*task.Plan, error) {
	if err := in.CompleteDiff(ctx); err != nil || !MayTouch(in.Diff, cfg) {
		return nil, err
	}
	base, head, err := in.readBoth(ctx, []string{cfg.Entry}, cfg.Entry)
	switch {
	case err != nil:
		return nil, err
	case head.err != nil:
		return nil, &Error{What: "the specification cannot be read", Err: head.err}
	case baseMayBeEmpty && base.isEmpty():
	case base.err != nil:
		return nil, &Error{"the merge base cannot be read", base.err, true}
	case sameText(base, head):
		return nil, nil
	}
	set, _, err := in.librariesFor(ctx, cfg, base.doc, head.doc)
	if err = cmp.Or(in.account.Starved(), err); err != nil {
		return nil, err
	}
	if len(set.Missing) > 0 {
		return nil, &Error{What: "a library is missing", Err: set.Missing[0]}
	}
	plan := &task.Plan{
		Base: task.Source{Commit: in.Base},
		Head: task.Source{Commit: in.Head, Entry: head.doc.Entry(), Files: library.SourceFiles(head.doc)},
		Refs: in.Refs, Tests: cfg.Behaviour.Tests, Features: cfg.Behaviour.Features,
	}
	if base.err == nil {
		plan.Base.Entry, plan.Base.Files = base.doc.Entry(), library.SourceFiles(base.doc)
	}
	for _, l := range set.InOrder() {
		plan.Libraries = append(plan.Libraries, task.Revision{Owner: l.Owner, Repo: l.Repo, Commit: l.Commit})
	}
	return plan, nil
}

// Stage fetches what a child process needs for a plan, but for the suite.
func (in *Inspection) Stage(ctx context.Context, plan *task.Plan) (trial.Request, error) {
	r := trial.Request{Tests: plan.Tests, Features: plan.Features}
	if err := in.fetch(ctx, plan.Base.Commit, plan.Head.Commit); err != nil {
		return r, err
	}
	r.Base, r.Head = in.textOf(plan.Base), in.textOf(plan.Head)
	site, err := in.site(ctx)
	if err != nil {
		return r, err
	}
	// One that has a library in memory would not see to it that the disk has it still.
	in.resolver = library.New(library.Options{CacheDir: in.opts.CacheDir})
	for _, revision := range plan.Libraries {
		set := in.fetchLibraries(ctx, site, []config.Library{Pinned(revision)})
		if len(set.Missing) > 0 {
			return r, lasting("a library is missing", set.Missing[0])
		}
		r.Libraries = append(r.Libraries, trial.Library{Name: set.Libraries[0].Name, Archive: set.Libraries[0].Archive})
	}
	return r, in.account.Starved()
}

// Pinned names a revision as the configuration would.
func Pinned(r task.Revision) config.Library {
	return config.Library{Owner: r.Owner, Repo: r.Repo, Ref: r.Commit}
}

func (in *Inspection) textOf(source task.Source) trial.Version {
	v := trial.Version{Entry: source.Entry, Files: map[string][]byte{}}
	for _, name := range source.Files {
		if data, err := fs.ReadFile(in.trees[source.Commit], name); err == nil { // the child tells if it needs one that is absent
			v.Files[name] = data
		}
	}
	return v
}

// Suite returns the archive of a suite. As with a library, a public repository has only
// public ones. The context is not the inspection's: Test262 would take all its memory.
func (in *Inspection) Suite(ctx context.Context, want config.Library) (archive string, _ task.Revision, err error) {
	site, err := in.site(ctx)
	if err != nil {
		return "", task.Revision{}, err
	}
	first := site
	if !in.Private {
		first.Token = ""
	}
	archive, commit, err := in.resolver.KeepSuite(ctx, first, want)
	if first != site && errors.Is(err, git.ErrNotFound) {
		if public, unknown := in.Repo.IsPublic(ctx, want.Owner, want.Repo); unknown != nil {
			err = unknown
		} else if public {
			archive, commit, err = in.resolver.KeepSuite(ctx, site, want)
		}
	}
	if err != nil {
		return "", task.Revision{}, lasting("the suite cannot be fetched", fmt.Errorf("%s: %w", want, err))
	}
	return archive, task.Revision{Owner: want.Owner, Repo: want.Repo, Commit: commit}, nil
}

// lasting makes an *Error of a failure to fetch, unless that may pass.
func lasting(what string, err error) error {
	if mayPass(err) {
		return err
	}
	return &Error{What: what, Err: err}
}
