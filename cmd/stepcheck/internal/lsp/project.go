package lsp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/cmd/stepcheck/internal/symbol"
	"github.com/stepcheck/stepcheck/cmd/stepcheck/internal/watch"
	"github.com/stepcheck/stepcheck/config"
	"github.com/stepcheck/stepcheck/extract"
)

// A location is where a specification is. If entry is empty, it is looked for.
type location struct{ dir, entry string }

// A project is a specification that is being edited.
type project struct {
	location
	root    *os.Root
	overlay *overlay
	watched *watch.Tree

	config  *config.Config    // the last that could be read
	doc     *extract.Document // likewise
	readErr error
	// A configuration that cannot be read does not stop the check.
	configErr error

	fresh    bool // snapshot is of what was last read
	snapshot *snapshot
	base     base
}

// A snapshot is a project as it was at one time. It never changes.
type snapshot struct {
	dir string
	top string // the path of the entry file or, until that is known, of an open one
	// The rest is of the last text that could be checked; result is nil if there was none.
	index  symbol.Index
	result *analysis.Result
	report *analysis.Report
	// failures say what is wrong with the text that has come since.
	failures []error
}

func newProject(at location) *project {
	return &project{location: at, config: &config.Config{}, snapshot: &snapshot{dir: at.dir}}
}

func (p *project) close() {
	if p.root != nil {
		p.root.Close()
	}
}

// read parses the specification again, if a file or buffer of it has changed.
func (p *project) read(ctx context.Context, buffers map[string]buffer) {
	if p.root == nil {
		if p.root, p.readErr = os.OpenRoot(p.dir); p.readErr != nil {
			return
		}
		p.overlay = &overlay{dir: p.dir, disk: p.root.FS()}
	}
	p.overlay.buffers = buffers
	if p.watched != nil && p.watched.Poll() == "" {
		return
	}
	p.watched, p.fresh = watch.New(p.overlay), false
	cfg, err := config.Load(p.watched)
	if p.configErr = err; err == nil {
		p.config = cfg
	}
	p.readErr = guarded(func() error {
		doc, err := extract.Read(ctx, p.watched, extract.ReadOptions{Entry: cmp.Or(p.entry, p.config.Entry)})
		if err == nil {
			p.doc = doc
		}
		return err
	})
}

// guarded turns a panic into an error, so that no text ends the session.
func guarded(do func() error) (err error) {
	defer func() {
		if p := recover(); p != nil {
			err = fmt.Errorf("internal error: %v", p)
		}
	}()
	return do()
}

// has reports whether a file is part of the specification. While that cannot be
// read, its files are those that it had and those that were reached; if it never
// could be, any may be, and checked by itself would seem to lack its definitions.
func (p *project) has(path string) bool {
	name, err := filepath.Rel(p.dir, path)
	name = filepath.ToSlash(name)
	switch {
	case err != nil || p.root == nil || p.doc == nil && errors.Is(p.readErr, extract.ErrNoEntry):
		return false
	case name == config.Path, p.doc != nil && slices.Contains(p.doc.Files(), name):
		return true
	case p.readErr == nil || !isMarkup(name):
		return false
	default:
		return p.watched.Watches(name) || p.doc == nil && !errors.Is(p.readErr, extract.ErrNoAlgorithms)
	}
}

// check returns the snapshot of what was last read, for an open file.
func (p *project) check(ctx context.Context, c *checker, path string) *snapshot {
	if moved := c.settings.OnlyNew && p.base.follow(ctx, p.dir, c); p.fresh && !moved {
		return p.snapshot
	}
	next := *p.snapshot
	next.top = cmp.Or(next.top, path)
	err := p.readErr
	if err == nil {
		err = guarded(func() error { return p.analyse(ctx, c, &next) })
	}
	next.failures = slices.DeleteFunc([]error{p.configErr, err}, func(err error) bool { return err == nil })
	p.snapshot, p.fresh = &next, true
	return p.snapshot
}

// analyse fills in a snapshot, or leaves it as it is.
func (p *project) analyse(ctx context.Context, c *checker, s *snapshot) error {
	libraries, err := c.link(p.config, p.doc)
	if err != nil {
		return err
	}
	spec := extract.Link(p.doc, libraries)
	result, err := analysis.Check(ctx, spec, analysis.Options{Previous: s.result})
	if err != nil {
		return err
	}
	var report *analysis.Report
	if base := p.base.checked(ctx, p, c, result); base != nil {
		report = analysis.Compare(base, result)
	} else {
		report = result.Report()
	}
	s.top, s.index = s.path(p.doc.Entry()), symbol.Index{Program: spec.Program(), Files: p.doc.Sources()}
	s.result, s.report = result, p.config.Apply(report)
	return nil
}
