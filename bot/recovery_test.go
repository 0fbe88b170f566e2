package bot

import (
	"encoding/json"
	"net"
	"net/http"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stepcheck/stepcheck/bot/githubtest"
)

func TestRepeatedDeliveryDoesNothing(t *testing.T) {
	t.Parallel()
	w := newWorld(t, clean)
	stop := w.start()
	pull := w.open(broken)
	guid := w.gh.Deliveries()[0].GUID
	w.gh.Redeliver(guid)
	w.settle()
	stop()
	stop = w.start()
	w.gh.Redeliver(guid)
	w.count("repeats", int(w.metric(`stepcheck_deliveries_total{outcome="repeated"}`)), 1)

	// Even a server that has lost its database finds the check run.
	stop()
	w.settings.DataDir = t.TempDir()
	w.start()
	w.gh.Redeliver(guid)
	w.concludes(pull.Head(), "failure")
	w.count("check runs", len(w.repo.CheckRuns("")), 1)
	w.count("reviews", len(pull.Reviews()), 1)
}

func TestMissedDeliveriesAreRedelivered(t *testing.T) {
	t.Parallel()
	w := newWorld(t, clean)
	stop := w.start()
	w.open(files{"README.md": "Delivered.\n"})
	w.settle()
	stop()
	w.gh.SetWebhook("")
	pulls := []*githubtest.Pull{w.open(broken), w.open(broken), w.open(broken)}
	w.gh.Redeliver(w.gh.Deliveries()[0].GUID) // fails too, but it had been accepted

	w.start()
	w.eventually("all were redelivered", func() bool { return len(w.gh.Deliveries()) == 8 })
	for _, pull := range pulls {
		w.concludes(pull.Head(), "failure")
		w.comments(pull, 1)
	}
	w.count("requests to redeliver", w.requests("POST /attempts"), 3)
	w.count("redeliveries", int(w.metric("stepcheck_redeliveries_total")), 3)
}

func TestEveryRequestMayFailOrLoseItsReply(t *testing.T) {
	for name, f := range map[string]fault{"lost": {LoseReply: true}, "502": {Status: http.StatusBadGateway}} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w := newWorld(t, clean)
			w.start()
			for _, pattern := range []string{
				"POST /access_tokens", "GET /api/v3/app", "GET /pulls/", "GET /check-runs", "POST /check-runs", "GET /compare/",
				"GET /files", "GET /info/refs", "POST /git-upload-pack", "GET /comments", "POST /reviews", "PATCH /check-runs",
			} {
				w.fail(pattern, 3, f)
				pull := w.open(broken)
				w.count("annotations after faults in "+pattern, len(w.concludes(pull.Head(), "failure").Annotations), 1)
				w.count("check runs after faults in "+pattern, len(w.repo.CheckRuns(pull.Head())), 1)
				w.count("reviews after faults in "+pattern, len(pull.Reviews()), 1)
				w.comments(pull, 1)
			}
		})
	}
}

func TestAReviewThatLandsAfterItsError(t *testing.T) {
	t.Parallel()
	w := newWorld(t, clean)
	w.pace = usualPace
	w.start()
	w.fail("POST /reviews", 1, fault{Status: http.StatusBadGateway, Late: 300 * time.Millisecond})
	pull := w.open(broken)
	pull.MarkReady() // a second task, which waits for the pull request
	w.concludes(pull.Head(), "failure")
	w.comments(pull, 1)
}

func TestAFindingThatComesBackWhileItIsBeingHiddenIsShown(t *testing.T) {
	w := started(t, clean)
	pull := w.open(broken)
	w.settle()
	// The comment is hidden, but the server does not hear of it before the next push.
	var pushed atomic.Bool
	w.gh.Intercept(func(r *http.Request) fault {
		if !matches(r.Method, r.URL.Path, "POST /graphql") {
			return fault{}
		}
		if !pushed.Swap(true) {
			pull.Push(broken)
		}
		return fault{LoseReply: w.requests("POST /graphql") < 3}
	})
	pull.Push(clean)
	w.settle()
	w.concludes(pull.Head(), "failure")
	if comment := w.comments(pull, 1)[0]; comment.Minimized || strings.Contains(comment.Body, "unsettled") {
		t.Errorf("the comment is %+v", comment)
	}
}

func TestACommitThatGitDoesNotYetHave(t *testing.T) {
	w := started(t, clean)
	w.fail("GET /info/refs", 2, fault{Status: http.StatusNotFound})
	w.says(w.concludes(w.open(broken).Head(), "failure").Title, "1 new error")
}

func TestAnnotationsAreNotDoubled(t *testing.T) {
	w := started(t, many(60, sound))
	w.fail("PATCH /check-runs", 1, fault{LoseReply: true})
	pull := w.open(many(60, faulty))
	w.count("annotations", len(w.concludes(pull.Head(), "failure").Annotations), 60)
	w.count("reviews", len(pull.Reviews()), 1)
}

