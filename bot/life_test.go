package bot

import (
	"strings"
	"testing"

	"github.com/stepcheck/stepcheck/bot/githubtest"
)

func TestOnlyTheNewErrorIsReported(t *testing.T) {
	w := newWorld(t, spec(sound("Alpha"), faulty("Beta"), faulty("Gamma"), faulty("Delta")))
	t.Parallel()
	head := spec(faulty("Alpha"), faulty("Beta"), faulty("Gamma"), sound("Delta"))
	pull := w.open(head)
	// The base branch fixes Beta after the merge base, so its tip would make that new.
	w.repo.Commit("main", spec(sound("Alpha"), sound("Beta"), faulty("Gamma"), faulty("Delta")))
	w.start()
	w.eventually("the check ran", func() bool { return len(w.repo.CheckRuns("")) > 0 })

	run := w.concludes(pull.Head(), "failure")
	comment, line := w.comments(pull, 1)[0], lineOf(head["spec.html"], "_lostAlpha_")
	if comment.Path != "spec.html" || comment.Line != line || comment.Commit != pull.Head() {
		t.Errorf("the comment is at %s:%d of %s, want line %d", comment.Path, comment.Line, comment.Commit, line)
	}
	w.says(comment.Body, "**unknown-variable**",
		"[Alpha]("+w.gh.URL+"/standards/widgets/blob/"+pull.Head()+"/spec.html#L", "step 1", "lostAlpha")
	w.count("reviews", len(pull.Reviews()), 1)
	w.says(run.Title, "1 new error")
	w.says(run.Summary, "| New | Fixed | Standing |", "| 1 | 1 | 2 |", "lostAlpha", "lostDelta")
	w.count("annotations", len(run.Annotations), 1)
	a := run.Annotations[0]
	text := strings.Split(head["spec.html"], "\n")[line-1]
	if a.StartLine != line || a.Level != "failure" || text[a.StartColumn-1:a.EndColumn] != "_lostAlpha_" {
		t.Errorf("annotation %+v", a)
	}
}

func TestCleanPullRequestGetsNoComment(t *testing.T) {
	w := started(t, broken)
	pull := w.repo.OpenPull(spec(faulty("Alpha"), sound("Beta"), sound("Gamma")), githubtest.PullOptions{})
	w.says(w.concludes(pull.Head(), "success").Summary, "| 0 | 0 | 1 |")
	w.count("reviews and comments", len(pull.Reviews())+len(pull.Comments())+len(pull.Discussion()), 0)
}

func TestEventsThatStartACheck(t *testing.T) {
	w := started(t, clean)
	w.repo.Commit("release/1", files{"README.md": "A release.\n"})
	pull := w.open(broken)
	first := w.concludes(pull.Head(), "failure")
	for i, event := range []func(){
		func() { pull.Close(); pull.Reopen() },
		pull.MarkReady,
		func() { pull.ChangeBase("release/1") },
		func() { w.repo.Rerun(first) },
		func() { w.repo.RerunSuite(pull.Head()) },
	} {
		event()
		w.concludes(pull.Head(), "failure")
		w.count("check runs", len(w.repo.CheckRuns("")), i+2)
	}
	pull.EditTitle()
	pull.Close()
	w.repo.Rerun(first)
	w.settle()
	w.count("check runs after events that start none", len(w.repo.CheckRuns("")), 6)
	w.comments(pull, 1)
	w.count("reviews", len(pull.Reviews()), 1)
}

func TestSuiteRerunFindsItsPullRequestOnAnyPage(t *testing.T) {
	w := started(t, clean)
	pull := w.open(broken)
	for range 3 {
		w.open(files{"README.md": "Other work.\n"})
	}
	w.settle()
	w.repo.RerunSuite(pull.Head())
	w.concludes(pull.Head(), "failure")
	w.count("check runs", len(w.repo.CheckRuns(pull.Head())), 2)
	w.count("check runs in all", len(w.repo.CheckRuns("")), 5)
}

