// Package gittest makes repositories for tests, and serves them on loopback
// with git's own HTTP server.
package gittest

import (
	"io"
	"log"
	"net/http"
	"net/http/cgi"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
)

// Env keeps git from the user's settings, and gives it an author.
var Env = []string{
	"GIT_CONFIG_GLOBAL=" + os.DevNull, "GIT_CONFIG_NOSYSTEM=1",
	"GIT_AUTHOR_NAME=test", "GIT_AUTHOR_EMAIL=test@example.org",
	"GIT_COMMITTER_NAME=test", "GIT_COMMITTER_EMAIL=test@example.org",
}

// A Server serves repositories at URL/owner/repo.git.
type Server struct {
	*httptest.Server
	Requests atomic.Int64
	Down     atomic.Bool // answer 503

	t    testing.TB
	root string
}

// NewServer starts a server that lasts as long as the test.
func NewServer(t testing.TB) *Server {
	t.Helper()
	git, err := exec.LookPath("git")
	if err != nil {
		t.Fatal(err)
	}
	s := &Server{t: t, root: t.TempDir()}
	backend := &cgi.Handler{
		Path: git, Args: []string{"http-backend"}, Stderr: io.Discard, Logger: log.New(io.Discard, "", 0),
		Env: append([]string{"GIT_PROJECT_ROOT=" + s.root, "GIT_HTTP_EXPORT_ALL=1"}, Env...),
	}
	s.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if s.Requests.Add(1); s.Down.Load() {
			http.Error(w, "down", http.StatusServiceUnavailable)
			return
		}
		backend.ServeHTTP(w, r)
	}))
	t.Cleanup(s.Close)
	return s
}

// A Repo is a repository with a work tree.
type Repo struct {
	Dir string
	t   testing.TB
}

// NewRepo makes an empty repository called owner/repo, on the branch main.
func (s *Server) NewRepo(name string) *Repo {
	r := &Repo{filepath.Join(s.root, name+".git"), s.t}
	r.must(os.MkdirAll(r.Dir, 0o755))
	r.Git("init", "-q", "-b", "main")
	r.Git("config", "uploadpack.allowAnySHA1InWant", "true")
	return r
}

func (r *Repo) must(err error) {
	r.t.Helper()
	if err != nil {
		r.t.Fatal(err)
	}
}

// Git runs a command that must succeed, and returns what it printed.
func (r *Repo) Git(args ...string) string {
	r.t.Helper()
	cmd := exec.CommandContext(r.t.Context(), "git", args...)
	cmd.Dir, cmd.Env = r.Dir, append(os.Environ(), Env...)
	out, err := cmd.CombinedOutput()
	if err != nil {
		r.t.Fatalf("git %v: %v\n%s", args, err, out)
	}
	return strings.TrimSpace(string(out))
}

func (r *Repo) path(name string) string {
	path := filepath.Join(r.Dir, name)
	r.must(os.MkdirAll(filepath.Dir(path), 0o755))
	return path
}

// Link makes a symbolic link for the next commit.
func (r *Repo) Link(name, target string) { r.must(os.Symlink(target, r.path(name))) }

// Commit writes files, commits the work tree and returns the commit's hash.
func (r *Repo) Commit(files map[string]string) string {
	r.t.Helper()
	for name, content := range files {
		r.must(os.WriteFile(r.path(name), []byte(content), 0o644))
	}
	r.Git("add", "-A")
	r.Git("commit", "-q", "-m", "Change")
	return r.Git("rev-parse", "HEAD")
}