func TestRateLimitsAreWaitedOut(t *testing.T) {
	// The longer wait is spent in the queue, the shorter one in the request.
	for _, seconds := range []string{"1", "3"} {
		t.Run(seconds, func(t *testing.T) {
			w := started(t, clean)
			w.fail("POST /reviews", 1, fault{Status: http.StatusTooManyRequests, Header: http.Header{"Retry-After": {seconds}}})
			start := time.Now()
			pull := w.open(broken)
			w.concludes(pull.Head(), "failure")
			w.comments(pull, 1)
			if wait, _ := time.ParseDuration(seconds + "s"); time.Since(start) < wait {
				t.Errorf("done after %v", time.Since(start))
			}
			w.count("limits met", int(w.metric("stepcheck_github_rate_limited_total")), 1)
			w.count("failures", int(w.metric("stepcheck_task_failures_total")), 0)
		})
	}
}

func TestGitsRateLimitIsWaitedOut(t *testing.T) {
	w := started(t, clean)
	w.fail("POST /git-upload-pack", 1, fault{Status: http.StatusForbidden, Header: http.Header{"Retry-After": {"1"}}})
	w.says(w.concludes(w.open(broken).Head(), "failure").Title, "1 new error")
	w.count("failures", int(w.metric("stepcheck_task_failures_total")), 0)
}

func TestRevokedTokenIsReplaced(t *testing.T) {
	w := started(t, clean)
	w.concludes(w.open(broken).Head(), "failure")
	w.concludes(w.open(broken).Head(), "failure")
	w.count("tokens", w.requests("POST /access_tokens"), 1)
	w.gh.RevokeTokens()
	pull := w.open(broken)
	w.concludes(pull.Head(), "failure")
	w.comments(pull, 1)
}

func TestAJobThatKeepsFailingSaysSo(t *testing.T) {
	w := started(t, clean)
	w.fail("GET /compare/", -1, fault{Status: http.StatusServiceUnavailable, Message: "Out to lunch"})
	pull := w.open(broken)
	run := w.concludes(pull.Head(), "failure")
	w.says(run.Title, "Not checked")
	w.says(run.Summary, "every attempt failed", "Out to lunch", "Re-run")

	w.gh.Intercept(nil)
	w.repo.Rerun(run)
	w.says(w.concludes(pull.Head(), "failure").Title, "1 new error")
}

func TestAnOutageLongerThanAllAttemptsEndsInAVerdict(t *testing.T) {
	w := started(t, clean)
	w.fail("GET /repos/", -1, fault{Status: http.StatusServiceUnavailable})
	pull := w.open(broken)
	w.eventually("it failed often", func() bool { return w.metric("stepcheck_task_failures_total") >= 11 })
	w.gh.Intercept(nil)
	w.says(w.concludes(pull.Head(), "failure").Title, "1 new error")
}

func TestMissingPermissions(t *testing.T) {
	w := started(t, clean)
	w.gh.SetAppPermission("contents", "")
	w.says(w.concludes(w.open(broken).Head(), "failure").Summary, "GitHub refused a request", "not accessible")

	// With no way to say so on GitHub, the log does, and the task does not linger.
	w.gh.SetAppPermission("checks", "read")
	w.open(broken)
	w.settle()
	w.says(w.log.String(), "task abandoned")
}

func TestLogsAndMetrics(t *testing.T) {
	w := started(t, clean)
	reached, release := w.hold("POST /reviews")
	pull := w.open(broken)
	reached()
	if w.metric(`stepcheck_queue_depth{state="running"}`) != 1 || w.metric("stepcheck_queue_oldest_age_seconds") <= 0 {
		t.Error("the queue's metrics do not show the running task")
	}
	release()
	w.concludes(pull.Head(), "failure")
	for series, want := range map[string]int{
		`stepcheck_deliveries_total{outcome="queued"}`:                       1,
		`stepcheck_run_duration_seconds_count{conclusion="failure"}`:         1,
		`stepcheck_check_latency_seconds_count`:                              1,
		`stepcheck_findings_total{rule="unknown-variable",severity="error"}`: 1,
		`stepcheck_queue_oldest_age_seconds`:                                 0,
	} {
		w.count(series, int(w.metric(series)), want)
	}
	_, metrics := get(w.url + "/metrics")
	w.says(metrics, "stepcheck_github_rate_limit_remaining{installation=", "} 4999\n")
	if status, _ := get(w.url + "/healthz"); status != http.StatusOK {
		t.Errorf("/healthz: status %d", status)
	}

	var messages []string
	for line := range strings.Lines(w.log.String()) {
		var record struct {
			Msg, Delivery, Repository string
			Pull                      int `json:"pull_request"`
		}
		w.must(json.Unmarshal([]byte(line), &record))
		if record.Delivery == w.gh.Deliveries()[0].GUID && record.Repository == "standards/widgets" && record.Pull == pull.Number {
			messages = append(messages, record.Msg)
		}
	}
	if slices.Sort(messages); !slices.Equal(messages, []string{"check run finished", "delivery queued"}) {
		t.Errorf("records that name the delivery: %q", messages)
	}
}

func TestNoSecretNoServer(t *testing.T) {
	w := newWorld(t, clean)
	w.settings.WebhookSecret = ""
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	w.must(err)
	if err := Serve(t.Context(), listener, &w.settings, ServeOptions{}); err == nil || !strings.Contains(err.Error(), "secret") {
		t.Errorf("Serve: %v", err)
	}
}
