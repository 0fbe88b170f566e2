package review

import (
	"crypto/sha256"
	"fmt"
	"strings"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/analysis/report"
	"github.com/stepcheck/stepcheck/bot/internal/hub"
	"github.com/stepcheck/stepcheck/bot/internal/marker"
	"github.com/stepcheck/stepcheck/internal/outcome"
)

const (
	// behaviourRule marks the entries that are about tests.
	behaviourRule = "behaviour"
	maxQuoted     = 5 // tests in a comment
)

// A behaviour is what a suite has shown of a head. Each step at which tests break
// is a finding, which goes by the names of those tests: they outlast any edit.
type behaviour struct {
	*outcome.Behaviour
	editorial bool
	broken    map[string][]outcome.ChangedTest // by fingerprint
	differing map[string]outcome.Difference    // likewise
}

// OfBehaviour returns the subject with the findings of a suite, for a pull request with a title.
func (s Subject) OfBehaviour(b *outcome.Behaviour, title string) Subject {
	title = strings.ToLower(strings.TrimLeft(title, " [("))
	s.behaviour = &behaviour{b, strings.HasPrefix(title, "editorial"), map[string][]outcome.ChangedTest{}, map[string]outcome.Difference{}}
	s.Report, s.Unconfigured = &analysis.Report{}, nil
	for _, tests := range grouped(b.Changed, outcome.ChangedTest.Breaks, func(t outcome.ChangedTest) outcome.Place { return t.Place }) {
		f := findingOf(tests)
		s.Report.Findings, s.behaviour.broken[f.Fingerprint] = append(s.Report.Findings, f), tests
	}
	// A normative change is meant to show, and the tests that an editorial one breaks say enough.
	for _, d := range b.Differences {
		if f := findingOfProgram(d); s.behaviour.editorial && !b.Breaks() && !d.Fault {
			s.Report.Findings, s.behaviour.differing[f.Fingerprint] = append(s.Report.Findings, f), d
		}
	}
	// A test that can no longer be run is not fixed.
	for _, tests := range grouped(b.Changed, isUndecided, func(outcome.ChangedTest) bool { return true }) {
		s.Unconfigured = append(s.Unconfigured, findingOf(tests))
	}
	return s
}

func isUndecided(t outcome.ChangedTest) bool { return t.Stops() && !t.Breaks() }

// grouped groups the wanted tests, in the order of each group's first.
func grouped[K comparable](
	tests []outcome.ChangedTest, wanted func(outcome.ChangedTest) bool, key func(outcome.ChangedTest) K,
) (groups [][]outcome.ChangedTest) {
	index := map[K]int{}
	for _, t := range tests {
		if !wanted(t) {
			continue
		}
		i, seen := index[key(t)]
		if !seen {
			i, index[key(t)], groups = len(groups), len(groups), append(groups, nil)
		}
		groups[i] = append(groups[i], t)
	}
	return groups
}

func findingOf(tests []outcome.ChangedTest) analysis.Finding {
	var names []string
	for _, t := range tests[:min(len(tests), maxNames)] {
		names = append(names, fmt.Sprintf("%.8x", sha256.Sum256([]byte(behaviourRule+" "+t.Path))))
	}
	return findingAt(tests[0].Place, names...)
}

// findingOfProgram goes by the name of the algorithm, since another edit of it may bring another program.
func findingOfProgram(d outcome.Difference) analysis.Finding {
	algorithm, _, _ := strings.Cut(d.Step, ", step ")
	return findingAt(d.Place, fmt.Sprintf("%.8x", sha256.Sum256([]byte(behaviourRule+" of a program in "+algorithm))))
}

func findingAt(at outcome.Place, names ...string) analysis.Finding {
	f := analysis.Finding{Rule: behaviourRule, Severity: analysis.Warning, Fingerprint: names[0], Identities: names[1:]}
	if at.Library == "" {
		// As its own cause, the step after a removed one has its place in the diff too.
		f.File, f.Line, f.Causes = at.File, at.Line, []analysis.Place{{File: at.File, Line: at.Line}}
	}
	return f
}

// retell keeps a comment true: the same tests may break at another step, or with other messages.
func (s Subject) retell(r *record, e *marker.Entry, f analysis.Finding) {
	if e.State == marker.Dismissed || len(r.body.Entries) > 1 {
		return
	}
	if text := strings.TrimSpace(s.inFull(f, place{r.Path, r.Line})); text != e.Text {
		e.Text, r.changed = text, true
	}
}

// stopPassing says that some tests do.
func stopPassing(n int) string {
	if n == 1 {
		return "1 test stops passing"
	}
	return fmt.Sprintf("%d tests stop passing", n)
}

func (b *behaviour) count(findings []analysis.Finding) (tests int) {
	for _, f := range findings {
		tests += len(b.broken[f.Fingerprint])
	}
	return tests
}

func (b *behaviour) intro(findings []analysis.Finding, head string) string {
	if b.count(findings) == 0 {
		return fmt.Sprintf("stepcheck ran programs by the specification's own steps: the result of one changes in %s.", short(head))
	}
	return fmt.Sprintf("stepcheck ran tests by the specification's own steps: %s in %s.", stopPassing(b.count(findings)), short(head))
}

func (b *behaviour) headline(f analysis.Finding) string {
	if d, ok := b.differing[f.Fingerprint]; ok {
		return "**The result of a program changes**, though no test stops passing. " + contrast(d)
	}
	tests := b.broken[f.Fingerprint]
	if step := tests[0].Step; step != "" {
		return fmt.Sprintf("**%s** because of the change at %s.", stopPassing(len(tests)), report.Escape(hub.Clip(step, maxProse/4)))
	}
	return fmt.Sprintf("**%s** with this change.", stopPassing(len(tests)))
}

func (b *behaviour) comment(f analysis.Finding) string {
	text := b.headline(f)
	if b.editorial {
		text += " The title says that the change is editorial, but it is observable."
	}
	if d, ok := b.differing[f.Fingerprint]; ok {
		return text + "\n\n" + report.CodeBlock(hub.Clip(d.Listing(), maxProse))
	}
	return text + "\n\n" + listTests(b.broken[f.Fingerprint], "")
}

func contrast(d outcome.Difference) string {
	return d.Contrast(
		func(code string) string { return report.Code(hub.Clip(code, maxProse/4)) },
		func(prose string) string { return report.Escape(hub.Clip(prose, maxProse/3)) })
}

func listTests(tests []outcome.ChangedTest, indent string) string {
	var b strings.Builder
	for _, t := range tests[:min(len(tests), maxQuoted)] {
		b.WriteString(indent + "- " + report.Code(hub.Clip(t.Path, maxProse/4)))
		if t.Message != "" {
			b.WriteString(": " + report.Code(hub.Clip(t.Message, maxProse/3)))
		}
		b.WriteString("\n")
	}
	if more := len(tests) - maxQuoted; more > 0 {
		fmt.Fprintf(&b, "%s- and %d more\n", indent, more)
	}
	return b.String()
}
