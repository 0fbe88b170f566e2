package engine_test

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"

	"github.com/stepcheck/stepcheck/engine"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/outcome"
	"github.com/stepcheck/stepcheck/internal/tally"
)

func generate(t *testing.T, spec *extract.Spec, opts engine.GenerateOptions) *engine.Generated {
	t.Helper()
	g, err := engine.Generate(t.Context(), spec, opts)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// runGenerated runs some tests with the harness of a suite.
func runGenerated(t *testing.T, spec *extract.Spec, suite fs.FS, tests []outcome.GeneratedTest) *engine.TestReport {
	t.Helper()
	tree := fstest.MapFS{}
	harness, _ := fs.Glob(suite, "harness/*.js")
	for _, name := range harness {
		data, err := fs.ReadFile(suite, name)
		if err != nil {
			t.Fatal(err)
		}
		tree[name] = &fstest.MapFile{Data: data}
	}
	for _, test := range tests {
		tree[path.Join("test", test.Path)] = &fstest.MapFile{Data: []byte(test.Source)}
		for name, text := range test.Imports {
			tree[path.Join("test", path.Dir(test.Path), name)] = &fstest.MapFile{Data: []byte(text)}
		}
	}
	report, err := engine.Test(t.Context(), spec, tree, engine.TestOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if len(report.Tests) != len(tests) {
		t.Errorf("%d of %d tests were run", len(report.Tests), len(tests))
	}
	return report
}

// checkGenerated requires the tests to pass, and to reach about the steps that Generate says they do.
func checkGenerated(t *testing.T, spec *extract.Spec, suite fs.FS, g *engine.Generated, leastPercent int) {
	t.Helper()
	report := runGenerated(t, spec, suite, g.Tests)
	for _, test := range report.Tests {
		if test.Outcome != engine.Pass {
			t.Errorf("%+v", test)
		}
	}
	claimed, measured := g.Stats.StepsCovered, report.Stats.StepsCovered
	if g.Stats.Steps != report.Stats.Steps || 100*measured < 99*claimed || 100*claimed < leastPercent*g.Stats.Steps {
		t.Errorf("they are said to reach %+v, and reach %+v", g.Stats, report.Stats)
	}
}

func TestGeneratedTestsPassAndRepeat(t *testing.T) {
	spec, opts := tallyWith(t), engine.GenerateOptions{Seed: 7, Programs: 1500}
	g := generate(t, spec, opts)
	checkGenerated(t, spec, tally.Suite, g, 80)

	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	if diff := cmp.Diff(g, generate(t, tallyWith(t), opts)); diff != "" {
		t.Errorf("another run, on one core, differs:\n%s", diff)
	}
}

func TestGenerateKeepsWhatItHasWhenStopped(t *testing.T) {
	spec, stop := tallyWith(t), make(chan struct{})
	stopping, stopped := context.WithCancel(t.Context())
	context.AfterFunc(stopping, func() { close(stop) })
	g := generate(t, spec, engine.GenerateOptions{Stop: stop, Searching: func(_, kept int) {
		if kept > 0 {
			stopped()
		}
	}})
	stopped()
	checkGenerated(t, spec, tally.Suite, g, 1)

	if _, err := engine.Generate(stopping, spec, engine.GenerateOptions{Programs: 100}); !errors.Is(err, context.Canceled) {
		t.Errorf("with a context that is done: %v", err)
	}
	if _, err := engine.Generate(t.Context(), spec, engine.GenerateOptions{}); err == nil {
		t.Error("a search with no bound has ended")
	}
}

const countGuard = "1. If _count_ is not an integral Number, throw a *TypeError* exception."

func TestGenerateForAChange(t *testing.T) {
	base, head := tallyWith(t), tallyWith(t, countGuard, strings.Replace(countGuard, "Type", "Syntax", 1))
	g := generate(t, head, engine.GenerateOptions{Base: base, Programs: 600})
	if len(g.Differences) != 1 || g.Stats != (engine.TestStats{Steps: 1, StepsCovered: 1}) {
		t.Fatalf("%+v", g)
	}
	d := g.Differences[0]
	if d.Step != "Text.repeat, step 2" || d.Base != "it throws TypeError" || d.Head != "it throws SyntaxError" {
		t.Errorf("%+v", d)
	}
	telling := slices.DeleteFunc(g.Tests, func(test outcome.GeneratedTest) bool { return test.Path != d.Test })
	for spec, want := range map[*extract.Spec]engine.Outcome{base: engine.Fail, head: engine.Pass} {
		if got := runGenerated(t, spec, tally.Suite, telling).Tests[0]; got.Outcome != want {
			t.Errorf("%+v, want %s", got, want)
		}
	}
}

func TestCompareTriesProgramsOfItsOwn(t *testing.T) {
	const (
		size    = "1. Return 𝔽(_length_)."
		roughly = "1. Return an implementation-approximated Number value representing "
	)
	for name, c := range map[string]struct {
		base, head             []string
		differences, generated int
	}{
		"a case that no test has": {
			head:        []string{size, "1. If _length_ = 2, then\n          1. Return *null*.\n        " + size},
			differences: 1, generated: 1,
		},
		"a harmless step": {head: []string{size, "1. Let _spare_ be _length_.\n        " + size}},
		"another approximation": {
			base: []string{countGuard, "1. If _count_ is *2*<sub>𝔽</sub>, r" + roughly[4:] + "1.\n        " + countGuard},
			head: []string{countGuard, "1. If _count_ is *2*<sub>𝔽</sub>, r" + roughly[4:] + "2.\n        " + countGuard},
		},
	} {
		t.Run(name, func(t *testing.T) {
			b, err := engine.Compare(t.Context(), tallyWith(t, c.base...), tallyWith(t, c.head...), tally.Suite, engine.CompareOptions{})
			if err != nil {
				t.Fatal(err)
			}
			if len(b.Changed) > 0 || len(b.Differences) != c.differences || len(b.Generated) != c.generated {
				t.Errorf("%+v", b)
			}
		})
	}
}

func TestCorpusGeneratedTestsPassWithTheHarnessOfTest262(t *testing.T) {
	spec := ecma262(t)
	checkGenerated(t, spec, os.DirFS(corpusPath(t, "test262")), generate(t, spec, engine.GenerateOptions{Programs: 1000}), 15)
}
