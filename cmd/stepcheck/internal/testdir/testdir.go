// Package testdir adds generated tests to a directory, and replaces nothing that is there.
package testdir

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"strings"

	"github.com/stepcheck/stepcheck/internal/outcome"
)

// A Dir is a directory that no path and no symbolic link leads out of.
type Dir struct{ root *os.Root }

// Open makes a directory if need be, and sees that it can be written to.
func Open(name string) (*Dir, error) {
	if err := os.MkdirAll(name, 0o777); err != nil {
		return nil, err
	}
	trial, err := os.MkdirTemp(name, ".stepcheck-")
	if err != nil {
		return nil, err
	}
	if err := os.Remove(trial); err != nil {
		return nil, err
	}
	root, err := os.OpenRoot(name)
	return &Dir{root}, err
}

// Close closes the directory.
func (d *Dir) Close() error { return d.root.Close() }

// Add writes a test, and returns its path. If another file has that, the test gets a number; if the same one has, nothing is written.
func (d *Dir) Add(t outcome.GeneratedTest) (string, error) {
	stem, ending := strings.TrimSuffix(t.Path, ".js"), ".js"
	if len(t.Imports) > 0 { // they go by their names, so it is the directory that gets the number
		stem, ending = path.Dir(t.Path), "/"+path.Base(t.Path)
	}
	for n, name := 2, t.Path; ; n, name = n+1, fmt.Sprintf("%s_%d%s", stem, n, ending) {
		files := map[string]string{name: t.Source}
		for imported, text := range t.Imports {
			files[path.Join(path.Dir(name), imported)] = text
		}
		isFree, err := d.dropPresent(files)
		if err != nil {
			return "", err
		}
		if isFree {
			return name, d.create(files)
		}
	}
}

// dropPresent takes out the files that are there as they should be. It reports false if something else is in the place of any.
func (d *Dir) dropPresent(files map[string]string) (isFree bool, err error) {
	for name, text := range maps.Clone(files) {
		info, err := d.root.Lstat(name)
		switch {
		case errors.Is(err, fs.ErrNotExist):
			continue
		case err != nil:
			return false, err
		case !info.Mode().IsRegular() || info.Size() != int64(len(text)):
			return false, nil
		}
		if present, err := d.root.ReadFile(name); err != nil || string(present) != text {
			return false, err
		}
		delete(files, name)
	}
	return true, nil
}

func (d *Dir) create(files map[string]string) error {
	for name, text := range files {
		if err := d.root.MkdirAll(path.Dir(name), 0o777); err != nil {
			return err
		}
		file, err := d.root.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if err != nil {
			return err
		}
		_, err = file.WriteString(text)
		if err = errors.Join(err, file.Close()); err != nil {
			return errors.Join(err, d.root.Remove(name)) // half a test would pass for a whole one
		}
	}
	return nil
}
