// Package suite runs tests in Test262's format, as its INTERPRETING.md asks.
package suite

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// A Suite is a copy of Test262, or any tree with its harness/ and perhaps a test/.
type Suite struct {
	tree fs.FS
}

// Open checks that a tree has a harness.
func Open(tree fs.FS) (*Suite, error) {
	for _, name := range commonHarness {
		if _, err := fs.Stat(tree, "harness/"+name); err != nil {
			return nil, fmt.Errorf("this is no copy of Test262: it has no harness/%s", name)
		}
	}
	return &Suite{tree}, nil
}

// A Test is one file to run.
type Test struct {
	Path string // for reports: relative to the suite's test/, or else as it was named
	// Named is set if the file itself was asked for, so that it runs whatever it needs.
	Named bool

	tree fs.FS // holds the test and the modules that it may import
	name string
}

// Find returns the tests that some names stand for, in order and without
// repeats. A name is a file or a directory, under the suite's test/ or on disk,
// or @FILE for a list of names. With none, it is all but the staging area.
func (s *Suite) Find(names []string) ([]Test, error) {
	if len(names) == 0 {
		tests, err := s.find(".")
		return slices.DeleteFunc(tests, func(t Test) bool { return strings.HasPrefix(t.Path, "staging/") }), err
	}
	names, err := expandLists(names)
	if err != nil {
		return nil, err
	}
	var tests []Test
	index := map[string]int{}
	for _, name := range names {
		found, err := s.find(name)
		if err != nil {
			return nil, err
		}
		for _, t := range found {
			if at, seen := index[t.Path]; seen {
				tests[at].Named = tests[at].Named || t.Named
			} else {
				index[t.Path] = len(tests)
				tests = append(tests, t)
			}
		}
	}
	return tests, nil
}

func expandLists(names []string) ([]string, error) {
	var all []string
	for _, name := range names {
		file, isList := strings.CutPrefix(name, "@")
		if !isList {
			all = append(all, name)
			continue
		}
		data, err := os.ReadFile(file)
		if err != nil {
			return nil, fmt.Errorf("cannot read the list of tests: %w", err)
		}
		before := len(all)
		for line := range strings.Lines(strings.TrimPrefix(string(data), "\ufeff")) {
			if line = strings.TrimSpace(line); line != "" && line[0] != '#' {
				all = append(all, line)
			}
		}
		if len(all) == before {
			return nil, fmt.Errorf("the list %s names no test", file)
		}
	}
	return all, nil
}

func (s *Suite) find(name string) ([]Test, error) {
	clean := path.Clean(filepath.ToSlash(name))
	for _, inside := range []string{path.Join("test", clean), clean} {
		if inside != "test" && !strings.HasPrefix(inside, "test/") || path.IsAbs(clean) {
			continue
		}
		if _, err := fs.Stat(s.tree, inside); err == nil {
			return collect(s.tree, inside, name, func(file string) string { return strings.TrimPrefix(file, "test/") })
		}
	}
	info, err := os.Stat(name)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("there is no test %s, under the suite's test/ or on disk", name)
	} else if err != nil {
		return nil, err
	}
	dir, start := name, "."
	if !info.IsDir() {
		dir, start = filepath.Dir(name), filepath.Base(name)
	}
	return collect(Directory(dir), start, name, func(file string) string { return path.Join(filepath.ToSlash(dir), file) })
}

// collect returns the file at start, or the tests in that directory.
func collect(tree fs.FS, start, asked string, shown func(string) string) ([]Test, error) {
	var tests []Test
	err := fs.WalkDir(tree, start, func(file string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		if isTest := path.Ext(file) == ".js" && !strings.Contains(entry.Name(), "_FIXTURE"); isTest || file == start {
			tests = append(tests, Test{Path: shown(file), Named: file == start, tree: tree, name: file})
		}
		return nil
	})
	if err == nil && len(tests) == 0 {
		err = fmt.Errorf("%s holds no test", asked)
	}
	return tests, err
}

// A Directory is a tree on disk that no path and no symbolic link leads out of.
type Directory string

// Open implements [fs.FS].
func (d Directory) Open(name string) (fs.File, error) {
	if !fs.ValidPath(name) {
		return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrInvalid}
	}
	file, err := os.OpenInRoot(string(d), filepath.FromSlash(name))
	if err != nil {
		return nil, err
	}
	return file, nil
}
