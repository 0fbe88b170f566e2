package compile_test

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/spectest"
)

var update = flag.Bool("update", false, "rewrite testdata/phrases.ir")

func phrases(t testing.TB) string {
	text, err := os.ReadFile("testdata/phrases.steps")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// The IR of each phrase is kept in a file, so that a change of meaning shows as a diff.
func TestPhrases(t *testing.T) {
	var got strings.Builder
	for _, fn := range spectest.Link(t, phrases(t)).Program().Funcs {
		if fn.Library || fn.Body() == nil {
			continue
		}
		if err := ir.Print(&got, fn); err != nil {
			t.Fatal(err)
		}
		for _, step := range fn.Body().Steps {
			for _, span := range step.Opaque {
				fmt.Fprintf(&got, "  opaque in %s: %s\n", step.Number, span.Text())
			}
		}
		got.WriteString("\n")
	}
	if *update {
		if err := os.WriteFile("testdata/phrases.ir", []byte(got.String()), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	want, err := os.ReadFile("testdata/phrases.ir")
	if diff := cmp.Diff(string(want), got.String()); err != nil || diff != "" {
		t.Errorf("%v (-want +got; -update accepts it):\n%s", err, diff)
	}
}

func body(t testing.TB, steps string) *ir.Body {
	return spectest.Link(t, "op Sample ( _a_: a String ): a String\n"+steps).Program().Operations["Sample"].Body()
}

func TestStepsAreNumberedAsAReaderSeesThem(t *testing.T) {
	steps := "  1. <del>Return _a_.</del>\n  1. [id=\"step-x\"] Repeat,\n" + strings.Repeat("    1. NOTE: One.\n", 26) +
		"    1. Repeat,\n" + strings.Repeat("      1. NOTE: Two.\n", 3) + "      1. Repeat,\n        1. Return _a_.\n"
	all := body(t, steps).Steps
	if first, last := all[0], all[len(all)-1]; first.Number != "2" || first.Span.Text() != "Repeat," || last.Number != "2.aa.iv.1" {
		t.Errorf("got %s %q and %s", first.Number, first.Span.Text(), last.Number)
	}
}

// Each of these has exponentially many readings, or is deeper than any stack
// should follow. The test would not end if the parser tried them all.
func TestAmbiguityIsCheap(t *testing.T) {
	const n = 60
	for name, step := range map[string]string{
		"lists":      "Return " + strings.Repeat("the string-concatenation of _a_ and ", n) + "_a_",
		"conditions": "If " + strings.Repeat("_a_ is _a_ or _a_ and ", n) + "_a_ is _a_, return _a_",
		"commands":   strings.Repeat("If _a_ is _a_, ", n) + "return _a_" + strings.Repeat("; else return _a_", n/2),
		"prose":      "Return " + strings.Repeat("some, other and ", 2*n) + "words",
		"predicates": "If " + strings.Repeat("the length of the element of _a_ whose [[A]] ", 20) + strings.Repeat("is _a_ and is not _a_ ",
			20) + ", return _a_",
		"parentheses":  "Return " + strings.Repeat("(", 250) + "_a_" + strings.Repeat(")", 250),
		"open calls":   "Return " + strings.Repeat("Sample(", 2000),
		"open markers": "Return " + strings.Repeat("“*|`~", 1500),
	} {
		t.Run(name, func(t *testing.T) {
			if b := body(t, "  1. "+step+".\n"); len(b.Steps) != 1 || len(b.Block) == 0 {
				t.Errorf("got %d steps and %d instructions", len(b.Steps), len(b.Block))
			}
		})
	}
}

func TestAShorthandThatUsesItselfEnds(t *testing.T) {
	const shorthand = `<emu-clause id="sec-loop" aoid="Loop"><h1>Loop ( _x_ )</h1><emu-alg>
  1. Loop(_x_).
</emu-alg><p>is a shorthand for</p><emu-alg>
  1. Loop(_x_).
  1. Loop(_x_).
</emu-alg></emu-clause>`
	if b := body(t, "  1. Loop(_a_).\n"+shorthand); !slices.Equal(b.Calls, []string{"Loop"}) || len(b.Steps) != 1 {
		t.Errorf("got the calls %v in %d steps", b.Calls, len(b.Steps))
	}
}
