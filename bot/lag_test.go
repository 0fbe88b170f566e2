package bot

import (
	"net/http"
	"testing"
	"time"

	"github.com/stepcheck/stepcheck/bot/githubtest"
)

const slowDiff = "Server Error: Sorry, this diff is taking too long to generate."

var (
	readme   = files{"README.md": "Words.\n"}
	extended = spec(sound("Alpha"), sound("Beta"), sound("Gamma"))
	notFound = fault{Status: http.StatusNotFound, Message: "Not Found"}
)

// startedWith returns a world with a running server, whose pace has been adjusted.
func startedWith(t *testing.T, base files, adjust func(*pace)) *world {
	t.Parallel()
	w := newWorld(t, base)
	adjust(&w.pace)
	w.start()
	return w
}

// behind makes some events happen while the API goes on showing a pull request
// as it was, until the server has looked at it twice for each.
func (w *world) behind(pull *githubtest.Pull, events ...func()) {
	w.Helper()
	w.settle()
	defer pull.Lag()()
	looks := func() int { return w.requests("GET /pulls/") }
	for _, event := range events {
		before := looks()
		event()
		w.eventually("the server looked twice, or lost interest", func() bool { return looks() >= before+2 || w.idle() })
	}
}

func TestAnyRequestMayComeTooEarly(t *testing.T) {
	w := started(t, clean)
	for _, pattern := range []string{
		"GET /pulls/", "GET /compare/", "GET /check-runs", "POST /check-runs", "GET /reviews", "GET /comments", "PATCH /check-runs",
	} {
		w.fail(pattern, 1, notFound)
		w.concludes(w.open(extended).Head(), "success")
	}
	w.fail("POST /reviews", 1, notFound)
	pull := w.open(broken)
	w.concludes(pull.Head(), "failure")
	w.fail("PATCH /comments", 1, notFound)
	pull.Push(clean)
	w.concludes(pull.Head(), "success")
	w.says(w.comments(pull, 1)[0].Body, "**Fixed**")

	w.fail("GET /permission", 1, notFound)
	pull.Say("editor", "/stepcheck help")
	w.settle()
	w.count("comments", len(pull.Discussion()), 2)
	w.count("failures", int(w.metric("stepcheck_task_failures_total")), 0)
}

func TestAPullRequestThatIsTooNewToShow(t *testing.T) {
	w := started(t, clean)
	for _, lags := range [][2]time.Duration{{time.Hour, 0}, {0, time.Hour}} {
		w.limit(func(l *limits) { l.PullLag, l.CommitLag = lags[0], lags[1] })
		before := w.requests("GET /pulls/")
		pull := w.open(broken)
		w.eventually("the server looked twice, or lost interest", func() bool { return w.requests("GET /pulls/") >= before+2 || w.idle() })
		w.limit(func(l *limits) { l.PullLag, l.CommitLag = 0, 0 })
		w.says(w.concludes(pull.Head(), "failure").Title, "1 new error")
		w.comments(pull, 1)
	}
}

func TestAConfigurationThatIsTooNewToShowIsNotAbsent(t *testing.T) {
	w := started(t, clean)
	for _, message := range []string{"Not Found", "No commit found for the ref"} {
		once := make(chan fault, 1)
		once <- fault{Status: http.StatusNotFound, Message: message}
		close(once)
		w.gh.Intercept(func(r *http.Request) fault {
			if ref := r.URL.Query().Get("ref"); ref != "" && ref != "main" {
				return <-once
			}
			return fault{}
		})
		w.says(w.concludes(w.open(configured(files{}, "entri: spec.html\n")).Head(), "failure").Title, "1 mistake")
	}
}

func TestWhatStaysAbsentEndsInAVerdict(t *testing.T) {
	w := startedWith(t, clean, func(p *pace) { p.lag = 0 })
	w.fail("GET /compare/", 3, notFound) // even a task that is old has more than one try
	w.concludes(w.open(extended).Head(), "success")

	w.fail("GET /compare/", -1, notFound)
	w.says(w.concludes(w.open(extended).Head(), "failure").Summary, "could not check", "404")
	w.fail("GET /repos/", -1, notFound)
	w.open(extended)
	w.settle()
	w.says(w.log.String(), "task abandoned")
}

func TestADiffThatTakesTooLong(t *testing.T) {
	w := started(t, clean)
	w.fail("GET /compare/", 3, fault{Status: http.StatusUnprocessableEntity, Message: slowDiff})
	w.concludes(w.open(extended).Head(), "success")

	// One that never comes is made here.
	w.limit(func(l *limits) { l.SlowDiffs = true })
	pull := w.open(broken)
	w.says(w.concludes(pull.Head(), "failure").Title, "1 new error")
	w.count("as the comment's line", w.comments(pull, 1)[0].Line, lineOf(broken["spec.html"], "_lostAlpha_"))
	w.says(w.concludes(w.open(readme).Head(), "success").Title, "No specification file changed")
	w.says(w.concludes(w.open(configured(files{}, "entri: spec.html\n")).Head(), "failure").Title, "1 mistake")
}

