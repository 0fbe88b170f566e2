package conform_test

import (
	"fmt"
	"io"
	"io/fs"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/stepcheck/stepcheck/engine/internal/conform"
	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/internal/spectest"
	"github.com/stepcheck/stepcheck/internal/tally"
)

const standInFlag = "-stand-in"

func TestMain(m *testing.M) {
	if len(os.Args) > 1 && os.Args[1] == standInFlag {
		os.Exit(standIn(os.Args[2:len(os.Args)-1], os.Args[len(os.Args)-1]))
	}
	os.Exit(m.Run())
}

// standIn acts as an engine that runs every script well, but for those that have a word for which it has a habit: "fails=word".
func standIn(habits []string, file string) int {
	data, _ := os.ReadFile(file)
	script := string(data)
	for _, habit := range habits {
		switch verb, word, _ := strings.Cut(habit, "="); {
		case verb == "holds":
			return hold(word)
		case !strings.Contains(script, word):
		case verb == "fails":
			fmt.Println("stepcheck:started\nUncaught TypeError: not so")
			return 1
		case verb == "rejects":
			fmt.Println("SyntaxError: what is that?")
			return 1
		case verb == "quits":
			return 0
		case verb == "hangs":
			_ = exec.Command(os.Args[0], standInFlag, "holds="+os.Getenv("WATCHER"), file).Run()
		}
	}
	fmt.Println("stepcheck:global\nstepcheck:yes\nstepcheck:started\nstepcheck:finished")
	return 0
}

// hold keeps a connection to the test open for as long as both processes last.
func hold(address string) int {
	if conn, err := net.Dial("tcp", address); err == nil {
		_, _ = io.Copy(io.Discard, conn)
	}
	return 0
}

func engine(habits string) string { return fmt.Sprintf("'%s' %s %s", os.Args[0], standInFlag, habits) }

// generated returns a test that is there for a step.
func generated(step, builtIn, code string) string {
	return "/*---\ninfo: |\n  It is here for these steps:\n  - " + step + " (holds)\n      Do it.\n  It uses these built-ins:\n  - " +
		builtIn + "\nflags: [generated, noStrict]\n---*/\n" + code
}

func directory(t *testing.T, tests map[string]string) string {
	t.Helper()
	dir, tree := t.TempDir(), fstest.MapFS{}
	for name, text := range tests {
		tree[name] = &fstest.MapFile{Data: []byte(text)}
	}
	if err := os.CopyFS(dir, tree); err != nil {
		t.Fatal(err)
	}
	return dir
}

func run(t *testing.T, tests map[string]string, opts conform.Options) *conform.Report {
	t.Helper()
	if opts.Limit == 0 {
		opts.Limit = time.Minute
	}
	report, err := conform.Run(t.Context(), directory(t, tests), opts)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

func summary(report *conform.Report) (lines []string) {
	for _, d := range report.Disagreements {
		lines = append(lines, fmt.Sprintf("%s: %s, %d against, %d of %d, %s",
			d.Step, d.Verdict, len(d.Against), d.Failing, d.Failing+d.Passing, d.Program))
	}
	return lines
}

func TestVerdicts(t *testing.T) {
	report := run(t, map[string]string{
		"a.js":     generated("Fold, step 1", "Array", "crease(); crease();"),
		"sub/b.js": generated("Fold, step 1", "Array", "crease();"),
		"c.js":     generated("Fold, step 1", "Array", "smooth();"),
		"d.js":     generated("Cut, step 2", "Array", "snip();"),
		"e.js":     generated("Glue, step 3", "Paste.spread", "Paste.spread();"),
		"f.js":     generated("Tape, step 4", "Array", "a ||| b;"),
		"g.js":     generated("Pin, step 5", "Array", "vanish();"),
		"h.js":     generated("Tie, step 6", "Array", "knot knot;"),
		"bad.js":   "/*---\nincludes: [absent.js]\n---*/",
	}, conform.Options{Engines: []string{
		engine("fails=crease fails=snip fails=Paste rejects=knot rejects='|||'"),
		engine("fails=snip quits=vanish rejects=knot rejects='|||'"),
		engine("fails='a |||' rejects=knot"),
	}})
	want := []string{
		"Cut, step 2: most-engines, 2 against, 1 of 1, snip();",
		"Fold, step 1: one-engine, 1 against, 2 of 3, crease();",
		"Pin, step 5: one-engine, 1 against, 1 of 1, vanish();",
		"Tape, step 4: undecided, 1 against, 1 of 1, a ||| b;",
	}
	if diff := cmp.Diff(want, summary(report)); diff != "" {
		t.Error(diff)
	}
	if !cmp.Equal(report.Rejected, []conform.Rejection{{Path: "h.js", Program: "knot knot;"}}) {
		t.Errorf("%+v", report.Rejected)
	}
	lacks := []conform.Lack{{Feature: "syntax", Tests: []string{"f.js", "h.js"}}, {Feature: "Paste.spread", Tests: []string{"e.js"}}}
	if first := report.Engines[0]; first.Passed != 2 || first.Failed != 3 || !cmp.Equal(first.Lacks, lacks) {
		t.Errorf("%+v", first)
	}
	if len(report.NotRun) != 1 || !strings.Contains(report.NotRun[0].Message, "lacks absent.js") {
		t.Errorf("%+v", report.NotRun)
	}
}

func TestStepsAreRankedByWhatTheTestsReach(t *testing.T) {
	text, err := fs.ReadFile(tally.Spec, "spec.html")
	if err != nil {
		t.Fatal(err)
	}
	report := run(t, map[string]string{
		"a.js": `Text.repeat("", 1) + "sore";`, "b.js": `let sore = Text.repeat("a", 2);`,
		"c.js": `let a = Text.repeat("", 0) + "";`, "wrong.js": `throw 1;`,
	}, conform.Options{
		Engines: []string{engine("fails=sore"), engine("")}, Harness: tally.Suite, Spec: host.NewSpec(spectest.Link(t, string(text)).Program()),
	})
	if got := summary(report); len(got) != 1 || !strings.HasPrefix(got[0], "Text.repeat, step 5.a: one-engine, 1 against, 2 of 2") {
		t.Errorf("%q", got)
	}
	if len(report.NotRun) != 1 || report.NotRun[0].Path != "wrong.js" || report.Disagreements[0].Line == 0 {
		t.Errorf("%+v", report)
	}
}

func TestTheLimitEndsAllThatAnEngineHasStarted(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("there are no process groups")
	}
	watcher, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err != nil {
		t.Fatal(err)
	}
	defer watcher.Close()
	t.Setenv("WATCHER", watcher.Addr().String())
	report := run(t, map[string]string{"a.js": generated("Loop, step 1", "Array", "forever();")},
		conform.Options{Engines: []string{engine("hangs=forever")}, Limit: 5 * time.Second})
	if got := report.Disagreements[0].Failures[0].Message; got != "it did not end within 5s" {
		t.Fatal(got)
	}
	_ = watcher.SetDeadline(time.Now().Add(10 * time.Second))
	conn, err := watcher.Accept()
	if err != nil {
		t.Skip("the machine is so busy that the engine was ended before it had a child")
	}
	defer conn.Close()
	_ = conn.SetDeadline(time.Now().Add(time.Minute))
	if _, err := conn.Read(make([]byte, 1)); os.IsTimeout(err) {
		t.Error("the engine's child lives on")
	}
}

