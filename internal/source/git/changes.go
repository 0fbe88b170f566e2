package git

import (
	"fmt"
	"maps"
	"path"
	"slices"
)

// A Change is a file that differs between two trees.
type Change struct {
	Path    string
	Removed bool
}

// Changes lists the files that differ between two trees, and reads none of them.
// A file that has moved is removed in one place and new in another.
func Changes(old, now *Tree) ([]Change, error) {
	c := comparison{old: old, now: now}
	err := c.directory(".", old.root, now.root)
	return c.changes, err
}

type comparison struct {
	old, now *Tree
	changes  []Change
	// A few trees that each hold the next many times have more paths than could
	// ever be listed, so the work is counted: in entries, and in bytes of their paths.
	entries, pathBytes int
}

const maxPathBytes = 16 << 20

// directory compares two entries as directories. One that is no directory counts as empty.
func (c *comparison) directory(dir string, old, now entry) error {
	before, err := c.old.byName(old)
	if err != nil {
		return err
	}
	after, err := c.now.byName(now)
	if err != nil {
		return err
	}
	names := slices.AppendSeq(slices.Collect(maps.Keys(before)), maps.Keys(after))
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		c.entries++
		if c.pathBytes += len(dir) + len(name); c.entries > maxObjects || c.pathBytes > maxPathBytes {
			return fmt.Errorf("the change is %w: its directories have too many files", ErrTooLarge)
		}
		a, b := before[name], after[name]
		if a == b {
			continue
		}
		if a.isFile() || b.isFile() {
			c.changes = append(c.changes, Change{path.Join(dir, name), !b.isFile()})
		}
		if err := c.directory(path.Join(dir, name), a, b); err != nil {
			return err
		}
	}
	return nil
}

func (e entry) isFile() bool { return e.id != "" && !e.mode.IsDir() }

func (t *Tree) byName(dir entry) (map[string]entry, error) {
	if !dir.mode.IsDir() {
		return nil, nil
	}
	listed, err := t.list(dir)
	entries := make(map[string]entry, len(listed))
	for _, e := range listed {
		entries[e.name] = e
	}
	return entries, err
}
