package outcome

import "github.com/stepcheck/stepcheck/internal/ir"

// Reach has an entry for each step that coverage counts, whether or not it was reached.
type Reach map[*ir.Step]*Reachers

// Reachers are the tests that reach a step.
type Reachers struct {
	Tests int
	// Shortest has the paths of some of them: those that reach the fewest steps in all, in that order.
	Shortest []string
	// SetUp is set if the step runs before any test, to make the realm or to load the harness.
	SetUp bool
}

// IsReached reports whether the step has run.
func (r *Reachers) IsReached() bool { return r.Tests > 0 || r.SetUp }
