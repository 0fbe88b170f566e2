package library

import (
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"time"

	lru "github.com/hashicorp/golang-lru/v2"

	"github.com/stepcheck/stepcheck/config"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/source/git"
)

const (
	maxInMemory    = 8
	resolveTimeout = 30 * time.Second
	fetchTimeout   = 5 * time.Minute
)

// Options adjust a Resolver.
type Options struct {
	// CacheDir keeps libraries between runs. If it is empty or cannot be written, nothing is kept.
	CacheDir string
	// MaxAge is how long the commit of a ref is believed without asking again.
	// If it is zero, every call asks, which also proves that the token may read
	// the library; otherwise an older answer is used when the server gives none.
	MaxAge time.Duration
	// Progress, if not nil, gets a line for each thing that takes time.
	Progress io.Writer
}

// A Resolver fetches libraries. It is safe for concurrent use.
type Resolver struct {
	opts      Options
	disk      cache
	documents *lru.Cache[string, *extract.Document]
}

// New returns a Resolver.
func New(opts Options) *Resolver {
	if opts.Progress == nil {
		opts.Progress = io.Discard
	}
	documents, _ := lru.New[string, *extract.Document](maxInMemory) // it fails only for a size of zero
	return &Resolver{opts, cache(opts.CacheDir), documents}
}

// A Site serves repositories at URL/owner/repo.git.
type Site struct {
	URL, Token string
}

func (s Site) remote(want config.Library) git.Remote {
	return git.Remote{URL: fmt.Sprintf("%s/%s/%s.git", strings.TrimRight(s.URL, "/"), want.Owner, want.Repo), Token: s.Token}
}

var pullRef = regexp.MustCompile(`^(?:refs/)?pull/(\d+)/(?:head|merge)$`)

// fullRef spells out the ref of a pull request, which is neither a branch nor a tag.
func fullRef(ref string) string {
	if pullRef.MatchString(ref) {
		return "refs/" + strings.TrimPrefix(ref, "refs/")
	}
	return ref
}

// Fetch gets what it can of the wanted libraries.
func (r *Resolver) Fetch(ctx context.Context, site Site, wanted []config.Library) Set {
	var set Set
	for _, want := range wanted {
		if library, err := r.fetch(ctx, site, want); err != nil {
			set.Missing = append(set.Missing, &MissingError{want.String(), err})
		} else {
			set.Libraries = append(set.Libraries, library)
		}
	}
	return set
}

func (r *Resolver) fetch(ctx context.Context, site Site, want config.Library) (Library, error) {
	remote := site.remote(want)
	commit, err := r.resolve(ctx, remote, want)
	if err != nil {
		return Library{}, err
	}
	library := Library{Name: fmt.Sprintf("%s/%s@%.7s", want.Owner, want.Repo, commit), Owner: want.Owner, Repo: want.Repo, Commit: commit}
	key := remote.URL + " " + commit
	if m := pullRef.FindStringSubmatch(want.Ref); m != nil {
		library.Name = fmt.Sprintf("%s/%s#%s@%.7s", want.Owner, want.Repo, m[1], commit)
		key += " " + m[1] // a document knows the name that it was read under
	}
	library.Archive = r.disk.path(key, ".zip")
	if library.Document, _ = r.documents.Get(key); library.Document != nil {
		return library, nil
	}
	if library.Document = r.disk.document(ctx, key, library.Name); library.Document == nil {
		if library.Document, err = r.download(ctx, remote, key, library, want.Ref); err != nil {
			return Library{}, err
		}
	}
	r.documents.Add(key, library.Document)
	if r.opts.MaxAge > 0 {
		r.disk.keepRef(remote.URL+" "+want.Ref, commit)
	}
	return library, nil
}

func (r *Resolver) resolve(ctx context.Context, remote git.Remote, want config.Library) (string, error) {
	key := remote.URL + " " + want.Ref
	known, age := r.disk.ref(key)
	if r.opts.MaxAge == 0 {
		known = ""
	}
	if known != "" && (age < r.opts.MaxAge || known == want.Ref) {
		return known, nil
	}
	fmt.Fprintf(r.opts.Progress, "Looking up %s…\n", want)
	ask, cancel := context.WithTimeout(ctx, resolveTimeout)
	defer cancel()
	commit, err := remote.Resolve(ask, fullRef(want.Ref))
	switch {
	case err == nil && commit == known:
		r.disk.renewRef(key)
	case err != nil && known != "" && ctx.Err() == nil && !errors.Is(err, git.ErrNotFound):
		fmt.Fprintf(r.opts.Progress, "No answer; using the copy of %s at %.7s.\n", want, known)
		return known, nil
	}
	return commit, err
}

func (r *Resolver) download(ctx context.Context, remote git.Remote, key string, library Library, ref string) (*extract.Document, error) {
	ctx, cancel := context.WithTimeout(ctx, fetchTimeout)
	defer cancel()
	fmt.Fprintf(r.opts.Progress, "Fetching %s…\n", library.Name)
	last := time.Now()
	remote.Progress = func(received int64) {
		if time.Since(last) > 2*time.Second {
			last = time.Now()
			fmt.Fprintf(r.opts.Progress, "  %d KiB\n", received>>10)
		}
	}
	trees, err := remote.Fetch(ctx, []string{library.Commit}, fullRef(ref), "HEAD")
	if err != nil {
		return nil, err
	}
	doc, err := read(ctx, trees[library.Commit], "", library.Name)
	if err != nil {
		return nil, err
	}
	if err := r.disk.keepDocument(key, trees[library.Commit], doc); err != nil {
		fmt.Fprintf(r.opts.Progress, "Cannot keep a copy: %v\n", err)
	}
	return doc, nil
}
