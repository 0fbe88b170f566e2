package lower_test

import (
	"strings"
	"testing"

	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/spectest"
)

const (
	oldConventions = `<emu-clause id="sec-algorithm-conventions"><h1>Algorithm Conventions</h1>
<emu-clause id="sec-implicit"><h1>Implicit Completion Values</h1></emu-clause></emu-clause>
`
	steps = `
op Outer ( _x_ )
  1. Let _y_ be Inner(Inner(_x_)).
  1. If _x_ is an abrupt completion, return _x_.[[Value]].
  1. Return ? _y_.[[Size]].

op Inner ( _x_ )
  1. Return _x_.
`
)

func listing(t *testing.T, text string) string {
	var b strings.Builder
	if err := ir.Print(&b, spectest.Link(t, text).Program().Operations["Outer"]); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func TestImplicitCompletionsAreSpeltOut(t *testing.T) {
	got := listing(t, oldConventions+steps)
	for _, want := range []string{"implicit(Inner(implicit(Inner(_x_))))", "implicit(_x_) is", "implicit(_x_).Value", "implicit(_y_.Size)"} {
		if !strings.Contains(got, want) {
			t.Errorf("there is no %s in\n%s", want, got)
		}
	}
	if got := listing(t, steps); strings.Contains(got, "implicit") {
		t.Errorf("an edition of today gives\n%s", got)
	}
}
