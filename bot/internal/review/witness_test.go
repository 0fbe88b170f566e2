package review

import (
	"fmt"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/bot/internal/hub"
)

// errorsWith returns a head that has some errors, each with a program as its witness unless that is empty.
func errorsWith(head string, n int, program string) Subject {
	s := Subject{Head: head, Report: &analysis.Report{}, Link: func(string, string, int) string { return "" }}
	for i := range n {
		f := analysis.Finding{Rule: "arity", Severity: analysis.Error, Message: "Wrong.", File: "f", Line: i + 1, Fingerprint: fmt.Sprint(i)}
		if program != "" {
			f.Witness = &analysis.Witness{Source: program, Message: "it fails"}
		}
		s.Report.Findings = append(s.Report.Findings, f)
	}
	return s
}

// bodyAfter returns the body of a review once it is in line with a subject.
func bodyAfter(s Subject, body string) string {
	for _, e := range Reconcile(s, []hub.Post{{Body: body}}).Edits {
		body = e.Body
	}
	return body
}

func TestWitnessStaysUntilASearchFindsNone(t *testing.T) {
	plain, witnessed := errorsWith("first", 1, ""), errorsWith("first", 1, "break();")
	body := bodyAfter(witnessed, plain.Draft(plain.Report.Findings).Body)
	if edits := Reconcile(witnessed, []hub.Post{{Body: body}}).Edits; len(edits) > 0 {
		t.Errorf("the same witness is written again: %+v", edits)
	}
	next := errorsWith("second", 1, "")
	if confirmed, earlier := next.Remembered([]hub.Post{{Body: body}}); len(confirmed) > 0 || earlier["0"].Source != "break();" {
		t.Errorf("on another head, %+v are confirmed and %+v are earlier", confirmed, earlier)
	}
	if body = bodyAfter(next, body); !strings.Contains(body, "break();") {
		t.Errorf("the witness is gone before any search:\n%s", body)
	}
	next.Searched = true
	if body = bodyAfter(next, body); strings.Contains(strings.ToLower(body), "witness") || !strings.Contains(body, `"state":"open"`) {
		t.Errorf("after a search that found none:\n%s", body)
	}
}

func TestWitnessesDoNotOverfillABody(t *testing.T) {
	const findings = 40
	plain := errorsWith("head", findings, "")
	body := bodyAfter(errorsWith("head", findings, strings.Repeat("break();", 350)), plain.Draft(plain.Report.Findings).Body)
	if size := utf8.RuneCountInString(body); size > maxBody || !strings.Contains(body, "break();") {
		t.Errorf("the body has %d characters, and %d witnesses", size, strings.Count(body, "**Witness:**"))
	}
}
