package suite

import (
	"io/fs"
	"slices"

	"github.com/stepcheck/stepcheck/engine/internal/host"
)

// Unwritten returns a Single for tests that are in no tree. The caller sets its Files and Name.
func (s *Suite) Unwritten() (one *Single, err error) {
	one = &Single{runner: &runner{suite: s, harness: map[string]*host.Source{}}}
	one.Options.Test262, one.Options.Limits.Steps = true, defaultSteps
	one.Common, err = one.runner.harnessFiles(commonHarness)
	return one, err
}

// Place returns the tree that holds a test and the modules that it may import, and its name there.
func (t Test) Place() (tree fs.FS, name string) { return t.tree, t.name }

// Includes returns all the files of the harness that a test needs, in order.
func Includes(m Metadata) []string {
	if m.Has("raw") {
		return nil
	}
	return slices.Concat(commonHarness, m.Harness())
}

// JudgeAsync judges an asynchronous test that has completed, by the lines that it printed.
func JudgeAsync(printed []string) Result {
	return judge(Metadata{Flags: []string{"async"}}, host.Ending{}, printed)
}
