// Package author makes tests in Test262's format of programs.
//
// It has several drafts for each program, from the most readable to the plainest. It
// runs them as a suite would, and takes the first that passes and still serves its aims.
package author

import (
	"context"
	"slices"
	"testing/fstest"

	"github.com/stepcheck/stepcheck/engine/internal/harness"
	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/engine/internal/state"
	"github.com/stepcheck/stepcheck/engine/internal/suite"
	"github.com/stepcheck/stepcheck/engine/internal/syntax"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// A Subject is a program, with the reasons to have a test of it.
type Subject struct {
	Source  string
	Module  bool
	Imports map[string]string // the modules beside it, by name
	Aims    []Aim             // the chief one first
}

// An Aim is a step that a program reaches.
type Aim struct {
	Func    *ir.Func
	Step    *ir.Step
	Outcome string // what happens there: "is reached", "holds"
}

// A Test passes on the version for which it was written.
type Test struct {
	Path    string // where it belongs, without ".js". Others may have the same.
	Text    string
	Imports map[string]string
	Aims    []Aim         // those that it serves
	Reached host.Coverage // by its program
	// FailsRival is set if it fails on the version that it was to tell from its own.
	FailsRival bool
}

// An Author writes tests for one version of a specification, one at a time.
type Author struct {
	SetUp host.Coverage // the steps that every test reaches

	reader *state.Reader // for the programs
	host   *host.Host    // for the tests
	single *suite.Single
	// bare is set if the harness does not run, as in a language that is not JavaScript. Tests then assert only how they end.
	bare bool
}

// The budgets. That of a test is a small part of a suite's, whose harness does more.
const (
	maxTestSteps    = 2_000_000
	maxProgramSteps = 150_000 // the reading of its state included
)

// New returns an author, which the caller must close.
func New(ctx context.Context, spec *host.Spec) (*Author, error) {
	s, err := suite.Open(harness.Tree())
	if err != nil {
		return nil, err
	}
	a := &Author{}
	if a.single, err = s.Unwritten(); err != nil {
		return nil, err
	}
	options, common := a.single.Options, a.single.Common
	options.Limits.Steps = maxTestSteps
	if a.host = host.New(ctx, spec, options, common); a.host.SetUp().Kind != host.Completed {
		a.host.Close()
		a.host, a.bare, common = host.New(ctx, spec, options, nil), true, nil
	}
	options.Limits.Steps = maxProgramSteps
	options.ExactCoverage = true // or what a program reaches would depend on those before it
	a.SetUp, a.reader = a.host.SetUpCoverage(), state.NewWatchingReader(ctx, spec, options, common)
	return a, nil
}

// Close releases the author's hosts.
func (a *Author) Close() {
	a.reader.Close()
	a.host.Close()
}

// MainName is the name by which the modules beside a test may import it.
const MainName = "main.js"

func (s Subject) files(text string) fstest.MapFS {
	files := fstest.MapFS{MainName: {Data: []byte(text)}}
	for name, source := range s.Imports {
		files[name] = &fstest.MapFile{Data: []byte(source)}
	}
	return files
}

// An Observation is one run of a program.
type Observation struct {
	*state.State
	Reached host.Coverage
	tree    *syntax.Node
}

// Observe runs a subject's program.
func (a *Author) Observe(ctx context.Context, s Subject) Observation {
	return a.observe(ctx, s, s.Source)
}

func (a *Author) observe(ctx context.Context, s Subject, source string) (o Observation) {
	h := a.reader.Host()
	h.TakeCoverage()
	o.State = a.reader.Take(ctx, host.Program{
		Main: &host.Source{Name: MainName, Text: []rune(source)}, Module: s.Module, Files: s.files(source),
		Inspect: func(f *host.Final) { o.tree, o.Reached = f.Tree, h.TakeCoverage() },
	})
	if o.Reached == nil {
		o.Reached = h.TakeCoverage()
	}
	return o
}

// Write returns a test of a subject, or nil if none can be made. If there is a rival, the test is to fail there.
func (a *Author) Write(ctx context.Context, s Subject, rival *Author) *Test {
	w := &writing{Author: a, subject: s, rival: rival, original: a.Observe(ctx, s)}
	if s.Module && mayEndOtherwise(w.original.State) {
		return a.Write(ctx, s.imported(), rival)
	}
	var best *Test
	for _, d := range w.drafts(w.original.State, w.original.tree) {
		if t := w.finish(ctx, d); t != nil && (best == nil || t.merit() > best.merit()) {
			best = t
		}
		if best != nil && len(best.Aims) == len(s.Aims) && (rival == nil || best.FailsRival) {
			break
		}
	}
	return best
}

func (t *Test) merit() int {
	if t.FailsRival {
		return 1<<30 + len(t.Aims)
	}
	return len(t.Aims)
}

// A writing is the work on one subject.
type writing struct {
	*Author
	subject  Subject
	rival    *Author
	original Observation
}

// finish gives a draft the assertions that hold of it.
func (w *writing) finish(ctx context.Context, d draft) *Test {
	end := w.original
	if d.body != w.subject.Source {
		end = w.observe(ctx, w.subject, d.body)
	}
	d.latitude, d.reached = end.Latitude, end.Reached
	switch {
	case d.negative != nil || d.blind:
		return w.try(ctx, d)
	case end.Ending.Kind != host.Completed:
		return nil
	case end.Latitude.Spreads: // as jobs may, that an exception had kept from running
		return w.finish(ctx, draft{body: w.forgiving(d.body), blind: true})
	}
	var other *state.State
	if w.rival != nil {
		other = w.rival.observe(ctx, w.subject, d.body).State
	}
	d.jobs, d.facts = end.Jobs, chooseFacts(end.State, other)
	if t := w.try(ctx, d); t != nil {
		return t
	}
	// The program has changed something on which an assertion relies.
	d.facts = slices.DeleteFunc(d.facts, func(f state.Fact) bool {
		alone := d
		alone.facts = []state.Fact{f}
		return w.try(ctx, alone) == nil
	})
	return w.try(ctx, d)
}

// try returns a draft as a test, if that passes. It asks for both modes if it can.
func (w *writing) try(ctx context.Context, d draft) *Test {
	d.module, d.raw, d.bare = w.subject.Module, d.raw || w.bare, w.bare
	d.aims = slices.DeleteFunc(slices.Clone(w.subject.Aims), func(aim Aim) bool {
		return d.reached[aim.Step] == nil && w.SetUp[aim.Step] == nil
	})
	t := &Test{Text: d.text(), Imports: w.subject.Imports, Aims: d.aims, Reached: d.reached}
	t.Path = pathOf(slices.Concat(d.aims, w.subject.Aims))
	for _, mode := range d.metadata().Modes() {
		if w.run(ctx, w.subject, t.Text, mode) == suite.Pass {
			continue
		} else if mode != suite.Strict {
			return nil
		}
		d.noStrict = true
		t.Text = d.text()
	}
	t.FailsRival = w.rival != nil && slices.ContainsFunc(d.metadata().Modes(), func(mode suite.Mode) bool {
		return w.rival.run(ctx, w.subject, t.Text, mode) == suite.Fail
	})
	return t
}

func (a *Author) run(ctx context.Context, s Subject, text string, mode suite.Mode) suite.Outcome {
	a.single.Files, a.single.Name = s.files(text), MainName
	attempt, err := a.single.Attempt(text, mode)
	if err != nil {
		return suite.Undecided
	}
	return attempt.Judge(a.host.Run(ctx, attempt.Program)).Outcome
}
