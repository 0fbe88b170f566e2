package interp_test

import (
	_ "embed"
	"strings"
	"testing"

	"github.com/stepcheck/stepcheck/engine/internal/interp"
	"github.com/stepcheck/stepcheck/engine/internal/syntax"
	"github.com/stepcheck/stepcheck/internal/spectest"
)

//go:embed testdata/early.html
var earlyRules string

// checker returns a machine whose ParseText tells whether a text is valid.
func checker(t *testing.T) *interp.Machine {
	t.Helper()
	prog := spectest.Link(t, earlyRules).Program()
	isValid := func(m *interp.Machine, args []interp.Value) interp.Value {
		_, failure := m.Parse("", args[0].CodePoints(), args[1].GrammarSymbol())
		return interp.Boolean(failure == nil)
	}
	return interp.New(prog, interp.Options{Parser: syntax.New(prog), StandIns: map[string]interp.StandIn{"ParseText": isValid}})
}

func TestEarlyErrors(t *testing.T) {
	const lenient = "1:%: It is a Syntax Error if any source text that is strict mode code is matched"
	strictAt := func(column string) string { return strings.Replace(lenient, "%", column, 1) }
	m := checker(t)
	for _, c := range []struct{ name, goal, text, want string }{
		{"a condition", "Script", "#1;", ""},
		{"a condition that fails", "Script", "#2;", "1:1: invalid Number"},
		{"a rule within a token", "Module", "a; 2;", "1:4: It is a Syntax Error if the Heft of Digit is 2"},
		{"for another goal", "Script", "a; 2;", ""},
		{"a child asked twice", "Script", strings.Repeat("a", 50) + ";", ""},
		{"a spelling", "Script", `"bad";`, "1:1: It is a Syntax Error if Word is"},
		{"a parameter that governs the rest", "Script", `"rare";`, ""},
		{"nesting", "Script", "loop { class { stop; } }", ""},
		{"across a function", "Script", "loop { fn f { stop; } }", "1:15: It is a Syntax Error if this Stop is not nested"},
		{"a rule that an annex modifies", "Script", "old;", ""},
		{"a directive", "Script", `"other"; "use strict"; old;`, strictAt("24")},
		{"no directive", "Script", `("use strict"); "use strict"; old;`, ""},
		{"a strict function", "Script", `fn f { "use strict"; a; } old; fn g { "use strict"; old; }`, strictAt("53")},
		{"a class", "Script", "class { old; }", strictAt("9")},
		{"a module", "Module", "old;", strictAt("1")},
		{"a covering node", "Script", "(a = 1);", "1:2: It is a Syntax Error if any source text is matched"},
		{"a covered node", "Script", "(a = 1) => b;", ""},
		{"rules within it", "Module", "(a = 2) => b;", "1:6: It is a Syntax Error if the Heft"},
		{"no cover", "Script", "(a) => b;", `1:3: unexpected ")"`},
		{"a recursive rule", "Script", "drop (1); drop ((a));", "1:11: It is a Syntax Error if the derived Expression"},
	} {
		t.Run(c.name, func(t *testing.T) {
			got := ""
			err := m.Run(t.Context(), func() {
				if _, failure := m.Parse("", []rune(c.text), &interp.GrammarSymbol{Name: c.goal}); failure != nil {
					got = failure.Error()
				}
			})
			if err != nil || !strings.HasPrefix(got, c.want) || (got == "") != (c.want == "") {
				t.Errorf("%s gives %q (%v), want %q", c.text, got, err, c.want)
			}
		})
	}
}

func TestEvalCodeKnowsItsCaller(t *testing.T) {
	m := checker(t)
	for _, c := range []struct {
		text                  string
		strict, direct, valid bool
	}{{"outer;", false, true, true}, {"outer;", false, false, false}, {"old;", false, true, true}, {"old;", true, true, false}} {
		var got interp.Value
		err := m.Run(t.Context(), func() {
			got = m.Call("PerformEval", interp.String(c.text), interp.Boolean(c.strict), interp.Boolean(c.direct))
		})
		if err != nil || got != interp.Boolean(c.valid) {
			t.Errorf("%+v gives %s (%v)", c, m.Describe(got), err)
		}
	}
}

func TestAnAnnexLendsCasesAndDefinesOperationsAgain(t *testing.T) {
	m := checker(t)
	err := m.Run(t.Context(), func() {
		mark, _ := m.Parse("", []rune("2"), &interp.GrammarSymbol{Name: "Mark"})
		if heft, limit := m.CallDirected("Heft", mark), m.Call("Limit"); heft != interp.Integer(2) || limit != interp.Integer(2) {
			t.Errorf("the heft is %s and the limit %s", m.Describe(heft), m.Describe(limit))
		}
	})
	if err != nil {
		t.Fatal(err)
	}
}
