package analysis_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/stepcheck/stepcheck/analysis"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/spectest"
)

const owners = `
op OwnerName ( _cursor_: a Cursor Record ): either a normal completion containing an ECMAScript language value or a throw completion
  1. Let _c_ be _cursor_.
  1. If _c_.[[Owner]] is *null*, return *undefined*.
  1. Return ? Lookup(_c_.[[Owner]], *"name"*).

op Wrong ( _n_: an integer ): a String
  1. If _n_ = 0, return 0.
  1. Return ! AsText(𝔽(_n_)).

<emu-clause id="sec-nothing" type="built-in function"><h1>Box.nothing ( )</h1><emu-alg>
  1. Let _nothing_ be *null*.
  1. Return _nothing_.
</emu-alg><p>Prose may go on where steps end.</p></emu-clause>
`

func TestWhatIsNew(t *testing.T) {
	const (
		test   = "  1. If _c_.[[Owner]] is *null*, return *undefined*.\n"
		second = "  1. If _n_ = 1, return 0.\n"
		opaque = "whatever comes to hand"
	)
	edited := func(pairs ...string) string { return withCore(t, strings.NewReplacer(pairs...).Replace(owners)) }
	lookupIn := func(owner string) string {
		return strings.Replace(edited(), "_owner_: an Object", "_owner_: "+owner, 1)
	}
	for name, c := range map[string]struct {
		base, head string
		want       []string // the severity, rule and step of each comment
		fixed      int
	}{
		"renaming":       {edited(), edited("_n_", "_count_", "Wrong", "Faulty"), nil, 0},
		"a fix":          {edited(), edited("return 0", `return *""*`), nil, 1},
		"a second copy":  {edited(), edited("  1. Return ! As", second+"  1. Return ! As"), []string{"error return-type 2"}, 0},
		"a lost test":    {edited(), edited(test, ""), []string{"warning argument-type 2"}, 0},
		"a consequence":  {edited(), edited("_c_.[[Owner]] is", "_d_.[[Owner]] is"), []string{"error unknown-variable 2"}, 0},
		"a lost Return":  {edited(), edited("Return _nothing_.", "NOTE: That is all."), []string{"warning return-type 2"}, 0},
		"a first header": {lookupIn("unknown"), lookupIn("a function object"), nil, 0},
		"a finer header": {edited(), lookupIn("a function object"), []string{"warning argument-type 3"}, 0},
		"a known value":  {edited(test, "", "be _cursor_", "be "+opaque), edited(test, ""), nil, 0},
		"a wider header": {edited(), edited("a Cursor Record", "a Cursor Record or ~none~"), []string{"warning field 2"}, 0},
		"a callee's type": {
			edited(), strings.Replace(edited(), "_key_: a String", "_key_: a Symbol", 1),
			[]string{"error argument-type "}, 0,
		},
	} {
		t.Run(name, func(t *testing.T) {
			report := analysis.Compare(check(t, spectest.Link(t, c.base)), check(t, spectest.Link(t, c.head)))
			quick, err := analysis.Diff(t.Context(), spectest.Link(t, c.base), spectest.Link(t, c.head))
			if err != nil {
				t.Fatal(err)
			}
			diff := cmp.Diff(report.Findings, quick.Findings) + cmp.Diff(report.Fixed, quick.Fixed)
			if diff != "" || len(report.Standing) != len(quick.Standing) {
				t.Errorf("Diff and Compare differ:\n%s", diff)
			}
			var got []string
			for _, f := range posted(report.Findings) {
				got = append(got, string(f.Severity)+" "+f.Rule+" "+f.Step)
			}
			if diff := cmp.Diff(c.want, got); diff != "" || len(posted(report.Fixed)) != c.fixed {
				t.Errorf("%d fixed; new (-want +got):\n%s", len(report.Fixed), diff)
			}
		})
	}
}

// Only the caller changes, and the finding is two untouched algorithms away.
func TestReuseFollowsWhatCallersPass(t *testing.T) {
	version := func(argument string) *extract.Spec {
		return spectest.Link(t, `
op Start ( ): a String
  1. Return Relay(`+argument+`).

op Relay ( _x_ ): a String
  1. Return Shout(_x_).

op Shout ( _x_ ): a String
  1. Return the string-concatenation of _x_ and *"!"*.
`)
	}
	for _, arguments := range [][2]string{{`*"a"*`, "~empty~"}, {"~empty~", `*"a"*`}, {"~empty~", "~empty~"}} {
		base, head := arguments[0], arguments[1]
		before := check(t, version(base))
		want := analysis.Compare(before, check(t, version(head)))
		if n := len(want.Findings) + len(want.Fixed) + len(want.Standing); n != 1 {
			t.Fatalf("%s to %s: there are %d findings", base, head, n)
		}
		after, err := analysis.Check(t.Context(), version(head), analysis.Options{Previous: before})
		if err != nil {
			t.Fatal(err)
		}
		quick, err := analysis.Diff(t.Context(), version(base), version(head))
		if err != nil {
			t.Fatal(err)
		}
		butWas := cmpopts.IgnoreFields(analysis.Finding{}, "Was")
		if diff := cmp.Diff(want, analysis.Compare(before, after)) + cmp.Diff(want, quick, butWas); diff != "" {
			t.Errorf("%s to %s:\n%s", base, head, diff)
		}
	}
}
