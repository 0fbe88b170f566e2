package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/analysis/report"
)

// keepChecking reports all findings, and then what each save changes, until it is interrupted.
func (c *checkCommand) keepChecking(cmd *cobra.Command, path string) error {
	ctx, stderr := cmd.Context(), cmd.ErrOrStderr()
	in, err := openPath(path)
	if err != nil {
		return err
	}
	tree, link := in.tree, c.libraries.start(cmd)
	var previous *analysis.Result // of the last save that could be checked
	check := func() error {
		spec, err := in.load(ctx, link)
		if err != nil {
			return err
		}
		result, err := analysis.Check(ctx, spec, analysis.Options{Previous: previous, Refinement: c.refinement})
		if err != nil {
			return err
		}
		var r *analysis.Report
		if previous == nil {
			r = result.Report()
		} else {
			r = analysis.Compare(previous, result)
		}
		previous = result
		return c.output.finish(cmd, in.config, in.config.Apply(r), report.Options{Dir: in.shownDir()})
	}
	for {
		watched := &watchedTree{tree: tree, seen: map[string]stamp{}}
		in.tree = watched
		if err := check(); err != nil && !errors.Is(err, errFindings) && ctx.Err() == nil {
			complain(stderr, err)
		}
		fmt.Fprintln(progress(cmd), "Watching for changes; Ctrl-C ends.")
		changed := watched.wait(ctx)
		if changed == "" {
			return nil
		}
		fmt.Fprintf(progress(cmd), "\n%s %s changed\n", time.Now().Format(time.TimeOnly), report.Plain(changed))
	}
}

// A watchedTree remembers every file that was asked of it, found or not. It
// polls them, which works however an editor saves and on any file system.
type watchedTree struct {
	tree fs.FS
	mu   sync.Mutex
	seen map[string]stamp
}

// A stamp changes when a file does. That of an absent file or a directory is zero.
type stamp struct{ modified, size int64 }

func (w *watchedTree) stamp(name string) stamp {
	info, err := fs.Stat(w.tree, name)
	if err != nil || info.IsDir() {
		return stamp{}
	}
	return stamp{info.ModTime().UnixNano(), info.Size()}
}

func (w *watchedTree) note(name string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if _, ok := w.seen[name]; !ok {
		w.seen[name] = w.stamp(name)
	}
}

func (w *watchedTree) Open(name string) (fs.File, error) {
	w.note(name)
	return w.tree.Open(name)
}

func (w *watchedTree) Stat(name string) (fs.FileInfo, error) {
	w.note(name)
	return fs.Stat(w.tree, name)
}

// wait returns a file that has changed, once the writing has stopped, or "" if ctx ends.
func (w *watchedTree) wait(ctx context.Context) (changed string) {
	ticker := time.NewTicker(50 * time.Millisecond)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return ""
		case <-ticker.C:
		}
		quiet := true
		for name, before := range w.seen {
			if now := w.stamp(name); now != before {
				w.seen[name], changed, quiet = now, name, false
			}
		}
		if quiet && changed != "" {
			return changed
		}
	}
}