func TestQuickPushesUnderLag(t *testing.T) {
	onBothDatabases(t, clean, func(w *world) {
		w.start()
		pull := w.open(readme)
		first := pull.Head()
		w.behind(pull, func() { pull.Push(extended) }, func() { pull.Push(broken) })
		w.says(w.concludes(pull.Head(), "failure").Title, "1 new error")
		w.comments(pull, 1)

		// A head that was replaced may come back.
		w.behind(pull, func() { pull.Push(extended) }, func() { pull.Reset(first) })
		w.concludes(first, "success")
		w.count("check runs of the first head", len(w.repo.CheckRuns(first)), 2)
		w.says(w.comments(pull, 1)[0].Body, "**Fixed**")
	})
}

func TestOnePushUnderLongLag(t *testing.T) {
	w := started(t, clean)
	pull := w.open(readme)
	w.settle()
	catchUp := pull.Lag()
	pull.Push(broken)
	time.Sleep(13 * time.Second)
	catchUp()
	w.concludes(pull.Head(), "failure")
	w.comments(pull, 1)
	if looks := w.requests("GET /pulls/1"); looks > 30 {
		t.Errorf("waiting took %d requests", looks)
	}
}

func TestOtherEventsUnderLag(t *testing.T) {
	w := started(t, configured(clean, "drafts: skip"))
	w.repo.Commit("lenient", configured(clean, "fail-on: never"))
	pull := w.repo.OpenPull(broken, githubtest.PullOptions{Draft: true})
	w.concludes(pull.Head(), "skipped")
	w.behind(pull, pull.MarkReady)
	w.concludes(pull.Head(), "failure")
	w.behind(pull, func() { pull.ChangeBase("lenient") })
	w.concludes(pull.Head(), "neutral")
	pull.Close()
	w.behind(pull, pull.Reopen)
	w.concludes(pull.Head(), "neutral")
	w.count("check runs", len(w.repo.CheckRuns("")), 4)
}

func TestAHeadThatTheAPINeverShowsIsStillChecked(t *testing.T) {
	w := startedWith(t, clean, func(p *pace) { p.lag = 300 * time.Millisecond })
	pull := w.open(readme)
	w.settle()
	pull.Lag()
	pull.Push(broken)
	w.says(w.concludes(pull.Head(), "failure").Summary, "lostAlpha", "no comment was written")
	w.comments(pull, 0)
}

func TestAYoungTokenIsKept(t *testing.T) {
	w := started(t, clean)
	w.limit(func(l *limits) { l.TokenLag = 500 * time.Millisecond })
	for _, pull := range []*githubtest.Pull{w.open(broken), w.open(broken)} {
		w.eventually("it was reviewed, or many tokens were taken", func() bool {
			return len(pull.Comments()) == 1 || w.requests("POST /access_tokens") > 3
		})
	}
	w.count("tokens", w.requests("POST /access_tokens"), 1)
}

func TestAPostThatIsSubmittedTooQuickly(t *testing.T) {
	w := startedWith(t, clean, func(p *pace) { p.task = 100 * time.Millisecond })
	w.fail("POST /reviews", 1, fault{Status: http.StatusUnprocessableEntity, Message: "was submitted too quickly"})
	first := w.open(broken)
	w.concludes(first.Head(), "failure")
	w.comments(first, 1)

	w.limit(func(l *limits) { l.PostInterval = time.Second })
	second := w.open(broken)
	first.Say("editor", "/stepcheck help")
	w.omits(w.concludes(second.Head(), "failure").Summary, "refused")
	w.comments(second, 1)
	w.count("comments in the discussion", len(first.Discussion()), 2)
}

func TestAReviewThatIsAlwaysTooQuickStillEndsInItsVerdict(t *testing.T) {
	w := started(t, configured(clean, "fail-on: never"))
	w.fail("POST /reviews", -1, fault{Status: http.StatusUnprocessableEntity, Message: "was submitted too quickly"})
	w.says(w.concludes(w.open(broken).Head(), "neutral").Summary, "lostAlpha", "too quickly")
}

func TestAttemptsThatTimeOutGiveUp(t *testing.T) {
	w := startedWith(t, clean, func(p *pace) { p.attempt = 500 * time.Millisecond })
	w.stall("POST /git-upload-pack")
	run := w.concludes(w.open(broken).Head(), "failure")
	w.says(run.Title, "Not checked", "too long")
	w.count("failures before the last", int(w.metric("stepcheck_task_failures_total")), 2)
}
