package bot

import (
	"io/fs"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stepcheck/stepcheck/bot/githubtest"
	"github.com/stepcheck/stepcheck/bot/internal/hub"
	"github.com/stepcheck/stepcheck/config"
	"github.com/stepcheck/stepcheck/internal/tally"
)

const withSuite = "behaviour:\n  suite: standards/suite\n"

func filesOf(tree fs.FS) files {
	all := files{}
	err := fs.WalkDir(tree, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := fs.ReadFile(tree, name)
		all[name] = string(data)
		return err
	})
	if err != nil {
		panic(err)
	}
	return all
}

var language = filesOf(tally.Spec)

// reworded returns the small language with one step replaced by others.
func reworded(steps ...string) files {
	return files{"spec.html": strings.Replace(language["spec.html"], "Let _done_ be 0.", strings.Join(steps, "\n        1. "), 1)}
}

var (
	slip    = reworded("Let _done_ be 1.")
	renamed = files{"spec.html": strings.ReplaceAll(language["spec.html"], "_done_", "_copies_")}
)

func (w *world) addSuite() {
	w.gh.NewRepo("standards/suite", filesOf(tally.Suite))
}

func (w *world) behaviourRuns(commit string) []githubtest.CheckRun {
	return slices.DeleteFunc(w.repo.CheckRuns(commit), func(run githubtest.CheckRun) bool { return run.Name != hub.BehaviourCheck })
}

// behaves waits for the server, and returns the last check run of a commit's behaviour.
func (w *world) behaves(commit, conclusion, title string) githubtest.CheckRun {
	w.Helper()
	w.settle()
	runs := w.behaviourRuns(commit)
	if len(runs) == 0 {
		w.Fatal("no check run of behaviour")
	}
	last := runs[len(runs)-1]
	if last.Conclusion != conclusion || !strings.Contains(last.Title, title) {
		w.Fatalf("it concluded %q, want %s and %q: %s\n%s", last.Conclusion, conclusion, title, last.Title, last.Summary)
	}
	return last
}

// holdShare stalls the nth share to start, until its client leaves or the test ends.
func (w *world) holdShare(n int) (reached func()) {
	var mu sync.Mutex
	arrived := make(chan bool)
	w.gh.Intercept(func(r *http.Request) fault {
		if !strings.HasSuffix(r.URL.Path, "/repos/standards/widgets") { // which only a share asks for
			return fault{}
		}
		mu.Lock()
		n--
		held := n == 0
		mu.Unlock()
		if held {
			close(arrived)
			select {
			case <-r.Context().Done():
			case <-w.Context().Done():
			}
		}
		return fault{}
	})
	return func() {
		w.Helper()
		w.eventually("the share started", func() bool {
			select {
			case <-arrived:
				return true
			default:
				return false
			}
		})
	}
}

func TestBehaviourCommentsLiveAsOthersDo(t *testing.T) {
	onBothDatabases(t, configured(language, withSuite+"  fail: true\n"), func(w *world) {
		w.addSuite()
		w.start()
		pull := w.repo.OpenPull(slip, githubtest.PullOptions{Fork: true, Title: "Editorial: count from one"})
		run := w.behaves(pull.Head(), "failure", "1 test stops passing")
		w.says(run.Summary, "standards/suite@", "text-repeat.js")
		w.omits(run.Title, "untested") // though one share does not reach the step
		comment := w.comments(pull, 1)[0]
		w.count("as the line", comment.Line, lineOf(slip["spec.html"], "_done_ be 1"))
		w.says(comment.Body, "step 4", "built-ins/text-repeat.js", "it is observable")

		pull.Push(renamed)
		w.behaves(pull.Head(), "neutral", "No test reaches anything")
		w.says(w.comments(pull, 1)[0].Body, "**Fixed**")

		pull.Push(reworded("Let _done_ be 2."))
		w.behaves(pull.Head(), "failure", "1 test stops passing")
		w.omits(w.comments(pull, 1)[0].Body, "**Fixed**")

		pull.Reply(comment.ID, "editor", "/stepcheck dismiss The test is wrong.")
		w.behaves(pull.Head(), "neutral", "1 dismissed")
		w.says(w.comments(pull, 1)[0].Body, "**Dismissed**")
	})
}

func TestBehaviourThatNoTestShows(t *testing.T) {
	w := started(t, configured(language, withSuite))
	w.addSuite()
	branch := reworded("Let _done_ be 0.", "If _count_ is *7*<sub>𝔽</sub>, then\n          1. Return *null*.")
	untested, prose := w.open(branch), w.open(reworded("Let _done_ be 0.", "Ponder the matter."))
	other := w.open(files{"README.md": "Words.\n"})

	run := w.behaves(untested.Head(), "neutral", "1 step untested")
	w.says(run.Title, "1 program with another result")
	w.says(run.Summary, "### Generated tests", "Text.repeat, step 5.a", "```js")
	w.count("annotations", len(run.Annotations), 2)
	w.count("as the line", run.Annotations[1].StartLine, lineOf(branch["spec.html"], "*7*")+1)
	w.comments(untested, 0)
	w.behaves(prose.Head(), "neutral", "1 test can no longer be run, 1 change not executed")
	w.comments(prose, 0)
	w.says(w.behaves(other.Head(), "neutral", "No test reaches").Summary, "as it was")
	w.behaves(other.Enqueue(), "neutral", "No test reaches")
}

