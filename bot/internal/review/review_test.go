package review

import (
	"fmt"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/bot/internal/hub"
	"github.com/stepcheck/stepcheck/bot/internal/marker"
	"github.com/stepcheck/stepcheck/bot/internal/patch"
	"github.com/stepcheck/stepcheck/config"
)

func finding(line int, names ...string) analysis.Finding {
	return analysis.Finding{
		Rule: "arity", Severity: analysis.Error, Message: "wrong", File: "f", Line: line, EndLine: line,
		Algorithm: "A", Fingerprint: names[0], Identities: names[1:],
	}
}

func subject(changes patch.Lines, findings ...analysis.Finding) Subject {
	return Subject{
		Head: "1234567890", Report: &analysis.Report{Findings: findings, Comparison: true}, Changes: map[string]patch.Lines{"f": changes},
		Link: func(_, file string, line int) string { return fmt.Sprintf("https://example.org/%s#L%d", file, line) },
	}
}

func posts(d Draft) []hub.Post { return append(d.Comments, hub.Post{Body: d.Body}) }

func TestAnchors(t *testing.T) {
	f := finding(50, "a")
	f.Causes = []analysis.Place{{File: "f", Line: 10, EndLine: 12}, {File: "f", Line: 20, EndLine: 20}}
	for _, c := range []struct {
		changes patch.Lines
		want    int
	}{
		{patch.Lines{50: patch.Added, 11: patch.Added}, 50},
		{patch.Lines{50: patch.Context, 10: patch.Context, 11: patch.Added, 20: patch.Added}, 11},
		{patch.Lines{11: patch.AfterDeletion, 20: patch.Added}, 20},
		{patch.Lines{11: patch.AfterDeletion, 50: patch.Context}, 11},
		{patch.Lines{11: patch.Context, 50: patch.Context}, 50},
		{patch.Lines{11: patch.Context, 49: patch.Added}, 0},
	} {
		if at, _ := subject(c.changes).anchor(f); at.line != c.want {
			t.Errorf("with %v: line %d, want %d", c.changes, at.line, c.want)
		}
	}
}

func TestSuggestionOnlyOnItsLine(t *testing.T) {
	f := finding(50, "a")
	f.Fix, f.Causes = &analysis.Fix{Line: 50, Replacement: "1. Better."}, []analysis.Place{{File: "f", Line: 10}}
	for _, line := range []int{10, 50} {
		body := subject(patch.Lines{line: patch.Added}).Draft([]analysis.Finding{f}).Comments[0].Body
		if strings.Contains(body, "```suggestion") != (line == 50) || !strings.Contains(body, "1. Better.") {
			t.Errorf("on line %d:\n%s", line, body)
		}
	}
}

func TestErrorsGetTheCommentsFirst(t *testing.T) {
	changes, findings := patch.Lines{}, []analysis.Finding{}
	for line := 1; line <= 30; line++ {
		f := finding(line, fmt.Sprint(line))
		if line < 30 {
			f.Severity = analysis.Warning
		}
		changes[line], findings = patch.Added, append(findings, f)
	}
	if d := subject(changes).Draft(findings); len(d.Comments) != 20 || d.Comments[0].Line != 30 || len(d.Said) != 30 {
		t.Errorf("%d comments, the first on line %d; %d findings said", len(d.Comments), d.Comments[0].Line, len(d.Said))
	}
}

func TestOneCommentStandsForOneFinding(t *testing.T) {
	old := finding(1, "a", "b", "c")
	said := posts(subject(patch.Lines{1: patch.Added}).Draft([]analysis.Finding{old}))
	plan := Reconcile(subject(nil, finding(1, "copy", "c"), finding(2, "renamed", "b", "c")), said)
	if len(plan.Fresh) != 1 || plan.Fresh[0].Fingerprint != "copy" || len(plan.Edits) != 1 ||
		marker.Parse(plan.Edits[0].Body).Entries[0].Names[0] != "renamed" {
		t.Errorf("plan: %+v", plan)
	}
	if plan := Reconcile(subject(nil, old), said); plan.Fresh != nil || plan.Edits != nil {
		t.Errorf("with no change: %+v", plan)
	}
}

func TestNothingIsFixedByAMissingLibrary(t *testing.T) {
	s := subject(nil)
	s.Report.MissingLibraries = []string{"o/r"}
	if plan := Reconcile(s, posts(s.Draft([]analysis.Finding{finding(1, "a")}))); plan.Edits != nil {
		t.Errorf("edits: %+v", plan.Edits)
	}
}

func TestEverythingFitsGitHubsLimits(t *testing.T) {
	for _, long := range []string{"", strings.Repeat("&𝔽@", 20000)} {
		var findings []analysis.Finding
		s := subject(patch.Lines{1: patch.Added})
		for i := range 500 {
			f := finding(i+2, fmt.Sprintf("%016x", i))
			f.Message, f.Algorithm, f.Causes = long, long, []analysis.Place{{File: "f", Line: 1}}
			f.Source, f.Fix = long[:len(long)/20], &analysis.Fix{Replacement: long}
			for n := range 4 {
				f.Explanation = append(f.Explanation, analysis.Remark{Message: long, Source: fmt.Sprint(n, f.Source)})
			}
			findings = append(findings, f)
			s.Report.Unparsed = append(s.Report.Unparsed, analysis.Unparsed{File: "f", Line: 1, Text: long})
		}
		s.Report.Findings, s.Report.Fixed = findings, findings
		if v := s.Verdict(config.Default(), findings[:100]); len(v.Summary) > hub.MaxSummary {
			t.Errorf("a summary of %d bytes", len(v.Summary))
		}

		said := posts(s.Draft(findings))
		said[0].ID = 1
		dismissals, rules, _ := Dismiss(Dismissal{Thread: 1, By: "editor", Reason: strings.Repeat("&", 1000)}, said)
		if len(rules) == 0 || len(marker.Parse(dismissals[0].Body).Entries) != len(rules) {
			t.Fatalf("%d findings dismissed", len(rules))
		}
		for _, e := range append(Reconcile(subject(nil), said).Edits, dismissals...) {
			said = append(said, e.Post)
		}
		for _, p := range said {
			if n := utf8.RuneCountInString(p.Body); n > maxBody {
				t.Errorf("a body of %d characters", n)
			}
		}
	}
}
