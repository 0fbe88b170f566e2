package engine_test

import (
	"testing"

	"github.com/stepcheck/stepcheck/engine"
)

func expectViolations(t *testing.T, want int, edits ...string) {
	t.Helper()
	result, _ := runText(t, tallyWith(t, edits...), engine.Program{CheckTypes: true}, `print(1);`)
	if result.Ending != engine.Completed || len(result.Violations) != want {
		t.Errorf("after %q it ends as %+v; want %d violations", edits, result, want)
	}
}

func TestCheckTypesLetsAFieldBeEmptyUntilItsAlgorithmReturns(t *testing.T) {
	const set = "1. Set _realm_.[[GlobalObject]] to OrdinaryObjectCreate(*null*)."
	const last = "1. Create any host-defined global object properties on _realm_.[[GlobalObject]]."
	const indent = "\n      "
	expectViolations(t, 0, set, "1. Set _realm_.[[GlobalObject]] to *null*."+indent+set)
	expectViolations(t, 1, set, "1. Set _realm_.[[GlobalObject]] to *true*."+indent+set)
	expectViolations(t, 1, last, last+indent+"1. Let _other_ be a new Realm Record."+indent+"1. Set _other_.[[GlobalObject]] to *null*.")
}

func TestCheckTypesOfABuiltinsResult(t *testing.T) {
	result, _ := runText(t, tallyWith(t, "Return 𝔽(_length_).", "Return _length_."), engine.Program{CheckTypes: true}, `Text.size("");`)
	if len(result.Violations) == 0 || result.Violations[0].Step != "Text.size, step 3" {
		t.Errorf("the first violation is not at the step that returns: %+v", result.Violations)
	}
}

func TestCheckTypesOfArguments(t *testing.T) {
	const step, clause = "1. Perform CreateIntrinsics(_realm_).", `<emu-clause id="sec-realm-records">`
	const pair = "a Record with fields [[Key]] (a String) and [[Count]] (an integer)"
	for _, c := range []struct {
		declared, argument string
		violations         int
	}{
		{"a code point", "0x10FFFF", 0},
		{"a code point", "-1", 1},
		{"a code unit", "0x10000", 1},
		{pair, `the Record { [[Key]]: *"a"*, [[Count]]: 1 }`, 0},
		{pair, `the Record { [[Key]]: *true*, [[Count]]: 1 }`, 1},
	} {
		probe := `<emu-clause id="sec-probe" type="abstract operation"><h1>Probe ( _x_: ` + c.declared + `, ): ~unused~</h1>
			<dl class="header"></dl><emu-alg>
			1. Return ~unused~.
			</emu-alg></emu-clause>`
		expectViolations(t, c.violations, step, step+"\n      1. Perform Probe("+c.argument+").", clause, probe+clause)
	}
}
