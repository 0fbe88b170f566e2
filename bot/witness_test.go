package bot

import (
	"strings"
	"testing"
	"time"

	"github.com/stepcheck/stepcheck/bot/githubtest"
	"github.com/stepcheck/stepcheck/config"
)

// searchStarted is what the log says as a child process is started to look for witnesses.
const searchStarted = "search started"

// asserting returns the small language with an assertion that the types cannot settle, after some other steps.
func asserting(before ...string) files {
	return reworded(append(before, "Assert: the length of _text_ > 0.", "Let _done_ be 0.")...)
}

var (
	guarded      = asserting(`If _text_ is the string-concatenation of _text_ and _text_, return _text_.`)
	withoutCheck = files{"spec.html": strings.Replace(language["spec.html"], "If _owner_ is not an Object", "If _owner_ is *null*", 1)}
)

// patiently gives a search all the time that it may need. It ends as soon as it has found all.
func (w *world) patiently() (stop func()) {
	w.pace.search = 5 * time.Minute
	return w.start()
}

func TestWitnessIsAddedToAComment(t *testing.T) {
	w := newWorld(t, language)
	w.patiently()
	pull := w.open(withoutCheck)
	w.concludes(pull.Head(), "neutral")
	w.says(w.comments(pull, 1)[0].Body, "**argument-type**", "**Witness:** this program goes wrong at this step. Get is given", "```js\n")
	w.count("reviews", len(pull.Reviews()), 1)
	w.count("check runs", len(w.repo.CheckRuns("")), 1)

	pull.Say("editor", "/stepcheck")
	w.concludes(pull.Head(), "neutral")
	w.says(w.comments(pull, 1)[0].Body, "**Witness:**")
	w.count("searches", strings.Count(w.log.String(), searchStarted), 1)

	pull.Push(language)
	w.concludes(pull.Head(), "success")
	w.says(w.comments(pull, 1)[0].Body, "**Fixed**")
}

func TestWitnessedNoteLivesAsOtherCommentsDo(t *testing.T) {
	onBothDatabases(t, configured(language, "fail-on: warning\n"), func(w *world) {
		stop := w.patiently()
		pull := w.open(asserting())
		run := w.concludes(pull.Head(), "failure")
		w.says(run.Title, "1 new warning")
		w.count("annotations", len(run.Annotations), 1)
		comment := w.comments(pull, 1)[0]
		w.count("as the line", comment.Line, lineOf(asserting()["spec.html"], "Assert: the length"))
		w.says(comment.Body, "**assertion** warning", "The assertion does not hold.", "Text.repeat(")

		w.repo.Rerun(run)
		w.concludes(pull.Head(), "failure")
		w.count("searches", strings.Count(w.log.String(), searchStarted), 1)

		// From here on there is time only to try the witness that the comment has.
		stop()
		w.pace.search = time.Nanosecond
		w.start()
		pull.Push(asserting("NOTE: This moves the step."))
		w.concludes(pull.Head(), "failure")
		w.omits(w.comments(pull, 1)[0].Body, "**Fixed**", "**No longer")

		pull.Push(guarded)
		w.concludes(pull.Head(), "success")
		w.says(w.comments(pull, 1)[0].Body, "**No longer shown:**")

		pull.Push(asserting())
		w.concludes(pull.Head(), "failure")
		w.omits(w.comments(pull, 1)[0].Body, "**No longer")

		pull.Reply(comment.ID, "editor", "/stepcheck dismiss It is meant.")
		w.says(w.concludes(pull.Head(), "success").Title, "1 dismissed")
		w.count("reviews", len(pull.Reviews()), 1)
	})
}

func TestWitnessedNoteWaitsForASearch(t *testing.T) {
	w := newWorld(t, language)
	stop := w.patiently()
	pull := w.open(asserting())
	w.concludes(pull.Head(), "neutral")
	stop()

	w.settings.Suites = config.SuiteLimits{Off: true}
	w.start()
	pull.Push(guarded)
	w.concludes(pull.Head(), "success")
	w.omits(w.comments(pull, 1)[0].Body, "**Fixed**", "**No longer")
	w.count("searches", strings.Count(w.log.String(), searchStarted), 1)

	pull.Push(language)
	w.concludes(pull.Head(), "success")
	w.says(w.comments(pull, 1)[0].Body, "**Fixed**")
}

func TestSearchKeepsNoReviewWaitingAndGivesWayToAPush(t *testing.T) {
	w := newWorld(t, language)
	w.patiently()
	pull := w.open(guarded) // for which it would search in vain
	w.eventually("the search started", func() bool { return strings.Contains(w.log.String(), searchStarted) })
	w.eventually("the check ended", func() bool { return w.repo.CheckRuns(pull.Head())[0].Conclusion == "success" })

	pull.Push(renamed)
	w.concludes(pull.Head(), "success")
	w.says(w.log.String(), "search dropped")
	w.comments(pull, 0)
}

func TestSearchThatFailsOrIsNotWantedChangesNothing(t *testing.T) {
	for name, c := range map[string]struct {
		limits        config.SuiteLimits
		settings, log string
	}{
		"out of memory": {config.SuiteLimits{MemoryMiB: 1}, "", "no search for witnesses"},
		"a rule is off": {config.SuiteLimits{}, "rules:\n  assertion: off\n", "check run finished"},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t, configured(language, c.settings))
			w.settings.Suites = c.limits
			w.patiently()
			pull := w.open(asserting())
			w.concludes(pull.Head(), "success")
			w.comments(pull, 0)
			w.says(w.log.String(), c.log)
		})
	}
}

func TestWitnessInTheFirstDraftOfAProposal(t *testing.T) {
	const draft = `<pre class="metadata">
stage: 1
</pre>
<emu-clause id="sec-text.nameof" type="built-in function">
  <h1>Text.nameOf ( _value_ )</h1>
  <emu-alg>
    1. Return Get(_value_, *"name"*).
  </emu-alg>
</emu-clause>
`
	w := newWorld(t, configured(files{"README.md": "Words.\n"}, "libraries: [standards/tally]\n"+withSuite))
	w.addSuite()
	w.gh.NewRepo("standards/tally", language)
	w.patiently()
	pull := w.repo.OpenPull(files{"spec.html": draft}, githubtest.PullOptions{})
	w.settle()
	w.says(w.comments(pull, 1)[0].Body, "**Witness:**", "Text.nameOf(")
}
