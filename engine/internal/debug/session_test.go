package debug

import (
	"fmt"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stepcheck/stepcheck/engine/internal/interp"
	"github.com/stepcheck/stepcheck/internal/spectest"
	"github.com/stepcheck/stepcheck/internal/tally"
)

func TestStepsOfTheSpecification(t *testing.T) {
	r := debugging(t, tallyWith(t), `let a = 1 + 2;`, Options{})
	r.expect(r.inSpec,
		"", "Run of Statement 1",
		"into", "Run of Sum 1",
		"over", "Run of Sum 2",
		"back", "Run of Sum 1",
		"back", "Run of Statement 1",
		"into over over over", "Run of Sum 4",
		"over", "Run of Sum 5",
		"over", "Run of Statement 1 returned",
		"back", "Run of Sum 5",
		"out", "Run of Statement 1 returned",
	)
	same(t, "the result", flat(r.Held.Event.Result, ""), []string{"normal 3 from Run"})
	r.expect(r.inSpec,
		"over into", "Spelling of Name 1",
		"out into", "Bind 1",
		"continue", "completed",
		"into", "completed",
		"back", "ScriptEvaluation 1 returned",
	)
}

func TestALoopOfOneStepHasAMomentForEachTurn(t *testing.T) {
	r := debugging(t, tallyWith(t), `"ab";`, Options{}).breakAt("CodePointsToString #2.a")
	for _, want := range []string{`""`, `"\""`, `"\"a"`, `"\"ab"`} {
		same(t, "the alias", flat(r.do("continue").Held.Frame.Aliases, "")[1], "result "+want)
	}
	same(t, "the steps taken", r.Held.Frame.Visited, []int{0, 1, 2})
}

func TestSteppingOverAndOutOfAFrameBelowTheTop(t *testing.T) {
	r := debugging(t, tallyWith(t), `let a = 1 + 2;`, Options{}).do("into", "into")
	r.ask(request{Move: &move{Action: stepOver, Frame: 2}})
	same(t, "over", r.inSpec(), "Run of Statement 2")
	r.do("back", "into", "into").ask(request{Move: &move{Action: stepOut, Frame: 1}})
	same(t, "out", r.inSpec(), "Run of Statement 1 returned")
}

const doubling = `let double = fn x {
  let y = x + x;
  y;
};
let i = 0;
while (i < 2) {
  let i = double(i) + 1;
}
print(i,
  double(4));
`

func TestStepsOfTheProgram(t *testing.T) {
	r := debugging(t, tallyWith(t), doubling, Options{})
	r.expect(r.inProgram,
		"", "let double = fn x {",
		"OVER", "let i = 0;",
		"OVER", "while (i < 2) {",
		"OVER", "i < 2",
		"OVER", "let i = double(i) + 1;",
		"INTO", "let y = x + x;",
		"OVER", "y;",
		"BACK", "let y = x + x;",
		"BACK", "let i = double(i) + 1;",
		"INTO OUT", "[double(i)]",
		"BACK", "let i = double(i) + 1;",
		"INTO OVER OVER", "[double(i)]",
		"OVER", "i < 2",
		"OVER OVER OVER", "print(i,",
		"BACK", "i < 2",
		"OUT", "completed",
	)
	same(t, "the output", r.printed(), []string{"3 8"})
}

func TestBreakpoints(t *testing.T) {
	r := debugging(t, tallyWith(t), doubling, Options{}).breakAt("3", "10")
	r.expect(r.inProgram,
		"continue", "y;",
		"continue continue", "[double(4)]", // a part of a statement that began on an earlier line
		"continue", "y;",
		"reverse", "[double(4)]",
		"reverse reverse reverse", "let double = fn x {", // with none before it, the first statement
		"OVER OVER OVER OVER OVER", "y;", // a step over is held too
	)
	same(t, "at a breakpoint", r.Held.Event.Breaks, true)
	r.breakAt("1").expect(r.inProgram, "continue", "let y = x + x;") // the line on which the function starts
	r.breakAt("ToString #4").expect(r.inSpec, "continue", "ToString 4", "continue", "ToString 4", "continue", "completed")
}

