package bot

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/stepcheck/stepcheck/bot/githubtest"
)

func callersOfScale(parameters string) files {
	return spec(
		operation("Scale", parameters, "Return 1."),
		sound("Between"),
		operation("Grow", "_count_: an integer", "Return Scale(_count_, 2)."),
		operation("Shrink", "_count_: an integer", "Return Scale(_count_, 3)."),
	)
}

func TestVictimsAreListedAtTheirCause(t *testing.T) {
	w := started(t, callersOfScale("_size_: an integer; _factor_: an integer"))
	for _, c := range []struct{ parameters, anchor string }{
		{"_size_: an integer; _factor_: a String", "_factor_: a String"},
		{"_size_: an integer; _factor_: an integer; _limit_: an integer", "_limit_"},
		{"_size_: an integer", "): an integer"}, // the line after the deleted one
	} {
		head := callersOfScale(c.parameters)
		pull := w.open(head)
		w.count("annotations", len(w.concludes(pull.Head(), "failure").Annotations), 1)
		comment := w.comments(pull, 1)[0]
		w.count("as the comment's line", comment.Line, lineOf(head["spec.html"], c.anchor))
		w.says(comment.Body, "Affects 2 steps", "Grow, step 1", "Shrink, step 1",
			fmt.Sprintf("spec.html#L%d", lineOf(head["spec.html"], "Scale(_count_, 3)")))
	}
}

func TestCommentsQuoteTheStepsThatTheyCite(t *testing.T) {
	w := started(t, callersOfScale("_size_: an integer; _factor_: an integer"))
	pull := w.open(callersOfScale("_size_: an integer; _factor_: a String"))
	summary := w.concludes(pull.Head(), "failure").Summary
	steps := []string{"> `Return Scale(_count_, 2).`", "> `Return Scale(_count_, 3).`"}
	w.says(summary, steps...)
	w.says(w.comments(pull, 1)[0].Body, append(steps, "> `_factor_: a String,`")...)
}

// Measure declares no result, so its own step is not at fault.
func TestUsesAreListedAtTheStepThatReturnsTheValue(t *testing.T) {
	version := func(result string) files {
		return spec(
			strings.Replace(operation("Measure", "_count_: an integer", "If _count_ = 0, return "+result+".", "Return 1."), "): an integer", ")", 1),
			sound("Between"),
			operation("Grow", "_count_: an integer", "Return Measure(_count_)."),
			operation("Shrink", "_count_: an integer", "Return Measure(_count_)."),
		)
	}
	w, head := started(t, version("0")), version("~none~")
	pull := w.open(head)
	w.concludes(pull.Head(), "neutral")
	comment := w.comments(pull, 1)[0]
	w.count("as the comment's line", comment.Line, lineOf(head["spec.html"], "return ~none~"))
	w.says(comment.Body, "affects 2 steps", "[Grow]", "[Shrink]")
}

func TestOneOfTwoVictimsIsFixed(t *testing.T) {
	w := started(t, callersOfScale("_size_: an integer; _factor_: an integer"))
	head := callersOfScale("_size_: an integer")
	pull := w.open(head)
	w.settle()
	pull.Push(files{"spec.html": strings.Replace(head["spec.html"], "_count_, 2", "_count_", 1)})
	w.concludes(pull.Head(), "failure")
	if comment := w.comments(pull, 1)[0]; comment.Minimized || strings.Contains(comment.Body, "Grow") {
		t.Errorf("comment: %+v", comment)
	}
	w.says(w.comments(pull, 1)[0].Body, "Shrink")
}

func TestFixIsASuggestion(t *testing.T) {
	w := started(t, clean)
	pull := w.open(files{"spec.html": strings.Replace(clean["spec.html"], "Return _total_.", "Return _totl_.", 1)})
	w.concludes(pull.Head(), "failure")
	w.says(w.comments(pull, 1)[0].Body, "```suggestion\n    1. Return _total_.\n```")
	pull.Push(clean)
	w.concludes(pull.Head(), "success")
	w.omits(w.comments(pull, 1)[0].Body, "```suggestion")
}

