// Package outcome holds what running a suite shows of a change. The engine makes it, and reports render it.
package outcome

import "slices"

// Behaviour is what a change does to the outcomes of a suite. Its places are in the head.
type Behaviour struct {
	Changed []ChangedTest `json:"changed"`
	// Untested has the new or changed steps that no test reaches.
	Untested []Place `json:"untested"`
	// NotExecuted has those that cannot be run, or that a stand-in replaces. Nothing is known of what they change.
	NotExecuted []NotExecuted `json:"not_executed"`
	TestsRun    int           `json:"tests_run"`
	// Differences are generated programs whose results differ. That there is none proves nothing.
	Differences []Difference `json:"differences,omitzero"`
	// Generated has tests for the untested steps, and for the differences.
	Generated []GeneratedTest `json:"generated,omitzero"`
}

// A ChangedTest is one whose outcome differs: "pass", "fail" or "undecided". The message is that of
// its run on the head. If it stops passing, the place is the changed step at which the two runs part.
type ChangedTest struct {
	Path    string `json:"path"`
	Base    string `json:"base"`
	Head    string `json:"head"`
	Message string `json:"message,omitempty"`
	Place
}

// Stops reports whether the test passes on the base alone.
func (t ChangedTest) Stops() bool { return t.Base == "pass" }

// Breaks reports whether the test passes on the base and fails on the head. One
// that is undecided there shows only that the head cannot be run to its end.
func (t ChangedTest) Breaks() bool { return t.Stops() && t.Head == "fail" }

// Breaks reports whether any test does. A nil Behaviour has none.
func (b *Behaviour) Breaks() bool {
	return b != nil && slices.ContainsFunc(b.Changed, ChangedTest.Breaks)
}

// Unchanged returns the behaviour of a change that runs no differently.
func Unchanged() *Behaviour {
	return &Behaviour{
		Changed: []ChangedTest{}, Untested: []Place{}, NotExecuted: []NotExecuted{}, Differences: []Difference{}, Generated: []GeneratedTest{},
	}
}

// Starts reports whether it passes on the head alone.
func (t ChangedTest) Starts() bool { return t.Head == "pass" }

// A Place is a step, or the heading of a clause.
type Place struct {
	File    string `json:"file,omitempty"`
	Line    int    `json:"line,omitempty"`
	Library string `json:"library,omitempty"` // that holds the file, if it is not the specification's own
	Step    string `json:"step,omitempty"`    // "ToObject, step 1"
}

// NotExecuted is a change that no run can show.
type NotExecuted struct {
	Place
	Reason string `json:"reason"`
}