func TestABreakpointInStaticSemanticsHoldsEveryTime(t *testing.T) {
	r := debugging(t, tallyWith(t), `let i = 0; while (i < 3) { let i = i + 1; }`, Options{}).breakAt("Amount `7` #1")
	hits := 0
	for r.do("continue").Held.Ending == nil {
		hits++
	}
	same(t, "hits", hits, 1+4+3)
}

func TestExceptions(t *testing.T) {
	r := debugging(t, tallyWith(t), "print(1);\nText.size(2);", Options{}).do("continue")
	same(t, "the ending", r.Held.Ending.Kind+": "+string(r.Held.Ending.Message), "threw: TypeError: thrown by Text.size, step 1")
	same(t, "where it was thrown", r.seek(r.Held.Ending.Thrown).inSpec(), "Text.size 1")
	same(t, "the node", r.inProgram(), "[Text.size(2)]")

	r.ask(request{Restart: &restart{}, Breakpoints: &breakpointList{Exceptions: true}}).do("continue")
	same(t, "the exception", flat(r.Held.Event.Result, "")[0], `throw TypeError { message: "thrown by Text.size, ste…" } from Text.size`)
	same(t, "it is not held again on its way up", r.do("continue").inSpec(), "threw")
}

const generating = `let next = Task.make(fn x {
  Task.pause(1);
  print("again");
  Task.pause(2);
  print("never");
});
next();
let second = fn x => next();
later { second(); }
`

func TestTheStackAcrossSuspensionsAndJobs(t *testing.T) {
	r := debugging(t, tallyWith(t), generating, Options{}).breakAt("Task.pause #4")
	inTask := []string{"Task.pause", "Call", "Run", "Run", "Run", "Run", "Closure in MakeFunction", "Call"}
	resuming := []string{"Proceed", "Closure in Task.make", "Call", "Run"}
	same(t, "at first", r.do("continue").names(),
		slices.Concat(inTask, []string{"Closure in Task.make"}, resuming, []string{"Run", "Run", "Run", "ScriptEvaluation host"}))
	same(t, "once it is suspended", r.do("into").inSpec(), "Proceed 2 resumed")
	same(t, "the resumer's stack", r.names(), slices.Concat(resuming, []string{"Run", "Run", "Run", "ScriptEvaluation host"}))
	same(t, "a step over waits until it is resumed", r.do("reverse", "over").inSpec(), "Task.pause 5")
	same(t, "resumed by a job", r.names(), slices.Concat(inTask, []string{"Closure in Task.make resumed"},
		resuming, []string{"Closure in MakeFunction", "Call", "Run", "Closure in Run job"}))

	r.look.Frame = len(inTask) + 4
	same(t, "the node of a frame that resumed it", r.textAt(r.ask(request{}).Held.Frame.Node), "next()")
	same(t, "its line", r.Held.Stack[r.look.Frame].Line, 8)
}

func TestSteppingOverASuspension(t *testing.T) {
	r := debugging(t, tallyWith(t), generating, Options{})
	r.expect(r.inProgram, "OVER INTO", "Task.pause(1);", "OVER", `print("again");`, "OVER", "Task.pause(2);", "OVER", "[next()]")
	if !strings.Contains(r.Held.Notice, "never resumes") {
		t.Errorf("the notice is %q", r.Held.Notice)
	}
}

// everyMoment steps through a whole run, and returns all that is shown at each moment.
func everyMoment(r *reader) (shown []*held) {
	for r.seek(1); r.Held.Ending == nil; r.do("into") {
		r.Held.Last = 0
		shown = append(shown, r.Held)
	}
	return shown
}

func TestAReplayShowsTheSame(t *testing.T) {
	r := debugging(t, tallyWith(t), generating+doubling, Options{})
	first := everyMoment(r)
	same(t, "the last moment", r.Held.Last, moment(len(first)+1))
	for i := len(first) - 1; i >= 0; i -= 97 {
		if r.seek(moment(i + 1)).Held.Last = 0; !reflect.DeepEqual(r.Held, first[i]) {
			t.Fatalf("moment %d was\n%+v\nand now is\n%+v", i+1, first[i], r.Held)
		}
	}
}

