package bot

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/stepcheck/stepcheck/bot/githubtest"
	"github.com/stepcheck/stepcheck/bot/internal/job"
)

// act runs the Action for a head of a pull request, with a fork's token.
func (w *world) act(pull *githubtest.Pull, head string) (passed bool, output string) {
	w.repo.SetRole("github-actions[bot]", "read")
	var out strings.Builder
	passed, _ = runAction(w.Context(), &out, ActionOptions{ // an error is in the output too
		PullOptions: PullOptions{Token: w.gh.Token("github-actions[bot]", true), APIURL: w.gh.APIURL}, PullRequest: pull.URL(), Head: head,
	}, job.Persistence{Retries: 8, Pause: time.Millisecond})
	return passed, out.String()
}

func TestTheActionAndTheAppAgree(t *testing.T) {
	const mistake = "drafts: check\nentri: spec.html\n"
	w := started(t, clean)
	for _, c := range []struct {
		name             string
		base, head       files
		conclusion, says string
	}{
		{"a new error", clean, broken, "failure", "::error file=spec.html,"},
		{"no new error", clean, extended, "success", "No new errors"},
		{"a lenient base", configured(clean, "fail-on: never"), broken, "neutral", "::error file=spec.html,"},
		{"a lenient head", clean, configured(broken, "fail-on: never"), "failure", "::error file=spec.html,"},
		{"a new mistake", clean, configured(clean, mistake), "failure", "::error file=.github/stepcheck.yml,line=2,"},
		{"a mistake's repair", configured(clean, mistake), configured(clean, ""), "success", "No new errors"},
		{"an old mistake", configured(clean, mistake), extended, "failure", "::error title=Not checked::"},
		{"an unreadable base", conflicted, clean, "neutral", "::warning title=Not checked::"},
		{"an unreadable head", clean, conflicted, "failure", "::error title=Not checked::"},
		{"no library", proposal(measures, measures), proposal(measures, "Return Measure()."), "neutral", "::warning title=Not checked::"},
	} {
		branch := strings.Join(strings.FieldsFunc(c.name, func(r rune) bool { return r < 'a' }), "-")
		if c.base["spec.html"] == "" {
			c.base = with(c.base, "spec.html", githubtest.Deleted)
		}
		w.repo.Commit(branch, c.base)
		pull := w.repo.OpenPull(c.head, githubtest.PullOptions{Base: branch, Fork: true})
		w.concludes(pull.Head(), c.conclusion)
		if passed, out := w.act(pull, pull.Head()); passed != (c.conclusion != "failure") || !strings.Contains(out, c.says) {
			t.Errorf("%s: the App's conclusion is %s, and the Action passes: %v, saying:\n%s", c.name, c.conclusion, passed, out)
		}
	}
}

func TestTheActionJudgesTheHeadOfItsEvent(t *testing.T) {
	t.Parallel()
	w := newWorld(t, clean)
	pull := w.open(readme)
	catchUp := pull.Lag()
	pull.Push(broken)
	head := pull.Head()
	w.fail("GET /pulls/", 3, notFound)
	for _, when := range []string{"behind", "ahead"} {
		if passed, out := w.act(pull, head); passed || !strings.Contains(out, "1 new error") {
			t.Errorf("with an API that is %s:\n%s", when, out)
		}
		catchUp()
		pull.Push(clean)
	}
}

func TestTheActionWaitsForALibrary(t *testing.T) {
	t.Parallel()
	w := newWorld(t, proposal(measures, measures))
	w.gh.NewRepo("tc39/ecma262", library("_size_: an integer"))
	pull := w.open(proposal(measures, "Return Measure()."))
	w.fail("GET /ecma262.git/", 4, fault{Status: http.StatusBadGateway})
	if passed, out := w.act(pull, pull.Head()); passed || !strings.Contains(out, "1 new error") {
		t.Errorf("after some faults:\n%s", out)
	}
	w.fail("GET /ecma262.git/", -1, fault{Status: http.StatusBadGateway})
	_, out := w.act(pull, pull.Head())
	w.says(out, "::warning title=Not checked::Uses of tc39/ecma262 were not checked")
}

func TestOtherFailuresDoNotUseUpALibrarysTries(t *testing.T) {
	w := started(t, proposal(measures, measures))
	w.gh.NewRepo("tc39/ecma262", library("_size_: an integer"))
	w.gh.Intercept(func(r *http.Request) fault {
		down := map[bool]string{true: "GET /compare/", false: "GET /ecma262.git/"}
		if n := w.metric("stepcheck_task_failures_total"); n < 5 && matches(r.Method, r.URL.Path, down[n < 4]) {
			return fault{Status: http.StatusBadGateway}
		}
		return fault{}
	})
	w.concludes(w.open(proposal(measures, "Return Measure().")).Head(), "failure")
}
