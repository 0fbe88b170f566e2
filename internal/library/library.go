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
	"strings"

	"github.com/stepcheck/stepcheck/config"
	"github.com/stepcheck/stepcheck/extract"
)

// A Library is one revision of a specification.
type Library struct {
	Name                string // as reports cite it
	Owner, Repo, Commit string // empty unless it was fetched
	Document            *extract.Document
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
}

// LinkOptions links a document with the set, the standards first.
func (s Set) LinkOptions() extract.LinkOptions {
	var opts extract.LinkOptions
	for _, library := range s.Libraries {
		opts.Libraries = append(opts.Libraries, library.Document)
	}
	slices.SortStableFunc(opts.Libraries, func(a, b *extract.Document) int { return len(a.BuildsOn()) - len(b.BuildsOn()) })
	for _, missing := range s.Missing {
		opts.Missing = append(opts.Missing, missing.Name)
	}
	return opts
}

// Wanted returns the configured libraries, or else all that the versions of a
// document build on. A nil document is passed over.
func Wanted(cfg *config.Config, versions ...*extract.Document) []config.Library {
	if cfg.Libraries != nil {
		return cfg.Libraries
	}
	var wanted []config.Library
	for _, name := range standards(versions) {
		owner, repo, _ := strings.Cut(name, "/")
		wanted = append(wanted, config.Library{Owner: owner, Repo: repo})
	}
	return wanted
}

func standards(versions []*extract.Document) []string {
	var names []string
	for _, doc := range versions {
		if doc != nil {
			names = append(names, doc.BuildsOn()...)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// Open reads libraries from directories, entry files or biblio files. If they
// are fewer than the standards that the versions of a document build on, the
// last of those count as missing.
func Open(ctx context.Context, paths []string, versions ...*extract.Document) (Set, error) {
	var set Set
	for _, path := range paths {
		name := filepath.ToSlash(filepath.Clean(path))
		doc, err := open(ctx, path, name)
		if err != nil {
			return Set{}, fmt.Errorf("library %s: %w", path, err)
		}
		set.Libraries = append(set.Libraries, Library{Name: name, Document: doc})
	}
	return set.Covering(versions...), nil
}

// Covering returns the set, with those standards added as missing that the
// versions of a document build on beyond its number of libraries.
func (s Set) Covering(versions ...*extract.Document) Set {
	needed := standards(versions)
	for _, name := range needed[min(len(s.Libraries)+len(s.Missing), len(needed)):] {
		s.Missing = append(slices.Clip(s.Missing), &MissingError{name, errNotGiven})
	}
	return s
}

var errNotGiven = errors.New("it is not among the libraries given")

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
