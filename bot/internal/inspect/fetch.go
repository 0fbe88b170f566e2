package inspect

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/stepcheck/stepcheck/bot/internal/hub"
	"github.com/stepcheck/stepcheck/bot/internal/patch"
	"github.com/stepcheck/stepcheck/config"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/library"
	"github.com/stepcheck/stepcheck/internal/source/git"
)

const fetchTimeout = 2 * time.Minute

// fetch gets those of some commits that the inspection does not have yet.
func (in *Inspection) fetch(ctx context.Context, commits ...string) error {
	commits = slices.DeleteFunc(commits, func(commit string) bool { return in.trees[commit] != nil })
	if len(commits) == 0 {
		return nil
	}
	if in.Clone != nil {
		for _, commit := range commits {
			tree, err := in.Clone.Tree(commit)
			if err != nil {
				return &Error{What: "its commits cannot be read", Err: err}
			}
			in.trees[commit] = tree
		}
		return nil
	}
	token, err := in.Repo.TokenFor(ctx, in.CloneURL)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, fetchTimeout)
	defer cancel()
	trees, err := git.Remote{URL: in.CloneURL, Token: token}.Fetch(ctx, commits, in.Refs...)
	if errors.Is(err, git.ErrTooLarge) || errors.Is(err, git.ErrNotFound) && !in.AwaitCommits {
		return &Error{What: "its commits cannot be fetched", Err: err}
	}
	maps.Copy(in.trees, trees)
	return err
}

// CompleteDiff adds to a partial Diff the files that GitHub has left out.
func (in *Inspection) CompleteDiff(ctx context.Context) error {
	if !in.Diff.Partial {
		return nil
	}
	if err := in.fetch(ctx, in.Base, in.Head); err != nil {
		return err
	}
	changes, err := git.Changes(in.trees[in.Base], in.trees[in.Head])
	if err != nil {
		return cmp.Or[error](in.account.Starved(), &Error{What: "its files cannot be listed", Err: err})
	}
	listed := map[string]bool{}
	for _, f := range in.Diff.Files {
		listed[f.Path] = true
	}
	in.Diff = hub.Diff{Files: slices.Clone(in.Diff.Files)}
	for _, c := range changes {
		if !listed[c.Path] {
			in.Diff.Files = append(in.Diff.Files, hub.File{Path: c.Path, OldPath: c.Path, Removed: c.Removed})
		}
	}
	return nil
}

// changes goes by GitHub's patches, which decide where it takes comments. For a
// file that has none, it goes by the lines that are added.
func (in *Inspection) changes(doc *extract.Document) map[string]patch.Lines {
	changes, files := map[string]patch.Lines{}, doc.Files()
	for _, f := range in.Diff.Files {
		switch {
		case !slices.Contains(files, f.Path):
		case f.Patch != "":
			changes[f.Path] = patch.Parse(f.Patch)
		case lacksPatch(f):
			// What cannot be read is empty, as the old version of a new file is.
			before, _ := fs.ReadFile(in.trees[in.Base], f.OldPath)
			after, _ := fs.ReadFile(in.trees[in.Head], f.Path)
			changes[f.Path] = patch.Parse(patch.Unified(string(before), string(after))).WithoutContext()
		}
	}
	return changes
}

func lacksPatch(f hub.File) bool { return f.Patch == "" && !f.Removed }

// librariesFor returns one set for both versions, and the site that it is from.
func (in *Inspection) librariesFor(ctx context.Context, cfg *config.Config, base, head *extract.Document) (library.Set, string, error) {
	named, err := library.Read(ctx, in.opts.LibraryPaths)
	if err != nil {
		return library.Set{}, "", &Error{What: "a library cannot be read", Err: err}
	}
	site, err := in.site(ctx)
	if err != nil {
		return library.Set{}, "", err
	}
	var failures []*library.MissingError
	set := library.Gather(named, cfg, func(wanted []config.Library) library.Set {
		got := in.fetchLibraries(ctx, site, wanted)
		failures = append(failures, got.Missing...)
		return got
	}, base, head)
	for _, missing := range failures {
		if mayPass(missing) && in.AwaitLibraries {
			return set, site.URL, missing
		}
	}
	return set, site.URL, nil
}

// mayPass reports whether another try may fetch what this one could not.
func mayPass(err error) bool {
	return !errors.Is(err, git.ErrNotFound) && !errors.Is(err, git.ErrTooLarge)
}

// site returns where libraries and suites come from.
func (in *Inspection) site(ctx context.Context) (library.Site, error) {
	address := strings.TrimRight(cmp.Or(in.opts.LibraryURL, in.Repo.Host().WebURL()), "/") + "/"
	token, err := in.Repo.TokenFor(ctx, address)
	return library.Site{URL: address, Token: token}, err
}

// fetchLibraries reads, for a public repository, only what the public can:
// comments and logs quote the libraries, and the token may reach private ones.
func (in *Inspection) fetchLibraries(ctx context.Context, site library.Site, wanted []config.Library) library.Set {
	if in.Private || site.Token == "" {
		return in.resolver.Fetch(ctx, site, wanted)
	}
	set := in.resolver.Fetch(ctx, library.Site{URL: site.URL}, wanted)
	// An Enterprise Server in private mode shows nothing without a token, not even what is public.
	for _, want := range wanted {
		i := slices.IndexFunc(set.Missing, func(m *library.MissingError) bool {
			return m.Name == want.String() && errors.Is(m, git.ErrNotFound)
		})
		if i < 0 {
			continue
		}
		switch public, err := in.Repo.IsPublic(ctx, want.Owner, want.Repo); {
		case err != nil:
			set.Missing[i].Err = err
		case public:
			more := in.resolver.Fetch(ctx, site, []config.Library{want})
			set.Libraries, set.Missing = append(set.Libraries, more.Libraries...), slices.Replace(set.Missing, i, i+1, more.Missing...)
		default:
			set.Missing[i].Err = errNotPublic
		}
	}
	return set
}

// errNotPublic does not tell a private repository from one that does not exist.
var errNotPublic = fmt.Errorf("public repository %w; a public specification can build only on public ones", git.ErrNotFound)
