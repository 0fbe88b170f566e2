package lsp

import (
	"context"
	"iter"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"time"

	"go.lsp.dev/protocol"
)

// pollInterval is how soon a change on disk is noticed that the client does not tell of.
const pollInterval = time.Second

// A checked is the outcome of checking the inputs up to a serial.
type checked struct {
	serial    int64
	snapshots map[string]*snapshot // by the path of an open file
	outdated  chan struct{}        // closed when there is a later one
}

func newChecked(serial int64) *checked {
	return &checked{serial, map[string]*snapshot{}, make(chan struct{})}
}

// A checker holds what only the goroutine that checks may touch.
type checker struct {
	*server
	settings  Settings
	link      Linker
	projects  map[location]*project
	published map[string]*protocol.PublishDiagnosticsParams // by path
}

func (s *server) keepChecking(ctx context.Context) {
	c := &checker{server: s}
	defer c.keepOnly(nil)
	poll := time.NewTicker(pollInterval)
	defer poll.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-s.wake:
		case <-poll.C:
		}
		c.round(ctx)
	}
}

// round checks each specification that has an open file, if it has changed.
func (c *checker) round(ctx context.Context) {
	in, last := c.current()
	if c.link == nil || !slices.Equal(in.settings.Libraries, c.settings.Libraries) {
		c.link = c.opts.NewLinker(ctx, in.settings.Libraries, logWriter(func(line string) { c.log(ctx, line) }),
			func(err error) { c.warn(ctx, err) })
	}
	if !reflect.DeepEqual(in.settings, c.settings) {
		c.settings = in.settings
		c.keepOnly(nil)
	}
	visited := map[location]*project{}
	next := newChecked(in.serial)
	for path := range in.buffers {
		if p := c.projectOf(ctx, in, path, visited); p != nil {
			next.snapshots[path] = p.check(ctx, c, path)
		}
	}
	c.keepOnly(visited)
	if unchanged := in.serial == last.serial && maps.Equal(next.snapshots, last.snapshots); unchanged || ctx.Err() != nil {
		return
	}
	c.publish(ctx, in, next)
	c.mu.Lock()
	defer c.mu.Unlock()
	c.checked = next
	close(last.outdated)
}

// projectOf returns the specification that an open file is part of, or nil. It
// reads those that it may be part of, and adds them to visited.
func (c *checker) projectOf(ctx context.Context, in inputs, path string, visited map[location]*project) *project {
	for at := range candidates(in, path) {
		if visited[at] == nil {
			if visited[at] = c.projects[at]; visited[at] == nil {
				visited[at] = newProject(at)
			}
			visited[at].read(ctx, in.buffers)
		}
		if visited[at].has(path) {
			return visited[at]
		}
	}
	return nil
}

func (c *checker) keepOnly(projects map[location]*project) {
	for at, p := range c.projects {
		if projects[at] != p {
			p.close()
		}
	}
	c.projects = maps.Clone(projects)
}

// candidates yields where the specification of a file may be, the likeliest
// first: in a directory from the top of its repository down, or in the file by itself.
func candidates(in inputs, path string) iter.Seq[location] {
	return func(yield func(location) bool) {
		for _, dir := range ancestors(in.root, path) {
			if !yield(location{dir: dir}) {
				return
			}
		}
		if text := in.buffers[path].text; strings.Contains(text, "<emu-") && !isRendered(text) && isMarkup(path) {
			yield(location{filepath.Dir(path), filepath.Base(path)})
		}
	}
}

func isMarkup(path string) bool {
	return slices.Contains([]string{".html", ".htm", ".emu"}, strings.ToLower(filepath.Ext(path)))
}

// isRendered tells what ecmarkup has built, which numbers the clauses, from its source.
func isRendered(text string) bool { return strings.Contains(text, `class="secnum"`) }

// ancestors returns the directories that hold a file, the outermost first, up
// to the top of its repository or, outside one, of the workspace.
func ancestors(root, path string) []string {
	var dirs []string
	for dir := filepath.Dir(path); len(dirs) == 0 || dirs[0] != dir; dir = filepath.Dir(dir) {
		dirs = slices.Insert(dirs, 0, dir)
		if _, err := os.Stat(filepath.Join(dir, ".git")); err == nil {
			return dirs
		}
	}
	if i := slices.Index(dirs, root); i >= 0 {
		return dirs[i:]
	}
	return dirs[max(len(dirs)-2, 0):] // the entry file of spec/part.html may be beside spec/
}

// A logWriter passes on each thing that is written to it, as a line.
type logWriter func(line string)

func (w logWriter) Write(data []byte) (int, error) {
	w(strings.TrimSpace(string(data)))
	return len(data), nil
}
