package main

import (
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/source/git"
)

func corpus(t testing.TB, name string) string {
	dir := os.Getenv("STEPCHECK_CORPUS")
	if dir == "" {
		t.Skip("set STEPCHECK_CORPUS to a directory that holds a clone of " + name)
	}
	return filepath.Join(dir, name)
}

// succeed runs a command that must give a report.
func succeed(t testing.TB, stdout io.Writer, args ...string) {
	t.Helper()
	var stderr strings.Builder
	if run(t.Context(), args, stdout, &stderr) == 2 {
		t.Fatal(stderr.String())
	}
}

func TestSameBytesOnAnyNumberOfCores(t *testing.T) {
	dir := corpus(t, "ecma262")
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, args := range [][]string{
		{"check", dir},
		{"diff", "--repo", dir, "--base", "HEAD~200", "--head", "HEAD"},
		{"check", corpus(t, "ecma402"), "--library", dir},
	} {
		var first string
		for _, cores := range []int{1, 2, 8} {
			runtime.GOMAXPROCS(cores)
			var out strings.Builder
			succeed(t, &out, append(args, "--notes", "--format", "json")...)
			if first == "" {
				first = out.String()
			} else if diff := cmp.Diff(first, out.String()); diff != "" {
				t.Errorf("%v on %d cores:\n%.3000s", args, cores, diff)
			}
		}
	}
}

// Each commit is checked from nothing, again with what was kept from its parent, and
// as diff does it.
func TestReuseChangesNothingOver100Commits(t *testing.T) {
	clone, err := git.Open(t.Context(), corpus(t, "ecma262"))
	if err != nil {
		t.Fatal(err)
	}
	defer clone.Close()
	commits, err := clone.Log(t.Context(), "HEAD")
	if err != nil {
		t.Fatal(err)
	}
	load := func(commit git.Commit) *extract.Spec {
		tree, err := clone.Tree(commit.Hash)
		if err != nil {
			t.Fatal(err)
		}
		spec, err := extract.Load(t.Context(), tree, extract.ReadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		return spec
	}
	check := func(commit git.Commit, previous *analysis.Result) *analysis.Result {
		result, err := analysis.Check(t.Context(), load(commit), analysis.Options{Previous: previous})
		if err != nil {
			t.Fatal(err)
		}
		return result
	}
	commits = commits[max(len(commits)-101, 0):]
	cold := check(commits[0], nil)
	warm := cold
	for i, commit := range commits[1:] {
		nextCold, nextWarm := check(commit, nil), check(commit, warm)
		quick, err := analysis.Diff(t.Context(), load(commits[i]), load(commit))
		if err != nil {
			t.Fatal(err)
		}
		want := analysis.Compare(cold, nextCold)
		untraced := cmp.Options{cmpopts.IgnoreFields(analysis.Finding{}, "Was"), cmpopts.IgnoreFields(analysis.Related{}, "Was")}
		diff := cmp.Diff(want, analysis.Compare(warm, nextWarm)) + cmp.Diff(want, quick, untraced)
		if diff != "" {
			t.Fatalf("%s %s:\n%.3000s", commit.Hash, commit.Subject, diff)
		}
		cold, warm = nextCold, nextWarm
	}
}