func TestFindingOutsideTheDiffGoesIntoTheBody(t *testing.T) {
	helper := operation("Halve", "_size_: an integer", "Return _size_.")
	user := operation("Shrink", "_count_: an integer", "Return Halve(_count_).")
	w := started(t, spec(helper, sound("Alpha"), sound("Beta"), user))
	head := spec(faulty("Alpha"), sound("Beta"), user)
	pull := w.open(head)
	w.concludes(pull.Head(), "failure")
	w.says(w.comments(pull, 1)[0].Body, "lostAlpha")
	permalink := fmt.Sprintf("(%s/standards/widgets/blob/%s/spec.html#L%d)", w.gh.URL, pull.Head(), lineOf(head["spec.html"], "Halve("))
	w.says(pull.Reviews()[0].Body, "**unknown-operation**", permalink)

	pull.Push(spec(helper, faulty("Alpha"), sound("Beta"), user))
	w.concludes(pull.Head(), "failure")
	w.count("reviews", len(pull.Reviews()), 1)
	w.says(pull.Reviews()[0].Body, "**Fixed**")
}

func TestPastTwentyComments(t *testing.T) {
	w := started(t, many(60, sound))
	pull := w.open(many(60, faulty))
	w.count("annotations", len(w.concludes(pull.Head(), "failure").Annotations), 60)
	pull.MarkReady()
	w.concludes(pull.Head(), "failure")
	w.count("reviews", len(pull.Reviews()), 1)
	said := pull.Reviews()[0].Body
	for _, comment := range w.comments(pull, 20) {
		said += comment.Body
	}
	for i := range 60 {
		w.count(fmt.Sprint("mentions of operation ", i), strings.Count(said, fmt.Sprintf("[Part%dOf]", i)), 1)
	}
}

func TestMoreFindingsThanGitHubHasRoomFor(t *testing.T) {
	w := started(t, clean)
	pull := w.open(many(400, func(name string) string { return faulty(name + strings.Repeat("Long", 10)) }))
	run := w.concludes(pull.Head(), "failure")
	w.says(run.Summary, "| 400 | 0 | 0 |", " more\n")
	w.says(pull.Reviews()[0].Body, "There is no room here for")
	w.comments(pull, 20)

	pull.Push(spec(sound("Alpha")))
	w.omits(w.concludes(pull.Head(), "success").Summary, "refused")
	w.omits(pull.Reviews()[0].Body, `"state":"open"`)
}

func TestFileListedWithoutItsPatch(t *testing.T) {
	w := started(t, clean)
	w.gh.SetLimits(func(l *githubtest.Limits) { l.PatchBytes = 1 })
	for range 2 { // the second time, the base is in the cache
		pull := w.open(broken)
		w.concludes(pull.Head(), "failure")
		w.count("as the comment's line", w.comments(pull, 1)[0].Line, lineOf(broken["spec.html"], "_lostAlpha_"))
	}
}

func TestDiffTooLargeForComments(t *testing.T) {
	w := started(t, clean)
	w.gh.SetLimits(func(l *githubtest.Limits) { l.PatchBytes, l.DiffBytes = 1, 1 })
	pull := w.open(broken)
	w.settle()
	pull.MarkReady()
	w.concludes(pull.Head(), "failure")
	w.comments(pull, 0)
	w.count("reviews", len(pull.Reviews()), 1)
	w.says(pull.Reviews()[0].Body, "lostAlpha", "/blob/"+pull.Head())
}

func TestRefusedReviewStillEndsInACheckRun(t *testing.T) {
	w := started(t, clean)
	w.gh.SetAppPermission("pull_requests", "read")
	pull := w.open(broken)
	w.says(w.concludes(pull.Head(), "failure").Summary, "GitHub refused the review", "lostAlpha")
}

func TestUncheckedWordingIsANotice(t *testing.T) {
	odd := func(name, step string) string {
		return operation(name, "_count_: an integer", step, "Return _count_.")
	}
	old := odd("Alpha", "Whistle an old tune sideways.")
	w := started(t, spec(old))
	pull := w.open(spec(old, odd("Beta", "Polish the gears widdershins.")))
	run := w.concludes(pull.Head(), "success")
	w.says(run.Summary, "New wording that was not checked", "widdershins")
	w.omits(run.Summary, "Whistle")
	if len(run.Annotations) != 1 || run.Annotations[0].Level != "notice" || len(pull.Reviews()) != 0 {
		t.Errorf("annotations %+v, reviews %+v", run.Annotations, pull.Reviews())
	}
}

