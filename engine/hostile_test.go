package engine_test

import (
	"strings"
	"testing"

	"github.com/stepcheck/stepcheck/engine"
)

func TestCorpusHostileProgramsAreUndecided(t *testing.T) {
	spec := ecma262(t)
	for program, want := range map[string]string{
		`for (;;);`:                                           "steps",
		`(function f() { f() })()`:                            "nested",
		`function* g() { yield* g() } g().next()`:             "steps",
		`let s = "ab"; for (;;) s += s`:                       "String is too long",
		`"ab".repeat(2 ** 40)`:                                "String is too long",
		`2n ** (2n ** 40n)`:                                   "integer is too large",
		`let n = 3n; for (;;) n *= n`:                         "steps",
		`/(a*)*b/.test("a".repeat(60))`:                       "steps",
		`Array.apply(null, { length: 2 ** 40 })`:              "steps",
		`(function f() { Promise.resolve().then(f) })()`:      "steps",
		`eval("(".repeat(100000) + "1" + ")".repeat(100000))`: "",
	} {
		result, _ := runText(t, spec, engine.Program{MaxSteps: 2_000_000}, program)
		if result.Ending != engine.GaveUp || !strings.Contains(result.Event.Message, want) {
			t.Errorf("%s ends as %s: %+v", program, result.Ending, result.Event)
		}
	}
}

func TestCorpusTailCallsDoNotGrowTheStack(t *testing.T) {
	const program = `"use strict";
		const even = n => n === 0 ? true : odd(n - 1), odd = n => n === 0 ? false : even(n - 1);
		function Made() { return even(500) }
		print(even(30001), new Made() instanceof Made);`
	if result, printed := runText(t, ecma262(t), engine.Program{}, program); printed != "false true\n" {
		t.Errorf("it prints %q, and ends as %s: %+v", printed, result.Ending, result.Event)
	}
}

func TestCorpusCallsLeaveNoEvaluationsBehind(t *testing.T) {
	const program = `const id = x => x, outer = new Set([1, 2]).values();
		outer.next();
		for (let i = 0; i < 3000; i++) id(i);
		const busy = () => { for (let i = 0; i < 3000; i++) id(i) };
		print(outer.next().value, ((a = busy(), b) => b)(undefined, 3));
		const many = Array.from({ length: 1100 }, () => { const it = new Set([1, 2]).values(); it.next(); return it });
		many[0].next()`
	result, printed := runText(t, ecma262(t), engine.Program{}, program)
	if printed != "2 3\n" || result.Ending != engine.GaveUp || !strings.Contains(result.Event.Message, "suspended at once") {
		t.Errorf("it prints %q, and ends as %s: %+v", printed, result.Ending, result.Event)
	}
}
