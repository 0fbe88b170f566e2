package engine

import (
	"context"
	"fmt"
	"io/fs"

	"github.com/stepcheck/stepcheck/engine/internal/behaviour"
	"github.com/stepcheck/stepcheck/engine/internal/suite"
	"github.com/stepcheck/stepcheck/extract"
)

// CompareOptions say which tests to compare two versions by.
type CompareOptions struct {
	// Tests and Features are as in TestOptions.
	Tests, Features []string
	// CacheDir, if not empty, keeps which tests reach which steps of a base, for the next comparison with it.
	CacheDir string
	// Progress, if not nil, is called after each test. The total grows as the work becomes known.
	Progress func(done, total int)
}

// Behaviour is what a change does to the outcomes of a suite. Its places are in the head.
type Behaviour struct {
	Changed []ChangedTest `json:"changed"`
	// Untested has the new or changed steps that no test reaches.
	Untested []Event `json:"untested"`
	// NotExecuted has those that cannot be run, or that a stand-in replaces. Nothing is known of what they change.
	NotExecuted []NotExecuted `json:"not_executed"`
	TestsRun    int           `json:"tests_run"`
}

// A ChangedTest is one whose outcome differs. The message is that of its run on the
// head. If it stops passing, the place is the changed step at which the two runs part.
type ChangedTest struct {
	Path string  `json:"path"`
	Base Outcome `json:"base"`
	Head Outcome `json:"head"`
	Event
}

// NotExecuted is a change that no run can show.
type NotExecuted struct {
	Event
	Reason string `json:"reason"`
}

// Compare runs a suite on two versions of a specification. On the head it runs only the tests that reach what has changed.
func Compare(ctx context.Context, base, head *extract.Spec, tree fs.FS, opts CompareOptions) (*Behaviour, error) {
	if err := runnable(base); err != nil {
		return nil, fmt.Errorf("the base: %w", err)
	}
	if err := runnable(head); err != nil {
		return nil, fmt.Errorf("the head: %w", err)
	}
	s, err := suite.Open(tree)
	if err != nil {
		return nil, err
	}
	tests, err := s.Find(opts.Tests)
	if err != nil {
		return nil, err
	}
	report, err := behaviour.Compare(ctx, base.Program(), head.Program(), s, tests,
		behaviour.Options{Features: opts.Features, CacheDir: opts.CacheDir, Progress: opts.Progress})
	if err != nil {
		return nil, err
	}
	b := &Behaviour{Changed: []ChangedTest{}, Untested: []Event{}, NotExecuted: []NotExecuted{}, TestsRun: report.TestsRun}
	for _, t := range report.Changed {
		b.Changed = append(b.Changed, ChangedTest{t.Test.Path, Outcome(t.Base), Outcome(t.Head.Outcome), eventIn(t.Head.Message, t.Cause)})
	}
	for _, place := range report.Untested {
		b.Untested = append(b.Untested, eventIn("", place))
	}
	for _, place := range report.NotExecuted {
		b.NotExecuted = append(b.NotExecuted, NotExecuted{eventIn("", place), place.Reason})
	}
	return b, nil
}

func eventIn(message string, place behaviour.Place) Event {
	e := Event{Message: message, Step: place.Name}
	e.place(place.Span)
	return e
}
