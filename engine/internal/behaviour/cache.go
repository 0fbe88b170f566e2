package behaviour

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/gob"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/stepcheck/stepcheck/internal/source"
)

// maxStored is the number of baselines that a cache keeps.
const maxStored = 24

// baseline returns the stored one, or else measures and stores it. A cache that cannot be used costs only time.
func (c *comparison) baseline(ctx context.Context) (*baseline, error) {
	file := c.cacheFile()
	if b := load(file); b != nil && len(b.Outcomes) == len(c.tests) && len(b.Reaching) == len(c.numbers.of) {
		return b, nil
	}
	b, err := c.measure(ctx)
	if err == nil && file != "" {
		_ = store(file, b)
	}
	return b, err
}

// cacheFile is named for all that a baseline depends on: this program, the text and the tests. It is empty if there is no cache.
func (c *comparison) cacheFile() string {
	program, err := os.Executable()
	if err != nil || c.options.CacheDir == "" {
		return ""
	}
	info, err := os.Stat(program)
	if err != nil {
		return ""
	}
	h := sha256.New()
	fmt.Fprintln(h, info.Size(), info.ModTime().UnixNano(), c.options.Features, c.options.Limits, c.base.prog.Digest)
	var files []*source.File
	for _, fn := range c.base.prog.Funcs {
		if file := fn.Header.File; file != nil && !slices.Contains(files, file) {
			files = append(files, file)
			_, _ = io.WriteString(h, file.Text)
		}
	}
	if c.suite.Stamp(h, c.tests) != nil {
		return ""
	}
	return filepath.Join(c.options.CacheDir, fmt.Sprintf("%x", h.Sum(nil)[:16]))
}

// load returns nil unless a file holds a baseline, whole. The file ends with its checksum.
func load(file string) *baseline {
	data, err := os.ReadFile(file)
	if err != nil || len(data) < sha256.Size {
		return nil
	}
	data, sum := data[:len(data)-sha256.Size], data[len(data)-sha256.Size:]
	b := &baseline{}
	if sha256.Sum256(data) != [sha256.Size]byte(sum) || gob.NewDecoder(bytes.NewReader(data)).Decode(b) != nil {
		return nil
	}
	_ = os.Chtimes(file, time.Time{}, time.Now()) // so that it is dropped last
	return b
}

func store(file string, b *baseline) error {
	var data bytes.Buffer
	if err := gob.NewEncoder(&data).Encode(b); err != nil {
		return err
	}
	sum := sha256.Sum256(data.Bytes())
	dir := filepath.Dir(file)
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	part, err := os.CreateTemp(dir, "part-")
	if err != nil {
		return err
	}
	defer os.Remove(part.Name())
	defer part.Close()
	if _, err := part.Write(append(data.Bytes(), sum[:]...)); err != nil {
		return err
	}
	if err := part.Close(); err != nil {
		return err
	}
	if err := os.Rename(part.Name(), file); err != nil {
		return err
	}
	return dropOldest(dir)
}

func dropOldest(dir string) error {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return err
	}
	var files []os.FileInfo
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil {
			files = append(files, info)
		}
	}
	slices.SortFunc(files, func(a, b os.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	for _, old := range files[min(len(files), maxStored):] {
		os.Remove(filepath.Join(dir, old.Name()))
	}
	return nil
}
