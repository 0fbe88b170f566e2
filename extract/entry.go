package extract

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
)

// ErrNoEntry is wrapped by the error for a tree without an entry file.
var ErrNoEntry = errors.New("no specification found")

// usualEntries are the places of an entry file, the likeliest first.
var usualEntries = []string{
	"spec.emu", "spec.html", "spec/index.emu", "spec/index.html", "spec/spec.emu", "spec/spec.html",
	"src/index.emu", "src/spec.emu", "src/spec.html", "index.emu", "spec.emu.html",
}

// findEntry returns the path of the entry file: the one named, one at a usual
// place, or the source that package.json gives to ecmarkup.
func findEntry(tree fs.FS, named string) (string, error) {
	if named != "" {
		name, inside := markup.Resolve(".", named)
		if !inside {
			return "", fmt.Errorf("%w: %s is outside the specification's directory", ErrNoEntry, named)
		}
		if _, err := fs.Stat(tree, name); errors.Is(err, fs.ErrNotExist) {
			return "", fmt.Errorf("%w: there is no file %s", ErrNoEntry, name)
		}
		return name, nil
	}
	for _, name := range usualEntries {
		if found, err := isFile(tree, name); found || err != nil {
			return name, err
		}
	}
	for _, name := range builtSources(tree) {
		if found, err := isFile(tree, name); found || err != nil {
			return name, err
		}
	}
	// An index.html is as a rule what ecmarkup has built, but a few proposals write in it.
	for _, name := range []string{"src/index.html", "index.html"} {
		if f, err := markup.ReadFile(tree, name); err == nil && isSource(f.Text) {
			return name, nil
		}
	}
	return "", fmt.Errorf("%w: there is no spec.emu, spec.html or spec/index.html", ErrNoEntry)
}

func isFile(tree fs.FS, name string) (bool, error) {
	if dir := path.Dir(name); dir != "." {
		if info, err := fs.Stat(tree, dir); err == nil && !info.IsDir() {
			return false, nil
		}
	}
	info, err := fs.Stat(tree, name)
	if errors.Is(err, fs.ErrNotExist) {
		return false, nil
	}
	return err == nil && !info.IsDir(), err
}

// isSource tells ecmarkup's input from its output, which numbers the clauses.
func isSource(text string) bool {
	return strings.Contains(text, "<emu-") && !strings.Contains(text, `class="secnum"`)
}
