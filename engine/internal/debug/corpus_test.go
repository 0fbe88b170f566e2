package debug

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"testing/fstest"

	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/ir"
)

func corpusPath(t testing.TB, name string) string {
	t.Helper()
	corpus := os.Getenv("STEPCHECK_CORPUS")
	if corpus == "" {
		t.Skip("STEPCHECK_CORPUS is not set")
	}
	return filepath.Join(corpus, name)
}

var loaded struct {
	sync.Once
	spec *extract.Spec
	err  error
}

func ecma262(t testing.TB) *ir.Program {
	t.Helper()
	dir := corpusPath(t, "ecma262")
	loaded.Do(func() { loaded.spec, loaded.err = extract.Load(t.Context(), os.DirFS(dir), extract.ReadOptions{}) })
	if loaded.err != nil {
		t.Fatal(loaded.err)
	}
	return loaded.spec.Program()
}

func (r *reader) edit(text string) *reader {
	return r.ask(request{Breakpoints: &breakpointList{}, Restart: &restart{Edits: map[string]string{r.program.main: text}}})
}

// outline returns those names of the stack that start with one of some words.
func (r *reader) outline(words ...string) []string {
	return slices.DeleteFunc(r.names(), func(name string) bool {
		return !slices.ContainsFunc(words, func(word string) bool { return strings.HasPrefix(name, word) })
	})
}

func TestCorpusStepsOfThePrograms(t *testing.T) {
	r := debugging(t, ecma262(t), "", Options{})
	for program, want := range map[string][]string{
		"function f(a = 1) { return a }\nvar b = f(), c = 2;\nif (b) { c++ } else c--": {
			"var b = f(), c = 2;", "1", "return a", "if (b) { c++ } else c--", "c++",
		},
		"for (let i = 0; i < 1; i++) ;":        {"for (let i = 0; i < 1; i++) ;", "i < 1", ";", "i++", "i < 1"},
		"[1, 2].map(x => (x))":                 {"[1, 2].map(x => (x))", "(x)", "(x)"},
		"(function () { (1) })()":              {"(function () { (1) })()", "(1)"},
		"class A { x = 1 }\r\nnew A":           {"class A { x = 1 }", "new A", "1"},
		"(async x => await x)(1); 2":           {"(async x => await x)(1);", "await x", "2"},
		`eval("1; 2"); /a/.test("a")`:          {`eval("1; 2");`, "1;", "2", `/a/.test("a")`},
		"a: do { break a } while (0)":          {"a: do { break a } while (0)", "do { break a } while (0)", "break a"},
		"try { throw 1 } catch { 2 }":          {"try { throw 1 } catch { 2 }", "throw 1", "2"},
		"var n = 2, f = () => n-- && f()\nf()": {"var n = 2, f = () => n-- && f()", "f()", "n-- && f()", "n-- && f()", "n-- && f()"},
	} {
		var got []string
		for r.edit(program); r.Held.Ending == nil; r.do("INTO") {
			got = append(got, r.inProgram())
		}
		same(t, program, got, want)
	}
}

func TestCorpusGeneratorsAndAsyncFunctions(t *testing.T) {
	r := debugging(t, ecma262(t), `function* g() {
		yield 1;
		debugger;
	}
	async function f(it) {
		await null;
		it.next();
	}
	const it = g();
	it.next();
	f(it);
	print("first");`, Options{}).do("continue")
	same(t, "the statement", r.inProgram(), "debugger;")
	same(t, "the stack", r.outline("Closure", "GeneratorResume", "Script"), []string{
		"Closure in GeneratorStart resumed", "GeneratorResume", "Closure in AsyncBlockStart resumed", "Closure in Await",
		"Closure in NewPromiseReactionJob job",
	})
	r.breakAt("6").expect(r.inProgram, "reverse", "await null;", "OVER", "it.next();")
	same(t, "what ran meanwhile", r.printed(), []string{"first"})
}

func TestCorpusUnfoldingRunsNoCode(t *testing.T) {
	r := debugging(t, ecma262(t), `const trap = new Proxy({}, { get() { print("trap") } });
		const o = { get a() { print("getter") }, toString() { print("toString") }, [Symbol("s")]: -0, "\ud800\n": 2n ** 70n };
		var list = [1.5, , new Proxy(o, trap)];
		{ let o = 1e21; debugger; let later }`, Options{})
	r.look.Unfolded = unfolded{"variables": {"o (outer 1)": {"a": {}}, "trap": {}, "list": {"2": {}}}}
	variables := flat(r.do("continue").Held.Variables, "")
	for _, want := range []string{
		"o 1e+21", "later uninitialized", ".a accessor", "..[[Get]] function get a", ".Symbol(s) -0", `."\ud800\n" 1180591620717411303424`,
		"list Array(3) [1.5, 2: Proxy]", ".length 3 non-enumerable, non-configurable", ".[[Prototype]] Object.prototype",
	} {
		if !slices.Contains(variables, want) {
			t.Errorf("%q is not among\n%s", want, strings.Join(variables, "\n"))
		}
	}
	same(t, "the output", len(r.do("continue").printed()), 0)
	same(t, "the variables at the end", len(r.Held.Variables), 3)
}

