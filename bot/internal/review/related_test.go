package review

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/bot/internal/patch"
)

func TestRelatedStepsShareOneComment(t *testing.T) {
	header := finding(10, "header")
	header.Inferred = true
	for i := range 5000 {
		header.Related = append(header.Related, analysis.Related{File: "f", Line: 100 + i, Fingerprint: fmt.Sprint("step", i), Algorithm: "B"})
	}
	s := subject(patch.Lines{10: patch.Added}, header)
	d := s.Draft([]analysis.Finding{header})
	if len(d.Comments) != 1 || d.Comments[0].Line != 10 || !strings.Contains(d.Comments[0].Body, "https://example.org/f#L101") {
		t.Fatalf("%+v", d.Comments)
	}
	if plan := Reconcile(s, posts(d)); len(plan.Edits)+len(plan.Fresh) > 0 {
		t.Errorf("a second run has %d edits and %d comments", len(plan.Edits), len(plan.Fresh))
	}
	if _, rules, found := Dismiss(Dismissal{Fingerprint: "step7"}, posts(d)); !found || len(rules) != 1 {
		t.Errorf("dismissing a related step: %v, %t", rules, found)
	}
}

func TestCommentOnAStepCarriesOverToItsCause(t *testing.T) {
	step, header := finding(50, "step"), finding(10, "header")
	header.Related = []analysis.Related{{File: "f", Line: 50, Fingerprint: "step"}}
	before := posts(subject(patch.Lines{50: patch.Added}).Draft([]analysis.Finding{step}))
	dismissal, _, _ := Dismiss(Dismissal{Fingerprint: "step"}, before)
	before[0].Body = dismissal[0].Body
	if plan := Reconcile(subject(nil, header), before); len(plan.Fresh) != 0 || len(plan.Dismissed) != 1 {
		t.Errorf("%+v", plan)
	}
}