func TestAFindingIsCommentedOnOnce(t *testing.T) {
	w := started(t, clean)
	pull := w.open(broken)
	w.concludes(pull.Head(), "failure")
	id := w.comments(pull, 1)[0].ID
	pull.Reply(id, "editor", "Is this right?")

	renamed := strings.NewReplacer("Alpha (", "Omega (", "_total_", "_sum_").Replace(faulty("Alpha"))
	newID := strings.Replace(renamed, "sec-alpha", "sec-omega", 1)
	for _, push := range []func(){
		func() { pull.Push(spec(sound("First"), faulty("Alpha"), sound("Beta"))) },
		func() {
			w.repo.Commit("main", spec(sound("Beta"), sound("Alpha"), sound("Later")))
			pull.Rebase(spec(sound("Beta"), faulty("Alpha"), sound("Later")))
		},
		func() { pull.Push(spec(sound("Beta"), renamed, sound("Later"))) },
		func() { pull.Push(spec(sound("Beta"), newID, sound("Later"))) },
		func() {
			pull.Push(files{"spec.html": githubtest.Deleted, "spec.emu": spec(sound("Beta"), newID, sound("Later"))["spec.html"]})
		},
	} {
		push()
		w.says(w.concludes(pull.Head(), "failure").Title, "1 new error")
		w.omits(w.comments(pull, 1)[0].Body, "Fixed")
	}
	w.count("reviews", len(pull.Reviews()), 1)

	pull.Rebase(spec(sound("Beta"), sound("Alpha")))
	w.concludes(pull.Head(), "success")
	comment := w.comments(pull, 1)[0]
	w.says(comment.Body, "**Fixed** in "+pull.Head()[:7], "lostAlpha")
	if all := pull.Comments(); !comment.Minimized || len(all) != 2 || all[1].Minimized || all[1].Body != "Is this right?" {
		t.Errorf("the fixed comment must be hidden, and the discussion stay: %+v", all)
	}

	pull.Push(spec(sound("Beta"), newID))
	w.concludes(pull.Head(), "failure")
	if comment = w.comments(pull, 1)[0]; comment.Minimized || strings.Contains(comment.Body, "Fixed") {
		t.Errorf("the error is back, but its comment is %+v", comment)
	}
}

func TestFixedWhereMinimisingIsForbidden(t *testing.T) {
	w := started(t, clean)
	w.gh.SetLimits(func(l *githubtest.Limits) { l.NoMinimizing = true })
	pull := w.open(broken)
	w.settle()
	pull.Push(clean) // which leaves no diff at all
	w.concludes(pull.Head(), "success")
	w.says(w.comments(pull, 1)[0].Body, "**Fixed**")
	w.says(w.log.String(), "cannot minimise", "FORBIDDEN")
}

func TestAFindingThatTheBaseGainsIsNotCalledFixed(t *testing.T) {
	w := started(t, clean)
	pull := w.open(broken)
	w.settle()
	w.repo.Commit("main", broken)
	pull.Rebase(spec(faulty("Alpha"), sound("Beta"), sound("Gamma")))
	w.concludes(pull.Head(), "success")
	w.says(w.comments(pull, 1)[0].Body, "**No longer new:**")
}

func TestStaleBaseSHAIsNotUsed(t *testing.T) {
	w := started(t, clean)
	pull := w.repo.OpenPull(broken, githubtest.PullOptions{})
	w.concludes(pull.Head(), "failure")
	// The pull request's commit reaches main by other means, and no event says so.
	w.repo.FastForward("main", pull.Head())
	pull.Say("editor", "/stepcheck")
	w.concludes(pull.Head(), "success")
}

func TestANewerPushSupersedes(t *testing.T) {
	w := started(t, clean)
	reached, _ := w.hold("POST /git-upload-pack")
	pull := w.open(broken)
	old := pull.Head()
	reached() // and never released: the newer push must not wait for it
	pull.Push(spec(sound("Alpha"), faulty("Beta")))
	w.concludes(pull.Head(), "failure")
	w.says(w.concludes(old, "cancelled").Title, "Superseded")
	w.says(w.comments(pull, 1)[0].Body, "lostBeta")
}

