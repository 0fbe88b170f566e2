package conform

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/stepcheck/stepcheck/engine/internal/author"
	"github.com/stepcheck/stepcheck/engine/internal/harness"
	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/engine/internal/suite"
	"github.com/stepcheck/stepcheck/internal/source"
)

// A test is ready to run on an engine.
type test struct {
	path, text string
	meta       suite.Metadata
	harness    []string          // the texts to run first
	imports    map[string]string // the files beside it that it names
	builtIns   []string          // that it says it uses
	aims       []string          // the steps that it says it is there for

	steps   map[string]source.Span // those and, if that is known, all that it reaches
	results []result               // by engine
}

// load reads the tests in a directory, which may be a whole suite, and notes in the report those that cannot be run.
func load(ctx context.Context, dir string, opts Options, report *Report) ([]*test, error) {
	root, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	if _, err := os.Stat(dir); err != nil {
		return nil, err
	}
	tree := opts.Harness
	if _, err := suite.Open(suite.Directory(root)); err == nil {
		if tree == nil {
			tree = suite.Directory(root)
		}
		root = filepath.Join(root, "test")
	}
	isSmall := tree == nil
	if isSmall {
		tree = harness.Tree()
	}
	s, err := suite.Open(tree)
	if err != nil {
		return nil, err
	}
	found, err := s.Find([]string{root})
	if err != nil {
		return nil, err
	}
	var tests []*test
	var runnable []suite.Test
	for _, f := range found {
		_, name := f.Place()
		t, err := read(f, tree)
		if err != nil {
			report.NotRun = append(report.NotRun, Failure{Path: name, Message: err.Error()})
			continue
		}
		if isSmall && !t.meta.Has("generated") && !t.meta.Has("raw") {
			report.Foreign++
		}
		tests, runnable = append(tests, t), append(runnable, f)
	}
	if opts.Spec != nil {
		if tests, err = trace(ctx, s, opts.Spec, tests, runnable, report); err != nil {
			return nil, err
		}
	}
	if len(tests) == 0 {
		first := report.NotRun[0]
		return nil, fmt.Errorf("no test in %s can be run; of %s: %s", dir, first.Path, first.Message)
	}
	return tests, nil
}

func read(found suite.Test, harnessTree fs.FS) (t *test, err error) {
	tree, name := found.Place()
	t = &test{path: name, imports: map[string]string{}, steps: map[string]source.Span{}}
	if t.text, err = host.ReadFile(tree, name); err != nil {
		return nil, err
	}
	if t.meta, err = suite.ParseMetadata(t.text); err != nil {
		return nil, err
	}
	for _, include := range suite.Includes(t.meta) {
		text, err := host.ReadFile(harnessTree, "harness/"+include)
		if err != nil {
			return nil, fmt.Errorf("the harness lacks %s; pass --test262 SUITE to use another", include)
		}
		t.harness = append(t.harness, text)
	}
	t.readImports(tree, t.text)
	t.builtIns = listUnder(t.text, author.BuiltInsHeading)
	for _, aim := range listUnder(t.text, author.StepsHeading) {
		t.aims = append(t.aims, outcomeOfAim.ReplaceAllString(aim, ""))
	}
	if len(t.aims) == 0 {
		t.aims = []string{cmp.Or(t.meta.Clause, path.Dir(name))}
	}
	for _, aim := range t.aims {
		t.steps[aim] = source.Span{}
	}
	return t, nil
}

var (
	outcomeOfAim = regexp.MustCompile(` \([a-z ]+\)$`)
	specifier    = regexp.MustCompile("[\"'`]\\./([\\w.-]+)[\"'`]")
)

func (t *test) readImports(tree fs.FS, text string) {
	for _, m := range specifier.FindAllStringSubmatch(text, -1) {
		if _, known := t.imports[m[1]]; known {
			continue
		}
		if imported, err := host.ReadFile(tree, path.Join(path.Dir(t.path), m[1])); err == nil { // a test may be about one that is absent
			t.imports[m[1]] = imported
			t.readImports(tree, imported)
		}
	}
}

// listUnder returns the items of a list in the front matter of a generated test.
func listUnder(text, heading string) (items []string) {
	_, rest, _ := strings.Cut(text, "\n  "+heading)
	for line := range strings.Lines(strings.TrimLeft(rest, "\r\n")) {
		if item, ok := strings.CutPrefix(line, "  - "); ok {
			items = append(items, strings.TrimSpace(item))
		} else if !strings.HasPrefix(line, "    ") {
			break
		}
	}
	return items
}

// trace runs the tests by the specification's steps. It returns those that pass, with the steps that they reach.
func trace(ctx context.Context, s *suite.Suite, spec *host.Spec, tests []*test, files []suite.Test, report *Report) ([]*test, error) {
	run, err := s.Run(ctx, spec, files, suite.Options{
		Host: host.Options{ExactCoverage: true},
		Reached: func(i int, reached host.Coverage) {
			for step, fn := range reached {
				tests[i].steps[author.Aim{Func: fn, Step: step}.Name()] = step.Span
			}
		},
	})
	if err != nil {
		return nil, err
	}
	var passing []*test
	for i, r := range run.Results {
		if r.Outcome == suite.Pass {
			passing = append(passing, tests[i])
			continue
		}
		message := "it does not pass by the specification's steps: " + r.Message
		report.NotRun = append(report.NotRun, Failure{Path: tests[i].path, Mode: string(r.Mode), Message: message})
	}
	return passing, nil
}
