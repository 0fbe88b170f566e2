package review

import (
	"fmt"
	"path"
	"strings"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/analysis/report"
	"github.com/stepcheck/stepcheck/bot/internal/hub"
	"github.com/stepcheck/stepcheck/internal/outcome"
)

// BehaviourVerdict returns the check run of a subject that is OfBehaviour. It is never a success, since
// tests cannot show that nothing changes. Suite names the revision that was run, if any was needed.
func (s Subject) BehaviourVerdict(suite string, fails bool, dismissed []analysis.Finding, asides ...string) hub.Verdict {
	b := s.behaviour
	broken, excused := b.count(s.Report.Findings), b.count(dismissed)
	v := hub.Verdict{Conclusion: hub.Neutral, Title: b.title(broken, excused), Annotations: b.annotations()}
	if fails && broken > excused {
		v.Conclusion = hub.Failure
	}

	var text strings.Builder
	if suite == "" {
		text.WriteString("This change leaves the specification as it was.\n")
	} else {
		fmt.Fprintf(&text, "%s of %s reached what changed.\n", count(b.TestsRun, "test"), libraryName(suite))
	}
	for _, aside := range asides {
		text.WriteString("\n" + aside + "\n")
	}
	// The budgets add up to less than hub.MaxSummary.
	s.testSection(&text, "Tests that stop passing", 16<<10, outcome.ChangedTest.Breaks)
	s.testSection(&text, "Tests that passed, and can no longer be run to their end", 4<<10, isUndecided)
	s.testSection(&text, "Tests that start passing", 6<<10, outcome.ChangedTest.Starts)
	s.testSection(&text, "Tests that pass on neither version, but end otherwise", 4<<10, passesOnNeither)
	section(&text, "Generated programs whose result changes", 6<<10, b.Differences, func(d outcome.Difference) string {
		return strings.TrimPrefix(s.stepAt(d.Place)+": ", ": ") + contrast(d) + "\n\n" + report.CodeBlock(hub.Clip(d.Listing(), maxProse))
	})
	section(&text, "New or changed steps that no test reaches", 4<<10, b.Untested, func(p outcome.Place) string {
		return "- " + s.stepAt(p)
	})
	section(&text, "Generated tests", 12<<10, b.Generated, func(t outcome.GeneratedTest) string {
		return report.Code(t.Path) + "\n\n" + report.CodeBlock(t.Listing())
	})
	section(&text, "Changes that could not be executed, so their effect is not known", 4<<10, b.NotExecuted,
		func(n outcome.NotExecuted) string {
			return "- " + s.stepAt(n.Place) + ": " + report.Escape(hub.Clip(n.Reason, maxProse/3))
		})
	v.Summary = text.String()
	return v
}

func passesOnNeither(t outcome.ChangedTest) bool { return !t.Stops() && !t.Starts() }

func (b *behaviour) title(broken, excused int) string {
	var undecided, starting int
	for _, t := range b.Changed {
		if isUndecided(t) {
			undecided++
		} else if t.Starts() {
			starting++
		}
	}
	var parts []string
	add := func(n int, text string) {
		if n > 0 {
			parts = append(parts, text)
		}
	}
	add(broken, stopPassing(broken))
	add(excused, fmt.Sprintf("%d dismissed", excused))
	add(undecided, count(undecided, "test")+" can no longer be run")
	add(starting, count(starting, "test")+" newly passing")
	if len(b.Changed) == 0 {
		add(len(b.Differences), count(len(b.Differences), "program")+" with another result")
	}
	add(len(b.Untested), count(len(b.Untested), "step")+" untested")
	add(len(b.NotExecuted), count(len(b.NotExecuted), "change")+" not executed")
	switch {
	case len(parts) > 0:
		return strings.Join(parts, ", ")
	case b.TestsRun > 0:
		return "No test starts or stops passing"
	default:
		return "No test reaches anything that would run differently"
	}
}

// testSection groups tests by their directory and their cause.
func (s Subject) testSection(b *strings.Builder, title string, budget int, wanted func(outcome.ChangedTest) bool) {
	type key struct {
		directory string
		cause     outcome.Place
	}
	groups := grouped(s.behaviour.Changed, wanted, func(t outcome.ChangedTest) key { return key{path.Dir(t.Path), t.Place} })
	section(b, title, budget, groups, func(tests []outcome.ChangedTest) string {
		line := "- " + report.Code(hub.Clip(path.Dir(tests[0].Path), maxProse/4)) + ": " + count(len(tests), "test")
		if tests[0].Step != "" {
			line += ", from " + s.stepAt(tests[0].Place)
		}
		return line + "\n" + strings.TrimSuffix(listTests(tests, "  "), "\n")
	})
}

func isOwn(p outcome.Place) bool { return p.File != "" && p.Library == "" }

func (s Subject) stepAt(p outcome.Place) string {
	name := report.Escape(hub.Clip(p.Step, maxProse/4))
	if isOwn(p) {
		name += " (" + s.linkTo(p.File, p.Line) + ")"
	}
	return name
}

func (b *behaviour) annotations() (all []hub.Annotation) {
	add := func(p outcome.Place, title, message string) {
		if isOwn(p) && len(all) < maxAnnotations {
			all = append(all, hub.Annotation{Path: p.File, Line: p.Line, Level: hub.LevelNotice, Title: title, Message: report.Plain(message)})
		}
	}
	for _, d := range b.Differences {
		add(d.Place, "Observable", "The result of a program changes. "+hub.Clip(d.Contrast(report.Plain, report.Plain), maxProse))
	}
	for _, p := range b.Untested {
		add(p, "Untested", "No test reaches "+p.Step+".")
	}
	for _, n := range b.NotExecuted {
		add(n.Place, "Not executed", "The effect of this change is not known: "+n.Reason)
	}
	return all
}