func TestCommandsThatAreNoEngines(t *testing.T) {
	dir := directory(t, map[string]string{"a.js": "1;"})
	for command, want := range map[string]string{
		"":                           "it is empty",
		"'open":                      "invalid command line",
		"a | b":                      "without a shell",
		filepath.Join(dir, "absent"): "absent",
		engine("quits=print"):        "does not run a file as a script",
	} {
		_, err := conform.Run(t.Context(), dir, conform.Options{Engines: []string{command}, Limit: time.Minute})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want %q", command, err, want)
		}
	}
}

func TestNode(t *testing.T) {
	if _, err := exec.LookPath("node"); err != nil {
		t.Skip("Node.js is not installed")
	}
	test := func(front, code string) string { return "/*---\n" + front + "\n---*/\n" + code }
	const parse = "negative:\n  phase: parse\n  type: SyntaxError"
	report := run(t, map[string]string{
		"global.js":      test("", `var a = 1; assert.sameValue(this.a, 1); assert.sameValue(typeof require, "undefined");`),
		"directive.js":   test("flags: [noStrict]", `"use strict"; assert.sameValue((function () { return this; })(), undefined);`),
		"async.js":       test("flags: [async, noStrict]", `Promise.reject(1); Promise.resolve().then($DONE);`),
		"parse.js":       test(parse+"\nflags: [noStrict]", `$DONOTEVALUATE(); return;`),
		"raw.js":         "#!a\n" + test("flags: [raw]", `1;`),
		"m/main.js":      test("flags: [module]", `import { a } from "./a_FIXTURE.js"; assert.sameValue(await a, 1); export function then() {}`),
		"m/a_FIXTURE.js": `export const a = 1;`,
		"lacks.js":       generated("Op, step 1", "Array.prototype[Symbol.absent]", "[][Symbol.absent]();"),
		"host.js":        test("flags: [noStrict]", `$262.gc();`),

		"fails/strict.js":  test("", `undeclared = 1;`),
		"fails/async.js":   test("flags: [async]", `Promise.reject(new RangeError("late")).then($DONE, $DONE);`),
		"fails/silent.js":  test("flags: [async]", `1;`),
		"fails/phase.js":   test(parse, `eval("(");`),
		"fails/class.js":   test("negative:\n  phase: runtime\n  type: RangeError", `null.a;`),
		"fails/module.js":  test("flags: [module]", `assert.sameValue(1, 2);`),
		"fails/nothing.js": test("negative:\n  phase: runtime\n  type: TypeError", `1;`),
	}, conform.Options{Engines: []string{"node"}})
	if node := report.Engines[0]; node.Passed != 6 || node.Failed != 7 || len(node.Lacks) != 2 {
		t.Errorf("%+v", node)
	}
	for _, d := range report.Disagreements {
		if d.Step != "fails" {
			t.Errorf("%+v", d.Failures)
		}
	}
}
