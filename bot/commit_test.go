package bot

import (
	"net/http"
	"strings"
	"testing"

	"github.com/stepcheck/stepcheck/bot/githubtest"
)

var conflicted = files{
	"spec.html": strings.Replace(clean["spec.html"], "    1. Return",
		"<<<<<<< HEAD\n    1. Return 0.\n=======\n>>>>>>> theirs\n    1. Return", 1),
}

func TestASecondPullRequestCannotHideAFailure(t *testing.T) {
	w := started(t, configured(clean, "drafts: skip"))
	w.repo.Commit("lenient", configured(clean, "fail-on: never"))
	w.repo.Commit("unreadable", conflicted)
	w.repo.Commit("main", nil)
	// The head has the unreadable branch in its history, and repairs it.
	other := w.repo.OpenPull(broken, githubtest.PullOptions{Base: "unreadable"})
	head := other.Head()
	w.concludes(head, "neutral")
	other.Close()
	failing := w.repo.OpenPull(nil, githubtest.PullOptions{Head: head})
	w.says(w.concludes(head, "failure").Title, "1 new error")
	w.repo.Commit("same", nil)
	w.repo.FastForward("same", head)

	for own, opts := range map[string]githubtest.PullOptions{
		"Drafts are not checked": {Draft: true}, "Not checked": {Base: "unreadable"},
		"1 new error": {Base: "lenient"}, "No specification file changed": {Base: "same"},
	} {
		opts.Head = head
		w.repo.OpenPull(nil, opts)
		run := w.concludes(head, "failure")
		w.says(run.Title, "fails in #2")
		w.says(run.Summary, "By itself: "+own)
	}

	// Those runs do not keep each other failing.
	failing.Reply(w.comments(failing, 1)[0].ID, "editor", "/stepcheck dismiss The host defines it.")
	w.concludes(head, "success")
}

func TestAClosedPullRequestsFailureDoesNotStand(t *testing.T) {
	w := started(t, clean)
	w.repo.Commit("lenient", configured(clean, "fail-on: never"))
	pull := w.open(broken)
	w.concludes(pull.Head(), "failure")
	pull.Close()
	w.repo.OpenPull(nil, githubtest.PullOptions{Head: pull.Head(), Base: "lenient"})
	w.concludes(pull.Head(), "neutral")
}

func TestADraftsOwnFailureIsNotSkipped(t *testing.T) {
	w := started(t, configured(clean, "drafts: skip"))
	pull := w.repo.OpenPull(broken, githubtest.PullOptions{Draft: true})
	w.concludes(pull.Head(), "skipped")
	pull.Say("editor", "/stepcheck")
	for range 3 {
		w.concludes(pull.Head(), "failure")
		pull.Close()
		pull.Reopen()
	}
}

func TestASlowFailureIsStillTheNewestRun(t *testing.T) {
	w := started(t, configured(clean, "drafts: skip"))
	w.fail("POST /git-upload-pack", -1, fault{Status: http.StatusTooManyRequests, Header: http.Header{"Retry-After": {"1"}}})
	head := w.open(broken).Head()
	w.eventually("its run began", func() bool { return len(w.repo.CheckRuns(head)) == 1 })
	w.repo.OpenPull(nil, githubtest.PullOptions{Head: head, Draft: true})
	w.eventually("the draft was skipped", func() bool { return len(w.repo.CheckRuns(head)) >= 2 })
	w.gh.Intercept(nil)
	w.says(w.concludes(head, "failure").Title, "1 new error")
}
