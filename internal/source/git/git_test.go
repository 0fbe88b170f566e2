package git_test

import (
	"errors"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stepcheck/stepcheck/internal/gittest"
	"github.com/stepcheck/stepcheck/internal/source/git"
)

type files = map[string]string

func content(t *testing.T, tree fs.FS, name string) string {
	t.Helper()
	data, err := fs.ReadFile(tree, name)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// both returns a commit as a clone and as a server give it.
func both(t *testing.T, server *gittest.Server, repo *gittest.Repo, commit string) []*git.Tree {
	t.Helper()
	clone, err := git.Open(t.Context(), repo.Dir)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = clone.Close() })
	local, err := clone.Tree(commit)
	if err != nil {
		t.Fatal(err)
	}
	fetched, err := git.Remote{URL: server.URL + "/o/r.git"}.Fetch(t.Context(), []string{commit})
	if err != nil {
		t.Fatal(err)
	}
	return []*git.Tree{local, fetched[commit]}
}

func TestTreeIsAFileSystem(t *testing.T) {
	server := gittest.NewServer(t)
	repo := server.NewRepo("o/r")
	commit := repo.Commit(files{"a.html": "a", "a/b c.html": "b", "a-z": "", "a/d/e": "e"})
	for _, tree := range both(t, server, repo, commit) {
		if err := fstest.TestFS(tree, "a.html", "a/b c.html", "a-z", "a/d/e"); err != nil {
			t.Error(err)
		}
		for _, name := range []string{"b", "a.html/b", "a/b"} {
			if _, err := tree.Open(name); !errors.Is(err, fs.ErrNotExist) || tree.ID(name) != "" {
				t.Errorf("%s: %v", name, err)
			}
		}
	}
}

func TestLinksStayInTheTree(t *testing.T) {
	server := gittest.NewServer(t)
	repo := server.NewRepo("o/r")
	repo.Link("dir/up", "../real/file")
	repo.Link("alias", "real")
	repo.Link("out", "../outside")
	repo.Link("absolute", "/outside")
	repo.Link("loop", "loop")
	commit := repo.Commit(files{"real/file": "text"})
	for _, tree := range both(t, server, repo, commit) {
		if content(t, tree, "dir/up") != "text" || content(t, tree, "alias/file") != "text" {
			t.Error("a link inside the tree is not followed")
		}
		for _, name := range []string{"out", "absolute", "loop"} {
			if _, err := tree.Open(name); err == nil || !strings.Contains(err.Error(), "symbolic link") {
				t.Errorf("%s: %v", name, err)
			}
		}
	}
}

func TestResolve(t *testing.T) {
	server := gittest.NewServer(t)
	repo := server.NewRepo("o/r")
	first := repo.Commit(files{"a": "1"})
	repo.Git("tag", "-a", "-m", "first", "v1")
	second := repo.Commit(files{"a": "2"})
	remote := git.Remote{URL: server.URL + "/o/r.git"}
	for ref, want := range map[string]string{"": second, "main": second, "v1": first, first: first, "v2": "", first[:7]: ""} {
		if got, err := remote.Resolve(t.Context(), ref); got != want || errors.Is(err, git.ErrNotFound) != (want == "") {
			t.Errorf("%q: %s, %v", ref, got, err)
		}
	}
	for _, address := range []string{server.URL + "/o/other.git", repo.Dir} {
		if _, err := (git.Remote{URL: address}).Resolve(t.Context(), first); !errors.Is(err, git.ErrNotFound) {
			t.Errorf("%s: %v", address, err)
		}
	}
}

func TestFetch(t *testing.T) {
	server := gittest.NewServer(t)
	repo := server.NewRepo("o/r")
	old := repo.Commit(files{"a": "old"})
	repo.Commit(files{"a": "between"})
	tip := repo.Commit(files{"a": "new"})
	remote := git.Remote{URL: server.URL + "/o/r.git"}

	for _, byHash := range []string{"true", "false"} {
		repo.Git("config", "uploadpack.allowAnySHA1InWant", byHash)
		trees, err := remote.Fetch(t.Context(), []string{old, tip, tip}, "refs/heads/main")
		if err != nil || content(t, trees[old], "a") != "old" || content(t, trees[tip], "a") != "new" {
			t.Errorf("by hash %s: %v", byHash, err)
		}
		if _, err := remote.Fetch(t.Context(), []string{strings.Repeat("1", 40)}, "refs/heads/main"); !errors.Is(err, git.ErrNotFound) {
			t.Errorf("an unknown commit, by hash %s: %v", byHash, err)
		}
	}
}

func TestCaps(t *testing.T) {
	server := gittest.NewServer(t)
	commit := server.NewRepo("o/r").Commit(files{"zeros": strings.Repeat("0", 1<<20)})
	for limit, want := range map[int64]error{600: git.ErrTooLarge, 100 << 10: git.ErrTooLarge, 1 << 20: nil} {
		if _, err := (git.Remote{URL: server.URL + "/o/r.git", MaxBytes: limit}).Fetch(t.Context(), []string{commit}); !errors.Is(err, want) {
			t.Errorf("with %d bytes: %v", limit, err)
		}
	}
}

func TestTokenStaysWithItsOrigin(t *testing.T) {
	var atHome, abroad atomic.Bool
	other := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		abroad.Store(r.Header.Get("Authorization") != "")
		http.NotFound(w, r)
	}))
	defer other.Close()
	home := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		user, token, _ := r.BasicAuth()
		atHome.Store(user == "x-access-token" && token == "secret")
		http.Redirect(w, r, other.URL+r.URL.RequestURI(), http.StatusFound)
	}))
	defer home.Close()
	_, err := git.Remote{URL: home.URL + "/o/r.git", Token: "secret"}.Resolve(t.Context(), "")
	if err == nil || strings.Contains(err.Error(), "secret") || !atHome.Load() || abroad.Load() {
		t.Errorf("sent home %v, abroad %v: %v", atHome.Load(), abroad.Load(), err)
	}
}

func TestRateLimit(t *testing.T) {
	for _, test := range []struct {
		status     int
		retryAfter string
		want       time.Duration
	}{{403, "7", 7 * time.Second}, {429, "7", 7 * time.Second}, {429, "", time.Minute}, {403, "", 0}} {
		server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Retry-After", test.retryAfter)
			w.WriteHeader(test.status)
		}))
		_, err := git.Remote{URL: server.URL}.Resolve(t.Context(), "")
		server.Close()
		var wait time.Duration
		if limit, ok := errors.AsType[*git.RateLimitError](err); ok {
			wait = limit.Wait
		}
		if wait != test.want || errors.Is(err, git.ErrNotFound) != (wait == 0) {
			t.Errorf("%+v: %v", test, err)
		}
	}
}
