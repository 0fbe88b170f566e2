package analysis_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/internal/spectest"
)

// Take has a note that cites a header above it and a step below it.
const noted = `
op Need ( _n_: a non-negative integer ): an integer
  1. Return _n_.

op Take ( ): an integer
  1. Let _n_ be Give().
  1. If _n_ &lt; 9, then
    1. Return Need(_n_).
  1. Return 0.

op Give ( ): an integer
  1. Let _a_ be an implementation-defined integer.
  1. Return _a_.

op Apart ( ): an integer
  1. Return 1.
`

func TestNotesMoveWithTheText(t *testing.T) {
	text := noted
	cold := check(t, spectest.Link(t, text))
	warm := cold
	if !slices.ContainsFunc(cold.Report().Findings, func(f analysis.Finding) bool { return f.Severity == analysis.Note }) {
		t.Fatal("the fixture has no note")
	}
	for _, edit := range [][2]string{
		{"\nop Need", "<p>Above.</p>\n\nop Need"},
		{"Return 1.", "Return 2."},
		{"op Give", "<p>Between.</p>\n\nop Give"},
		{"  1. Let _n_ be Give().", "  1. NOTE: Its own.\n  1. Let _n_ be Give()."},
		{"Return 2.", "Return 3."},
		{"  1. Let _a_", "  1. NOTE: A callee's.\n  1. Let _a_"},
		{"Return 3.", "Return 4."},
		{"Return Need(_n_)", "Return _n_"},
	} {
		if !strings.Contains(text, edit[0]) {
			t.Fatalf("there is no %q", edit[0])
		}
		text = strings.Replace(text, edit[0], edit[1], 1)
		nextCold := check(t, spectest.Link(t, text))
		nextWarm, err := analysis.Check(t.Context(), spectest.Link(t, text), analysis.Options{Previous: warm})
		if err != nil {
			t.Fatal(err)
		}
		diff := cmp.Diff(nextCold.Report(), nextWarm.Report()) + cmp.Diff(analysis.Compare(cold, nextCold), analysis.Compare(warm, nextWarm))
		if diff != "" {
			t.Errorf("after %q:\n%s", edit[1], diff)
		}
		cold, warm = nextCold, nextWarm
	}
}
