package analysis

import (
	"slices"

	"github.com/stepcheck/stepcheck/internal/outcome"
)

// A Witness is a program that makes a finding happen, with what happens and at which step.
type Witness = outcome.Witness

// Suspects returns the findings for which engine.Witnesses is to look for programs. Of the
// notes, those are the new ones of a comparison, or with allNotes those of one version too.
func (r *Report) Suspects(allNotes bool) []outcome.Suspect {
	var suspects []outcome.Suspect
	for _, f := range r.Findings {
		if f.Severity == Note && !r.Comparison && !allNotes {
			continue
		}
		s := outcome.Suspect{Fingerprint: f.Fingerprint, Rule: f.Rule, Unproved: f.Severity == Note}
		if !f.Inferred {
			s.Phrases = append(s.Phrases, outcome.Phrase{File: f.File, Line: f.Line, Column: f.Column})
		}
		for _, related := range f.Related {
			s.Phrases = append(s.Phrases, outcome.Phrase{File: related.File, Line: related.Line})
		}
		suspects = append(suspects, s)
	}
	return suspects
}

// Witnessed returns a copy of a report in which findings have the witnesses that go by their fingerprints.
// A new note that has one becomes a warning, so a configuration is to be applied afterwards.
func (r *Report) Witnessed(witnesses map[string]Witness) *Report {
	witnessed := *r
	witnessed.Findings = slices.Clone(r.Findings)
	for i := range witnessed.Findings {
		f := &witnessed.Findings[i]
		if w, found := witnesses[f.Fingerprint]; found {
			if f.Witness = &w; f.Severity == Note && r.Comparison {
				f.Severity = Warning
			}
		}
	}
	return &witnessed
}
