package library_test

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stepcheck/stepcheck/config"
	"github.com/stepcheck/stepcheck/internal/gittest"
	"github.com/stepcheck/stepcheck/internal/library"
	"github.com/stepcheck/stepcheck/internal/source/git"
)

func standard(result string) map[string]string {
	return map[string]string{
		config.Path:      "entry: text/main.html",
		"text/main.html": `<emu-import href="part.html"></emu-import>`,
		"text/part.html": "<emu-clause id=\"sec-a\"><h1>A ( )</h1><emu-alg>\n1. Return " + result + ".\n</emu-alg></emu-clause>",
	}
}

var core = []config.Library{{Owner: "widgets", Repo: "core"}}

func commitOf(t *testing.T, set library.Set) string {
	t.Helper()
	if len(set.Libraries) != 1 || len(set.Missing) > 0 {
		t.Fatalf("got %v, missing %v", set.Libraries, set.Missing)
	}
	l := set.Libraries[0]
	if l.Name != "widgets/core@"+l.Commit[:7] || !slices.Equal(l.Document.Files(), []string{"text/main.html", "text/part.html"}) {
		t.Errorf("%s has %v", l.Name, l.Document.Files())
	}
	return l.Commit
}

func TestCacheOfTheCommandLine(t *testing.T) {
	server, dir := gittest.NewServer(t), t.TempDir()
	repo := server.NewRepo("widgets/core")
	first := repo.Commit(standard("1"))
	var progress strings.Builder
	run := func(wantRequests bool) string {
		t.Helper()
		server.Requests.Store(0)
		resolver := library.New(library.Options{CacheDir: dir, MaxAge: time.Hour, Progress: &progress})
		commit := commitOf(t, resolver.Fetch(t.Context(), library.Site{URL: server.URL}, core))
		if n := server.Requests.Load(); n > 0 != wantRequests {
			t.Errorf("%d requests", n)
		}
		return commit
	}
	each := func(pattern string, change func(name string) error) {
		names, _ := filepath.Glob(filepath.Join(dir, pattern))
		for _, name := range names {
			if err := change(name); err != nil {
				t.Fatal(err)
			}
		}
	}
	age := func(name string) error { return os.Chtimes(name, time.Time{}, time.Now().Add(-2*time.Hour)) }

	if run(true) != first || !strings.Contains(progress.String(), "Fetching widgets/core@") {
		t.Errorf("the first run printed %q", progress.String())
	}
	second := repo.Commit(standard("2"))
	if run(false) != first {
		t.Error("a fresh copy is not used")
	}
	each("*.ref", age)
	server.Down.Store(true)
	if run(true) != first || !strings.Contains(progress.String(), "No answer") {
		t.Error("an old copy is not used while the server is down")
	}
	server.Down.Store(false)
	if run(true) != second || run(false) != second {
		t.Error("an old copy is not renewed")
	}
	each("*.zip", func(name string) error { return os.Truncate(name, 40) })
	if run(true) != second || run(false) != second {
		t.Error("a damaged copy is not replaced")
	}
}

func TestCacheOfTheServer(t *testing.T) {
	server := gittest.NewServer(t)
	repo := server.NewRepo("widgets/core")
	pinned := []config.Library{{Owner: "widgets", Repo: "core", Ref: repo.Commit(standard("1"))}}
	resolver, site := library.New(library.Options{}), library.Site{URL: server.URL + "/"}
	first, again := resolver.Fetch(t.Context(), site, pinned), resolver.Fetch(t.Context(), site, core)
	if commitOf(t, first) != commitOf(t, again) || first.Libraries[0].Document != again.Libraries[0].Document {
		t.Error("one revision was read twice")
	}

	// What may no longer be read is not served from the cache.
	if err := os.RemoveAll(repo.Dir); err != nil {
		t.Fatal(err)
	}
	set := resolver.Fetch(t.Context(), site, pinned)
	if len(set.Missing) != 1 || !errors.Is(set.Missing[0], git.ErrNotFound) || !slices.Equal(set.LinkOptions().Missing,
		[]string{pinned[0].String()}) {
		t.Errorf("got %v, missing %v", set.Libraries, set.Missing)
	}
}
