package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"github.com/stepcheck/stepcheck/config"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/library"
)

// An input is one version of a specification.
type input struct {
	name  string // for errors
	dir   string // of the tree on disk, if it is there
	tree  fs.FS
	entry string // overrides the configuration

	// Set by read.
	config *config.Config
	doc    *extract.Document
}

// openPath opens a directory or an entry file, for as long as the process lasts.
func openPath(path string) (*input, error) {
	root, entry, err := library.OpenPath(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return &input{name: path, dir: root.Name(), tree: root.FS(), entry: entry}, nil
}

// read parses the input's configuration and document.
func (in *input) read(ctx context.Context) (err error) {
	if in.config, err = config.Load(in.tree); err == nil {
		in.doc, err = extract.Read(ctx, in.tree, extract.ReadOptions{Entry: cmp.Or(in.entry, in.config.Entry)})
	}
	return in.blame(err)
}

// blame says in which input an error is, unless that is the working directory.
func (in *input) blame(err error) error {
	if err == nil || in.name == "." {
		return err
	}
	return fmt.Errorf("in %s: %w", in.name, err)
}

// shownDir returns what to put before the input's paths, so that they lead to
// its files from the working directory.
func (in *input) shownDir() string {
	dir := in.dir
	if here, err := os.Getwd(); err == nil && filepath.IsAbs(dir) {
		here, _ = filepath.EvalSymlinks(here)
		up, upErr := filepath.Rel(dir, here)
		if rel, err := filepath.Rel(here, dir); err == nil && upErr == nil && (filepath.IsLocal(rel) || filepath.IsLocal(up)) {
			dir = rel
		}
	}
	return filepath.ToSlash(dir)
}

// libraryFlags holds the --library flag.
type libraryFlags struct {
	paths []string
}

func (l *libraryFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar(&l.paths, "library", nil,
		"the `DIR`, entry file, biblio or owner/repo@ref of a specification that this one builds on (repeatable; default: fetched)")
}

// A linker returns what to link the versions of a document with. It says once which libraries are missing.
type linker func(cfg *config.Config, versions ...*extract.Document) (extract.LinkOptions, error)

// start begins to read the libraries that the flag names, while the caller reads its document.
func (l *libraryFlags) start(cmd *cobra.Command) linker {
	return startLinker(cmd.Context(), l.paths, progress(cmd), func(missing error) {
		complain(cmd.ErrOrStderr(), missing)
	})
}

// startLinker links with the libraries at some paths or, given none, with fetched ones.
func startLinker(ctx context.Context, paths []string, progress io.Writer, warn func(error)) linker {
	given := sync.OnceValues(func() (library.Given, error) { return library.Read(ctx, paths) })
	go func() { _, _ = given() }() // the linker takes the result
	resolver := library.New(library.Options{CacheDir: cacheDir(), MaxAge: 24 * time.Hour, Progress: progress})
	fetched := map[string]library.Set{}
	said := map[string]bool{}

	return func(cfg *config.Config, versions ...*extract.Document) (extract.LinkOptions, error) {
		named, err := given()
		if err != nil {
			return extract.LinkOptions{}, err
		}
		site := librarySite(len(named) > 0 || cfg.Libraries != nil)
		set := library.Gather(named, cfg, func(wanted []config.Library) library.Set {
			key := fmt.Sprint(wanted)
			if _, ok := fetched[key]; !ok {
				fetched[key] = resolver.Fetch(ctx, site, wanted)
			}
			return fetched[key]
		}, versions...)
		for _, missing := range slices.Concat(set.Missing, set.Unfetched) {
			if !said[missing.Name] && ctx.Err() == nil {
				said[missing.Name] = true
				warn(fmt.Errorf("%w; pass --library DIR to use a copy of it", missing))
			}
		}
		return set.LinkOptions(), nil
	}
}

// librarySite returns where libraries are fetched from. GITHUB_TOKEN is sent
// only to github.com, and only for libraries that may be private.
func librarySite(mayBePrivate bool) library.Site {
	if address := os.Getenv("STEPCHECK_LIBRARY_URL"); address != "" {
		return library.Site{URL: address}
	}
	site := library.Site{URL: "https://github.com/"}
	api := os.Getenv("STEPCHECK_GITHUB_API_URL")
	if onGitHubCom := api == "" || strings.TrimRight(api, "/") == "https://api.github.com"; onGitHubCom && mayBePrivate {
		site.Token = os.Getenv("GITHUB_TOKEN")
	}
	return site
}

// cacheDir returns where fetched libraries are kept, or "" if there is no such place.
func cacheDir() string {
	if dir := os.Getenv("STEPCHECK_CACHE_DIR"); dir != "" {
		return dir
	}
	dir, err := os.UserCacheDir()
	if err != nil {
		return ""
	}
	return filepath.Join(dir, "stepcheck")
}

// load reads an input and links it with its libraries.
func (in *input) load(ctx context.Context, link linker) (*extract.Spec, error) {
	if err := in.read(ctx); err != nil {
		return nil, err
	}
	opts, err := link(in.config, in.doc)
	if err != nil {
		return nil, err
	}
	return extract.Link(in.doc, opts), nil
}

// loadArgument loads the specification that a command's optional last argument names.
func loadArgument(cmd *cobra.Command, args []string, libraries *libraryFlags) (*input, *extract.Spec, error) {
	in, err := openPath(pathArgument(args))
	if err != nil {
		return nil, nil, err
	}
	spec, err := in.load(cmd.Context(), libraries.start(cmd))
	return in, spec, err
}

func pathArgument(args []string) string {
	if len(args) == 0 {
		return "."
	}
	return args[0]
}
