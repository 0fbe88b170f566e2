package author

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/engine/internal/state"
	"github.com/stepcheck/stepcheck/engine/internal/suite"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

func aimAt(kind ir.FuncKind, name, number, text, outcome string) Aim {
	file := &source.File{Name: "spec.html", Text: text}
	step := &ir.Step{Number: number, Span: source.Span{File: file, End: int32(len(text))}}
	return Aim{&ir.Func{Kind: kind, Name: name, Title: name, Clause: &ir.Clause{ID: "sec-widget"}}, step, outcome}
}

func TestText(t *testing.T) {
	d := draft{
		body: "var p = Widget.make();", jobs: 2, noStrict: true,
		aims:     []Aim{aimAt(ir.Builtin, "Widget.make", "2.a", "If _x_ &lt; *1*<sub>𝔽</sub>,\n  return `*/`.", "holds")},
		latitude: state.Latitude{BuiltIns: []string{"Widget", "Widget.make"}},
		facts: []state.Fact{
			{Kind: state.Attributes, Of: "await p", Key: `"a"`, Is: "{ writable: true }"},
			{Kind: state.Type, Of: "await p", Is: `"function"`},
			{Kind: state.Constructs, Of: "await p", Is: "false"},
			{Kind: state.Elements, Of: "Reflect.ownKeys(p)", Is: "[]"},
		},
	}
	const want = `/*---
esid: sec-widget
description: >
  Widget.make, step 2.a (holds)
info: |
  It is here for these steps:
  - Widget.make, step 2.a (holds)
      If _x_ < 1𝔽, return ` + "`* /`" + `.
  It uses these built-ins:
  - Widget.make
includes: [isConstructor.js, propertyHelper.js]
flags: [generated, async, noStrict]
---*/

var p = Widget.make();

(async function () {
  // Let the program's jobs run.
  for (let turn = 0; turn < 2; turn++) await null;
  assert.sameValue(typeof (await p), "function");
  assert.sameValue(isConstructor(await p), false);
  assert.compareArray(Reflect.ownKeys(p), []);
  verifyProperty(await p, "a", { writable: true });
})().then($DONE, $DONE);
`
	if got := d.text(); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestPaths(t *testing.T) {
	for want, aim := range map[string]Aim{
		"built-ins/Map/prototype/size/step-1":        aimAt(ir.Builtin, "get Map.prototype.size", "1", "", Reached),
		"built-ins/Set/Symbol.species/step-2-abrupt": aimAt(ir.Builtin, "Set [ %Symbol.species% ]", "2", "", "is abrupt"),
		"operations/Number-add/step-3.a-holds":       aimAt(ir.Operation, "Number::add", "3.a", "", "holds"),
		"operations/x/rule":                          aimAt(ir.Operation, "../../x_FIXTURE", "", "", Reached),
		"operations/_Con/step-1":                     aimAt(ir.Operation, "Con", "1", "", Reached),
	} {
		if got := pathOf([]Aim{aim}); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestCorpusWrite(t *testing.T) {
	corpus := os.Getenv("STEPCHECK_CORPUS")
	if corpus == "" {
		t.Skip("STEPCHECK_CORPUS is not set")
	}
	loaded, err := extract.Load(t.Context(), os.DirFS(filepath.Join(corpus, "ecma262")), extract.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	spec := host.NewSpec(loaded.Program())
	a, err := New(t.Context(), spec)
	if err != nil {
		t.Fatal(err)
	}
	defer a.Close()
	dir := t.TempDir()
	// What each test must have; or, after "!", must not.
	for program, parts := range map[string][]string{
		`1, 2`:                     {"var result = (1, 2);", "assert.sameValue(result, 2);", "flags: [generated]"},
		`var result = 1; result;`:  {"var result2 = result;"},
		`var x = null.a;`:          {"assert.throws(TypeError, function () {\n  null.a;\n});"},
		`this.a.b; var later = 1;`: {"assert.throws(TypeError, () => {\n  this.a.b;\n});", "!later"},
		`throw 1;`:                 {"assert.sameValue(thrown, 1);"},
		`let a; let a;`:            {"phase: parse\n  type: SyntaxError", "$DONOTEVALUATE();"},
		`"use strict"; with (a);`:  {"phase: parse", "!$DONOTEVALUATE"},
		`with ({}) var a = 1;`:     {"noStrict", "assert.sameValue(a, 1);"},
		"#!a\nvar a;":              {"#!a\n/*---", "raw"},
		`export let a = await 1;`:  {"module", "assert.sameValue(a, 1);"},

		`var a; Promise.resolve().then().then(() => a = 1)`: {"async", "assert.sameValue(a, 1);"},
		`var o = { a: { b: 1 } };`:                          {`verifyProperty(o.a, "b"`},
		`var a = [1]; Reflect.ownKeys = 0; var o = { a };`:  {"assert.sameValue(o.a, a);", "!Reflect.ownKeys(o)", "!verifyProperty"},

		`export * from "./absent.js";`:                {`import("./module_FIXTURE.js").catch(`, "!negative"},
		`var x = Math.sin(1);`:                        {`assert.sameValue(typeof x, "number");`, "!0.84"},
		`var x = BigInt(Math.random());`:              {"catch (error) {}", "!assert."},
		`try { null.a } catch (e) { var x = e; }`:     {"TypeError.prototype", "!message", "!ownKeys"},
		`var x = new Uint16Array([1]).buffer;`:        {"x.byteLength, 2", "!Uint8Array"},
		`function f() {} var x = Reflect.ownKeys(f);`: {"!compareArray"},
	} {
		test := a.Write(t.Context(), Subject{Source: program, Module: strings.HasPrefix(program, "export")}, nil)
		if test == nil {
			t.Errorf("there is no test of %s", program)
			continue
		}
		for _, part := range parts {
			if text, unwanted := strings.CutPrefix(part, "!"); strings.Contains(test.Text, text) == unwanted {
				t.Errorf("want %q of\n%s", part, test.Text)
			}
		}
		file, err := os.CreateTemp(dir, "*.js")
		if err != nil {
			t.Fatal(err)
		}
		if _, err := file.WriteString(test.Text); err != nil || file.Close() != nil {
			t.Fatal(err)
		}
	}
	passAll(t, spec, filepath.Join(corpus, "test262"), dir)
}

func passAll(t *testing.T, spec *host.Spec, test262, dir string) {
	t.Helper()
	s, err := suite.Open(os.DirFS(test262))
	if err != nil {
		t.Fatal(err)
	}
	tests, err := s.Find([]string{dir})
	if err != nil {
		t.Fatal(err)
	}
	report, err := s.Run(t.Context(), spec, tests, suite.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for i, result := range report.Results {
		if text, _ := os.ReadFile(tests[i].Path); result.Outcome != suite.Pass {
			t.Errorf("%s\n%s", result.Message, text)
		}
	}
}
