package config

import (
	"fmt"
	"slices"

	"github.com/stepcheck/stepcheck/analysis"
)

// Apply returns a copy of a report in which the findings have their configured
// severities, the ignored ones are set aside, and the stale ignores are listed.
func (c *Config) Apply(report *analysis.Report) *analysis.Report {
	ignored := map[string]bool{}
	for _, ignore := range c.Ignore {
		ignored[ignore.Fingerprint] = true
	}
	sift := func(findings []analysis.Finding) (kept, aside []analysis.Finding) {
		kept = make([]analysis.Finding, 0, len(findings))
		for _, f := range findings {
			level := c.Rules[f.Rule]
			if level == LevelOff {
				continue
			}
			if level != "" && f.Severity != analysis.Note {
				f.Severity = analysis.Severity(level)
			}
			if len(ignored) > 0 && slices.ContainsFunc(f.Names(), func(name string) bool { return ignored[name] }) {
				aside = append(aside, f)
			} else {
				kept = append(kept, f)
			}
		}
		return kept, aside
	}

	applied := *report
	applied.Findings, applied.Ignored = sift(report.Findings)
	applied.Fixed, _ = sift(report.Fixed)
	applied.Standing, _ = sift(report.Standing)
	applied.StaleIgnores = c.stale(report)
	return &applied
}

// stale lists the ignores that name no finding of the version checked.
func (c *Config) stale(report *analysis.Report) []analysis.Remark {
	stale := []analysis.Remark{}
	if len(c.Ignore) == 0 || len(report.MissingLibraries) > 0 {
		return stale // with a library missing, a finding may only have been missed
	}
	present := map[string]bool{}
	for _, f := range slices.Concat(report.Findings, report.Standing) {
		for _, name := range f.Names() {
			present[name] = true
		}
	}
	for _, ignore := range c.Ignore {
		if !present[ignore.Fingerprint] {
			stale = append(stale, analysis.Remark{
				File: Path, Line: ignore.Line,
				Message: fmt.Sprintf("No finding has the fingerprint %s any more; remove this entry.", ignore.Fingerprint),
			})
		}
	}
	return stale
}

// Fails reports whether the findings of a report that Apply returned fail the check.
func (c *Config) Fails(report *analysis.Report) bool {
	return c.FailOn != FailNever && slices.ContainsFunc(report.Findings, func(f analysis.Finding) bool {
		return f.Severity == analysis.Error || f.Severity == analysis.Warning && c.FailOn == FailOnWarning
	})
}
