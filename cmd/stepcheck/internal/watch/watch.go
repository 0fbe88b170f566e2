// Package watch tells when the files that a check has read have changed.
package watch

import (
	"context"
	"io/fs"
	"sync"
	"time"
)

// A Tree remembers every file that was asked of it, found or not. It polls
// them, which works however an editor saves and on any file system.
type Tree struct {
	files fs.FS
	made  time.Time
	mu    sync.Mutex
	seen  map[string]stamp
}

// New returns a Tree that reads from files.
func New(files fs.FS) *Tree { return &Tree{files: files, made: time.Now(), seen: map[string]stamp{}} }

// A stamp changes when a file does. That of an absent file or a directory is zero.
type stamp struct{ modified, size int64 }

func (t *Tree) stamp(name string) stamp {
	info, err := fs.Stat(t.files, name)
	if err != nil || info.IsDir() {
		return stamp{}
	}
	return stamp{info.ModTime().UnixNano(), info.Size()}
}

func (t *Tree) note(name string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if _, ok := t.seen[name]; !ok {
		t.seen[name] = t.stamp(name)
	}
}

// Open opens a file, and watches it.
func (t *Tree) Open(name string) (fs.File, error) {
	t.note(name)
	return t.files.Open(name)
}

// Stat describes a file, and watches it.
func (t *Tree) Stat(name string) (fs.FileInfo, error) {
	t.note(name)
	return fs.Stat(t.files, name)
}

// Watches reports whether a file was asked for.
func (t *Tree) Watches(name string) bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	_, ok := t.seen[name]
	return ok
}

// Poll returns a file that has changed since it was read or last polled, or "".
func (t *Tree) Poll() (changed string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for name, before := range t.seen {
		if now := t.stamp(name); now != before {
			t.seen[name], changed = now, name
		}
	}
	return changed
}

// Wait returns a file that has changed, or "" if ctx ends. The writing may not have stopped: see Settled.
func (t *Tree) Wait(ctx context.Context) (changed string) {
	const idle = 10 * time.Millisecond // between polls
	for changed == "" {
		select {
		case <-ctx.Done():
			return ""
		case <-time.After(idle):
		}
		changed = t.Poll()
	}
	return changed
}

// Settled reports whether the files are as they were read, now that the Tree is old enough for
// that to show that the writing has stopped. So a check can run while that time passes.
func (t *Tree) Settled() bool {
	const quiet = 10 * time.Millisecond
	time.Sleep(quiet - time.Since(t.made))
	return t.Poll() == ""
}
