package review

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/analysis/report"
	"github.com/stepcheck/stepcheck/bot/internal/hub"
	"github.com/stepcheck/stepcheck/bot/internal/marker"
	"github.com/stepcheck/stepcheck/config"
)

// maxAnnotations bounds the requests that one check run costs.
const maxAnnotations = 200

// Verdict returns the check run of a head that was analysed. Asides are further
// paragraphs of Markdown for its summary.
func (s Subject) Verdict(cfg *config.Config, dismissed []analysis.Finding, asides ...string) hub.Verdict {
	held := *s.Report
	held.Findings = slices.DeleteFunc(slices.Clone(held.Findings), func(f analysis.Finding) bool {
		return slices.ContainsFunc(dismissed, func(d analysis.Finding) bool { return d.Fingerprint == f.Fingerprint })
	})
	open := withoutNotes(held.Findings)

	v := hub.Verdict{Conclusion: hub.Success, Title: cmp.Or(tally(open), "No new errors or warnings")}
	if len(dismissed) > 0 {
		v.Title += fmt.Sprintf(", %d dismissed", len(dismissed))
	}
	if len(held.MissingLibraries) > 0 {
		v.Title += ", but a library is missing"
	}
	if cfg.Fails(&held) {
		v.Conclusion = hub.Failure
	} else if len(open) > 0 || len(held.MissingLibraries) > 0 {
		v.Conclusion = hub.Neutral
	}
	v.Summary = s.summary(&held, dismissed, asides)
	v.Annotations = annotations(open, held.Unparsed)
	return v
}

// summary repeats the findings, since GitHub may not show annotations in a large file.
func (s Subject) summary(r *analysis.Report, dismissed []analysis.Finding, asides []string) string {
	open, fixed := withoutNotes(r.Findings), withoutNotes(r.Fixed)
	notes := slices.DeleteFunc(slices.Clone(r.Findings), func(f analysis.Finding) bool { return f.Severity != analysis.Note })

	var b strings.Builder
	fmt.Fprintf(&b, "| New | Fixed | Standing |\n|--:|--:|--:|\n| %d | %d | %d |\n\n", len(open), len(fixed), len(withoutNotes(r.Standing)))
	// The libraries are named apart, where escaping does not break up their commits.
	counted := *r
	counted.Libraries = nil
	b.WriteString(report.Escape(report.Summary(&counted, report.Options{Notes: true})) + "\n")
	for _, library := range r.Libraries {
		b.WriteString("\nBase and head were checked against " + libraryName(library) + ".\n")
	}
	for _, aside := range asides {
		b.WriteString("\n" + aside + "\n")
	}

	// The budgets add up to less than hub.MaxSummary.
	section(&b, "New", 24<<10, open, s.inBrief)
	section(&b, "Dismissed", 4<<10, dismissed, s.inBrief)
	section(&b, "Fixed", 6<<10, fixed, func(f analysis.Finding) string {
		return "- " + report.Item(bounded(f), nil) // its lines are the base's
	})
	section(&b, "New wording that was not checked", 10<<10, r.Unparsed, func(u analysis.Unparsed) string {
		return "- " + s.linkTo(u.File, u.Line) + ": " + report.Code(hub.Clip(u.Text, maxProse/4))
	})
	section(&b, "Not proved", 8<<10, notes, s.inBrief)
	section(&b, "Stale ignores, going by this branch", 4<<10, r.StaleIgnores, func(stale analysis.Remark) string {
		return "- " + report.Code(fmt.Sprintf("%s:%d", stale.File, stale.Line)) + ": " + report.Escape(stale.Message)
	})
	return b.String()
}

// libraryName writes "owner/repo@commit" so that it can be copied. Its parts are
// from the base branch's configuration or from GitHub, and Code vouches for the rest.
func libraryName(name string) string {
	if strings.Trim(name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789._-/@") == "" {
		return "`" + name + "`"
	}
	return report.Code(name)
}

