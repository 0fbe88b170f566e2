package engine_test

import (
	"context"
	"errors"
	"io/fs"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stepcheck/stepcheck/engine"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/spectest"
	"github.com/stepcheck/stepcheck/internal/tally"
)

// tallyWith returns the specification of the small language, after some edits: old text, new text, and so on.
func tallyWith(t testing.TB, edits ...string) *extract.Spec {
	t.Helper()
	return spectest.Link(t, tallyText(t, 1, edits))
}

// tallyText returns its source, with each edit made up to n times, or everywhere if n is -1.
func tallyText(t testing.TB, n int, edits []string) string {
	t.Helper()
	return spectest.Edited(t, tally.Spec, n, edits)
}

func runText(t testing.TB, spec *extract.Spec, p engine.Program, text string) (result *engine.Result, printed string) {
	t.Helper()
	var output strings.Builder
	files, _ := p.Files.(fstest.MapFS)
	if files == nil {
		files = fstest.MapFS{}
	}
	files["main.js"] = &fstest.MapFile{Data: []byte(text)}
	p.Files, p.Path, p.Output = files, "main.js", &output
	result, err := engine.Run(t.Context(), spec, p)
	if err != nil {
		t.Fatal(err)
	}
	return result, output.String()
}

func TestRun(t *testing.T) {
	const (
		sizeResult = "1. Return 𝔽(_length_)."
		textClause = `<emu-clause id="sec-text.size"`
	)
	for name, c := range map[string]struct {
		edits            []string
		program, printed string
		ending           engine.Ending
		message, step    string
	}{
		"print":  {program: `print("a", 1 + 2); print();`, printed: "a 3\n\n", ending: engine.Completed},
		"jobs":   {program: `later { later { print(3); } print(2); } print(1);`, printed: "1\n2\n3\n", ending: engine.Completed},
		"throw":  {program: `print(1); throw "no"; print(2);`, printed: "1\n", ending: engine.Threw, message: "no"},
		"in job": {program: `later { throw "late"; }`, ending: engine.Threw, message: "late"},
		"error of a step": {
			program: `Text.size(1);`, ending: engine.Threw, message: "TypeError: thrown by Text.size", step: "Text.size, step 1",
		},
		"syntax error": {program: "print(1);\nlet = 2;", ending: engine.Threw, message: "SyntaxError: main.js:2:5"},
		"early error":  {program: `print(1); let print = 2;`, ending: engine.Threw, message: "SyntaxError: main.js:1:11"},
		"recursion":    {program: `let f = fn x => f(x) + 1; f(0);`, ending: engine.GaveUp},
		"huge String":  {program: `let s = "ab"; while (0 < 1) { let s = s + s; }`, ending: engine.GaveUp},

		"edited step": {
			edits:   []string{sizeResult, "1. Return 𝔽(_length_ × 2)."},
			program: `print(Text.size("abc"));`, printed: "6\n", ending: engine.Completed,
		},
		"new method": {
			edits: []string{textClause, `<emu-clause id="sec-twice" type="built-in function"><h1>Text.twice ( _s_ )</h1><emu-alg>` +
				"\n1. Return the string-concatenation of _s_ and _s_.\n</emu-alg></emu-clause>" + textClause},
			program: `print(Text.twice("ho"), Text.twice.name, Text.twice.length);`, printed: "hoho twice 1\n", ending: engine.Completed,
		},
		"new operator": {
			edits: []string{
				"`+` `-`", "`+` `-` `%`",
				"Sum `-` Term\n", "Sum `-` Term\n      Sum `%` Term\n",
				"<emu-grammar>Term : Name<", "<emu-grammar>Sum : Sum `%` Term</emu-grammar><emu-alg>\n" +
					"1. Let _a_ be ? Run of the derived |Sum| with argument _scope_.\n1. Let _b_ be ? Run of |Term| with argument _scope_.\n" +
					"1. Return 𝔽(ℝ(_a_) modulo ℝ(_b_)).\n</emu-alg><emu-grammar>Term : Name<",
			},
			program: `print(17 % 5);`, printed: "2\n", ending: engine.Completed,
		},
		"unknown wording": {
			edits:   []string{sizeResult, "1. Ponder _length_ at leisure."},
			program: `print(1); Text.size("");`, printed: "1\n", ending: engine.GaveUp, message: "Ponder", step: "Text.size, step 3",
		},
		"failed assertion": {
			edits:   []string{sizeResult, "1. Assert: _length_ > 0."},
			program: `Text.size("");`, ending: engine.WentWrong, message: "assertion", step: "Text.size, step 3",
		},
	} {
		t.Run(name, func(t *testing.T) {
			result, printed := runText(t, tallyWith(t, c.edits...), engine.Program{}, c.program)
			e := result.Event
			if result.Ending != c.ending || printed != c.printed || !strings.Contains(e.Message, c.message) || c.step != "" && e.Step != c.step {
				t.Errorf("it printed %q, and ended as %s: %+v", printed, result.Ending, e)
			}
		})
	}
}

