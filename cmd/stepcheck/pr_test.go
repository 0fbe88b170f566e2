package main

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stepcheck/stepcheck/bot/githubtest"
)

// invoke returns the exit status of a command, and its output followed by its complaints.
func invoke(t *testing.T, args ...string) (int, string) {
	var stdout, stderr strings.Builder
	status := run(t.Context(), args, &stdout, &stderr)
	return status, stdout.String() + stderr.String()
}

func expect(t *testing.T, wantStatus int, want string, args ...string) {
	t.Helper()
	if status, out := invoke(t, args...); status != wantStatus || !strings.Contains(out, want) {
		t.Errorf("%s: status %d, want %d and %q in:\n%s", args, status, wantStatus, want, out)
	}
}

// samplePull opens the demo's pull request on a stand-in, which the environment names.
func samplePull(t *testing.T) (*githubtest.Server, *githubtest.Repo, *githubtest.Pull) {
	gh := githubtest.NewServer()
	t.Cleanup(gh.Close)
	for name, value := range map[string]string{
		"STEPCHECK_GITHUB_API_URL": gh.APIURL, "STEPCHECK_CACHE_DIR": t.TempDir(),
		"STEPCHECK_LIBRARY_URL": "", "GITHUB_TOKEN": "", "GITHUB_API_URL": "",
	} {
		t.Setenv(name, value)
	}
	repo := gh.NewRepo("example/shelves", githubtest.Files{"spec.html": demoBase})
	return gh, repo, repo.OpenPull(githubtest.Files{"spec.html": demoBase + demoAddition}, githubtest.PullOptions{Fork: true})
}

func TestPRPrints(t *testing.T) {
	gh, repo, pull := samplePull(t)
	expect(t, 1, "2 new errors", "pr", pull.URL()+"/files#top")
	expect(t, 1, `"argument-type"`, "pr", pull.URL(), "--format", "json")
	expect(t, 1, "/blob/"+pull.Head()+"/spec.html#L", "pr", pull.URL(), "--format", "markdown")
	expect(t, 1, "<p>1 new clause.</p>", "pr", pull.URL(), "--format", "html")
	elsewhere := repo.OpenPull(githubtest.Files{"README.md": "Shelves."}, githubtest.PullOptions{})
	expect(t, 0, "<p>The text of no clause has changed.</p>", "pr", elsewhere.URL(), "--format", "html")
	t.Setenv("GITHUB_TOKEN", gh.Token("github-actions[bot]", true))
	expect(t, 1, "::error file=spec.html,", "pr", pull.URL(), "--format", "github")
	if len(pull.Reviews()) != 0 {
		t.Error("it posted without --post")
	}

	other := repo.OpenPull(githubtest.Files{"README.md": "Words.\n"}, githubtest.PullOptions{})
	expect(t, 0, `"findings": []`, "pr", other.URL(), "--format", "json")

	pull.Close()
	repo.FastForward("main", pull.Head())
	expect(t, 1, "2 new errors", "pr", pull.URL())
}

func TestPRPosts(t *testing.T) {
	for _, login := range []string{"editor", "github-actions[bot]", "release-helper[bot]"} {
		gh, _, pull := samplePull(t)
		t.Setenv("GITHUB_TOKEN", gh.Token(login, false))
		for range 2 {
			expect(t, 1, "2 new errors", "pr", "--post", pull.URL())
		}
		pull.Push(githubtest.Files{"spec.html": demoBase})
		expect(t, 0, "", "pr", "--post", pull.URL())
		comments := pull.Comments()
		if len(comments) != 2 || !strings.Contains(comments[0].Body, "**Fixed**") || strings.Contains(comments[0].Body, "/stepcheck") {
			t.Errorf("as %s: %+v", login, comments)
		}
	}
}

func TestPRSaysWhyItCannot(t *testing.T) {
	gh, repo, pull := samplePull(t)
	expect(t, 2, "not the address of a pull request", "pr", gh.URL+"/example/shelves/issues/1")
	expect(t, 2, "no such pull request", "pr", pull.URL()+"0")
	expect(t, 2, "without GITHUB_TOKEN", "pr", "--post", pull.URL())
	t.Setenv("GITHUB_TOKEN", "expired")
	expect(t, 2, "rejects GITHUB_TOKEN", "pr", pull.URL())
	t.Setenv("GITHUB_TOKEN", gh.Token("github-actions[bot]", true))
	expect(t, 2, "lacks permission", "pr", "--post", pull.URL())
	mistake := githubtest.Files{".github/stepcheck.yml": "entri: spec.html\n"}
	expect(t, 2, ".github/stepcheck.yml:1", "pr", repo.OpenPull(mistake, githubtest.PullOptions{}).URL())
	repo.Commit("main", mistake)
	expect(t, 2, ".github/stepcheck.yml:1", "pr", pull.URL())
	expect(t, 0, "", "pr", repo.OpenPull(githubtest.Files{".github/stepcheck.yml": ""}, githubtest.PullOptions{}).URL())
}

func TestPRKeepsTheTokenFromOtherHosts(t *testing.T) {
	elsewhere, _, pull := samplePull(t)
	configured, _, _ := samplePull(t)
	t.Setenv("GITHUB_TOKEN", configured.Token("editor", false))
	var leaked atomic.Bool
	elsewhere.Intercept(func(r *http.Request) githubtest.Fault {
		leaked.CompareAndSwap(false, r.Header.Get("Authorization") != "")
		return githubtest.Fault{}
	})
	expect(t, 1, "so it is not used", "pr", pull.URL())
	if leaked.Load() {
		t.Error("the token went to another host")
	}
}

func TestPRWithLibraries(t *testing.T) {
	gh, _, _ := samplePull(t)
	const preamble = "<pre class=\"metadata\">\ntitle: Shelving\nstage: 1\n</pre>\n"
	pull := gh.NewRepo("example/proposal", githubtest.Files{"spec.emu": preamble}).
		OpenPull(githubtest.Files{"spec.emu": preamble + demoAddition}, githubtest.PullOptions{})
	if _, out := invoke(t, "pr", pull.URL()); strings.Count(out, "--library") != 1 || strings.Contains(out, "unknown-operation") {
		t.Errorf("with no library:\n%s", out)
	}
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "spec.html"), []byte(demoBase), 0o600); err != nil {
		t.Fatal(err)
	}
	expect(t, 1, "2 new errors", "pr", pull.URL(), "--library", dir)

	mirror := githubtest.NewServer()
	defer mirror.Close()
	revision := mirror.NewRepo("tc39/ecma262", githubtest.Files{"spec.html": demoBase}).Tip("main")
	t.Setenv("STEPCHECK_LIBRARY_URL", mirror.URL)
	expect(t, 1, "against tc39/ecma262@"+revision[:7], "pr", pull.URL())
}