func TestAProgramShowsThatAnEditorialChangeIsObservable(t *testing.T) {
	w := started(t, configured(language, withSuite+"  fail: true\n"))
	w.addSuite()
	branch := reworded("Let _done_ be 0.", "If _count_ is *7*<sub>𝔽</sub>, return *null*.")
	pull := w.repo.OpenPull(branch, githubtest.PullOptions{Fork: true, Title: "Editorial: add a short cut"})
	w.behaves(pull.Head(), "neutral", "1 program with another result")
	comment := w.comments(pull, 1)[0]
	w.count("as the line", comment.Line, lineOf(branch["spec.html"], "*7*"))
	w.says(comment.Body, "is now `null`", "it is observable", "Text.repeat(")

	pull.Push(renamed)
	w.behaves(pull.Head(), "neutral", "No test reaches anything")
	w.says(w.comments(pull, 1)[0].Body, "**Fixed**")
}

func TestBehaviourOnCommand(t *testing.T) {
	w := started(t, language)
	suite := w.gh.NewRepo("tc39/test262", filesOf(tally.Suite))
	const test = "test/built-ins/text-repeat.js"
	// The two versions of the test have one size, and must not share their coverage.
	suite.OpenPull(files{test: strings.Replace(filesOf(tally.Suite)[test], `"ab", 3`, `"ab", 4`, 1)}, githubtest.PullOptions{Fork: true})
	pull := w.open(slip)
	pull.Say("stranger", "/stepcheck test")
	pull.Say("editor", "/stepcheck test other/suite#1")
	w.settle()
	w.count("check runs of behaviour", len(w.behaviourRuns("")), 0)
	w.says(pull.Discussion()[2].Body, "No test is run", "tc39/test262")

	pull.Say("editor", "/stepcheck test")
	w.behaves(pull.Head(), "neutral", "1 test stops passing")
	pull.Say("editor", "/stepcheck")
	w.settle()
	w.omits(w.comments(pull, 1)[0].Body, "**Fixed**", "editorial") // the type check leaves it alone

	pull.Say("editor", "/stepcheck test #1")
	w.repo.Rerun(w.behaves(pull.Head(), "neutral", "1 test newly passing"))
	w.behaves(pull.Head(), "neutral", "1 test newly passing")
	w.count("check runs of behaviour", len(w.behaviourRuns("")), 3)

	pull.Say("editor", "/stepcheck test 99")
	w.behaves(pull.Head(), "neutral", "the suite cannot be fetched")
}

func TestBehaviourKeepsNoTypeCheckWaitingAndGivesWayToAPush(t *testing.T) {
	w := started(t, configured(language, withSuite))
	w.addSuite()
	reached := w.holdShare(2)
	pull := w.open(slip)
	first := pull.Head()
	reached()
	w.eventually("it showed its progress", func() bool { return strings.Contains(w.behaviourRuns(first)[0].Title, "1 of 2 shares") })
	other := w.open(renamed)
	w.eventually("another's types were checked", func() bool {
		runs := w.repo.CheckRuns(other.Head())
		return len(runs) > 0 && runs[0].Conclusion != ""
	})

	pull.Push(language)
	w.behaves(first, "cancelled", "Superseded")
	w.behaves(pull.Head(), "neutral", "No test reaches")
	w.comments(pull, 0)
}

func TestBehaviourWithinLimits(t *testing.T) {
	t.Parallel()
	loop := reworded("Let _done_ be 0.", "Repeat,\n          1. Set _result_ to the string-concatenation of _text_ and _text_.")
	hoard := reworded("Let _done_ be 0.", "Let _all_ be a new empty List.",
		"Repeat,\n          1. Set _text_ to the string-concatenation of _text_ and *\"abcdefgh\"*.\n          1. Append _text_ to _all_.")
	for name, c := range map[string]struct {
		limits            config.SuiteLimits
		settings          string
		head              files
		conclusion, title string
	}{
		"a loop":         {config.SuiteLimits{Seconds: 1}, "  fail: true\n", loop, "failure", "ran out of time"},
		"a hoard":        {config.SuiteLimits{MemoryMiB: 64}, "", hoard, "neutral", "ran out of memory"},
		"forbidden":      {config.SuiteLimits{Off: true}, "", slip, "skipped", "not run here"},
		"a missing test": {config.SuiteLimits{}, "  tests: [githubtest]\n", slip, "neutral", "cannot be run"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w := newWorld(t, configured(language, withSuite+c.settings))
			w.settings.Suites = c.limits
			w.addSuite()
			w.start()
			pull := w.open(c.head)
			w.behaves(pull.Head(), c.conclusion, c.title)
			if status, _ := get(w.url + "/readyz"); status != http.StatusOK {
				t.Errorf("/readyz: status %d", status)
			}
		})
	}
}

func TestBehaviourOfAProposal(t *testing.T) {
	start := strings.Index(language["spec.html"], `<emu-clause id="sec-text.repeat"`)
	proposal := func(whole files) files {
		clause, _, _ := strings.Cut(whole["spec.html"][start:], "</emu-clause>")
		return files{"spec.html": "<pre class=\"metadata\">\ntitle: Repeating\nstage: 1\n</pre>\n    " + clause + "</emu-clause>\n"}
	}
	w := started(t, configured(proposal(language), withSuite+"libraries: [standards/tally]\n"))
	w.addSuite()
	w.gh.NewRepo("standards/tally", language)
	w.behaves(w.open(proposal(slip)).Head(), "neutral", "1 test stops passing")
}
