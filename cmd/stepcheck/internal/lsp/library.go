package lsp

import (
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// librarySources gives the files of libraries a path that an editor can open.
// Those that were fetched get a read-only copy, which lasts as long as the server.
type librarySources struct {
	mu  sync.Mutex
	dir string // of the copies, once there is one
}

// path returns "" if no copy can be written. The given libraries are on disk.
func (l *librarySources) path(file *source.File, given []string) string {
	if i := slices.IndexFunc(given, func(path string) bool { return filepath.ToSlash(filepath.Clean(path)) == file.Library }); i >= 0 {
		dir := given[i]
		if info, err := os.Stat(dir); err == nil && !info.IsDir() {
			dir = filepath.Dir(dir)
		}
		return filepath.Join(dir, filepath.FromSlash(file.Name))
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.dir == "" {
		var err error
		if l.dir, err = os.MkdirTemp("", "stepcheck-libraries-"); err != nil {
			return ""
		}
	}
	path := filepath.Join(l.dir, url.PathEscape(strings.ReplaceAll(file.Library, "/", "-")), filepath.FromSlash(file.Name))
	if _, err := os.Stat(path); err == nil {
		return path
	}
	if os.MkdirAll(filepath.Dir(path), 0o700) != nil || os.WriteFile(path, []byte(file.Text), 0o400) != nil {
		return ""
	}
	return path
}

// holds reports whether a path is that of a copy.
func (l *librarySources) holds(path string) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.dir != "" && strings.HasPrefix(path, l.dir+string(filepath.Separator))
}

func (l *librarySources) remove() {
	l.mu.Lock()
	defer l.mu.Unlock()
	os.RemoveAll(l.dir)
}

// libraryFile returns a file of a library that defines an algorithm or a kind, or nil.
func libraryFile(p *ir.Program, library, name string) *source.File {
	is := func(file *source.File) bool { return file != nil && file.Library == library && file.Name == name }
	for _, fn := range p.Funcs {
		if is(fn.Header.File) {
			return fn.Header.File
		}
	}
	for _, kind := range p.Kinds {
		if is(kind.Span.File) {
			return kind.Span.File
		}
	}
	return nil
}
