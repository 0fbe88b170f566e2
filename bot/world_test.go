package bot

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"log/slog"
	"maps"
	"net"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stepcheck/stepcheck/bot/githubtest"
	"github.com/stepcheck/stepcheck/bot/internal/pgtest"
	"github.com/stepcheck/stepcheck/config"
)

type (
	files  = githubtest.Files
	fault  = githubtest.Fault
	limits = githubtest.Limits
)

var testPace = pace{
	request: time.Millisecond, task: time.Millisecond, watch: 200 * time.Millisecond,
	lag: time.Minute, attempt: usualPace.attempt, redelivery: time.Hour, drain: 20 * time.Second, shareSize: 4,
	search: time.Millisecond,
}

// A world is a stand-in with one repository, and the real server as its App.
type world struct {
	testing.TB
	gh       *githubtest.Server
	repo     *githubtest.Repo
	settings config.Server
	pace     pace
	url      string // of the server
	log      lockedBuffer
}

type lockedBuffer struct {
	mu     sync.Mutex
	buffer bytes.Buffer
}

func (b *lockedBuffer) Write(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.buffer.Write(p)
}

func (b *lockedBuffer) String() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.buffer.String()
}

// newWorld returns a world whose server has yet to start. Its repository is
// private, and its pages are short, so that every test needs tokens and paging.
func newWorld(t testing.TB, base files) *world {
	w := &world{TB: t, pace: testPace, gh: githubtest.NewServer()}
	t.Cleanup(w.gh.Close)
	w.gh.SetLimits(func(l *githubtest.Limits) { l.PageSize = 2 })
	w.repo = w.gh.NewRepo("standards/widgets", base)
	w.repo.MakePrivate()
	w.repo.SetRole("editor", "write")
	w.settings = config.Server{
		AppID: w.gh.AppID, PrivateKey: w.gh.PrivateKey, WebhookSecret: w.gh.WebhookSecret, GitHubAPIURL: w.gh.APIURL, DataDir: t.TempDir(),
	}
	t.Cleanup(func() {
		if log := w.log.String(); t.Failed() {
			t.Log("the end of the server's log:\n" + log[max(0, len(log)-6000):])
		}
	})
	return w
}

// started returns a world with a running server, for a test that runs in parallel.
func started(t *testing.T, base files) *world {
	t.Parallel()
	w := newWorld(t, base)
	w.start()
	return w
}

func onBothDatabases(t *testing.T, base files, test func(*world)) {
	t.Parallel()
	for _, database := range []string{"sqlite", "postgres"} {
		t.Run(database, func(t *testing.T) {
			t.Parallel()
			url := ""
			if database == "postgres" {
				url = pgtest.URL(t)
			}
			w := newWorld(t, base)
			w.settings.DatabaseURL = url
			test(w)
		})
	}
}

func (w *world) must(err error) {
	w.Helper()
	if err != nil {
		w.Fatal(err)
	}
}

// start runs the server in this process.
func (w *world) start() (stop func()) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	w.must(err)
	w.url = "http://" + listener.Addr().String()
	w.gh.SetWebhook(w.url + "/webhook")
	ctx, cancel := context.WithCancel(context.Background())
	done, opts := make(chan error), ServeOptions{Logger: slog.New(slog.NewJSONHandler(&w.log, nil))}
	go func() {
		done <- serve(ctx, listener, &w.settings, opts, w.pace)
	}()
	stop = sync.OnceFunc(func() {
		cancel()
		if err := <-done; err != nil {
			w.Error(err)
		}
	})
	w.Cleanup(stop)
	if status, _ := get(w.url + "/readyz"); status != http.StatusOK {
		w.Fatalf("/readyz: status %d", status)
	}
	return stop
}

func get(url string) (status int, body string) {
	response, err := http.Get(url)
	if err != nil {
		return 0, err.Error()
	}
	defer response.Body.Close()
	data, _ := io.ReadAll(response.Body) // a body cut short fails the test that reads it
	return response.StatusCode, string(data)
}

// metric returns the value of a series, or -1.
func (w *world) metric(series string) float64 {
	_, body := get(w.url + "/metrics")
	_, rest, _ := strings.Cut(body, "\n"+series+" ")
	text, _, _ := strings.Cut(rest, "\n")
	value, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return -1
	}
	return value
}

func (w *world) eventually(what string, holds func() bool) {
	w.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			w.Fatal("it never happened that " + what)
		}
	}
}

// settle waits until the server has nothing left to do.
func (w *world) settle() {
	w.Helper()
	w.eventually("the queue emptied", w.idle)
}

func (w *world) idle() bool {
	_, body := get(w.url + "/metrics")
	return strings.Contains(body, `stepcheck_queue_depth{state="waiting"} 0`+"\n") &&
		strings.Contains(body, `stepcheck_queue_depth{state="running"} 0`+"\n")
}

func (w *world) open(changes files) *githubtest.Pull {
	return w.repo.OpenPull(changes, githubtest.PullOptions{Fork: true})
}

// concludes waits for the server, and returns the last check run of a commit.
func (w *world) concludes(commit, want string) githubtest.CheckRun {
	w.Helper()
	w.settle()
	for _, run := range w.repo.CheckRuns("") {
		if run.Status != "completed" || run.Name != "stepcheck" {
			w.Fatalf("a check run is left hanging: %+v", run)
		}
	}
	runs := w.repo.CheckRuns(commit)
	if len(runs) == 0 {
		w.Fatalf("no check run; want %s", want)
	}
	last := runs[len(runs)-1]
	if last.Conclusion != want {
		w.Fatalf("the check concluded %s, want %s: %s\n%s", last.Conclusion, want, last.Title, last.Summary)
	}
	return last
}