func TestPauseAndBudget(t *testing.T) {
	r := debugging(t, tallyWith(t), `let i = 0; while (0 < 1) { let i = i + 1; }`, Options{MaxSteps: 100_000})
	running, err := r.carryOut(request{Move: &move{Action: forward}})
	if err != nil || running.Held != nil {
		t.Fatalf("one turn ends with %+v, %v", running, err)
	}
	same(t, "the moment of the pause", r.do("pause").Moment, running.Moment)
	ending := r.do("continue").Held.Ending
	same(t, "the ending", ending.Kind+": "+string(ending.Message), "undecided: the run takes more than 100000 steps")
	same(t, "it is held at a step", r.Held.Frame.Step >= 0, true)
}

func TestAFaultHoldsTheRunAtItsStep(t *testing.T) {
	prog := tallyWith(t, "1. Return 𝔽(_length_).", "1. Assert: _length_ &lt; 3.\n        1. Return 𝔽(_length_).")
	r := debugging(t, prog, `print(Text.size("ab")); Text.size("long");`, Options{}).do("continue")
	same(t, "the step", r.inSpec(), "Text.size 3 ended")
	same(t, "the ending", r.Held.Ending.Kind+": "+string(r.Held.Ending.Message), "fault: the assertion does not hold")
	same(t, "the aliases", flat(r.Held.Frame.Aliases, ""), []string{`text "long"`, "length 4"})
	same(t, "the output", r.printed(), []string{"2"})
	r.expect(r.inSpec, "back", "Text.size 3", "back", "Text.size 2")
}

func TestAFaultWhileTheRealmIsMade(t *testing.T) {
	prog := tallyWith(t, "1. Let _context_ be a new execution context.", "1. Assert: _realm_ is *null*.\n      1. Let _context_ be 0.")
	r := debugging(t, prog, `1;`, Options{})
	for _, name := range []string{"into", "back", "continue", "reverse", "OVER"} {
		same(t, name, r.do(name).inSpec(), "InitializeHostDefinedRealm 3 ended")
	}
	same(t, "after a restart", r.ask(request{Restart: &restart{}}).Held.Ending.Kind, "fault")
}

func TestAProgramThatDoesNotParse(t *testing.T) {
	for _, text := range []string{"let = 1;", "let print = 1;"} {
		r := debugging(t, tallyWith(t), text, Options{})
		if e := r.Held.Ending; e == nil || e.Thrown != 0 || !strings.HasPrefix(string(e.Message), "SyntaxError: main.js:1:") {
			t.Errorf("%s ends with %+v", text, e)
		}
		for _, h := range everyMoment(r) {
			if bottom := h.Stack[len(h.Stack)-1]; bottom.Origin != "host" {
				t.Fatalf("%s has the stack %+v", text, h.Stack)
			}
		}
	}
}

func TestOpeningAtAStep(t *testing.T) {
	const wrong = "1. If _value_ is *false*, return 0."
	text := tallyText(t, `1. If _value_ is *false*, return *"false"*.`, wrong,
		"1. Perform CreateIntrinsics(_realm_).", "1. Perform CreateIntrinsics(_realm_).\n      1. Perform Ignore(*null*).",
		`<emu-clause id="sec-get"`, "\nop Ignore ( _x_: a String ): ~unused~\n  1. Return ~unused~.\n"+`<emu-clause id="sec-get"`)
	prog := spectest.Link(t, text).Program()
	for _, c := range []struct{ step, program, want, notice string }{
		{wrong, `print(1); "" + (1 == 2);`, "ToString 3 violation", ""},
		{wrong, `print(1);`, "ToString 3", ""},
		{wrong, `1;`, "completed", "does not reach"},
		{"1. Perform Ignore(", `1;`, "InitializeHostDefinedRealm 3 violation", ""},
		{"1. Set _realm_.[[Intrinsics]] to", `1;`, "CreateIntrinsics 1", ""},
	} {
		r := debugging(t, prog, c.program, Options{CheckTypes: true, File: "spec.html", Line: lineWith(text, c.step)})
		if r.inSpec() != c.want || !strings.Contains(r.Held.Notice, c.notice) || len(r.Held.Breakpoints.Steps) != 1 {
			t.Errorf("%s with %s opens at %s, with %+v", c.step, c.program, r.inSpec(), r.Held)
		}
	}
	_, err := New(t.Context(), prog, Options{Files: fstest.MapFS{"a.js": {}}, Path: "a.js", File: "spec.html", Line: 3})
	same(t, "a line with no step", fmt.Sprint(err), "the specification has no step that runs at spec.html:3")
}

