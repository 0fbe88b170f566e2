package suite

import (
	"fmt"
	"io/fs"
	"slices"

	"github.com/stepcheck/stepcheck/engine/internal/host"
)

// A Single is one test, for a caller that has a host of its own.
type Single struct {
	// Files holds the test, under Name, and the modules that it may import.
	Files fs.FS
	Name  string
	// Options and Common are what the host needs.
	Options host.Options
	Common  []*host.Source

	runner *runner
}

// Single finds a test, which is a file under the suite's test/ or on disk.
func (s *Suite) Single(name string) (*Single, error) {
	tests, err := s.find(name)
	if err != nil {
		return nil, err
	}
	if !tests[0].Named {
		return nil, fmt.Errorf("%s is a directory, not a test", name)
	}
	one := &Single{Files: tests[0].tree, Name: tests[0].name, runner: &runner{suite: s, harness: map[string]*host.Source{}}}
	one.Options.Test262, one.Options.Limits.Steps = true, defaultSteps
	one.Common, err = one.runner.harnessFiles(commonHarness)
	return one, err
}

// An Attempt is one run of a test.
type Attempt struct {
	Program host.Program
	Mode    Mode
	Modes   []Mode // all that the test asks for

	meta    Metadata
	printed []string
}

// Attempt prepares a run of the test with some text, in a mode if it asks for that, and else in its first.
func (s *Single) Attempt(text string, mode Mode) (*Attempt, error) {
	meta, err := ParseMetadata(text)
	if err != nil {
		return nil, err
	}
	before, err := s.runner.harnessFiles(meta.Harness())
	if err != nil {
		return nil, err
	}
	a := &Attempt{Mode: mode, Modes: meta.Modes(), meta: meta}
	if !slices.Contains(a.Modes, mode) {
		a.Mode = a.Modes[0]
	}
	t := Test{tree: s.Files, name: s.Name}
	a.Program = programOf(t, meta, before, sourceIn(a.Mode, t, text), &a.printed)
	return a, nil
}

// Judge holds the ending of the run against what the test expects.
func (a *Attempt) Judge(end host.Ending) Result { return judge(a.meta, end, a.printed) }

// Prefix returns what is put before the text of a test.
func (m Mode) Prefix() string {
	if m == Strict {
		return "\"use strict\";\n"
	}
	return ""
}
