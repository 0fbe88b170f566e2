package debug

import (
	"github.com/stepcheck/stepcheck/engine/internal/interp"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// A moment counts, from 1, the points at which a run can be held. It is the same in every run of a program.
type moment int64

// An eventKind says what has happened at a moment.
type eventKind string

const (
	atStep    eventKind = "step"      // a step is about to run
	returned  eventKind = "returned"  // a call that the step made has ended
	resumed   eventKind = "resumed"   // the step goes on after another evaluation ran
	violated  eventKind = "violation" // a value is outside its declared type
	afterward eventKind = "ended"
)

// An event is what has happened at the present moment.
type event struct {
	kind eventKind
	// callee and result are those of a call that has returned.
	callee *frame
	result interp.Value
	// throws is set if the result is an exception that was not on its way already.
	throws bool
	// entered is set at the first step of a call.
	entered bool
	// message and site are those of a violation.
	message string
	site    interp.Site
	// back and backInProgram are the moments to which a step back leads.
	back, backInProgram moment
}

// A frame is a call on the stack of algorithms.
type frame struct {
	call *interp.Call
	// parent made the call or, for the first call of an evaluation, resumed it last. It is nil while that is suspended.
	parent *frame
	place
	context interp.Value // the running execution context when it was entered

	step    *ir.Step
	index   int      // of the step in ir.Body.Steps; -1 until one has begun
	first   ir.Instr // with which the step began
	entered moment   // of its first step
	began   moment   // of the present one
	visited stepSet

	suspended, wasResumed, ended bool
}

// A stepSet holds places in ir.Body.Steps.
type stepSet struct {
	few  uint64
	more map[int]bool
}

func (s *stepSet) add(i int) {
	if i < 64 {
		s.few |= 1 << i
		return
	}
	if s.more == nil {
		s.more = map[int]bool{}
	}
	s.more[i] = true
}

func (s *stepSet) has(i int) bool { return s.few>>i&1 != 0 || s.more[i] }

// A tracker observes a machine. It keeps the stack of algorithms, and divides the run into moments.
type tracker struct {
	machine *interp.Machine
	roles   roles
	indexes map[*ir.Step]int
	// reached is called at each moment. It may block, and may end the run.
	reached func()

	progress
}

// progress is what a tracker knows of one run.
type progress struct {
	now   moment
	event event
	top   *frame
	// lastInProgram is the moment of the latest step of the program.
	lastInProgram moment
	// lastContext is that of the latest step of the program that was in no function.
	lastContext interp.Value
	// exception is the latest, and thrownAt the beginning of the step that threw it.
	exception interp.Value
	thrownAt  moment
}

// Enter implements [interp.Observer].
func (t *tracker) Enter(call *interp.Call) {
	t.machine = call.Machine
	t.follow(call.Caller)
	f := &frame{call: call, parent: t.top, index: -1, context: t.runningContext()}
	t.roles.locate(f)
	call.Notes, t.top = f, f
}

// Step implements [interp.Observer]. A step has a moment each time that it begins, however many instructions it has.
func (t *tracker) Step(in ir.Instr) {
	t.follow(t.machine.Current())
	f, step := t.top, in.Where().Step
	if step == nil || step == f.step && in != f.first {
		return
	}
	e := event{kind: atStep, entered: f.step == nil, back: f.began, backInProgram: t.startOfStatement()}
	if e.entered {
		f.entered, e.back = t.now+1, t.now
	}
	if e.entered && f.beginsStatement {
		t.beginStatement(f)
	}
	f.index = t.indexOf(f, step)
	f.step, f.first, f.began = step, in, t.now+1
	f.visited.add(f.index)
	t.advance(e)
}

func (t *tracker) beginStatement(f *frame) {
	t.lastInProgram, f.activation.lastStep = t.now+1, t.now+1
	if f.activation.firstStep == 0 {
		f.activation.firstStep = t.now + 1
		if f.activation.definition() == nil {
			t.lastContext = f.context
		}
	}
}

// Evaluated implements [interp.Observer]. It is the first news of a step that goes on after it has resumed another context.
func (t *tracker) Evaluated(ir.Expr, interp.Value) {
	if call := t.machine.Current(); t.top == nil || t.top.call != call {
		t.follow(call)
		t.advance(event{kind: resumed, back: t.now, backInProgram: t.startOfStatement()})
	}
}

// Leave implements [interp.Observer].
func (t *tracker) Leave(call *interp.Call, result interp.Value) {
	t.follow(call)
	f := t.top
	e := event{kind: returned, callee: f, result: result, back: f.began}
	if thrown := result.Unwrap(); result.Completion() == interp.Throw && isLanguageValue(thrown) && thrown != t.exception {
		t.exception, t.thrownAt, e.throws = thrown, f.began, true
	}
	f.ended, t.top = true, f.parent
	if t.top != nil {
		e.backInProgram = t.startOfStatement()
		t.advance(e)
	}
}

// interrupt adds a moment within the step under way, or after the last.
func (t *tracker) interrupt(e event) {
	e.back, e.backInProgram = t.now, t.startOfStatement()
	if t.top != nil && t.top.step != nil {
		e.back = t.top.began
	}
	t.advance(e)
}

func (t *tracker) advance(e event) {
	t.now++
	t.event = e
	t.reached()
}

// follow makes a call the top of the stack, if an evaluation has been suspended or resumed or another agent has its turn.
func (t *tracker) follow(call *interp.Call) {
	var to *frame
	if call != nil {
		to, _ = call.Notes.(*frame)
	}
	switch {
	case to == t.top, to == nil:
	case to.suspended:
		to.resumeOn(t.top)
	case t.top.descendsFrom(to):
		t.top.suspendDownTo(to)
	}
	t.top = to
}

func (f *frame) resumeOn(resumer *frame) {
	for f.suspended = false; f.parent != nil; f.suspended = false {
		f = f.parent
	}
	f.parent, f.wasResumed = resumer, true
}

func (f *frame) suspendDownTo(resumer *frame) {
	for f.suspended = true; f.parent != resumer; f.suspended = true {
		f = f.parent
	}
	f.parent = nil
}

func (f *frame) descendsFrom(ancestor *frame) bool {
	for f != nil && f != ancestor {
		f = f.parent
	}
	return f != nil
}

// nearest returns the first frame, from f down, of which a test holds, or nil.
func (f *frame) nearest(test func(*frame) bool) *frame {
	for f != nil && !test(f) {
		f = f.parent
	}
	return f
}

// startOfStatement returns the moment of the latest step of the program in the function that is running, or else in any.
func (t *tracker) startOfStatement() moment {
	if t.top != nil && t.top.activation != nil && t.top.activation.lastStep != 0 {
		return t.top.activation.lastStep
	}
	return t.lastInProgram
}

// atStatement reports whether the present moment is a step of the program.
func (t *tracker) atStatement() bool { return t.event.entered && t.top.beginsStatement }

func (t *tracker) runningContext() interp.Value {
	if contexts := t.machine.Contexts(); len(contexts) > 0 {
		return contexts[len(contexts)-1]
	}
	return interp.Value{}
}

// indexOf returns the place of the step that a frame takes next. Most often that is the one after its last.
func (t *tracker) indexOf(f *frame, step *ir.Step) int {
	steps := f.call.Func.Body().Steps
	if next := f.index + 1; next < len(steps) && steps[next] == step {
		return next
	}
	if i, ok := t.indexes[step]; ok {
		return i
	}
	for i, other := range steps {
		t.indexes[other] = i
	}
	return t.indexes[step]
}

func isLanguageValue(v interp.Value) bool {
	return v.Kind() != interp.KindAbsent && v.Kind() <= interp.KindObject
}
