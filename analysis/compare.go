package analysis

import (
	"github.com/stepcheck/stepcheck/analysis/internal/match"
)

// reportVersion is the version of the JSON form of a Report.
const reportVersion = 1

// Report returns all the findings of one version.
func (r *Result) Report() *Report {
	v := r.version()
	report := r.emptyReport(nil)
	report.Findings = folded(v.Sites, findings(v, v.Sites))
	report.Unparsed = unparsed(v.Opaque())
	return report
}

// Compare returns what is new in head, and what it has fixed. A finding is new
// if the base has none like it in the same step, wherever that step was and
// however it was worded; or if it is now more severe, or wrong for a further type.
func Compare(base, head *Result) *Report {
	before, after := base.version(), head.version()
	report := head.emptyReport(before)
	outcome := match.Compare(before, after)
	report.Comparison = true
	traced := func(sites []*match.Site) []Finding {
		list := findings(after, sites)
		for i, site := range sites {
			if old := outcome.Was[site]; old != nil {
				list[i].Was = before.Names(old)[0]
			}
		}
		return list
	}
	report.Findings, report.Standing = traced(outcome.New), folded(outcome.Standing, traced(outcome.Standing))
	report.Fixed = folded(outcome.Fixed, findings(before, outcome.Fixed))
	report.Unparsed = unparsed(outcome.Opaque)
	for i, site := range outcome.New {
		if f := &report.Findings[i]; outcome.Regressed[site] {
			f.Severity = Warning
			f.explain(Remark{
				File: f.File, Line: f.Line, Message: "Before this change, the step was known to be right.",
			})
		}
	}
	report.Findings = folded(outcome.New, report.Findings)
	return report
}

// emptyReport returns a report with no findings yet. If like is not nil, it is
// another version, from which the counts of unchanged algorithms are taken.
func (r *Result) emptyReport(like *match.Version) *Report {
	report := &Report{
		Version: reportVersion, Findings: []Finding{}, Fixed: []Finding{}, StaleIgnores: []Remark{},
		Libraries:        append([]string{}, r.spec.Libraries()...),
		MissingLibraries: append([]string{}, r.spec.MissingLibraries()...),
	}
	for _, tally := range r.version().Tallies(like) {
		report.Stats.Algorithms++
		report.Stats.Steps += tally.Steps
		report.Stats.StepsCompiled += tally.Compiled
		if tally.Compiled == tally.Steps {
			report.Stats.AlgorithmsComplete++
		}
	}
	return report
}
