package state

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/engine/internal/interp"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// Latitude says how far a run depends on its implementation.
type Latitude struct {
	// Reason names the first thing that it reached which the specification leaves open. It is empty if there is none.
	Reason string
	// Choices are the steps that made a value of the implementation's choosing.
	Choices []*ir.Step
	// Spreads is set if the program may end otherwise. If not, only values are left open, and not their types.
	Spreads bool
	// Accidental is set if it depends on the order of the clauses, so that versions which behave alike may differ in it.
	Accidental bool

	// AltersBuiltIns is set if it may have changed a built-in object, or replaced a global variable.
	AltersBuiltIns bool
	// Unhurried is set if it waits for the host, so that only awaiting a promise shows when it is over.
	Unhurried bool
	// MayBlock is set if it asks whether its agent can be suspended.
	MayBlock bool
	// BuiltIns are the properties of built-in objects that it uses, of which an engine may lack some: "Array.prototype.at".
	BuiltIns []string
}

func (l *Latitude) needs(builtIn string) {
	if !slices.Contains(l.BuiltIns, builtIn) {
		l.BuiltIns = append(l.BuiltIns, builtIn)
	}
}

// How much a choice decides.
const (
	ofValue  = false
	ofCourse = true
)

// A watcher finds the latitude of a run.
type watcher struct {
	prog  *ir.Program
	realm *realm // nil while that is being made
	// What the text leaves open, as far as that has been asked.
	steps      map[*ir.Step]bool
	operations map[*ir.Func]bool
	sorters    map[*ir.Func]bool
	builtIns   map[*ir.Intrinsic]bool

	latitude Latitude
	instr    ir.Instr
	recent   [16]evaluated // a ring
	next     int

	enumerated    map[value]bool
	elementTypes  map[value]elementAccess // by buffer
	usedByteOrder bool
	storedNaN     bool
}

type evaluated struct {
	expr  ir.Expr
	value value
}

func newWatcher(prog *ir.Program) *watcher {
	return &watcher{
		prog: prog, steps: map[*ir.Step]bool{}, operations: map[*ir.Func]bool{}, sorters: map[*ir.Func]bool{},
		builtIns: map[*ir.Intrinsic]bool{},
	}
}

func (w *watcher) start() {
	w.latitude, w.usedByteOrder, w.storedNaN = Latitude{}, false, false
	w.enumerated, w.elementTypes = map[value]bool{}, map[value]elementAccess{}
}

func (w *watcher) open(reason string, spreads bool) {
	if w.latitude.Reason == "" {
		w.latitude.Reason = reason
	}
	w.latitude.Spreads = w.latitude.Spreads || spreads
}

// Enter implements [interp.Observer].
func (w *watcher) Enter(call *interp.Call) {
	if w.realm == nil || call.Closure != nil {
		return
	}
	switch fn := call.Func; fn.Kind {
	case ir.InternalMethod:
		w.internalMethod(call)
	case ir.DirectedCase:
		if fn.Name == "Evaluation" {
			w.goesOn()
		}
	case ir.Operation:
		if remembered(w.operations, fn, isLeftToImplementations) {
			w.open(fn.Name, ofValue)
		}
		w.loadsModule(call)
		w.bufferAccess(call)
	}
}

// goesOn notes that the program does something more, which a value that is left open may steer.
func (w *watcher) goesOn() { w.latitude.Spreads = w.latitude.Reason != "" }

// Leave implements [interp.Observer].
func (w *watcher) Leave(*interp.Call, value) {}

// Step implements [interp.Observer].
func (w *watcher) Step(in ir.Instr) {
	step := in.Where().Step
	if w.instr = in; w.realm == nil || step == nil {
		return
	}
	if _, decides := in.(*ir.If); !decides && remembered(w.steps, step, yieldsChoice) {
		if w.open(w.realm.m.Site().String(), ofValue); !slices.Contains(w.latitude.Choices, step) {
			w.latitude.Choices = append(w.latitude.Choices, step)
		}
	}
}

func remembered[K comparable](known map[K]bool, key K, find func(K) bool) bool {
	answer, ok := known[key]
	if !ok {
		answer = find(key)
		known[key] = answer
	}
	return answer
}

var (
	// choice matches a step that makes a value of the implementation's choosing.
	choice = regexp.MustCompile(`(?i)\b(let _\w+_ be|set _\w+_ to|return) (a new|an|the) ` + licence.String())
	// licence matches one that has some other word on that.
	licence = regexp.MustCompile(`implementation-(defined|dependent|approximated)`)
	// definedClause matches the start of a clause whose steps are only what a minimal implementation does.
	definedClause = regexp.MustCompile(`^[^>]*type="implementation-defined`)
	notes         = regexp.MustCompile(`(?s)<emu-note.*?</emu-note>`)
)

func yieldsChoice(step *ir.Step) bool { return choice.MatchString(step.Span.Text()) }

func isLeftToImplementations(fn *ir.Func) bool {
	return fn.Clause != nil && definedClause.MatchString(fn.Clause.Span.Text())
}

// isSuperseded reports whether ECMA-402 replaces a built-in function, so that it may even throw for other reasons.
func (w *watcher) isSuperseded(o *ir.Intrinsic) bool {
	var own *ir.Clause
	for _, clause := range w.prog.Clauses {
		if clause.Span.Contains(o.Span) && (own == nil || own.Span.Contains(clause.Span)) {
			own = clause
		}
	}
	if own == nil {
		return false
	}
	text, _, _ := strings.Cut(own.Span.Text()[1:], "<emu-clause")
	return strings.Contains(notes.ReplaceAllString(text, ""), "ECMA-402")
}

