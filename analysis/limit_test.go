package analysis_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/internal/spectest"
)

// numbered repeats a text, with the numbers from 0 in place of its #.
func numbered(text string, count int) string {
	var b strings.Builder
	for i := range count {
		b.WriteString(strings.ReplaceAll(text, "#", fmt.Sprint(i)))
	}
	return b.String()
}

func TestWhatWouldTakeTooLongIsRefused(t *testing.T) {
	loops := "op Spin ( _x_: an ECMAScript language value ): ~unused~\n"
	for depth := range 30 {
		indent := strings.Repeat("  ", depth+1)
		const loop = "%[1]s1. Let _i%[2]d_ be 0.\n%[1]s1. Repeat, while _x_ is *true*,\n%[1]s  1. Set _i%[2]d_ to _i%[2]d_ + 1.\n"
		loops += fmt.Sprintf(loop, indent, depth)
	}
	for want, text := range map[string]string{
		"spec.html:1: Spin takes more than 500000 steps": loops + "  1. Return ~unused~.\n",
		"too many mistakes": numbered("op Known# ( ): a String\n  1. Return Missing#().\n\n", 3000),
	} {
		_, err := analysis.Check(t.Context(), spectest.Link(t, text), analysis.Options{})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v\nwant %s", err, want)
		}
	}
}

func TestAnEndedContextGivesNoResult(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := analysis.Check(ctx, spectest.Link(t, fixture(t, "core")), analysis.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestOnlyTheFirstFindingsOfAnAlgorithmGetFixes(t *testing.T) {
	steps := numbered("  1. Let _label#_ be *\"a\"*.\n  1. Perform Echo(_Label#_).\n", 40)
	text := "op Echo ( _text_: a String ): ~unused~\n  1. Return ~unused~.\n\nop Many ( ): ~unused~\n" + steps + "  1. Return ~unused~.\n"
	findings := check(t, spectest.Link(t, text)).Report().Findings
	if len(findings) != 40 {
		t.Fatalf("there are %d findings", len(findings))
	}
	for i, f := range findings {
		if (f.Fix != nil) != (i < 25) {
			t.Errorf("step %s has the fix %v", f.Step, f.Fix)
		}
	}
}
