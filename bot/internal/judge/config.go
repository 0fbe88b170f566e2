package judge

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"testing/fstest"

	"github.com/stepcheck/stepcheck/bot/internal/hub"
	"github.com/stepcheck/stepcheck/bot/internal/inspect"
	"github.com/stepcheck/stepcheck/config"
)

// readConfig reads the configuration that counts, and looks the head's over for mistakes.
func (j *Judgement) readConfig(ctx context.Context, c Case) error {
	cfg, err := c.loadConfig(ctx, c.ConfigRevision)
	if j.BaseMistakes, err = mistakesIn(err); err != nil {
		return err
	}
	if j.BaseMistakes == nil {
		j.Config = cfg
	}
	// The prefix also takes in the misnamed stepcheck.yaml.
	isConfig := func(f hub.File) bool { return strings.HasPrefix(f.Path, strings.TrimSuffix(config.Path, "yml")) }
	if slices.ContainsFunc(c.Diff.Files, isConfig) {
		_, err = c.loadConfig(ctx, c.Head)
		j.Mistakes, err = mistakesIn(err)
	}
	return err
}

// ConfigOf returns the configuration of a branch. Mistakes in it are an *inspect.Error.
func ConfigOf(ctx context.Context, repo *hub.Repo, branch string) (*config.Config, error) {
	cfg, err := Case{Request: inspect.Request{Repo: repo}}.loadConfig(ctx, branch)
	mistakes, err := mistakesIn(err)
	if mistakes != nil {
		return nil, &inspect.Error{What: "the base branch has a mistake in " + config.Path, Err: mistakes}
	}
	return cfg, err
}

// mistakesIn tells what is wrong with the file from a failure to get it.
func mistakesIn(err error) (*config.Error, error) {
	if errors.Is(err, hub.ErrNotText) {
		return &config.Error{Problems: []config.Problem{{Line: 1, Message: "cannot be read: " + hub.ErrNotText.Error()}}}, nil
	}
	if mistakes, ok := errors.AsType[*config.Error](err); ok {
		return mistakes, nil
	}
	return nil, err
}

// baseEntries returns where to look for the base's entry file, in order. A
// change that is judged by its own configuration may have moved that file.
func (c Case) baseEntries(ctx context.Context, cfg *config.Config) []string {
	if c.ConfigRevision != c.Head {
		return []string{cfg.Entry}
	}
	entries := []string{cfg.Entry, ""}
	if old, err := c.loadConfig(ctx, c.Base); err == nil && old.Entry != "" {
		entries = slices.Insert(entries, 0, old.Entry)
	}
	return slices.Compact(entries)
}

func (c Case) loadConfig(ctx context.Context, revision string) (*config.Config, error) {
	if c.Clone != nil {
		tree, err := c.Clone.Tree(revision)
		if err != nil {
			return nil, err
		}
		return config.Load(tree)
	}
	return config.Load(remoteTree(func(name string) (string, bool, error) {
		content, found, err := c.Repo.ReadFile(ctx, revision, name)
		isWritten := func(f hub.File) bool { return f.Path == name && !f.Removed }
		if err == nil && !found && revision == c.Head && slices.ContainsFunc(c.Diff.Files, isWritten) {
			err = fmt.Errorf("the change has the file, but %w", hub.ErrAbsent)
		}
		return content, found, err
	}))
}

// A remoteTree is a file tree that makes a request for each file.
type remoteTree func(name string) (content string, found bool, err error)

func (read remoteTree) Open(name string) (fs.File, error) {
	content, found, err := read(name)
	if err != nil {
		return nil, err
	}
	tree := fstest.MapFS{}
	if found {
		tree[name] = &fstest.MapFile{Data: []byte(content)}
	}
	return tree.Open(name)
}
