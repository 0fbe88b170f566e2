package state

import (
	"regexp"
	"slices"
	"strings"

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
	ofEnding = true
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
