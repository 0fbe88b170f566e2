package engine_test

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stepcheck/stepcheck/engine"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/outcome"
	"github.com/stepcheck/stepcheck/internal/spectest"
	"github.com/stepcheck/stepcheck/internal/tally"
)

// editedTally returns the small language with some texts replaced wherever they stand, and its source.
func editedTally(t *testing.T, edits ...string) (*extract.Spec, string) {
	t.Helper()
	text := tallyText(t, -1, edits)
	return spectest.Link(t, text), text
}

func outcomesOf(t *testing.T, spec *extract.Spec, suite fs.FS, tests ...string) map[string]engine.Outcome {
	t.Helper()
	report, err := engine.Test(t.Context(), spec, suite, engine.TestOptions{Tests: tests})
	if err != nil {
		t.Fatal(err)
	}
	outcomes := map[string]engine.Outcome{}
	for _, test := range report.Tests {
		outcomes[test.Path] = test.Outcome
	}
	return outcomes
}

// requireNothingLost compares what selection found with two full runs.
func requireNothingLost(t *testing.T, b *engine.Behaviour, before, after map[string]engine.Outcome) {
	t.Helper()
	var got, want []string
	for _, test := range b.Changed {
		got = append(got, fmt.Sprint(test.Path, " ", test.Base, " ", test.Head))
	}
	for path, was := range before {
		if after[path] != was {
			want = append(want, fmt.Sprint(path, " ", was, " ", after[path]))
		}
	}
	slices.Sort(got)
	slices.Sort(want)
	if !slices.Equal(got, want) {
		t.Errorf("selection finds %q, and two full runs %q", got, want)
	}
}

const repeatStep = "1. Let _done_ be 0.\n"

func TestCompare(t *testing.T) {
	base, _ := editedTally(t)
	before, cache := outcomesOf(t, base, tally.Suite), t.TempDir()
	for name, c := range map[string]struct {
		edits []string
		ran   int
		// Words of the steps that are reported.
		cause, untested, notExecuted string
	}{
		"a renamed alias":     {edits: []string{"_done_", "_copies_"}},
		"a renamed operation": {edits: []string{"MakeFunction", "NewFunction"}},
		"a rewording":         {edits: []string{"Set _done_ to _done_ + 1.", "Increase _done_ by 1."}},
		"a slip":              {edits: []string{"_done_ be 0", "_done_ be 1"}, ran: 1, cause: "_done_ be 1"},
		"a slip among harmless edits": {
			edits: []string{"_done_ be 0", "_done_ be 1", "_done_ to _done_ + 1", "_done_ to 1 + _done_", "ℝ(_count_),", "ℝ(_count_) + 0,"},
			ran:   1, cause: "_done_ be 1",
		},
		"a removed step": {edits: []string{"1. Set _result_ to the string-concatenation of _result_ and _text_.\n          ", ""},
			ran: 1, cause: "Set _done_"},
		"a branch that no test takes": {
			edits: []string{repeatStep, repeatStep + "        1. If _count_ is *-7*<sub>𝔽</sub>, then\n          1. Return *null*.\n"},
			ran:   1, untested: "Return *null*",
		},
		"wording that cannot be run": {
			edits: []string{repeatStep, repeatStep + "        1. Ponder the matter.\n"}, ran: 1, cause: "Ponder", notExecuted: "Ponder",
		},
		"an assertion in prose": {
			edits: []string{repeatStep, repeatStep + "        1. Assert: All is well with the world.\n"}, ran: 1, notExecuted: "All is well",
		},
		"a step of the set-up": {edits: []string{"1. Set _function_.[[Prototype]] to *null*.", "1. Throw a *TypeError* exception."},
			ran: len(before), cause: "Throw a"},
	} {
		t.Run(name, func(t *testing.T) {
			head, text := editedTally(t, c.edits...)
			b, err := engine.Compare(t.Context(), base, head, tally.Suite, engine.CompareOptions{CacheDir: cache})
			if err != nil {
				t.Fatal(err)
			}
			requireNothingLost(t, b, before, outcomesOf(t, head, tally.Suite))
			if b.TestsRun != c.ran {
				t.Errorf("%d tests ran, want %d", b.TestsRun, c.ran)
			}
			var causes, notExecuted []outcome.Place
			for _, test := range b.Changed {
				causes = append(causes, test.Place)
			}
			for _, step := range b.NotExecuted {
				notExecuted = append(notExecuted, step.Place)
			}
			requireSteps(t, "the cause", text, causes, c.cause)
			requireSteps(t, "untested", text, b.Untested, c.untested)
			requireSteps(t, "not executed", text, notExecuted, c.notExecuted)
		})
	}
}

// requireSteps checks that all the places, and at least one, are at a line with some words; or that there is none if the words are empty.
func requireSteps(t *testing.T, what, text string, places []outcome.Place, words string) {
	t.Helper()
	if (len(places) == 0) != (words == "") {
		t.Fatalf("%s: got %v, want %q", what, places, words)
	}
	lines := strings.Split("\n"+text, "\n")
	for _, place := range places {
		if !strings.Contains(lines[place.Line], words) {
			t.Errorf("%s: got %q, want %q", what, lines[place.Line], words)
		}
	}
}

