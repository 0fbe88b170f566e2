package judge

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/internal/outcome"
)

// Suspects returns the new findings and notes that have no witness yet, if the head can run a program.
// Each is given its earlier witness, if it had one.
func (j *Judgement) Suspects(earlier map[string]analysis.Witness) []outcome.Suspect {
	if j.Result == nil || !j.Result.Runs {
		return nil
	}
	open := *j.Subject.Report
	open.Findings = slices.DeleteFunc(slices.Clone(open.Findings), func(f analysis.Finding) bool { return f.Witness != nil })
	suspects := open.Suspects(true)
	for i, s := range suspects {
		if w, found := earlier[s.Fingerprint]; found {
			suspects[i].Earlier = &w
		}
	}
	return suspects
}

// AddWitnesses gives findings the witnesses that go by their fingerprints. It returns the notes that this makes more than notes.
func (j *Judgement) AddWitnesses(witnesses map[string]analysis.Witness) (promoted []analysis.Finding) {
	wasNote := map[string]bool{}
	for _, f := range j.Subject.Report.Findings {
		wasNote[f.Fingerprint] = f.Severity == analysis.Note
	}
	j.Result.Report = j.Result.Report.Witnessed(witnesses)
	j.Subject.Report = j.Config.Apply(j.Result.Report)
	for _, f := range j.Subject.Report.Findings {
		if wasNote[f.Fingerprint] && f.Severity != analysis.Note {
			promoted = append(promoted, f)
		}
	}
	return promoted
}
