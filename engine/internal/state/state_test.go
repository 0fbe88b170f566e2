package state_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/engine/internal/state"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/spectest"
	"github.com/stepcheck/stepcheck/internal/tally"
)

func readerOf(t *testing.T, spec *extract.Spec) *state.Reader {
	t.Helper()
	r := state.NewWatchingReader(t.Context(), host.NewSpec(spec.Program()), host.Options{}, nil)
	t.Cleanup(r.Close)
	return r
}

func tallyReader(t *testing.T, old, edited string) *state.Reader {
	t.Helper()
	return readerOf(t, spectest.Link(t, spectest.Edited(t, tally.Spec, 1, []string{old, edited})))
}

func take(t *testing.T, r *state.Reader, program string) *state.State {
	t.Helper()
	return r.Take(t.Context(), host.Program{Main: &host.Source{Text: []rune(program)}, Module: strings.HasPrefix(program, "export")})
}

func TestCompare(t *testing.T) {
	const (
		size  = "1. Return 𝔽(_length_)."
		twice = "1. Return 𝔽(_length_ × 2)."
		guard = "1. If _text_ is not a String, throw a *TypeError* exception."
	)
	base := tallyReader(t, "", "")
	for name, c := range map[string]struct {
		old, edited, program string
		want                 *state.Difference
	}{
		"variable":  {size, twice, `let n = Text.size("ab"); 1;`, &state.Difference{What: "n", Base: "2", Head: "4"}},
		"result":    {size, twice, `Text.size("ab");`, &state.Difference{What: "‹result›", Base: "2", Head: "4"}},
		"output":    {size, twice, `print(Text.size("ab"));`, &state.Difference{What: "‹output›", Base: `"2"`, Head: `"4"`}},
		"in a job":  {size, twice, `later { let n = Text.size("a"); }`, &state.Difference{What: "n", Base: "1", Head: "2"}},
		"no effect": {size, twice, `let n = Text.size("");`, nil},
		"ending": {
			guard, "1. If _text_ is not a String, return *+0*<sub>𝔽</sub>.", `Text.size(1);`,
			&state.Difference{Base: "it throws TypeError", Head: "it completes"},
		},
		"class of error": {
			guard, strings.Replace(guard, "TypeError", "SyntaxError", 1), `Text.size(1);`,
			&state.Difference{Base: "it throws TypeError", Head: "it throws SyntaxError"},
		},
		"property": {
			`CreateBuiltinFunction(_steps_, 1,`, `CreateBuiltinFunction(_steps_, 2,`, `let f = fn x => x;`,
			&state.Difference{What: "f.length", Base: "1", Head: "2"},
		},
		"error of a step that has moved": {guard, "1. Let _other_ be 1.\n        " + guard, `Text.size(1);`, nil},
		"fault": {
			size, "1. Assert: _length_ = 0.\n        " + size, `Text.size("a");`,
			&state.Difference{
				Base: "it completes", Head: "the specification goes wrong at Text.size, step 3: the assertion does not hold", Fault: true,
			},
		},
		"undecided": {size, "1. Ponder _length_.", `Text.size("a");`, nil},
	} {
		t.Run(name, func(t *testing.T) {
			got := state.Compare(take(t, base, c.program), take(t, tallyReader(t, c.old, c.edited), c.program))
			if diff := cmp.Diff(c.want, got); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestFactsOfOneSubjectAreComparedInTurn(t *testing.T) {
	withSizes := func(first, second string) *state.State {
		return &state.State{Facts: []state.Fact{{Of: "x.size", Is: first}, {Of: "x.size", Is: second}}}
	}
	if d := state.Compare(withSizes("1", "2"), withSizes("1", "2")); d != nil {
		t.Errorf("a state differs from itself: %+v", d)
	}
	if d := state.Compare(withSizes("1", "2"), withSizes("1", "3")); d == nil || d.Base != "2" || d.Head != "3" {
		t.Errorf("got %+v, want 2 against 3", d)
	}
}

func TestCorpusALongListHasOneLength(t *testing.T) {
	var lengths []string
	for _, f := range take(t, ecma262Reader(t), "var x = new Uint8Array(100);").Facts {
		if f.Of == "x.length" {
			lengths = append(lengths, f.Is)
		}
	}
	if diff := cmp.Diff([]string{"100"}, lengths); diff != "" {
		t.Error(diff)
	}
}

func TestAChoiceIsKnownByTheWordsOfItsStep(t *testing.T) {
	r := tallyReader(t, "1. Return 𝔽(_length_).",
		"1. If _length_ > 1, return an implementation-approximated Number value representing _length_.\n        1. Return 𝔽(_length_).")
	for program, want := range map[string]string{`Text.size("a");`: "", `Text.size("ab");`: "Text.size, step 3"} {
		if got := take(t, r, program).Latitude.Reason; got != want {
			t.Errorf("%s depends on %q, want %q", program, got, want)
		}
	}
}

func ecma262Reader(t *testing.T) *state.Reader {
	t.Helper()
	return readerOf(t, spectest.ECMA262(t))
}

func TestCorpusFacts(t *testing.T) {
	r := ecma262Reader(t)
	for program, want := range map[string][]string{
		`var a = -0, b = 1n, c = "\ud800\n"; let d = 1e21;`: {"a: -0", "b: 1n", `c: "\uD800\n"`, "d: 1e+21"},
		`var a = {}, b = [a, a];`:                           {"b: [a, a]", "Object.getPrototypeOf(b): Array.prototype"},
		`var o = { b: 1, 0: 2, [Symbol.iterator]: 3 };`:     {`Reflect.ownKeys(o): ["0", "b", Symbol.iterator]`, "o[0]: 2"},
		`var o = Object.freeze({ a: 1 });`: {
			"Object.isExtensible(o): false", "o: { writable: false, enumerable: true, configurable: false }",
		},
		`var f = x => x; class C {}`:                {`f: "function"`, "f: false", "C: true", "C.prototype.constructor: C"},
		`var m = new Map([[1, 2]]);`:                {"m.size: 1", "[...Map.prototype.values.call(m)]: [2]"},
		`var d = new Date(5), t = Int8Array.of(1);`: {"d.valueOf(): 5", "t: [1]", "new Uint8Array(t.buffer): [1]"},
		`var p = (async () => [await 1])();`:        {"await p: [1]"},
		`var p = Promise.reject(1);`:                {"await p.catch(reason => reason): 1"},
		`var i = [].keys();`:                        {"Object.getPrototypeOf(i): Object.getPrototypeOf([].values())"},
		`var s = Symbol("x");`:                      {`s.description: "x"`},
		`export let a = 1;`:                         {"a: 1"},
	} {
		var got []string
		for _, f := range take(t, r, program).Facts {
			if f.Use == state.Telling {
				got = append(got, f.Of+": "+f.Is)
			}
		}
		for _, fact := range want {
			if !slices.Contains(got, fact) {
				t.Errorf("%s lacks %s among\n%s", program, fact, strings.Join(got, "\n"))
			}
		}
	}
}

func TestCorpusNamesDoNotDependOnTheOrderOfClauses(t *testing.T) {
	// The clause of trimStart comes first.
	facts := take(t, ecma262Reader(t), `var f = "".trimStart;`).Facts
	if !slices.ContainsFunc(facts, func(f state.Fact) bool { return f.Is == "String.prototype.trimLeft" }) {
		t.Errorf("%+v", facts)
	}
}

func TestCorpusReadingRunsNoneOfTheProgram(t *testing.T) {
	r := ecma262Reader(t)
	for _, program := range []string{
		`var o = { get a() { print(1); } };`,
		`var o = Object.create(new Proxy({}, new Proxy({}, { get() { print(1); } })));`,
		`var r = Object.defineProperty(/a/, "global", { get() { print(1); } });`,
		`throw { toString() { print(1); } };`,
	} {
		p := host.Program{Main: &host.Source{Text: []rune(program)}, Print: func(string) { t.Errorf("reading ran a part of %s", program) }}
		if s := r.Take(t.Context(), p); !s.Decided() {
			t.Errorf("%s: %s", program, s.Ending.Message)
		}
	}
}

func TestCorpusLatitude(t *testing.T) {
	r := ecma262Reader(t)
	for want, programs := range map[string][]string{
		"fixed": {
			`Math.sin(0)`, `1 ** 0`, `new Date(0).toISOString()`, `Date.parse("2000-01-02")`, `new Date("2000-01-02T03:04:05Z")`,
			`(function f() {}).toString()`, `try { null.a } catch (e) { e.name }`, `new Error("mine").message`, `[3, 1, 2].sort()`,
			`for (var k in [1]);`, `Object.keys({ a: 1 })`, `parseInt("12")`, `(255).toString(16)`, `/a/.source`, `eval("1")`,
			`new Float64Array([NaN])[0]`, `new Uint16Array([1])[0]`, `"a".toUpperCase()`, `new ArrayBuffer(2 ** 0 * 9007199254740991)`,
			`var v = new DataView(new ArrayBuffer(4)); v.setInt32(0, 1); v.getInt8(3)`, `({ get a() {} })`, `debugger`,
		},
		"value": {
			`Math.sin(1)`, `Math.random()`, `Date.now()`, `new Date()`, `new Date(0).getHours()`, `Date.parse("May 5")`, `String(Math.abs)`,
			`try { null.a } catch (e) { e.message }`, `Reflect.ownKeys(Math)`, `Reflect.ownKeys(new Error())`, `(0.1).toString(3)`,
			`parseInt("123456789012345678901234567890")`, `RegExp("\n").source`, `new Uint8Array(new Uint16Array([1]).buffer)[0]`,
			`var v = new DataView(new ArrayBuffer(8)); v.setFloat64(0, NaN); v.getInt8(7)`,
		},
		"course": {
			`BigInt(Math.random())`, `(1).toLocaleString("x")`, `"a".localeCompare("b")`, `[1, 2].sort(() => -1)`, `new Error().stack`,
			`(function () {}).caller`, `Object.keys(globalThis)`, `new ArrayBuffer(4e9)`, `import("./absent.js")`,
			`var o = { a: 1 }; for (var k in o) o.b = 1;`,
		},
	} {
		for _, program := range programs {
			latitude, got := take(t, r, program).Latitude, "fixed"
			if latitude.Spreads {
				got = "course"
			} else if latitude.Reason != "" {
				got = "value"
			}
			if got != want {
				t.Errorf("%s: the latitude is %+v, want %s", program, latitude, want)
			}
		}
	}
}
