package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stepcheck/stepcheck/bot/githubtest"
	"github.com/stepcheck/stepcheck/config"
	"github.com/stepcheck/stepcheck/internal/tally"
)

func TestDiffReportsBehaviour(t *testing.T) {
	dir := t.TempDir()
	t.Chdir(dir)
	t.Setenv("STEPCHECK_CACHE_DIR", filepath.Join(dir, "cache"))
	for _, err := range []error{os.CopyFS("old", tally.Spec), os.CopyFS("new", tally.Spec), os.CopyFS("suite", tally.Suite)} {
		if err != nil {
			t.Fatal(err)
		}
	}
	text, err := os.ReadFile("old/spec.html")
	if err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile("new/spec.html", []byte(strings.Replace(string(text), "_done_ be 0", "_done_ be 1", 1)), 0o600); err != nil {
		t.Fatal(err)
	}
	for args, want := range map[string]string{
		"old new --test262 suite":                   "Tests that stop passing:\n  - built-ins: 1 test, from Text.repeat, step 4 (new/spec.html:",
		"new old --test262 suite":                   "Tests that start passing:\n  - built-ins: 1 test\n    - text-repeat.js\n",
		"old new --test262 suite --tests language":  "New or changed steps that no test reaches:\n  - Text.repeat, step 4",
		"old old --test262 suite":                   "no test reaches anything that would run differently",
		"old new --test262 suite --format json":     `"tests_run": 1`,
		"old new --test262 suite --format github":   "::warning file=new/spec.html,line=",
		"old new --test262 suite --format markdown": "### Tests that stop passing",
	} {
		var out strings.Builder
		cmd := newDiffCommand()
		cmd.SetArgs(strings.Fields(args))
		cmd.SetOut(&out)
		if err := cmd.ExecuteContext(t.Context()); err != nil || !strings.Contains(out.String(), want) {
			t.Errorf("diff %s: %v\n%s\nwant %q", args, err, &out, want)
		}
	}
}

func TestPRAndTheActionReportBehaviour(t *testing.T) {
	gh, _, _ := samplePull(t)
	suite := t.TempDir()
	if err := os.CopyFS(suite, tally.Suite); err != nil {
		t.Fatal(err)
	}
	text, err := fs.ReadFile(tally.Spec, "spec.html")
	if err != nil {
		t.Fatal(err)
	}
	repo := gh.NewRepo("example/tally", githubtest.Files{"spec.html": string(text)})
	slip := githubtest.Files{"spec.html": strings.Replace(string(text), "_done_ be 0", "_done_ be 1", 1)}
	pull := repo.OpenPull(slip, githubtest.PullOptions{Fork: true}).URL()
	other := repo.OpenPull(githubtest.Files{"README.md": "Words.\n"}, githubtest.PullOptions{}).URL()

	expect(t, 0, "built-ins: 1 test, from Text.repeat, step 4", "pr", pull, "--test262", suite)
	expect(t, 0, "no test reaches:", "pr", pull, "--test262", suite, "--tests", "language")
	expect(t, 0, `"tests_run": 0`, "pr", other, "--test262", suite, "--format", "json")
	expect(t, 2, "need --test262", "pr", pull, "--tests", "language")
	expect(t, 0, "title=Tests that stop passing::", "action", pull, "--test262", suite)
	expect(t, 0, "::warning title=Suite not run::", "action", pull, "--test262", t.TempDir())

	repo.Commit("main", githubtest.Files{config.Path: "behaviour:\n  fail: true\n"})
	expect(t, 1, "Tests that stop passing", "pr", pull, "--test262", suite)
	expect(t, 1, "Tests that stop passing", "action", pull, "--test262", suite)
	expect(t, 0, "", "action", pull)
}