func TestCheckTypesDoesNotStopTheRun(t *testing.T) {
	const program = `print(1); print(2);`
	if result, _ := runText(t, tallyWith(t), engine.Program{CheckTypes: true}, program); len(result.Violations) > 0 {
		t.Errorf("the specification as it is has %+v", result.Violations)
	}
	spec := tallyWith(t, "_value_: an ECMAScript language value, ): a String", "_value_: a String, ): a String")
	result, printed := runText(t, spec, engine.Program{CheckTypes: true}, program)
	if result.Ending != engine.Completed || printed != "1\n2\n" || len(result.Violations) != 1 {
		t.Errorf("it printed %q, and ended as %+v", printed, result)
	}
}

type brokenPipe struct{}

func (brokenPipe) Write([]byte) (int, error) { return 0, fs.ErrClosed }

func TestRunStopsWhenItsOutputOrContextEnds(t *testing.T) {
	spec := tallyWith(t)
	p := engine.Program{Files: fstest.MapFS{"a.js": {Data: []byte(`while (0 < 1) { print(1); }`)}}, Path: "a.js", Output: brokenPipe{}}
	if _, err := engine.Run(t.Context(), spec, p); !errors.Is(err, fs.ErrClosed) {
		t.Errorf("with a broken output: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p.Output = nil
	if _, err := engine.Run(ctx, spec, p); !errors.Is(err, context.Canceled) {
		t.Errorf("once cancelled: %v", err)
	}
}

func TestSuiteOfTheSmallLanguage(t *testing.T) {
	report, err := engine.Test(t.Context(), tallyWith(t), tally.Suite, engine.TestOptions{})
	if err != nil {
		t.Fatal(err)
	}
	for _, test := range report.Tests {
		if test.Outcome != engine.Pass {
			t.Errorf("%+v", test)
		}
	}
	if s := report.Stats; len(report.Tests) < 8 || s.StepsCovered >= s.Steps || 10*s.StepsCovered < 9*s.Steps {
		t.Errorf("%d tests reach %+v", len(report.Tests), s)
	}
}

func TestAssertionsInProseAreCountedWhereTheyAreReached(t *testing.T) {
	const prose = "1. Assert: The moon is full.\n"
	spec := tallyWith(t, repeatStep, repeatStep+"        "+prose+"        1. If _done_ &lt; 0, then\n          "+prose)
	report, err := engine.Test(t.Context(), spec, tally.Suite, engine.TestOptions{})
	if err != nil || report.Stats.PassedOver != 1 {
		t.Errorf("got %+v, %v; want one assertion passed over", report.Stats, err)
	}
}

func TestASlipFailsTheTestThatReachesIt(t *testing.T) {
	report, err := engine.Test(t.Context(), tallyWith(t, "Let _done_ be 0", "Let _done_ be 1"), tally.Suite, engine.TestOptions{})
	if err != nil {
		t.Fatal(err)
	}
	for _, test := range report.Tests {
		if test.Path != "built-ins/text-repeat.js" {
			if test.Outcome != engine.Pass {
				t.Errorf("%+v", test)
			}
		} else if test.Outcome != engine.Fail || test.Message != "Failure: expected ababab, but got abab" || test.Line == 0 {
			t.Errorf("%+v", test)
		}
	}
}

func TestEachTestHasItsOwnRealm(t *testing.T) {
	suite := fstest.MapFS{"harness/sta.js": {Data: []byte("let count = 0;")}, "harness/assert.js": {}}
	for _, name := range []string{"a", "b", "c", "d", "e"} {
		suite["test/"+name+".js"] = &fstest.MapFile{Data: []byte(`if (0 < count) { throw "seen"; } let count = count + 1;`)}
	}
	report, err := engine.Test(t.Context(), tallyWith(t), suite, engine.TestOptions{})
	if err != nil || len(report.Tests) != 5 {
		t.Fatal(report, err)
	}
	for _, test := range report.Tests {
		if test.Outcome != engine.Pass {
			t.Errorf("%+v", test)
		}
	}
}
