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

// A Finding is one mistake, at the place to edit: a step, or a declaration that
// steps contradict. Lines and columns count from 1; columns count code points,
// and EndColumn is the column after the last one.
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
	// Related holds the other steps that the same mistake breaks, in the order of the text.
	Related []Related `json:"related"`
	// Witness is a program that makes the finding happen, if one was looked for and found.
	Witness *Witness `json:"witness,omitempty"`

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
	// Inferred is set if the place is no fault by itself, but only in the light of the related steps.
	Inferred bool `json:"-"`
}

// Related is a step that is broken by the mistake of a finding elsewhere. It has
// the fingerprint and the message that it would have as a finding of its own.
type Related struct {
	File        string `json:"file"`
	Line        int    `json:"line"`
	Fingerprint string `json:"fingerprint"`
	Algorithm   string `json:"algorithm"`
	Step        string `json:"step"`
	Message     string `json:"message"`
	Fix         *Fix   `json:"fix,omitempty"`

	Identities []string `json:"-"` // as in Finding
	Was        string   `json:"-"` // as in Finding
	Source     string   `json:"-"` // as in Finding
}

// Names returns the step's fingerprint and then its other identities.
func (r Related) Names() []string {
	return append([]string{r.Fingerprint}, r.Identities...)
}

// Names returns the finding's fingerprint, those of its related steps, and then the other identities of both.
func (f Finding) Names() []string {
	var fingerprints, ofRelated []string
	for _, r := range f.Related {
		fingerprints, ofRelated = append(fingerprints, r.Fingerprint), append(ofRelated, r.Identities...)
	}
	return append([]string{f.Fingerprint}, distinct(slices.Concat(fingerprints, f.Identities, ofRelated), f.Fingerprint)...)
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

// A Fix replaces one whole line of the file of a finding, or of a related step.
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
// only if no part of it is opaque, and modelled only if the analysis also knows
// the type of each of its phrases, and follows each of its tests and effects.
type Stats struct {
	Algorithms         int `json:"algorithms"`
	AlgorithmsComplete int `json:"algorithms_complete"`
	Steps              int `json:"steps"`
	StepsCompiled      int `json:"steps_compiled"`
	StepsModelled      int `json:"steps_modelled"`

	Arguments    Checks `json:"arguments"`
	Returns      Checks `json:"returns"`
	StoredValues Checks `json:"stored_values"` // in fields and internal slots
	ListElements Checks `json:"list_elements"` // that steps add to Lists
}

// Checks count the values of some sort that are compared with the type that they should have.
type Checks struct {
	Total int `json:"total"`
	// Unknown is how many of them may pass only because one of the two types is not fully known.
	Unknown int `json:"unknown"`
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
