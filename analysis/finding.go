package analysis

import "slices"

// Severity says how sure a finding is.
type Severity string

// The severities.
const (
	Error   Severity = "error"   // wrong whenever the step runs
	Warning Severity = "warning" // wrong in a case that the finding names
	Note    Severity = "note"    // not proved right
)

// A Finding is one fault in one step. Lines and columns count from 1; columns
// count code points, and EndColumn is the column after the last one.
//
// Messages are plain text in which aliases, values and the like keep their
// ecmarkup notation: _len_, *undefined*, ~done~, |Block|, [[Field]]. They quote
// the document, so they are as untrusted as it is.
type Finding struct {
	Rule      string   `json:"rule"`
	Severity  Severity `json:"severity"`
	Message   string   `json:"message"`
	File      string   `json:"file"`
	Line      int      `json:"line"`
	Column    int      `json:"column"`
	EndLine   int      `json:"end_line"`
	EndColumn int      `json:"end_column"`
	Clause    string   `json:"clause"`
	Algorithm string   `json:"algorithm"`
	Step      string   `json:"step"`
	// Fingerprint names the finding within its report. It does not depend on
	// line or step numbers, alias names or the message.
	Fingerprint string   `json:"fingerprint"`
	Explanation []Remark `json:"explanation"`
	Fix         *Fix     `json:"fix,omitempty"`

	// Identities are further names, each of which outlasts a different kind of
	// edit, such as a new clause id or a renamed operation. Findings of two
	// reports that share one are the same finding.
	Identities []string `json:"-"`
	// Was is, in a comparison, the fingerprint that the finding has in the base,
	// if it is there in any form.
	Was string `json:"-"`
	// Causes are the declarations and steps on which the finding rests, the
	// most direct first. If its own step is unchanged, one of these has changed.
	Causes []Place `json:"-"`
	// Source is the text of Line.
	Source string `json:"-"`
	// AlgorithmLine is the line in File of the algorithm's heading.
	AlgorithmLine int `json:"-"`
}

// Names returns the finding's fingerprint and then its other identities.
func (f Finding) Names() []string {
	return append([]string{f.Fingerprint}, f.Identities...)
}

// Same reports whether f and other, which may come from the reports of two
// versions, are the same finding.
func (f Finding) Same(other Finding) bool {
	names := other.Names()
	return slices.ContainsFunc(f.Names(), func(name string) bool {
		return name != "" && slices.Contains(names, name)
	})
}

// A Remark is one line of an explanation.
type Remark struct {
	File    string `json:"file"`
	Line    int    `json:"line"`
	Message string `json:"message"`
	// Library names the library that holds File, if the checked tree does not.
	Library string `json:"library,omitempty"`
	// Source is the step or the declaration at Line, as the file has it.
	Source string `json:"-"`
}

// A Place is a range of lines in the checked tree.
type Place struct {
	File          string
	Line, EndLine int
}

// A Fix replaces one whole line of the finding's file.
type Fix struct {
	Line        int    `json:"line"`
	Replacement string `json:"replacement"`
}

// Unparsed is a phrase that did not compile, and so was not checked.
type Unparsed struct {
	File string `json:"file"`
	Line int    `json:"line"`
	Text string `json:"text"`
}

// Stats count the checked tree's own algorithms and steps. A step is compiled
// only if no part of it is opaque.
type Stats struct {
	Algorithms         int `json:"algorithms"`
	AlgorithmsComplete int `json:"algorithms_complete"`
	Steps              int `json:"steps"`
	StepsCompiled      int `json:"steps_compiled"`
}

// A Report is what a check or a comparison found. Its lists are in the order of
// the text, include notes, and are never nil.
type Report struct {
	Version  int        `json:"version"`
	Findings []Finding  `json:"findings"` // in a comparison: those that are new
	Fixed    []Finding  `json:"fixed"`    // those of the base that the head no longer has
	Unparsed []Unparsed `json:"unparsed"` // in a comparison: those that are new
	Stats    Stats      `json:"stats"`    // in a comparison: of the head
	// Libraries names the libraries that the specification was checked against.
	Libraries []string `json:"libraries"`
	// MissingLibraries names those that it needs but that could not be had.
	MissingLibraries []string `json:"missing_libraries"`

	// StaleIgnores points at the entries of the configuration that ignore a
	// finding which is no longer there.
	StaleIgnores []Remark `json:"stale_ignores"`

	// Comparison is set in the report of a comparison.
	Comparison bool `json:"-"`
	// Ignored holds what the configuration took out of Findings.
	Ignored []Finding `json:"-"`
	// Standing holds, in a comparison, the head's findings that the base has too.
	Standing []Finding `json:"-"`
}