func TestCompareKeepsTheBasesCoverage(t *testing.T) {
	base, _ := editedTally(t)
	head, _ := editedTally(t, "_done_ be 0", "_done_ be 1")
	cache := t.TempDir()
	runs := func() (n int) {
		options := engine.CompareOptions{CacheDir: cache, Progress: func(done, _ int) { n = done }}
		if b, err := engine.Compare(t.Context(), base, head, tally.Suite, options); err != nil || len(b.Changed) != 1 {
			t.Fatal(b, err)
		}
		return n
	}
	cold := runs()
	if warm := runs(); warm != 1 || cold <= warm {
		t.Errorf("%d tests ran at first, and %d with the cache", cold, warm)
	}
	stored, err := os.ReadDir(cache)
	if err != nil || len(stored) != 1 {
		t.Fatal(stored, err)
	}
	if err := os.Truncate(cache+"/"+stored[0].Name(), 100); err != nil {
		t.Fatal(err)
	}
	if again := runs(); again != cold {
		t.Errorf("%d tests ran with a damaged cache, want %d", again, cold)
	}
}

// Each version is in turn the base, so its coverage is made from that of the one before.
func TestCompareCarriesCoverageToTheNextBase(t *testing.T) {
	const slip, slipped = "_done_ be 0", "_done_ be 1"
	cache := t.TempDir()
	ranOnBase := func(edits ...string) int {
		t.Helper()
		base, _ := editedTally(t, edits...)
		head, _ := editedTally(t, append([]string{slip, slipped}, edits...)...)
		var ran int
		b, err := engine.Compare(t.Context(), base, head, tally.Suite, engine.CompareOptions{
			CacheDir: cache, Progress: func(done, _ int) { ran = done },
		})
		if err != nil {
			t.Fatal(err)
		}
		requireNothingLost(t, b, outcomesOf(t, base, tally.Suite), outcomesOf(t, head, tally.Suite))
		return ran - b.TestsRun
	}
	all := ranOnBase()
	if ran := ranOnBase("_done_", "_copies_", repeatStep[:7]+"_copies_", "1. NOTE: Copies are counted.\n        1. Let _copies_"); ran != 0 {
		t.Errorf("a base that runs alike ran %d tests", ran)
	}
	if ran := ranOnBase("_done_ to _done_ + 1", "_done_ to _done_ + 2"); ran != 1 || all <= 1 {
		t.Errorf("a base with one changed algorithm ran %d tests of %d, want 1", ran, all)
	}
}

// Selection on ECMA-262, against two full runs of the same sample.
func TestSelectionLosesNothing(t *testing.T) {
	corpus := os.Getenv("STEPCHECK_CORPUS")
	if corpus == "" {
		t.Skip("STEPCHECK_CORPUS is not set")
	}
	data, err := os.ReadFile(corpus + "/ecma262/spec.html")
	if err != nil {
		t.Fatal(err)
	}
	list, err := os.ReadFile(corpus + "/test262/applicable.txt")
	if err != nil {
		t.Fatal(err)
	}
	var tests []string
	for i, path := range strings.Fields(string(list)) {
		if i%160 == 0 && !strings.Contains(path, "TypedArray") { // those take long
			tests = append(tests, path)
		}
	}
	load := func(text string) *extract.Spec {
		tree := fstest.MapFS{}
		imported, _ := filepath.Glob(corpus + "/ecma262/table-*.html") // the pattern is well formed
		for _, name := range imported {
			table, err := os.ReadFile(name)
			if err != nil {
				t.Fatal(err)
			}
			tree[filepath.Base(name)] = &fstest.MapFile{Data: table}
		}
		tree["spec.html"] = &fstest.MapFile{Data: []byte(text)}
		spec, err := extract.Load(t.Context(), tree, extract.ReadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		return spec
	}
	base, suite, cache := load(string(data)), os.DirFS(corpus+"/test262"), t.TempDir()
	before := outcomesOf(t, base, suite, tests...)
	// Each planted change has the first step of some clauses throw: rarely reached steps, cached ones, and those of the set-up.
	for _, names := range [][]string{
		{"IteratorClose", "RegExpExec", "Static Semantics: IsAnonymousFunctionDefinition", "PrivateGet"},
		{"Static Semantics: CodePointAt", "SetFunctionLength"},
	} {
		text := string(data)
		for _, name := range names {
			header := strings.Index(text, "  "+name+" (\n")
			step := header + strings.Index(text[header:], "1. ")
			indent := text[strings.LastIndexByte(text[:step], '\n'):step]
			text = text[:step] + "1. Throw a *TypeError* exception." + indent + text[step:]
		}
		head := load(text)
		b, err := engine.Compare(t.Context(), base, head, suite, engine.CompareOptions{Tests: tests, CacheDir: cache})
		if err != nil || len(b.Changed) == 0 {
			t.Fatalf("%v changes no test: %v", names, err)
		}
		after := outcomesOf(t, head, suite, tests...)
		requireNothingLost(t, b, before, after)
		// The way back has the head as its base, whose coverage is carried over.
		if b, err = engine.Compare(t.Context(), head, base, suite, engine.CompareOptions{Tests: tests, CacheDir: cache}); err != nil {
			t.Fatal(err)
		}
		requireNothingLost(t, b, after, before)
	}
}
