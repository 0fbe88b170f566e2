// Package git presents a commit as an fs.FS: one of a clone on this machine, or
// one fetched into memory from a server.
package git

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"
	"sync"
	"time"
)

// Errors that trying again does not cure.
var (
	ErrNotFound = errors.New("not found")
	ErrTooLarge = errors.New("too large")
)

const (
	maxObject = 64 << 20
	maxLinks  = 16 // symbolic links in one path
)

// A store returns the content of an object.
type store func(id string) ([]byte, error)

// A Tree holds the files of one commit. Symbolic links are followed, but not
// out of the tree, and a submodule is an empty directory. It is safe for concurrent use.
type Tree struct {
	read store
	root entry

	mu   sync.Mutex
	dirs map[string][]entry // by object, sorted by name
}

type entry struct {
	name, id string // a submodule has no id
	mode     fs.FileMode
}

func newTree(read store, commit string) (*Tree, error) {
	data, err := read(commit)
	if err != nil {
		return nil, err
	}
	first, _, _ := strings.Cut(string(data), "\n")
	id, ok := strings.CutPrefix(first, "tree ")
	if !ok {
		return nil, fmt.Errorf("commit %s %w: the object is of another kind", commit, ErrNotFound)
	}
	return &Tree{read: read, root: entry{".", id, fs.ModeDir}, dirs: map[string][]entry{}}, nil
}

func (t *Tree) list(dir entry) ([]entry, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	entries, ok := t.dirs[dir.id]
	if ok || dir.id == "" {
		return entries, nil
	}
	data, err := t.read(dir.id)
	if err != nil {
		return nil, err
	}
	for size := len(dir.id) / 2; len(data) > 0; {
		head, rest, _ := bytes.Cut(data, []byte{0})
		mode, name, ok := strings.Cut(string(head), " ")
		if !ok || len(rest) < size {
			return nil, fmt.Errorf("git object %s is not a valid tree", dir.id)
		}
		e := entry{name: name, id: hex.EncodeToString(rest[:size])}
		switch strings.TrimLeft(mode, "0") {
		case "40000":
			e.mode = fs.ModeDir
		case "160000":
			e.mode, e.id = fs.ModeDir, ""
		case "120000":
			e.mode = fs.ModeSymlink
		}
		entries, data = append(entries, e), rest[size:]
	}
	slices.SortFunc(entries, func(a, b entry) int { return strings.Compare(a.name, b.name) })
	t.dirs[dir.id] = entries
	return entries, nil
}

var errEscapes = errors.New("a symbolic link leads out of the repository")

// find returns the file or directory to which a path leads.
func (t *Tree) find(name string) (entry, error) {
	if !fs.ValidPath(name) {
		return entry{}, fs.ErrInvalid
	}
	trail, parts := []entry{t.root}, strings.Split(name, "/")
	for links := 0; len(parts) > 0; {
		part, at := parts[0], trail[len(trail)-1]
		parts = parts[1:]
		switch {
		case !at.mode.IsDir():
			return entry{}, fs.ErrNotExist
		case part == "" || part == ".":
			continue
		case part == ".." && len(trail) == 1:
			return entry{}, errEscapes
		case part == "..":
			trail = trail[:len(trail)-1]
			continue
		}
		entries, err := t.list(at)
		if err != nil {
			return entry{}, err
		}
		i, found := slices.BinarySearchFunc(entries, part, func(e entry, name string) int { return strings.Compare(e.name, name) })
		if !found {
			return entry{}, fs.ErrNotExist
		}
		if entries[i].mode != fs.ModeSymlink {
			trail = append(trail, entries[i])
			continue
		}
		const longestTarget = 4096
		target, err := t.read(entries[i].id)
		switch links++; {
		case err != nil:
			return entry{}, err
		case links > maxLinks || len(target) > longestTarget:
			return entry{}, errors.New("too many or too long symbolic links")
		case path.IsAbs(string(target)):
			return entry{}, errEscapes
		}
		parts = append(strings.Split(string(target), "/"), parts...)
	}
	found := trail[len(trail)-1]
	found.name = path.Base(name)
	return found, nil
}

// ID returns the name of the object at a path, which changes whenever its
// content does, or "" if there is none.
func (t *Tree) ID(name string) string {
	e, _ := t.find(name)
	return e.id
}

// Stat describes a file without reading it.
func (t *Tree) Stat(name string) (fs.FileInfo, error) {
	e, err := t.find(name)
	if err != nil {
		return nil, &fs.PathError{Op: "stat", Path: name, Err: err}
	}
	return info{e, t, -1}, nil
}

// Open opens a file or a directory.
func (t *Tree) Open(name string) (fs.File, error) {
	e, err := t.find(name)
	var (
		data    []byte
		entries []entry
	)
	switch {
	case err != nil:
	case e.mode.IsDir():
		entries, err = t.list(e)
	default:
		data, err = t.read(e.id)
	}
	if err != nil {
		return nil, &fs.PathError{Op: "open", Path: name, Err: err}
	}
	return &file{info{e, t, int64(len(data))}, bytes.NewReader(data), entries}, nil
}

type info struct {
	entry
	tree *Tree
	size int64 // -1 until the content has been read
}

func (i info) Name() string       { return i.name }
func (i info) Mode() fs.FileMode  { return i.mode | 0o444 }
func (i info) ModTime() time.Time { return time.Time{} }
func (i info) IsDir() bool        { return i.mode.IsDir() }
func (i info) Sys() any           { return nil }

func (i info) Size() int64 {
	if i.size >= 0 || i.IsDir() {
		return max(i.size, 0)
	}
	data, _ := i.tree.read(i.id) // opening the file reports the error
	return int64(len(data))
}

type file struct {
	info    info
	content *bytes.Reader
	entries []entry
}

func (f *file) Stat() (fs.FileInfo, error) { return f.info, nil }
func (f *file) Close() error               { return nil }

func (f *file) Read(p []byte) (int, error) {
	if f.info.IsDir() {
		return 0, &fs.PathError{Op: "read", Path: f.info.name, Err: errors.New("is a directory")}
	}
	return f.content.Read(p)
}

func (f *file) ReadDir(n int) ([]fs.DirEntry, error) {
	switch {
	case !f.info.IsDir():
		return nil, &fs.PathError{Op: "readdir", Path: f.info.name, Err: errors.New("not a directory")}
	case n > 0 && len(f.entries) == 0:
		return nil, io.EOF
	case n <= 0 || n > len(f.entries):
		n = len(f.entries)
	}
	list := make([]fs.DirEntry, n)
	for i, e := range f.entries[:n] {
		list[i] = fs.FileInfoToDirEntry(info{e, f.info.tree, -1})
	}
	f.entries = f.entries[n:]
	return list, nil
}