func TestAPushJustBeforePostingSupersedes(t *testing.T) {
	w := started(t, clean)
	reached, release := w.hold("GET /reviews")
	pull := w.open(broken)
	old := pull.Head()
	reached()
	pull.Push(spec(sound("Alpha"), sound("Gamma")))
	release()
	w.concludes(pull.Head(), "success")
	w.concludes(old, "cancelled")
	w.comments(pull, 0)
}

func TestTwoRunsNeverPostAtOnce(t *testing.T) {
	w := started(t, clean)
	reached, release := w.hold("POST /reviews")
	pull := w.open(broken)
	reached()
	for range 3 {
		pull.MarkReady()
	}
	// Another pull request is not held up, and gives the three time to go wrong.
	other := w.open(broken)
	w.eventually("the other was reviewed", func() bool { return len(other.Comments()) == 1 })
	w.count("check runs while one is posting", len(w.repo.CheckRuns(pull.Head())), 1)
	release()
	w.concludes(pull.Head(), "failure")
	w.count("check runs", len(w.repo.CheckRuns(pull.Head())), 4)
	w.comments(pull, 1)
}

func TestNoSpecificationFileChanged(t *testing.T) {
	w := started(t, broken)
	pull := w.open(files{"README.md": "Words.\n", ".github/workflows/build.yml": "on: push\n", "img/figure.svg": "<svg/>"})
	w.says(w.concludes(pull.Head(), "success").Title, "No specification file changed")
	w.count("fetches", w.requests("GET /info/refs"), 0)

	// Only the document can tell whether it imports this.
	pull.Push(files{"demo/page.html": "<p>Not imported.</p>\n"})
	w.says(w.concludes(pull.Head(), "success").Title, "No specification file changed")

	// The specification is on the last page of the list, and then beyond it.
	pull.Push(spec(faulty("Alpha"), faulty("Beta")))
	w.concludes(pull.Head(), "failure")
	w.gh.SetLimits(func(l *githubtest.Limits) { l.Files = 2 })
	hidden := w.open(with(with(spec(faulty("Alpha"), faulty("Beta")), "a.md", "a"), "b.md", "b"))
	w.concludes(hidden.Head(), "failure")
}

func TestRepositoryWithNoSpecification(t *testing.T) {
	w := started(t, files{"main.c": "int main;\n"})
	pull := w.open(files{"main.c": "int main();\n"})
	w.concludes(pull.Head(), "success")
	pull.Push(files{"standard/text.html": broken["spec.html"]})
	w.says(w.concludes(pull.Head(), "neutral").Title, "Not checked")
	pull.Rebase(broken) // all of a new specification is new
	w.says(w.concludes(pull.Head(), "failure").Summary, "| 1 | 0 | 0 |")
	w.comments(pull, 1)
}

func TestMergeGroup(t *testing.T) {
	w := started(t, clean)
	pull := w.open(broken)
	w.settle()
	group := pull.Enqueue()
	run := w.concludes(group, "failure")
	w.count("annotations", len(run.Annotations), 1)

	pull.Reply(w.comments(pull, 1)[0].ID, "editor", "/stepcheck dismiss The host defines it.")
	w.settle()
	w.repo.Rerun(run)
	w.concludes(group, "success")
	w.repo.RerunSuite(group)
	w.concludes(group, "success")
	w.count("check runs of the group", len(w.repo.CheckRuns(group)), 3)
	w.count("reviews", len(pull.Reviews()), 1)
}

func TestDrafts(t *testing.T) {
	w := started(t, clean)
	for _, c := range []struct {
		yaml, conclusion string
		comments         int
	}{{"", "failure", 0}, {"drafts: review", "failure", 1}, {"drafts: skip", "skipped", 0}} {
		w.repo.Commit("main", configured(clean, c.yaml))
		pull := w.repo.OpenPull(broken, githubtest.PullOptions{Draft: true})
		w.concludes(pull.Head(), c.conclusion)
		w.comments(pull, c.comments)
		if c.conclusion == "skipped" {
			pull.Say("editor", "/stepcheck")
		} else {
			pull.MarkReady()
		}
		w.concludes(pull.Head(), "failure")
		w.comments(pull, 1)
	}
}
