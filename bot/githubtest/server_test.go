package githubtest

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func scene(t *testing.T) (s *Server, repo *Repo, pull *Pull, appToken string) {
	s = NewServer()
	t.Cleanup(s.Close)
	text := strings.Repeat("same\n", 20)
	repo = s.NewRepo("o/r", Files{"spec.html": "a\n" + text + "z\n", "dir/a.txt": "a", "dir.txt": "b", "link": Symlink("dir.txt")})
	pull = repo.OpenPull(Files{"spec.html": "A\n" + text + "Z\n"}, PullOptions{Fork: true})
	return s, repo, pull, s.issue("ghs_", &caller{login: BotLogin, installation: installationOf("o")})
}

func request(t *testing.T, s *Server, token, method, path, body string) (status int, link, reply string) {
	t.Helper()
	r, err := http.NewRequest(method, s.APIURL+path, strings.NewReader(body))
	if err != nil {
		t.Fatal(err)
	}
	if token != "" {
		r.Header.Set("Authorization", "Bearer "+token)
	}
	response, err := http.DefaultClient.Do(r)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	data, err := io.ReadAll(response.Body)
	if err != nil {
		t.Fatal(err)
	}
	return response.StatusCode, response.Header.Get("Link"), string(data)
}

func TestRefusals(t *testing.T) {
	s, _, pull, app := scene(t)
	s.NewRepo("other/private", Files{"a": "a"}).MakePrivate()
	review := func(comments ...string) string {
		const start = `{"body":"c","side":"RIGHT",`
		return `{"event":"COMMENT","body":"b","comments":[` + start + strings.Join(comments, "},"+start) + `}]}`
	}
	run := func(summary string, annotations ...string) string {
		return fmt.Sprintf(`{"name":"n","head_sha":%q,"output":{"title":"t","summary":%q,"annotations":[%s]}}`,
			pull.Head(), summary, strings.Join(annotations, ","))
	}
	const (
		reviews, runs = "repos/o/r/pulls/1/reviews", "repos/o/r/check-runs"
		inDiff        = `"path":"spec.html","line":4`
		annotation    = `{"path":"p","message":"m","annotation_level":"notice","start_line":1,"end_line":2}`
	)
	for _, c := range []struct {
		name, token, method, path, body string
		want                            int
	}{
		{"a public read", "", "GET", "repos/o/r/pulls/1", "", 200},
		{"a bad token", "nonsense", "GET", "repos/o/r/pulls/1", "", 401},
		{"a token for a JWT", app, "GET", "app", "", 401},
		{"another account's private repository", app, "GET", "repos/other/private", "", 404},
		{"a fork", app, "GET", "repos/contributor/r", "", 404},
		{"an anonymous write", "", "POST", reviews, review(inDiff), 401},
		{"a read-only token", s.Token("github-actions[bot]", true), "POST", reviews, review(inDiff), 403},
		{"a person's check run", s.Token("editor", false), "POST", runs, run("s"), 403},

		{"a line outside the hunks", app, "POST", reviews, review(inDiff, `"path":"spec.html","line":5`), 422},
		{"a file outside the diff", app, "POST", reviews, review(`"path":"dir.txt","line":1`), 422},
		{"a range across hunks", app, "POST", reviews, review(`"path":"spec.html","start_line":1,"line":22`), 422},
		{"a comment on a file", app, "POST", reviews, review(inDiff + `,"subject_type":"file"`), 422},
		{"a long body", app, "POST", reviews, `{"event":"COMMENT","body":"` + strings.Repeat("x", 65537) + `"}`, 422},
		{"a foreign commit", app, "POST", reviews, `{"event":"COMMENT","body":"b","commit_id":"abc"}`, 422},
		{"a line of context", app, "POST", reviews, review(inDiff), 200},

		{"50 annotations", app, "POST", runs, run("s", strings.Fields(strings.Repeat(annotation+" ", 50))...), 201},
		{"51 annotations", app, "POST", runs, run("s", strings.Fields(strings.Repeat(annotation+" ", 51))...), 422},
		{"columns across lines", app, "POST", runs, run("s", strings.Replace(annotation, "{", `{"start_column":1,"end_column":2,`, 1)), 422},
		{"a summary long in bytes", app, "POST", runs, run(strings.Repeat("𝔽", 16384)), 422},
	} {
		if status, _, reply := request(t, s, c.token, c.method, c.path, c.body); status != c.want {
			t.Errorf("%s: %d %s; want %d", c.name, status, reply, c.want)
		}
	}
	if len(pull.Reviews()) != 1 || len(pull.Comments()) != 1 {
		t.Errorf("a refused review left something behind: %v %v", pull.Reviews(), pull.Comments())
	}
	request(t, s, app, "POST", reviews, strings.Replace(review(inDiff), `"event":"COMMENT",`, "", 1))
	if !pull.Reviews()[1].Pending || len(pull.Comments()) != 1 {
		t.Error("a review with no event must stay pending")
	}
}

func TestPaging(t *testing.T) {
	s, _, pull, app := scene(t)
	for range 35 {
		pull.Say("someone", "words")
	}
	var sizes []int
	for path := "repos/o/r/issues/1/comments"; path != ""; {
		_, link, reply := request(t, s, app, "GET", path, "")
		var page []json.RawMessage
		if err := json.Unmarshal([]byte(reply), &page); err != nil {
			t.Fatal(err)
		}
		sizes = append(sizes, len(page))
		path = strings.TrimSuffix(strings.TrimPrefix(link, "<"+s.APIURL), `>; rel="next"`)
	}
	if fmt.Sprint(sizes) != "[30 5]" {
		t.Errorf("pages of %v", sizes)
	}
}

// The real git is the judge of the stand-in's objects and protocol.
func TestGitProgram(t *testing.T) {
	s, repo, pull, app := scene(t)
	repo.MakePrivate()
	dir := t.TempDir()
	git := func(args ...string) (string, error) {
		cmd := exec.Command("git", append([]string{"-C", dir}, args...)...)
		cmd.Env = append(os.Environ(), "GIT_TERMINAL_PROMPT=0", "GIT_CONFIG_GLOBAL="+os.DevNull, "GIT_CONFIG_NOSYSTEM=1", "no_proxy=127.0.0.1")
		out, err := cmd.CombinedOutput()
		return string(out), err
	}
	as := func(user string) string { return strings.Replace(s.URL, "//", "//"+user, 1) + "/o/r.git" }
	for _, user := range []string{"", "x-access-token:wrong@", "someone:" + app + "@"} {
		if out, err := git("ls-remote", as(user)); err == nil {
			t.Errorf("%q may read a private repository: %s", user, out)
		}
	}
	for _, args := range [][]string{
		{"clone", as("x-access-token:" + app + "@"), "."},
		{"fetch", "--depth=1", "origin", pull.Head()},
		{"checkout", pull.Head()},
		{"fsck", "--strict"},
	} {
		if out, err := git(args...); err != nil {
			t.Fatalf("git %s: %v\n%s", args, err, out)
		}
	}
	if text, err := os.ReadFile(filepath.Join(dir, "spec.html")); err != nil || !strings.HasPrefix(string(text), "A\n") {
		t.Errorf("checked out %q, %v", text, err)
	}
	if out, err := git("fetch", "origin", s.NewRepo("o/other", Files{"a": "a"}).Tip("main")); err == nil {
		t.Errorf("fetched another repository's commit: %s", out)
	}
}
