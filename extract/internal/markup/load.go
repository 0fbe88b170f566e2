package markup

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/internal/source"
)

// ErrRendered is wrapped by the error for a page that ecmarkup has built.
var ErrRendered = errors.New("this is a page that ecmarkup has rendered; check the source that it was built from")

// A Tree is a document with its imports in place.
type Tree struct {
	Root    *Node
	Files   []*source.File // the entry file first
	Clauses int            // about how many it has
}

// Load parses an entry file and what it imports. The files are marked as
// belonging to library.
func Load(ctx context.Context, tree fs.FS, entry, library string) (*Tree, error) {
	l := &loader{ctx: ctx, tree: tree, library: library}
	f, err := l.read(entry)
	if err != nil {
		return nil, err
	}
	if library == "" {
		go f.LineAt(0) // a report needs its lines, and another core can find them meanwhile
	}
	return l.load(f)
}

// Parse parses a file that imports nothing.
func Parse(f *source.File) (*Tree, error) {
	return (&loader{}).load(f)
}

type loader struct {
	ctx      context.Context
	tree     fs.FS
	library  string
	files    []*source.File
	reading  []string // the chain of imports that leads to the current file
	size     int
	elements int
	forms    int
	clauses  int
	spare    []Node
}

func (l *loader) load(f *source.File) (*Tree, error) {
	root := &Node{Element: Root, Inner: f.Span(), end: int32(len(f.Text))}
	if err := l.parse(f, root, 0); err != nil {
		return nil, err
	}
	return &Tree{Root: root, Files: l.files, Clauses: l.clauses}, nil
}

func (l *loader) parse(f *source.File, parent *Node, depth int) error {
	l.files = append(l.files, f)
	l.reading = append(l.reading, f.Name)
	err := (&blockParser{loader: l, file: f, stack: []*Node{parent}, depth: depth}).parse()
	l.reading = l.reading[:len(l.reading)-1]
	return err
}

// newNode allocates nodes in batches.
func (l *loader) newNode() *Node {
	if len(l.spare) == 0 {
		l.spare = make([]Node, min(max(l.elements, 32), 1024))
	}
	n := &l.spare[0]
	l.spare = l.spare[1:]
	return n
}

func (l *loader) read(name string) (*source.File, error) {
	if err := l.ctx.Err(); err != nil {
		return nil, err
	}
	f, err := ReadFile(l.tree, name)
	if err != nil {
		return nil, err
	}
	if l.size += len(f.Text); l.size > MaxFileSize {
		return nil, fmt.Errorf("%s: with this file, the document is larger than %d MiB", name, MaxFileSize>>20)
	}
	f.Library = l.library
	return f, nil
}

// include puts the blocks of an imported file in place of an emu-import.
func (l *loader) include(p *blockParser, t rawTag) error {
	href, _ := attribute(t.attrs, "href")
	name, inside := Resolve(p.file.Name, href)
	switch {
	case href == "":
		return errorAt(p.file, t.start, "<emu-import> has no href")
	case !inside || l.tree == nil:
		return errorAt(p.file, t.start, "cannot import %q: it is outside the specification's directory", href)
	case slices.Contains(l.reading, name):
		return errorAt(p.file, t.start, "the imports form a cycle: %s imports %s", strings.Join(l.reading, " imports "), name)
	case slices.ContainsFunc(l.files, func(f *source.File) bool { return f.Name == name }):
		return nil // its definitions are there already
	case len(l.files) > MaxImports:
		return errorAt(p.file, t.start, "the document imports more than %d files", MaxImports)
	}
	f, err := l.read(name)
	if errors.Is(err, fs.ErrNotExist) {
		return errorAt(p.file, t.start, "cannot import %q: there is no file %s", href, name)
	}
	if err != nil {
		return err
	}
	return l.parse(f, p.top(), p.depth+len(p.stack))
}

// Resolve returns the path to which a file refers, and whether that is inside
// the tree.
func Resolve(from, href string) (name string, inside bool) {
	name = path.Join(path.Dir(from), href)
	return name, fs.ValidPath(name) && !path.IsAbs(href) && !strings.ContainsAny(href, `:\`)
}

// ReadFile reads and decodes one file, within the limit on size.
func ReadFile(tree fs.FS, name string) (*source.File, error) {
	info, err := fs.Stat(tree, name)
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s: not a regular file", name)
	}
	tooLarge := fmt.Errorf("%s: the file is larger than %d MiB", name, MaxFileSize>>20)
	r, err := tree.Open(name)
	if err != nil {
		return nil, err
	}
	var data strings.Builder
	// In a commit, only an open file knows its size without being read again.
	if info, err := r.Stat(); err == nil && info.Size() > MaxFileSize {
		return nil, errors.Join(tooLarge, r.Close())
	} else if err == nil {
		data.Grow(int(info.Size()))
	}
	_, err = io.Copy(&data, io.LimitReader(r, MaxFileSize+1))
	if err = errors.Join(err, r.Close()); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if data.Len() > MaxFileSize {
		return nil, tooLarge
	}
	return Decode(name, data.String())
}