func section[T any](b *strings.Builder, title string, budget int, items []T, line func(T) string) {
	if len(items) == 0 {
		return
	}
	b.WriteString("\n### " + title + "\n\n")
	for i, item := range items {
		text := line(item) + "\n"
		if budget -= len(text); budget < 0 {
			fmt.Fprintf(b, "- and %d more\n", len(items)-i)
			return
		}
		b.WriteString(text)
	}
}

func annotations(findings []analysis.Finding, unparsed []analysis.Unparsed) []hub.Annotation {
	var all []hub.Annotation
	for _, f := range findings {
		f = bounded(f)
		a := hub.Annotation{
			Path: f.File, Line: f.Line, EndLine: f.EndLine, Column: f.Column, EndColumn: f.EndColumn - 1,
			Level: hub.LevelWarning, Title: f.Rule, Message: report.Plain(f.Message),
		}
		if f.Severity == analysis.Error {
			a.Level = hub.LevelFailure
		}
		if f.Algorithm != "" {
			a.Title += " in " + report.Plain(f.Algorithm)
		}
		if f.Step != "" {
			a.Title += ", step " + report.Plain(f.Step)
		}
		for _, remark := range f.Explanation {
			a.Message += "\n- " + report.Plain(remark.Message)
		}
		if len(f.Related) > 0 {
			a.Message += "\nThe same mistake breaks " + count(len(f.Related), "step") + " elsewhere."
		}
		all = append(all, a)
	}
	for _, u := range unparsed {
		all = append(all, hub.Annotation{
			Path: u.File, Line: u.Line, Level: hub.LevelNotice, Title: "Not checked",
			Message: "stepcheck does not understand this wording: " + report.Plain(hub.Clip(u.Text, maxProse)),
		})
	}
	return all[:min(len(all), maxAnnotations)]
}

// NotChecked returns the check run of a head that could not be checked. The
// cause may quote untrusted text.
func NotChecked(conclusion hub.Conclusion, what string, cause error, advice string) hub.Verdict {
	var b strings.Builder
	b.WriteString("stepcheck could not check this change: " + what + ".\n")
	section(&b, "Cause", 16<<10, strings.Split(cause.Error(), "\n"), func(line string) string {
		return "- " + report.Code(hub.Clip(line, maxProse))
	})
	b.WriteString("\n" + advice + "\n")
	return hub.Verdict{Conclusion: conclusion, Title: "Not checked: " + what, Summary: b.String()}
}

// Uphold makes a check run fail because its commit has failed in a pull request or, for 0, in a merge group.
func Uphold(v hub.Verdict, pull int) hub.Verdict {
	where := fmt.Sprintf("#%d", pull)
	if pull == 0 {
		where = "the merge queue"
	}
	v.Summary = fmt.Sprintf("%s\n\nThis commit failed its check in %s. GitHub goes by the newest run of a commit, so this one fails too. "+
		"Push a fix; or have that one pass or close it, and press Re-run.\n\n### By itself: %s\n\n%s",
		marker.Upheld(pull), where, report.Escape(v.Title), v.Summary)
	v.Conclusion, v.Title = hub.Failure, "This commit fails in "+where
	return v
}

// WithMistakes makes a check run fail for the mistakes that its head has in the
// configuration file, which would stop every check once they were merged.
func WithMistakes(v hub.Verdict, mistakes *config.Error) hub.Verdict {
	var b strings.Builder
	section(&b, "Mistakes in this change's configuration", 4<<10, mistakes.Problems, func(p config.Problem) string {
		return "- " + report.Code(hub.Clip(fmt.Sprintf("%s:%d: %s", config.Path, p.Line, p.Message), maxProse))
	})
	for _, p := range mistakes.Problems[:min(len(mistakes.Problems), 20)] {
		v.Annotations = append(v.Annotations, hub.Annotation{
			Path: config.Path, Line: p.Line, Level: hub.LevelFailure, Title: "Configuration", Message: report.Plain(p.Message),
		})
	}
	if v.Conclusion != hub.Failure {
		v.Conclusion, v.Title = hub.Failure, count(len(mistakes.Problems), "mistake")+" in "+config.Path
	}
	v.Summary += "\n" + b.String()
	return v
}
