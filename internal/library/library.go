// Package library gets the specifications that another builds on: from
// directories, or from their repositories through a cache.
package library

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/stepcheck/stepcheck/config"
	"github.com/stepcheck/stepcheck/extract"
)

// A Library is one revision of a specification.
type Library struct {
	Name                string // as reports cite it
	Owner, Repo, Commit string // empty unless it was fetched
	Document            *extract.Document
	Archive             string // the file in the cache that OpenArchive reads, if it was fetched
	stacked             bool   // a proposal that was fetched because the document is on top of it
}

// A MissingError is a library that could not be had.
type MissingError struct {
	Name string
	Err  error
}

func (m *MissingError) Error() string {
	return fmt.Sprintf("cannot get the library %s: %v", m.Name, m.Err)
}
func (m *MissingError) Unwrap() error { return m.Err }

// A Set is what a specification is checked against.
type Set struct {
	Libraries []Library
	Missing   []*MissingError
	// Unfetched is what the document is stacked on and could not be had. Unlike a
	// missing library, it does not keep unknown names from being reported.
	Unfetched []*MissingError
}

func (s *Set) add(more Set) {
	s.Libraries, s.Missing = append(s.Libraries, more.Libraries...), append(s.Missing, more.Missing...)
}

// rank places a library after those that it may build on.
func (l Library) rank() int {
	const aboveTheStandards = 3
	if l.stacked {
		return aboveTheStandards
	}
	return len(l.Document.BuildsOn())
}

// InOrder returns the libraries, each after those that it may build on.
func (s Set) InOrder() []Library {
	return slices.SortedStableFunc(slices.Values(s.Libraries), func(a, b Library) int { return a.rank() - b.rank() })
}

// LinkOptions links a document with the set, the standards first.
func (s Set) LinkOptions() extract.LinkOptions {
	var opts extract.LinkOptions
	for _, library := range s.InOrder() {
		opts.Libraries = append(opts.Libraries, library.Document)
	}
	for _, missing := range s.Missing {
		opts.Missing = append(opts.Missing, missing.Name)
	}
	return opts
}

func open(ctx context.Context, path, name string) (*extract.Document, error) {
	root, entry, err := OpenPath(path)
	if err != nil {
		return nil, err
	}
	defer root.Close()
	return read(ctx, root.FS(), entry, name)
}

// OpenPath opens the directory that a path names, or the one that holds the
// entry file that it names. No symbolic link leads out of it.
func OpenPath(path string) (root *os.Root, entry string, err error) {
	info, err := os.Stat(path)
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, "", e.Err
	}
	if !info.IsDir() {
		if !info.Mode().IsRegular() {
			return nil, "", errors.New("neither a directory nor an ordinary file")
		}
		if path, err = filepath.EvalSymlinks(path); err != nil {
			return nil, "", err
		}
		path, entry = filepath.Dir(path), filepath.Base(path)
	}
	root, err = os.OpenRoot(path)
	return root, entry, err
}

// read parses a library, whose own configuration may name its entry file.
func read(ctx context.Context, tree fs.FS, entry, name string) (*extract.Document, error) {
	if cfg, err := config.Load(tree); err == nil && entry == "" {
		entry = cfg.Entry
	}
	return extract.Read(ctx, tree, extract.ReadOptions{Entry: entry, Library: name})
}
