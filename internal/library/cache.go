package library

import (
	"archive/zip"
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"time"

	"github.com/stepcheck/stepcheck/extract"
)

// A cache is a directory with a zip archive for each revision of a library, and
// a file for each ref. Whatever in it is absent or damaged is fetched again.
type cache string

const maxOnDisk = 32 // revisions

func (c cache) path(key, ext string) string {
	if c == "" {
		return ""
	}
	return filepath.Join(string(c), fmt.Sprintf("%.16x%s", sha256.Sum256([]byte(key)), ext))
}

// ref returns the commit that a ref had when it was last looked up, or "".
func (c cache) ref(key string) (commit string, age time.Duration) {
	const hashLength = 40
	name := c.path(key, ".ref")
	data, err := os.ReadFile(name)
	info, statErr := os.Stat(name)
	if err != nil || statErr != nil || len(data) != hashLength {
		return "", 0
	}
	return string(data), time.Since(info.ModTime())
}

// keepRef records a ref's commit, if it is another. Failing costs only a later look-up.
func (c cache) keepRef(key, commit string) {
	if known, _ := c.ref(key); known != commit {
		_ = c.write(c.path(key, ".ref"), []byte(commit))
	}
}

func (c cache) renewRef(key string) { touch(c.path(key, ".ref")) }

func touch(name string) { _ = os.Chtimes(name, time.Time{}, time.Now()) }

// document returns a kept library, or nil.
func (c cache) document(ctx context.Context, key, name string) *extract.Document {
	touch(c.path(key, ".zip"))
	doc, _ := OpenArchive(ctx, c.path(key, ".zip"), name)
	return doc
}

// OpenArchive reads a library from its file in a cache.
func OpenArchive(ctx context.Context, file, name string) (*extract.Document, error) {
	archive, err := zip.OpenReader(file)
	if err != nil {
		return nil, err
	}
	defer archive.Close()
	return read(ctx, archive, archive.Comment, name)
}

// SourceFiles returns the files from which a document can be read again. A package.json among them may be absent.
func SourceFiles(doc *extract.Document) []string {
	names := append(doc.Files(), "package.json", path.Join(path.Dir(doc.Entry()), "package.json"))
	slices.Sort(names)
	return slices.Compact(names)
}

// keepDocument keeps the files that a document was read from, and drops the
// revisions that have gone unused the longest.
func (c cache) keepDocument(key string, tree fs.FS, doc *extract.Document) error {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for _, name := range SourceFiles(doc) {
		content, err := fs.ReadFile(tree, name)
		if err != nil {
			continue // only a package.json can be absent
		}
		// Stored as it is, to be read at once on every check.
		w, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Store})
		if err == nil {
			_, err = w.Write(content)
		}
		if err != nil {
			return err
		}
	}
	if err := errors.Join(archive.SetComment(doc.Entry()), archive.Close()); err != nil {
		return err
	}
	defer c.prune()
	return c.write(c.path(key, ".zip"), data.Bytes())
}

func (c cache) prune() {
	entries, _ := os.ReadDir(string(c))
	var archives []fs.FileInfo
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && filepath.Ext(entry.Name()) == ".zip" {
			archives = append(archives, info)
		}
	}
	slices.SortFunc(archives, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	for _, info := range archives[min(maxOnDisk, len(archives)):] {
		os.Remove(filepath.Join(string(c), info.Name()))
	}
}

// write replaces a file in one step, since other processes share the cache.
func (c cache) write(name string, data []byte) error {
	if c == "" {
		return nil
	}
	if err := os.MkdirAll(string(c), 0o700); err != nil {
		return err
	}
	temp, err := os.CreateTemp(string(c), "*.part")
	if err != nil {
		return err
	}
	defer os.Remove(temp.Name())
	_, err = temp.Write(data)
	if err := errors.Join(err, temp.Close()); err != nil {
		return err
	}
	return os.Rename(temp.Name(), name)
}