// Evaluated implements [interp.Observer].
func (w *watcher) Evaluated(e ir.Expr, v value) {
	if w.realm == nil {
		return
	}
	switch e := interp.Meant(e).(type) {
	case *ir.Op:
		w.opcode(e, v)
	case *ir.Call:
		w.standIn(e, v)
	case *ir.Field:
		w.latitude.MayBlock = w.latitude.MayBlock || e.Name == "CanBlock"
	}
	w.recent[w.next], w.next = evaluated{e, v}, (w.next+1)%len(w.recent)
}

// operand returns the value of an expression that has just been evaluated, and no value if that was too long ago.
func (w *watcher) operand(e ir.Expr) value {
	for back := range len(w.recent) {
		if r := w.recent[(w.next+len(w.recent)-1-back)%len(w.recent)]; r.expr == e {
			return r.value
		}
	}
	return value{}
}

const (
	maxExact    = 1 << 53
	beyondReach = 1 << 52 // bytes that no machine has
)

// opcode judges the operations that stand for prose, of which only some uses are left open.
func (w *watcher) opcode(e *ir.Op, result value) {
	switch e.Code {
	case ir.OpNow:
		w.open("the clock", ofValue)
	case ir.OpCreateIntrinsics:
		w.open("another realm", ofCourse)
	case ir.OpParseDate:
		w.parsesDate(w.operand(e.Args[0]))
	case ir.OpFloatBytes:
		w.storedNaN = w.storedNaN || w.operand(e.Args[0]) == interp.Number(math.NaN())
	case ir.OpIntegerFromBytes:
		if w.storedNaN {
			w.open("the bits of NaN", ofValue)
		}
	case ir.OpShortestDigits:
		x, radix := w.operand(e.Args[0]), w.operand(e.Args[1])
		if radix != interp.Integer(10) && !(x.Kind() == interp.KindNumber && isExactInteger(x.Float())) {
			w.open("the digits of a Number in a radix other than 10", ofValue)
		}
	case ir.OpParseDigits:
		if step := w.instr.Where().Step; step != nil && !isExactInteger(result.Float()) && licence.MatchString(step.Span.Text()) {
			w.open("the value of very many digits", ofValue)
		}
	case ir.OpCanAllocate:
		if size := w.operand(e.Args[0]); result == interp.False && (!isPresent(size) || size.Float() < beyondReach) {
			w.open("how much memory there is", ofCourse)
		}
	}
}

func isExactInteger(x float64) bool { return x == math.Trunc(x) && math.Abs(x) < maxExact }

// universalDate matches the Date Time String Format where that does not mean local time, with a day that every month has.
var universalDate = regexp.MustCompile(`^\d{4}(-(0[1-9]|1[0-2])(-([01]\d|2[0-8]))?)?(T([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d{3})?)?Z)?$`)

func (w *watcher) parsesDate(text value) {
	if text.Kind() != interp.KindString || !universalDate.MatchString(text.GoString()) || strings.Contains(text.GoString(), "-00") {
		w.open("the reading of a date", ofValue)
	}
}

// standIn judges the calls of the operations that the host carries out.
func (w *watcher) standIn(e *ir.Call, result value) {
	switch e.Name {
	case "EscapeRegExpPattern":
		if pattern := w.operand(e.Args[0]); !interp.Same(pattern, result) && !isKey(pattern, "") {
			w.open("the escapes in the source of a RegExp", ofValue)
		}
	case "HostEnqueueTimeoutJob":
		w.open("the clock", ofCourse)
	case "HostGetImportMetaProperties":
		w.open("import.meta", ofValue)
	}
}

// loadsModule notes the failure to find a module, for which a host may throw what it likes, and a load that takes as long as it likes.
func (w *watcher) loadsModule(call *interp.Call) {
	const result = 3
	switch call.Func.Name {
	case "FinishLoadingImportedModule":
		if call.Alias(result).IsAbrupt() {
			w.open("the failure to load a module", ofCourse)
		}
	case "ContinueDynamicImport":
		w.latitude.Unhurried = true
	}
}

func (w *watcher) calls(call *interp.Call) {
	w.goesOn()
	if w.isSorting(call) {
		w.open("the comparisons that sorting makes", ofCourse)
	}
	o := w.realm.intrinsics[call.Subject]
	switch {
	case o == nil:
	case remembered(w.builtIns, o, w.isSuperseded):
		w.open(o.Name, ofCourse)
	case o.Name == "Date.parse":
		if args := w.realm.m.Items(call.Alias(1)); len(args) > 0 {
			w.parsesDate(args[0])
		}
	case o.Function.Steps == nil && slices.ContainsFunc(host.StandIns(), func(s host.StandIn) bool { return s.Name == o.Name }):
		w.open(o.Name, ofValue)
	}
}

// isSorting reports whether a call is made by the closure with which an algorithm sorts.
func (w *watcher) isSorting(call *interp.Call) bool {
	// Beyond the nearest internal method, the calls have been judged in their turn.
	for c := call.Caller; c != nil && c.Func.Kind != ir.InternalMethod; c = c.Caller {
		if c.Closure != nil && c.Caller != nil && remembered(w.sorters, c.Caller.Func, choosesCalls) {
			return true
		}
	}
	return false
}

func choosesCalls(fn *ir.Func) bool {
	return strings.Contains(fn.Source.Text(), "implementation-defined sequence of")
}
