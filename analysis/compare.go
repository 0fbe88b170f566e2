package analysis

import (
	"context"
	"sync"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/match"
	"github.com/stepcheck/stepcheck/analysis/internal/rules"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// reportVersion is the version of the JSON form of a Report.
const reportVersion = 1

// Report returns all the findings of one version.
func (r *Result) Report() *Report {
	v := r.version()
	report := r.emptyReport(nil)
	report.Findings = r.folded(v.Sites, findings(v, v.Sites))
	report.Unparsed = unparsed(v.Opaque())
	return report
}

// Compare returns what is new in head, and what it has fixed. A finding is new
// if the base has none like it in the same step, wherever that step was and
// however it was worded; or if it is now more severe, or wrong for a further type.
func Compare(base, head *Result) *Report {
	return compare(base, head, head.emptyReport(base.version()))
}

// Diff gives the report that Compare would for two versions that have yet to be
// checked. It is faster, since it checks no more of the base than the change
// affects. Of the standing findings, only those that it affects have Was.
func Diff(ctx context.Context, base, head *extract.Spec) (*Report, error) {
	after, err := Check(ctx, head, Options{})
	if err != nil {
		return nil, err
	}
	var (
		naming sync.WaitGroup
		report *Report
	)
	naming.Go(func() {
		report = after.emptyReport(nil)
		after.version().Name()
	})
	before, err := analyse(ctx, base, infer.Options{Previous: after.fixedPoint, Differences: true})
	if naming.Wait(); err != nil {
		return nil, err
	}
	before.version().Tallies(after.version()) // spares compiling the rest of the base
	return compare(before, after, report), nil
}

// An oracle answers for the analysis of a base.
type oracle struct{ *infer.Analysis }

func (o oracle) Assumed(fn *ir.Func, step *ir.Step, rule string) bool {
	return rules.Assumed(o.Analysis, fn, step, rule)
}

// compare fills in a report.
func compare(base, head *Result, report *Report) *Report {
	before, after := base.version(), head.version()
	outcome := match.Compare(before, after, oracle{base.fixedPoint})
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
	report.Findings, report.Standing = traced(outcome.New), head.folded(outcome.Standing, traced(outcome.Standing))
	report.Fixed = base.folded(outcome.Fixed, findings(before, outcome.Fixed))
	report.Unparsed = unparsed(outcome.Opaque)
	reworded := map[*match.Site]*rules.Diagnostic{}
	for i, site := range outcome.New {
		switch f, old := &report.Findings[i], outcome.Was[site]; {
		case !outcome.Regressed[site]:
		case old != nil:
			d := rules.BeyondGaps(head.fixedPoint, &site.Diagnostic, old.Gaps)
			reworded[site], f.Severity, f.Message, f.Explanation = d, Warning, d.Message, remarks(d.Remarks)
		default:
			f.Severity = Warning
			before := Remark{File: f.File, Line: f.Line, Message: "Before this change, the step was known to be right."}
			f.Explanation = append([]Remark{before}, f.Explanation[:min(len(f.Explanation), rules.MaxRemarks-1)]...)
		}
	}
	report.Findings = head.fold(folding{outcome.New, report.Findings, base.spec.Program(), outcome.Untouched, reworded})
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
	checks, stats := r.fixedPoint.Checks(), &report.Stats
	stats.StepsModelled = stats.StepsCompiled - checks.Unmodelled
	stats.Arguments, stats.Returns = Checks(checks.Arguments), Checks(checks.Results)
	stats.StoredValues, stats.ListElements = Checks(checks.FieldValues), Checks(checks.Elements)
	return report
}
