package behaviour

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/gob"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/stepcheck/stepcheck/engine/internal/suite"
)

const (
	maxStored = 24 // baselines that a cache keeps
	maxTried  = 6  // of them, as a start for a base that has none of its own
)

// baseline returns that of the base. It starts from the stored one that leaves the
// fewest tests to run, of whichever version. A cache that cannot be used costs only time.
func (c *comparison) baseline(ctx context.Context) (*baseline, error) {
	family, name := c.cacheNames()
	earlier, outdated := &baseline{Outcomes: make([]suite.Outcome, len(c.tests))}, allTests(len(c.tests))
	for _, file := range c.candidates(family, name) {
		b := load(file)
		if b == nil || len(b.Outcomes) != len(c.tests) {
			continue
		}
		unknown, err := b.outdated(c.outline)
		if err != nil {
			continue
		}
		if unknown.isEmpty() {
			_ = os.Chtimes(file, time.Time{}, time.Now()) // so that it is dropped last
			return b, nil
		}
		if len(unknown.members()) < len(outdated.members()) {
			earlier, outdated = b, unknown
		}
	}
	b, err := c.update(ctx, earlier, outdated)
	if err == nil && name != "" {
		_ = store(filepath.Join(c.options.CacheDir, name), b)
	}
	return b, err
}

// cacheNames returns the name of the base's baseline, and how those start from which it can be made: they
// are by this program, of these tests, and of a version with the same grammar and built-in objects. Both are empty if there is no cache.
func (c *comparison) cacheNames() (family, name string) {
	program, err := os.Executable()
	if err != nil || c.options.CacheDir == "" {
		return "", ""
	}
	info, err := os.Stat(program)
	if err != nil {
		return "", ""
	}
	h := sha256.New()
	fmt.Fprintln(h, info.Size(), info.ModTime().UnixNano(), c.options.Features, c.options.Limits)
	fmt.Fprintln(h, c.outline.Common, c.suite.Filter(c.base.prog, nil).Features())
	if c.suite.Stamp(h, c.tests) != nil {
		return "", ""
	}
	family = fmt.Sprintf("%x-", h.Sum(nil)[:16])
	for _, algorithm := range c.outline.Algorithms {
		h.Write(algorithm.Digest[:])
	}
	return family, fmt.Sprintf("%s%x", family, h.Sum(nil)[:16])
}

// candidates returns the file with some name, and then the latest of its family.
func (c *comparison) candidates(family, name string) []string {
	if name == "" {
		return nil
	}
	files := []string{filepath.Join(c.options.CacheDir, name)}
	for _, info := range latestFirst(c.options.CacheDir) {
		if strings.HasPrefix(info.Name(), family) && info.Name() != name && len(files) <= maxTried {
			files = append(files, filepath.Join(c.options.CacheDir, info.Name()))
		}
	}
	return files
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
	files := latestFirst(dir)
	for _, old := range files[min(len(files), maxStored):] {
		os.Remove(filepath.Join(dir, old.Name()))
	}
	return nil
}

// latestFirst lists the files of a directory, as far as it can be read.
func latestFirst(dir string) (files []os.FileInfo) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil {
			files = append(files, info)
		}
	}
	slices.SortFunc(files, func(a, b os.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	return files
}
