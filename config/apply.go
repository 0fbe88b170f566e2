package config

import (
	"fmt"
	"slices"

	"github.com/stepcheck/stepcheck/analysis"
)

// Apply returns a copy of a report in which the findings have their configured
// severities, the ignored ones are set aside, and the stale ignores are listed.
func (c *Config) Apply(report *analysis.Report) *analysis.Report {
	ignored := fingerprints{}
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
			if rest, remains := ignored.leave(f); remains {
				kept = append(kept, rest)
			} else {
				aside = append(aside, f)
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

type fingerprints map[string]bool

func (set fingerprints) hasAny(names []string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return set[name] })
}

// leave returns what is left of a finding. Its own fingerprint ignores all of
// it, and that of a related step only that step.
func (set fingerprints) leave(f analysis.Finding) (rest analysis.Finding, remains bool) {
	if set[f.Fingerprint] || set.hasAny(f.Identities) {
		return f, false
	}
	f.Related = slices.DeleteFunc(slices.Clone(f.Related), func(r analysis.Related) bool { return set.hasAny(r.Names()) })
	return f, !f.Inferred || len(f.Related) > 0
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
