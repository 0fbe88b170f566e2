package lsp

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"time"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/source/git"
)

// baseInterval is how soon it is noticed that a branch has been rebased, or another checked out.
const baseInterval = 5 * time.Second

// A base is the version that a project is compared with, for Settings.OnlyNew.
type base struct {
	commit  string // empty if there is none
	lookAt  time.Time
	problem string // the last that the user was told of

	analysed string           // the commit that result is of
	result   *analysis.Result // nil if that has no specification, or none that can be checked
}

// follow looks the commit up again when it is time, and reports whether it is another.
func (b *base) follow(ctx context.Context, dir string, c *checker) (moved bool) {
	if time.Now().Before(b.lookAt) {
		return false
	}
	commit, err := baseCommit(ctx, dir, c.settings.Base)
	b.tell(ctx, c, err)
	moved, b.commit, b.lookAt = commit != b.commit, commit, time.Now().Add(baseInterval)
	return moved
}

func (b *base) tell(ctx context.Context, c *checker, err error) {
	if err != nil && err.Error() != b.problem && ctx.Err() == nil {
		b.problem = err.Error()
		c.warn(ctx, fmt.Errorf("all findings are shown, since there is no base to compare with: %w", err))
	}
}

func baseCommit(ctx context.Context, dir, revision string) (string, error) {
	clone, err := git.Open(ctx, dir)
	if err != nil {
		return "", err
	}
	defer clone.Close()
	if revision != "" {
		return clone.Resolve(ctx, revision)
	}
	head, err := clone.Resolve(ctx, "HEAD")
	if err != nil {
		return "", err
	}
	commit, _, err := clone.MergeBase(ctx, head)
	return commit, err
}

// checked returns the result for the base, or nil if every finding is new.
func (b *base) checked(ctx context.Context, p *project, c *checker, head *analysis.Result) *analysis.Result {
	if b.commit == b.analysed {
		return b.result
	}
	b.analysed, b.result = b.commit, nil
	if b.commit == "" {
		return nil
	}
	doc, err := readCommit(ctx, p.dir, b.commit, p.doc.Entry())
	if errors.Is(err, extract.ErrNoEntry) || errors.Is(err, extract.ErrNoAlgorithms) {
		return nil
	}
	var libraries extract.LinkOptions
	if err == nil {
		libraries, err = c.link(p.config, p.doc)
	}
	if err == nil {
		b.result, err = analysis.Check(ctx, extract.Link(doc, libraries), analysis.Options{Previous: head})
	}
	b.tell(ctx, c, err)
	return b.result
}

// readCommit reads the specification that a commit has in a directory of the work tree.
func readCommit(ctx context.Context, dir, commit, entry string) (*extract.Document, error) {
	clone, err := git.Open(ctx, dir)
	if err != nil {
		return nil, err
	}
	defer clone.Close()
	top, topErr := clone.WorkTree(ctx)
	dir, dirErr := filepath.EvalSymlinks(dir)
	below, relErr := filepath.Rel(top, dir)
	whole, treeErr := clone.Tree(commit)
	if err := errors.Join(topErr, dirErr, relErr, treeErr); err != nil {
		return nil, err
	}
	tree, err := fs.Sub(whole, filepath.ToSlash(below))
	if err != nil {
		return nil, err
	}
	doc, err := extract.Read(ctx, tree, extract.ReadOptions{Entry: entry})
	if errors.Is(err, extract.ErrNoEntry) {
		return extract.Read(ctx, tree, extract.ReadOptions{}) // the branch has moved it
	}
	return doc, err
}