func TestCorpusModules(t *testing.T) {
	files := fstest.MapFS{
		"main.mjs":     {Data: []byte("import { n } from './lib/n.mjs';\nprint(await n);")},
		"lib/n.mjs":    {Data: []byte("export const n = 1;")},
		"lib/none.mjs": {},
	}
	r := debugging(t, ecma262(t), "", Options{Files: files, Path: "main.mjs", Module: true})
	r.expect(r.inProgram, "", "export const n = 1;", "INTO", "print(await n);")
	same(t, "the variables", flat(r.Held.Variables, ""), []string{"n 1 imported"})
	same(t, "the files", len(r.Held.Files), 2)
	r.ask(request{Restart: &restart{Edits: map[string]string{"lib/n.mjs": "0;\nexport const n = 2;"}}})
	r.breakAt("2 lib/n.mjs").expect(r.inProgram, "continue", "export const n = 2;")
	same(t, "the output", r.do("continue").printed(), []string{"2"})
}

// Every algorithm can be shown, with an element for each step at which a run can be held.
func TestCorpusAlgorithmsHaveTheirSteps(t *testing.T) {
	c := newCatalog(ecma262(t))
	for id, fn := range c.funcs {
		view, _ := c.view(id)
		for _, place := range view.Stops {
			if !strings.Contains(string(view.Steps), `data-step="`+strconv.Itoa(place)+`"`) {
				t.Errorf("%s lacks its step %d, %q", fn.Title, place, fn.Body().Steps[place].Number)
			}
		}
	}
}

var replayedTests = flag.Int("replayed-tests", 6, "how many tests of Test262 to replay")

// A test shows the same at a moment however it got there, and every value of it unfolds.
func TestCorpusReplaysOfTest262(t *testing.T) {
	suite := corpusPath(t, "test262")
	list, err := os.ReadFile(filepath.Join(suite, "applicable.txt"))
	if err != nil {
		t.Fatal(err)
	}
	tests, random := strings.Fields(string(list)), rand.New(rand.NewPCG(19, 1))
	random.Shuffle(len(tests), func(i, j int) { tests[i], tests[j] = tests[j], tests[i] })
	for _, name := range append(tests[:*replayedTests], "built-ins/Atomics/notify/notify-one.js") {
		t.Run(name, func(t *testing.T) {
			r := debugging(t, ecma262(t), "", Options{Suite: os.DirFS(suite), Path: name, MaxSteps: 1_000_000}).do("continue")
			last, ending := r.Moment, *r.Held.Ending
			var shown []*held
			moments := []moment{last / 7, last / 3, last / 2, last - last/5, last - last/50, last}
			for _, at := range moments {
				r.look.Unfolded = nil
				r.look.Unfolded = unfolded{"aliases": everything(r.seek(at).Held.Frame)}
				shown = append(shown, r.ask(request{}).Held)
			}
			if r.Moment != last || r.Held.Ending == nil || *r.Held.Ending != ending {
				t.Fatalf("it ended at %d with %+v, and now is at %d with %+v", last, ending, r.Moment, r.Held.Ending)
			}
			r.look.Unfolded = unfolded{"aliases": everything(shown[2].Frame)}
			if again := r.seek(moments[2]).Held; !reflect.DeepEqual(again.Stack, shown[2].Stack) || !reflect.DeepEqual(again.Frame, shown[2].Frame) {
				t.Errorf("moment %d was\n%+v\nand now is\n%+v", moments[2], shown[2].Frame, again.Frame)
			}
		})
	}
}

func everything(f *frameView) unfolded {
	all := unfolded{}
	if f != nil {
		for _, alias := range f.Aliases {
			all[alias.Name] = nil
		}
	}
	return all
}

// afterTurns returns a session that is held after some turns of a loop.
func afterTurns(b *testing.B, turns int) *reader {
	const text = "let sum = 0; for (let i = 0; i < %d; i++) sum += [i].map(x => x * 2)[0]; debugger; for (;;) [0].map(x => x);"
	return debugging(b, ecma262(b), fmt.Sprintf(text, turns), Options{}).do("continue")
}

// BenchmarkStep measures a step into, with the state that answers it.
func BenchmarkStep(b *testing.B) {
	r := afterTurns(b, 0)
	for b.Loop() {
		r.do("into")
	}
}

func BenchmarkStepBack(b *testing.B) {
	for _, turns := range []int{10, 1000} {
		b.Run(fmt.Sprint(turns, " turns"), func(b *testing.B) {
			r := afterTurns(b, turns)
			for b.Loop() {
				r.seek(r.Moment - 1)
			}
			b.ReportMetric(float64(r.Moment), "moments")
		})
	}
}