func TestUnreadableVersions(t *testing.T) {
	w := started(t, clean)
	pull := w.open(conflicted)
	w.says(w.concludes(pull.Head(), "failure").Summary, "could not check",
		fmt.Sprintf("spec.html:%d", lineOf(conflicted["spec.html"], "<<<<")))
	pull.Push(files{"spec.html": githubtest.Deleted})
	w.says(w.concludes(pull.Head(), "failure").Title, "Not checked")

	w.repo.Commit("main", conflicted)
	repair := w.open(clean)
	w.says(w.concludes(repair.Head(), "neutral").Title, "Not checked", "merge base")
}

func TestGitThatOnlyServesRefs(t *testing.T) {
	w := started(t, clean)
	w.gh.SetLimits(func(l *githubtest.Limits) { l.FetchRefOnly = true })
	pull := w.open(broken)
	w.concludes(pull.Head(), "failure")
	w.comments(pull, 1)
}

func TestConfiguration(t *testing.T) {
	w := started(t, clean)
	for _, c := range []struct {
		yaml, conclusion string
		comments         int
	}{
		{"rules:\n  unknown-variable: warning", "neutral", 1},
		{"rules:\n  unknown-variable: warning\nfail-on: warning", "failure", 1},
		{"rules:\n  unknown-variable: note", "success", 0},
		{"rules:\n  unknown-variable: off", "success", 0},
		{"fail-on: never", "neutral", 1},
	} {
		w.repo.Commit("main", configured(clean, c.yaml))
		pull := w.open(broken)
		run := w.concludes(pull.Head(), c.conclusion)
		w.comments(pull, c.comments)
		if listed := strings.Contains(run.Summary, "lostAlpha"); listed == strings.HasSuffix(c.yaml, "off") {
			t.Errorf("with %q the summary is:\n%s", c.yaml, run.Summary)
		}
	}
}

func TestConfigurationComesFromTheBaseBranch(t *testing.T) {
	w := started(t, configured(files{"text/main.txt": clean["spec.html"]}, "entry: text/main.txt"))
	pull := w.open(configured(files{"text/main.txt": broken["spec.html"]}, "fail-on: never"))
	w.concludes(pull.Head(), "failure")

	// The branch's tip counts, not the merge base.
	fingerprint := fingerprintIn(w.comments(pull, 1)[0].Body)
	w.repo.Commit("main", configured(files{}, "entry: text/main.txt\nignore:\n"+
		"  - fingerprint: \""+fingerprint+"\"\n    reason: The host defines it.\n"+
		"  - fingerprint: 0123456789abcdef\n    reason: Long gone.\n"))
	pull.Say("editor", "/stepcheck")
	w.says(w.concludes(pull.Head(), "success").Summary, "1 ignored", "Stale ignores", ".github/stepcheck.yml:5", "0123456789abcdef")
	w.says(w.comments(pull, 1)[0].Body, "**No longer reported")
}

func fingerprintIn(body string) string {
	_, rest, _ := strings.Cut(body, "Fingerprint `")
	return rest[:16]
}

func TestMistakesInTheConfiguration(t *testing.T) {
	const mistake = "drafts: skip\nentri: spec.html\n"
	w := started(t, clean)
	pull := w.open(configured(files{}, mistake))
	run := w.concludes(pull.Head(), "failure")
	w.says(run.Summary, ".github/stepcheck.yml:2", "entri")
	if len(run.Annotations) != 1 || run.Annotations[0].StartLine != 2 {
		t.Errorf("annotations: %+v", run.Annotations)
	}

	w.repo.Commit("main", configured(files{}, mistake))
	pull = w.open(spec(sound("Alpha")))
	w.says(w.concludes(pull.Head(), "failure").Summary, "could not check", ".github/stepcheck.yml:2", "entri")
	repair := w.open(configured(files{}, "drafts: skip\n"))
	w.concludes(repair.Head(), "success")

	w.repo.Commit("main", configured(files{}, githubtest.Symlink("../../outside")))
	pull = w.open(spec(sound("Alpha")))
	w.says(w.concludes(pull.Head(), "failure").Summary, ".github/stepcheck.yml:1: cannot be read")
}

func TestConfigurationThatCannotBeFetchedIsNotTheDefault(t *testing.T) {
	w := started(t, configured(clean, "fail-on: never"))
	w.fail("GET /contents/", 4, fault{Status: http.StatusBadGateway})
	w.concludes(w.open(broken).Head(), "neutral")
}