func TestAViolationIsShownAtItsOwnStep(t *testing.T) {
	const create = "1. Return Script Record { [[Realm]]: _realm_, [[Code]]: _tree_ }."
	prog := tallyWith(t, create, "1. Let _script_ be Script Record { [[Realm]]: _realm_, [[Code]]: _tree_ }.\n"+
		"      1. Set _script_.[[Code]] to *null*.\n      1. Return _script_.")
	same(t, "the step", debugging(t, prog, `1;`, Options{CheckTypes: true}).inSpec(), "ParseScript 4 violation")
}

func TestEditsAndRestarts(t *testing.T) {
	disk := fstest.MapFS{"main.js": {Data: []byte(`print("first");`)}}
	r := debugging(t, tallyWith(t), "", Options{Files: disk}).do("continue")
	disk["main.js"].Data = []byte(`print("second");`)
	same(t, "a replay keeps to the text", r.do("reverse", "continue").printed(), []string{"first"})
	same(t, "a restart reads it again", r.ask(request{Restart: &restart{}}).do("continue").printed(), []string{"second"})

	r.ask(request{Restart: &restart{Edits: map[string]string{"main.js": "1;\n\"𝟘\"; print(\"third\");"}}})
	r.expect(r.inProgram, "", "1;", "OVER OVER", `print("third");`)
	same(t, "its place", fmt.Sprint(r.Held.Frame.Statement.Start), "{2 6}")
	same(t, "an edit outlasts a restart", r.ask(request{Restart: &restart{}}).do("continue").printed(), []string{"third"})
	same(t, "the file", string(disk["main.js"].Data), `print("second");`)

	for name, text := range map[string]string{"other.js": "1;", "main.js": strings.Repeat(" ", 17<<20)} {
		if _, err := r.carryOut(request{Restart: &restart{Edits: map[string]string{name: text}}}); err == nil {
			t.Errorf("an edit of %s is accepted", name)
		}
	}
	same(t, "a refused edit changes nothing", r.ask(request{}).printed(), []string{"third"})
}

func TestATestHasItsHarness(t *testing.T) {
	r := debugging(t, tallyWith(t), "", Options{Suite: tally.Suite, Path: "language/closures.js"})
	same(t, "the modes", fmt.Sprint(r.Held.Mode, r.Held.Modes), "non-strict[non-strict strict]")
	for range 2 {
		r.expect(r.inProgram, "", "let add = fn x => fn y => x + y;", "OVER INTO INTO", "x + y", "INTO", "fn wanted {")
		same(t, "the file", r.sources.all[r.Held.Frame.Node.Source].Name, "harness/assert.js")
		same(t, "the outcome", string(r.do("continue").Held.Ending.Outcome), "pass")
		r.ask(request{Restart: &restart{Mode: "strict"}})
		same(t, "the line in strict mode", r.Held.Frame.Statement.Start.Line, 5)
	}
	r.ask(request{Restart: &restart{Edits: map[string]string{r.program.main: "/*---\nflags: [async]\n---*/\n1;"}}})
	ending := r.do("continue").Held.Ending
	same(t, "an edited test", string(ending.Outcome)+": "+ending.Reason, "fail: no job is left, and the test has not called $DONE")
}

