package main

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"github.com/stepcheck/stepcheck/bot/githubtest"
	"github.com/stepcheck/stepcheck/config"
	"github.com/stepcheck/stepcheck/internal/tally"
)

// The second sample is well typed, so only running it shows what it does.
const (
	demoTitle   = "Editorial: count copies from one"
	demoOldStep = "1. Let _done_ be 0."
	demoNewStep = "1. Let _done_ be 1."
)

func demoBehaviour(ctx context.Context, w io.Writer, gh *githubtest.Server) error {
	suite, err := filesOf(tally.Suite)
	if err != nil {
		return err
	}
	base, err := filesOf(tally.Spec)
	if err != nil {
		return err
	}
	base[config.Path] = "behaviour:\n  suite: example/tally-tests\n"
	head := strings.Replace(base["spec.html"], demoOldStep, demoNewStep, 1)
	gh.NewRepo("example/tally-tests", suite)
	repo := gh.NewRepo("example/tally", base)
	pull := repo.OpenPull(githubtest.Files{"spec.html": head}, githubtest.PullOptions{Fork: true, Title: demoTitle})
	run, err := awaitCheckRun(ctx, repo, pull, "stepcheck behaviour")
	if err != nil {
		return err
	}
	fmt.Fprintf(w, "\nA second pull request, %q, changes a small language that has tests:\n\n", demoTitle)
	fmt.Fprintf(w, "- %s\n+ %s\n", demoOldStep, demoNewStep)
	printComments(w, head, pull)
	printCheckRun(w, "Check run of behaviour", run)
	fmt.Fprint(w, "\nThe types are in order. The server ran the tests by the steps of both versions.\n")
	return nil
}

func filesOf(tree fs.FS) (githubtest.Files, error) {
	files := githubtest.Files{}
	err := fs.WalkDir(tree, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := fs.ReadFile(tree, name)
		files[name] = string(data)
		return err
	})
	return files, err
}
