// Package fix applies the fixes of findings to the files on disk.
package fix

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/stepcheck/stepcheck/analysis"
)

// A Tree is a directory that is being fixed. It records what a check reads, so that
// it knows the very bytes that the findings are about.
type Tree struct {
	dir   string
	files fs.FS

	mu        sync.Mutex
	read      map[string]*bytes.Buffer
	leftAlone map[string]error
}

// NewTree returns the Tree of a directory whose files are read through files.
func NewTree(dir string, files fs.FS) *Tree {
	return &Tree{dir: dir, files: files, read: map[string]*bytes.Buffer{}, leftAlone: map[string]error{}}
}

// Open opens a file, and keeps what is read from it.
func (t *Tree) Open(name string) (fs.File, error) {
	file, err := t.files.Open(name)
	if err != nil {
		return nil, err
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	t.read[name] = &bytes.Buffer{}
	return recording{file, t.read[name]}, nil
}

// Stat describes a file without opening it.
func (t *Tree) Stat(name string) (fs.FileInfo, error) { return fs.Stat(t.files, name) }

type recording struct {
	fs.File
	record *bytes.Buffer
}

func (r recording) Read(p []byte) (int, error) {
	n, err := r.File.Read(p)
	r.record.Write(p[:n])
	return n, err
}

// Apply writes the fixes of findings from the latest check of the tree, and
// returns the findings that it fixed. Of several fixes for a line it takes the
// first; another check tells whether the others are still needed.
func (t *Tree) Apply(findings []analysis.Finding) (applied []analysis.Finding) {
	byFile := map[string][]analysis.Finding{}
	for _, f := range withRelated(findings) {
		sameLine := func(other analysis.Finding) bool { return other.Fix.Line == f.Fix.Line }
		if f.Fix != nil && t.leftAlone[f.File] == nil && !slices.ContainsFunc(byFile[f.File], sameLine) {
			byFile[f.File] = append(byFile[f.File], f)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(byFile)) {
		if err := t.fixFile(name, byFile[name]); err != nil {
			t.leftAlone[name] = fmt.Errorf("%s was left alone: %w", name, err)
		} else {
			applied = append(applied, byFile[name]...)
		}
	}
	return applied
}

// withRelated adds a finding for each related step that has a fix of its own.
func withRelated(findings []analysis.Finding) []analysis.Finding {
	all := slices.Clone(findings)
	for _, f := range findings {
		for _, r := range f.Related {
			if r.Fix != nil {
				all = append(all, analysis.Finding{Rule: f.Rule, File: r.File, Line: r.Line, Fix: r.Fix})
			}
		}
	}
	return all
}

// Err names the files that could not be fixed, each with its reason.
func (t *Tree) Err() error {
	var errs []error
	for _, name := range slices.Sorted(maps.Keys(t.leftAlone)) {
		errs = append(errs, t.leftAlone[name])
	}
	return errors.Join(errs...)
}

var errChanged = errors.New("it changed while it was being checked")

func (t *Tree) fixFile(name string, findings []analysis.Finding) error {
	if t.read[name] == nil {
		return errors.New("it was not read from this directory")
	}
	before := t.read[name].Bytes()
	fixes := make([]analysis.Fix, len(findings))
	for i, f := range findings {
		fixes[i] = *f.Fix
	}
	after, err := rewrite(before, fixes)
	if err != nil {
		return err
	}
	return replaceFile(filepath.Join(t.dir, filepath.FromSlash(name)), before, after)
}

// replaceFile gives a file new content in one step, if it still has the old.
// A symbolic link stays one.
func replaceFile(path string, before, after []byte) error {
	path, err := filepath.EvalSymlinks(path)
	if err != nil {
		return err
	}
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	if info.Mode()&0o222 == 0 {
		return errors.New("it is read-only")
	}
	temp, err := os.CreateTemp(filepath.Dir(path), ".stepcheck-*")
	if err != nil {
		return err
	}
	defer os.Remove(temp.Name())
	keepOwner(temp, info)
	_, err = temp.Write(after)
	if err := errors.Join(err, temp.Chmod(info.Mode().Perm()), temp.Sync(), temp.Close()); err != nil {
		return err
	}
	// Compared last, to leave an editor the least time to save in between.
	if now, err := os.ReadFile(path); err != nil {
		return err
	} else if !bytes.Equal(now, before) {
		return errChanged
	}
	return os.Rename(temp.Name(), path)
}