func TestValuesUnfold(t *testing.T) {
	const text = `let long = Text.repeat("ab", 60); let f = fn x => x; f(Text, 1 == 1, "<b>");`
	r := debugging(t, tallyWith(t), text, Options{}).breakAt("Call #1")
	r.look.Unfolded = unfolded{"aliases": {"values": {"0": {}}}, "contexts": {"running": {"Realm": {"[[GlobalObject]]": {"long": {}}}}}}
	r.do("continue", "continue")
	aliases := flat(r.Held.Frame.Aliases, "")
	same(t, "the aliases", aliases[:5], []string{
		"callee function fn", "this undefined", `values « Object, true, "<b>" »`,
		".0 Object { size: function size, repeat: function repeat }", "..size function size",
	})
	if contexts := flat(r.Held.Contexts, ""); !slices.Contains(contexts, `....100 "abababababababababab"`) {
		t.Errorf("the end of a long String is not among %q", contexts)
	}
	r.look = look{Frame: 1, Unfolded: unfolded{"aliases": {"Arguments": {}}}}
	if aliases := flat(r.ask(request{}).Held.Frame.Aliases, ""); !slices.Contains(aliases, `.1 ‹"<b>"› Quotation`) {
		t.Errorf("the child of a node is not among %q", aliases)
	}
}

func TestManyPartsAreGrouped(t *testing.T) {
	many := parts{123_456, func(i int) part { return part{name: fmt.Sprint(i)} }}
	rows := inspector{new(interp.Machine)}.rows(many, unfolded{"120000 … 123455": {"123400 … 123455": {}}})
	lines := flat(rows, "")
	same(t, "the rows", len(lines), 13+35+56)
	same(t, "the last", lines[len(lines)-1], "..123455")
}

func TestOutputIsBounded(t *testing.T) {
	r := debugging(t, tallyWith(t), `let i = 0; while (i < 502) { print(i); let i = i + 1; } print(Text.repeat("x", 3000));`, Options{})
	out := r.do("continue").Held.Output
	same(t, "dropped", out.Dropped, 3)
	same(t, "the last", out.Lines[maxLines-1].Text, strings.Repeat("x", maxLinePoints)+"…")
	same(t, "where the first came from", r.seek(out.Lines[0].Moment).inProgram(), "print(i);")
	same(t, "what was printed before", r.printed(), []string{"0", "1", "2"})
}

func TestADeepStackIsListedInPart(t *testing.T) {
	r := debugging(t, tallyWith(t), "let f = fn n {\nif (n < 100) { f(n + 1); }\nn; }; f(0);", Options{}).breakAt("3").do("OVER", "continue")
	same(t, "listed", len(r.Held.Stack), usualFrames)
	r.look = look{Frames: 1 << 40, Frame: 1 << 40}
	same(t, "all", len(r.ask(request{}).Held.Stack), r.Held.Depth)
	same(t, "the lowest", r.Held.Frame.Index, r.Held.Depth-1)
}

func TestReplaysLeaveNoGoroutines(t *testing.T) {
	r := debugging(t, tallyWith(t), generating, Options{}).breakAt("3").do("continue")
	before := runtime.NumGoroutine()
	for range 30 {
		r.do("BACK", "continue")
	}
	if after := runtime.NumGoroutine(); after > before+10 {
		t.Errorf("there were %d goroutines, and now are %d", before, after)
	}
}

func TestSearch(t *testing.T) {
	c := newCatalog(tallyWith(t))
	for query, want := range map[string]string{
		"get": "Get ", "SIZE": "Text.size ", "run `while`": "Run of Statement : while ( Expression ) Block", "sec-bind": "Bind ",
	} {
		if found := c.search(query); len(found) == 0 || found[0].Name+" "+found[0].Qualifier != want {
			t.Errorf("%s finds %+v", query, found)
		}
	}
	same(t, "an algorithm with no steps", len(c.search("HostEnqueuePromiseJob")), 0)
}
