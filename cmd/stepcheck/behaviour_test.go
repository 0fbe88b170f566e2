package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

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
