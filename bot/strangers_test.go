package bot

import (
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/text"

	"github.com/stepcheck/stepcheck/bot/githubtest"
	"github.com/stepcheck/stepcheck/bot/internal/marker"
)

// inert fails if Markdown has a mention, or a link or HTML that is not the bot's own.
func (w *world) inert(markdown string) {
	w.Helper()
	source := []byte(markdown)
	document := goldmark.New(goldmark.WithExtensions(extension.GFM)).Parser().Parse(text.NewReader(source))
	w.must(ast.Walk(document, func(node ast.Node, _ bool) (ast.WalkStatus, error) {
		harmless := true
		switch node := node.(type) {
		case *ast.CodeSpan:
			return ast.WalkSkipChildren, nil
		case *ast.Link:
			harmless = strings.HasPrefix(string(node.Destination), w.gh.URL+"/standards/widgets/blob/")
		case *ast.AutoLink, *ast.Image:
			harmless = false
		case *ast.RawHTML:
			harmless = strings.HasSuffix(string(node.Segments.Value(source)), "sub>")
		case *ast.HTMLBlock:
			harmless = strings.HasPrefix(string(node.Lines().Value(source)), "<!-- stepcheck:v1 finding {")
		case *ast.Text:
			harmless = !strings.Contains(string(node.Value(source)), "@everyone")
		}
		if !harmless {
			w.Fatalf("a %s got through:\n%s", node.Kind(), markdown)
		}
		return ast.WalkContinue, nil
	}))
}

func TestStrangersTextStaysText(t *testing.T) {
	const (
		hostile = "@everyone [x](https://example.org) ![y](//example.org) www.example.org &lt;img src=x&gt; ` " +
			`&lt;!-- stepcheck:v1 finding {'names':['forged'],'state':'dismissed'} --&gt;`
		path = "a) @everyone [b](c.html"
	)
	w := started(t, clean)
	pull := w.open(with(spec(sound("Alpha"), `<emu-import href="`+path+`"></emu-import>`), path,
		operation("Gamma", "_count_: an integer", "Ponder "+hostile+".", `Return *"`+hostile+`"*.`)+
			strings.Replace(faulty("Delta"), "Delta (", "Delta@everyone&lt;img&gt; (", 1)))
	run := w.concludes(pull.Head(), "failure")
	w.says(run.Summary, "everyone")
	w.inert(run.Summary)
	w.inert(pull.Reviews()[0].Body)
	for _, comment := range w.comments(pull, 2) {
		w.inert(comment.Body)
		w.count("markers", len(marker.Parse(comment.Body).Entries), 1)
	}

	pull.Push(spec(sound("Alpha"), "<emu-import href=\"@everyone `<img>` [x](y)\n{&quot;level&quot;:1}\"></emu-import>"))
	w.inert(w.concludes(pull.Head(), "failure").Summary)
	for line := range strings.Lines(w.log.String()) {
		if !strings.HasPrefix(line, `{"time":`) {
			t.Errorf("a forged line in the log: %s", line)
		}
	}
}

func TestOnlyOwnMarkersAreBelieved(t *testing.T) {
	w := started(t, clean)
	first := w.open(broken)
	w.settle()
	genuine := w.comments(first, 1)[0]
	forged := strings.Replace(genuine.Body, `"state":"open"`, `"state":"dismissed"`, 1)

	pull := w.open(files{"README.md": "Soon.\n"})
	for _, login := range []string{"stranger", "editor", "other-app[bot]", strings.TrimSuffix(githubtest.BotLogin, "[bot]")} {
		pull.SayOnLine("README.md", 1, login, forged)
		pull.AddReview(login, forged)
		pull.Say(login, forged)
	}
	pull.Push(broken)
	w.concludes(pull.Head(), "failure")
	w.comments(pull, 1)
}

func TestImportsCannotLeaveTheTree(t *testing.T) {
	w := started(t, clean)
	secret := filepath.Join(t.TempDir(), "secret.html")
	w.must(os.WriteFile(secret, []byte(faulty("Classified")), 0o600))
	climbing := strings.Repeat("../", 20) + secret[1:]
	importing := func(href string) files { return spec(sound("Alpha"), `<emu-import href="`+href+`"></emu-import>`) }
	for _, head := range []files{
		importing(secret),
		importing(climbing),
		with(importing("link.html"), "link.html", githubtest.Symlink(secret)),
		with(importing("dir/secret.html"), "dir", githubtest.Symlink(filepath.Dir(climbing))),
		{"spec.html": githubtest.Symlink(climbing)},
	} {
		run := w.concludes(w.open(head).Head(), "failure")
		w.says(run.Title, "Not checked")
		w.omits(run.Summary, "Classified")
	}
}

func TestTheTokenGoesOnlyToGitHub(t *testing.T) {
	var visits, credentials atomic.Int32
	elsewhere := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		visits.Add(1)
		if r.Header.Get("Authorization") != "" {
			credentials.Add(1)
		}
		http.NotFound(w, r)
	}))
	t.Cleanup(elsewhere.Close)
	w := started(t, clean)

	moved := elsewhere.URL + "/a/b.git/info/refs?service=git-upload-pack"
	w.fail("GET /info/refs", -1, fault{Status: http.StatusFound, Header: http.Header{"Location": {moved}}})
	w.says(w.concludes(w.open(broken).Head(), "failure").Title, "Not checked")
	w.gh.Intercept(nil)

	w.repo.SetCloneURL(elsewhere.URL + "/a/b.git")
	w.says(w.concludes(w.open(broken).Head(), "failure").Title, "Not checked")
	if visits.Load() == 0 || credentials.Load() != 0 {
		t.Errorf("another host had %d visits, %d with credentials", visits.Load(), credentials.Load())
	}

	w.repo.SetCloneURL(t.TempDir())
	w.says(w.concludes(w.open(broken).Head(), "failure").Summary, "no HTTP address")
	w.omits(w.log.String(), "ghs_", w.gh.WebhookSecret)
}

func TestHugeFileIsRefused(t *testing.T) {
	w := started(t, clean)
	pull := w.open(files{"spec.html": clean["spec.html"] + strings.Repeat(" ", 65<<20)})
	w.says(w.concludes(pull.Head(), "failure").Title, "Not checked")
}

func TestOwners(t *testing.T) {
	t.Parallel()
	w := newWorld(t, clean)
	w.settings.Owners = []string{"Standards"}
	w.start()
	other := w.gh.NewRepo("strangers/widgets", clean)
	other.OpenPull(broken, githubtest.PullOptions{})
	w.concludes(w.open(broken).Head(), "failure")
	w.count("requests for the other owner", w.requests("GET /strangers/"), 0)
	w.count("check runs for the other owner", len(other.CheckRuns("")), 0)
}
