package bot

import (
	"net/http"
	"strings"
	"testing"

	"github.com/stepcheck/stepcheck/bot/githubtest"
)

func library(parameters string) files {
	return spec(operation("Measure", parameters, "Return 1."))
}

// proposal returns a specification in three files, which calls the library.
func proposal(first, second string) files {
	return files{
		"package.json": `{"devDependencies": {"@tc39/ecma262-biblio": "^2.1.0", "ecmarkup": "^21.0.0"}}`,
		"spec/index.html": "<pre class=\"metadata\">\ntitle: Gadgets\nstage: 2\n</pre>\n" +
			"<emu-import href=\"first.html\"></emu-import>\n<emu-import href=\"parts/second.html\"></emu-import>\n",
		"spec/first.html":        operation("Weigh", "_count_: an integer", first),
		"spec/parts/second.html": sound("Padding") + operation("Pack", "_count_: an integer", second),
	}
}

const measures = "Return Measure(_count_)."

func TestProposalInSeveralFiles(t *testing.T) {
	w := started(t, proposal(measures, measures))
	standard := w.gh.NewRepo("tc39/ecma262", library("_size_: an integer"))
	head := proposal("Return Measure(_count_<ins>, 2</ins>).", `Return Measure(*"wide"*).`)
	pull := w.open(head)
	revision := standard.Tip("main")[:7]
	w.says(w.concludes(pull.Head(), "failure").Summary, "| 2 | 0 | 0 |", "tc39/ecma262@"+revision)
	for i, want := range []struct{ path, rule string }{{"spec/first.html", "**arity**"}, {"spec/parts/second.html", "**argument-type**"}} {
		comment := w.comments(pull, 2)[i]
		if comment.Path != want.path || comment.Line != lineOf(head[want.path], "Measure(") {
			t.Errorf("comment %d is at %s:%d", i, comment.Path, comment.Line)
		}
		w.says(comment.Body, want.rule, w.gh.URL+"/tc39/ecma262/blob/"+revision)
	}

	// A change to the library breaks the base too, so it is not held against
	// the pull request, although the base was analysed and cached before.
	revision = standard.Commit("main", library("_size_: an integer; _unit_: an integer"))[:7]
	other := w.open(with(proposal(measures, measures), "spec/first.html", sound("Added")+proposal(measures, measures)["spec/first.html"]))
	w.says(w.concludes(other.Head(), "success").Summary, "| 0 | 0 | 2 |", "tc39/ecma262@"+revision)

	other.MarkReady()
	w.settle()
	w.count("fetches of the library", w.requests("POST /tc39/ecma262.git/"), 2)
}

func TestConfiguredLibrary(t *testing.T) {
	w := started(t, configured(proposal(measures, measures), "libraries: [standards/core@stable]"))
	core := w.gh.NewRepo("standards/core", library("_size_: a String"))
	core.MakePrivate()
	revision := core.Commit("stable", library("_size_: an integer"))
	w.fail("POST /standards/core.git/", 2, fault{Status: http.StatusBadGateway})
	pull := w.open(proposal(measures, "Return Measure()."))
	w.says(w.concludes(pull.Head(), "failure").Summary, "| 1 | 0 | 0 |", "standards/core@"+revision[:7])

	// Another account cannot reach the private library through the cache.
	w.repo = w.gh.NewRepo("strangers/gadgets", configured(proposal(measures, measures), "libraries: [standards/core@"+revision+"]"))
	w.says(w.concludes(w.open(proposal(measures, "Return Measure().")).Head(), "neutral").Title, "library is missing")
}

func TestMissingLibraryIsSaidOnce(t *testing.T) {
	w := started(t, proposal(measures, measures))
	pull := w.repo.OpenPull(proposal("Return Measure(Gauge(_count_)).", measures), githubtest.PullOptions{})
	run := w.concludes(pull.Head(), "neutral")
	w.says(run.Summary, "tc39/ecma262", "`libraries`")
	if strings.Contains(run.Summary, "unknown-operation") || len(pull.Reviews()) != 0 {
		t.Errorf("the library's operations are reported:\n%s", run.Summary)
	}
}

func TestAnalysedBaseIsCached(t *testing.T) {
	w := started(t, clean)
	for range 3 {
		w.concludes(w.open(broken).Head(), "failure")
	}
	w.count("hits", int(w.metric(`stepcheck_cache_lookups_total{result="hit"}`)), 2)
	w.count("misses", int(w.metric(`stepcheck_cache_lookups_total{result="miss"}`)), 4)
}