// comments returns the App's comments on lines, of which there must be n.
func (w *world) comments(pull *githubtest.Pull, n int) []githubtest.Comment {
	w.Helper()
	own := slices.DeleteFunc(pull.Comments(), func(c githubtest.Comment) bool { return c.Author != githubtest.BotLogin })
	if len(own) != n {
		w.Fatalf("%d comments, want %d: %+v\nreviews: %+v", len(own), n, own, pull.Reviews())
	}
	return own
}

func (w *world) count(what string, got, want int) {
	w.Helper()
	if got != want {
		w.Fatalf("%d %s, want %d", got, what, want)
	}
}

func (w *world) says(text string, parts ...string) {
	w.Helper()
	for _, part := range parts {
		// Escaping puts invisible joiners into text.
		if !strings.Contains(strings.ReplaceAll(text, "\u2060", ""), part) {
			w.Errorf("%q is missing from:\n%s", part, text)
		}
	}
}

func (w *world) omits(text string, parts ...string) {
	w.Helper()
	for _, part := range parts {
		if strings.Contains(text, part) {
			w.Errorf("%q is in:\n%s", part, text)
		}
	}
}

// requests counts those whose method and path contain a text.
func (w *world) requests(text string) (n int) {
	for _, r := range w.gh.Requests() {
		if matches(r.Method, r.Path, text) {
			n++
		}
	}
	return n
}

// matches takes a pattern such as "POST /reviews": a method and a part of a path.
func matches(method, path, pattern string) bool {
	wantMethod, part, _ := strings.Cut(pattern, " ")
	return method == wantMethod && strings.Contains(path, part)
}

// fail gives the next n requests that match a pattern a fault.
func (w *world) fail(pattern string, n int, f fault) {
	var mu sync.Mutex
	w.gh.Intercept(func(r *http.Request) fault {
		mu.Lock()
		defer mu.Unlock()
		if n == 0 || !matches(r.Method, r.URL.Path, pattern) {
			return fault{}
		}
		n--
		return f
	})
}

// limit changes the stand-in's limits.
func (w *world) limit(change func(*limits)) { w.gh.SetLimits(change) }

// stall answers no request that matches a pattern, until its client leaves or the test ends.
func (w *world) stall(pattern string) {
	w.gh.Intercept(func(r *http.Request) fault {
		if matches(r.Method, r.URL.Path, pattern) {
			body, _ := io.ReadAll(r.Body) // only then is the server told that the client has left
			r.Body = io.NopCloser(bytes.NewReader(body))
			select {
			case <-r.Context().Done():
			case <-w.Context().Done():
			}
		}
		return fault{}
	})
}

// hold stalls the next request that matches a pattern. Reached waits for it.
func (w *world) hold(pattern string) (reached, release func()) {
	first, arrived, released := make(chan bool, 1), make(chan bool), make(chan bool)
	first <- true
	w.gh.Intercept(func(r *http.Request) fault {
		if matches(r.Method, r.URL.Path, pattern) {
			select {
			case <-first:
				// The request must take effect even if its client dies meanwhile.
				body, _ := io.ReadAll(r.Body)
				r.Body = io.NopCloser(bytes.NewReader(body))
				close(arrived)
				<-released
			default:
			}
		}
		return fault{}
	})
	release = sync.OnceFunc(func() { close(released) })
	w.Cleanup(release)
	return func() {
		w.Helper()
		select {
		case <-arrived:
		case <-time.After(2 * time.Minute):
			w.Fatal("no request matched " + pattern)
		}
	}, release
}

// operation returns the clause of an abstract operation that returns an integer.
// Its parameters are separated by semicolons.
func operation(name, parameters string, steps ...string) string {
	return fmt.Sprintf(`<emu-clause id="sec-%s" type="abstract operation">
  <h1>
    %s (
      %s,
    ): an integer
  </h1>
  <dl class="header">
  </dl>
  <emu-alg>
    1. %s
  </emu-alg>
</emu-clause>

`, strings.ToLower(name), name, strings.ReplaceAll(parameters, "; ", ",\n      "), strings.Join(steps, "\n    1. "))
}

// sound returns an operation with no finding.
func sound(name string) string {
	return operation(name, "_count_: an integer", "Let _total_ be _count_ + 1.", "Return _total_.")
}

// faulty returns the same operation with one error: it uses an alias, _lostNAME_,
// that nothing defines.
func faulty(name string) string {
	return strings.Replace(sound(name), "+ 1.", "+ _lost"+name+"_.", 1)
}

func spec(clauses ...string) files {
	return files{"spec.html": "<pre class=\"metadata\">\ntitle: Widgets\n</pre>\n\n" + strings.Join(clauses, "")}
}

func with(f files, path, content string) files {
	f = maps.Clone(f)
	f[path] = content
	return f
}

// lineOf returns the number of the first line that contains a part.
func lineOf(text, part string) int {
	before, _, found := strings.Cut(text, part)
	if !found {
		panic("no " + part)
	}
	return strings.Count(before, "\n") + 1
}

var (
	clean  = spec(sound("Alpha"), sound("Beta"))
	broken = spec(faulty("Alpha"), sound("Beta"))
)

// many returns a specification of n operations.
func many(n int, clause func(name string) string) files {
	var clauses []string
	for i := range n {
		clauses = append(clauses, clause(fmt.Sprintf("Part%dOf", i)))
	}
	return spec(clauses...)
}

// configured returns a tree with a configuration file.
func configured(f files, yaml string) files { return with(f, config.Path, yaml) }
