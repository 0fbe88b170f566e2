package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/stepcheck/stepcheck/cmd/stepcheck/internal/heap"
	"github.com/stepcheck/stepcheck/config"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/library"
)

// specFlags holds the flags that say which specification runs a program.
type specFlags struct {
	path      string
	libraries libraryFlags
}

func (s *specFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&s.path, "spec", "",
		"the `PATH` of the specification to run (default: ., or the fetched ECMA-262 if that holds none)")
	s.libraries.register(cmd)
}

// load returns the specification, and what to put before its paths.
func (s *specFlags) load(cmd *cobra.Command) (spec *extract.Spec, dir string, err error) {
	heap.ForPrograms()
	var args []string
	if s.path != "" {
		args = []string{s.path}
	}
	in, spec, err := loadArgument(cmd, args, &s.libraries)
	if s.path == "" && errors.Is(err, extract.ErrNoEntry) {
		set := newResolver(cmd).Fetch(cmd.Context(), librarySite(false), []config.Library{{Owner: "tc39", Repo: "ecma262"}})
		if len(set.Missing) > 0 {
			return nil, "", fmt.Errorf("there is no specification here, and %w; pass --spec PATH", set.Missing[0])
		}
		return extract.Link(set.Libraries[0].Document, extract.LinkOptions{}), "", nil
	}
	if err != nil {
		return nil, "", err
	}
	return spec, in.shownDir(), nil
}

func newResolver(cmd *cobra.Command) *library.Resolver {
	return library.New(library.Options{CacheDir: cacheDir(), MaxAge: 24 * time.Hour, Progress: progress(cmd)})
}

const defaultSuite = "tc39/test262"

// openSuite opens a directory, or fetches owner/repo@ref.
func openSuite(cmd *cobra.Command, name string) (fs.FS, error) {
	root, err := os.OpenRoot(name)
	if err == nil {
		return root.FS(), nil // open for as long as the process lasts
	}
	want, ok := library.Parse(name)
	if !ok || !errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("--test262 takes a directory or owner/repo@ref: %w", err)
	}
	tree, _, err := newResolver(cmd).FetchSuite(cmd.Context(), librarySite(false), want)
	if err != nil {
		return nil, fmt.Errorf("%w; pass --test262 DIR to use a copy of it", err)
	}
	return tree, nil
}
