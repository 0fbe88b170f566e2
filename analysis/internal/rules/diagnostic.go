// Package rules turns the facts of the analysis into diagnostics, in the
// specification's words. Each rule has a file, and a page in docs.
//
// A rule passes over the facts of one algorithm (pass.go) and raises suspicions
// (suspicion.go), each with a claim of how wrong the step is. severity.go alone
// decides how much of that claim stands, from evidence.go and exemptions.go.
// Only then is a suspicion explained (explain.go, words.go, guess.go), a fix tried
// (repair.go), and its cause looked for (slip.go, conflict.go).
package rules

import (
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// Severity says how sure a diagnostic is.
type Severity uint8

// The severities, from the least sure.
const (
	Note Severity = iota
	Warning
	Error
)

// A Diagnostic is a finding that is still tied to the IR.
type Diagnostic struct {
	Rule     string
	Severity Severity
	Func     *ir.Func
	Step     *ir.Step    // one of Func.Body().Steps
	Span     source.Span // the faulty phrase
	Message  string
	// Offending lists, in order, the parts of the type that do not fit. They
	// hold no alias and no operation's name. A diagnostic with a part that its
	// counterpart in the base lacks is new.
	Offending []string
	// Regression is set on a note that becomes a warning if the base has the
	// same step and proves it right.
	Regression bool
	// Propped is Regression for a change that only takes tests out of the algorithm.
	Propped bool
	// Sweeping is set if so much is unproved that only a step which is as it was can be said to have regressed.
	Sweeping bool
	// Gaps lists where a syntax-directed operation lacks cases, if it is meant for most nodes. Such
	// a note becomes a warning if it has all the gaps of its counterpart in the base, and more.
	Gaps []string
	// Assumes names what it rests on that the document does not say, if anything.
	Assumes string
	// Relays is set if it is about the result of a call that the algorithm returns in turn.
	Relays bool
	// AtEnd is set if it is about the end of the algorithm, whichever step is last.
	AtEnd bool
	// Faults has a key in common with each diagnostic of the same algorithm that
	// a single comment can cover.
	Faults []string
	// Slip is set if it is the reason for each Consequence with which it shares one of its Faults.
	Slip, Consequence bool
	// Typo is set if it is about a name that is surely a slip for a known one.
	Typo bool
	// Conflicts are the declarations at odds with the step. A note holds none, so that it can outlive its version.
	Conflicts []Conflict
	Remarks   []Remark
	Causes    []source.Span // see analysis.Finding
	Fix       *ir.Edit
}

// A Remark is one line of an explanation.
type Remark struct {
	Span    source.Span
	Message string
}
