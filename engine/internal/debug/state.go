package debug

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/engine/internal/interp"
	"github.com/stepcheck/stepcheck/engine/internal/suite"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/web"
)

// A look says what the page wants to see of the present moment.
type look struct {
	Frame  int `json:"frame"`  // from the top of the stack
	Frames int `json:"frames"` // how many to list
	// Unfolded has a key for each list of rows: "event", "aliases", "variables" and "contexts".
	Unfolded unfolded `json:"unfolded"`
}

// The numbers of frames that are listed.
const (
	usualFrames = 100
	maxFrames   = 5000
)

// A state is what the page shows.
type state struct {
	Moment   moment `json:"moment"`
	Furthest moment `json:"furthest"`
	// Held is nil while the run is on its way to a goal.
	Held *held `json:"held,omitempty"`
}

// held describes the moment at which a run is held.
type held struct {
	Event       eventView      `json:"event"`
	Last        moment         `json:"last"` // 0 if no run has ended yet
	Notice      string         `json:"notice,omitempty"`
	Depth       int            `json:"depth"`
	Stack       []stackEntry   `json:"stack"`
	Frame       *frameView     `json:"frame,omitempty"`
	Variables   []row          `json:"variables"` // nil if the language has none
	Contexts    []row          `json:"contexts"`
	Output      output         `json:"output"`
	Ending      *endingView    `json:"ending,omitempty"`
	Files       []fileView     `json:"files"`
	Mode        suite.Mode     `json:"mode,omitempty"`
	Modes       []suite.Mode   `json:"modes,omitempty"`
	Breakpoints breakpointList `json:"breakpoints"`
}

type eventView struct {
	Kind    eventKind `json:"kind"`
	Result  []row     `json:"result,omitempty"`  // of a call that has returned
	Message web.HTML  `json:"message,omitempty"` // of a violation
	Breaks  bool      `json:"breaks"`            // there is a breakpoint
}

type stackEntry struct {
	stepRef
	Name      string `json:"name"`
	Qualifier string `json:"qualifier,omitempty"`
	Number    string `json:"number"`
	// Origin says how the call came to be on the stack, unless a step made it: "resumed", "job" or "host".
	Origin string `json:"origin,omitempty"`
	// Line is that of the program, for the topmost frame of each function that evaluates a Parse Node.
	Line int `json:"line,omitempty"`
}

type frameView struct {
	stepRef
	Index     int      `json:"index"`
	Call      moment   `json:"call"`           // tells it from any other call
	Form      web.HTML `json:"form,omitempty"` // of the node that a case is applied to
	Visited   []int    `json:"visited"`
	Aliases   []row    `json:"aliases"`
	Node      *extent  `json:"node,omitempty"`
	Statement *extent  `json:"statement,omitempty"`
}

type endingView struct {
	Kind    string   `json:"kind"`
	Message web.HTML `json:"message,omitempty"`
	// Thrown is the moment of the step that threw what was not caught.
	Thrown moment `json:"thrown,omitempty"`
	// Outcome is that of a test, and Reason why it did not pass.
	Outcome suite.Outcome `json:"outcome,omitempty"`
	Reason  string        `json:"reason,omitempty"`
}

type fileView struct {
	Name    string `json:"name"`
	Source  int    `json:"source"`
	Edited  bool   `json:"edited,omitempty"`
	Harness bool   `json:"harness,omitempty"` // which cannot be edited
}

func (s *Session) state(l look) state {
	st := state{Moment: s.now, Furthest: max(s.furthest, s.now)}
	if s.goal != nil {
		return st
	}
	in := inspector{s.machine}
	h := &held{
		Event: s.eventView(in, l.Unfolded["event"]), Last: s.last, Notice: s.notice, Output: s.output,
		Ending: s.endingView(), Files: s.fileViews(), Breakpoints: s.breakpoints.list,
	}
	h.Stack, h.Depth = s.stack(min(max(l.Frames, usualFrames), maxFrames))
	context := s.lastContext
	if s.top != nil {
		index := min(max(l.Frame, 0), len(h.Stack)-1)
		f := s.frameAt(index)
		h.Frame = s.frameView(f, index)
		h.Frame.Aliases = in.rows(aliases(f), l.Unfolded["aliases"])
		if f = f.nearest(func(f *frame) bool { return f.evaluates }); f != nil {
			context = f.context
		}
	}
	if s.machine != nil {
		h.Contexts = in.rows(contexts(s.machine.Contexts()), l.Unfolded["contexts"])
	}
	if s.catalog.hasEnvironments() {
		h.Variables = in.rows(in.variables(context), l.Unfolded["variables"])
	}
	if a := s.launch.attempt; a != nil {
		h.Mode, h.Modes = a.Mode, a.Modes
	}
	st.Held = h
	return st
}

func (s *Session) eventView(in inspector, open unfolded) eventView {
	e := eventView{Kind: s.event.kind, Breaks: s.atBreakpoint()}
	switch e.Kind {
	case returned:
		e.Result = in.rows(listed([]part{{role: otherName, value: s.event.result, remark: "from " + nameOf(s.event.callee)}}), open)
	case violated:
		e.Message = web.Notation(s.event.message)
	}
	return e
}

func nameOf(f *frame) string {
	if f.call.Closure != nil {
		return "Closure in " + f.call.Func.Name
	}
	return f.call.Func.Name
}

// stack lists the topmost frames, and counts all.
func (s *Session) stack(most int) (entries []stackEntry, depth int) {
	entries = []stackEntry{}
	var placed *activation
	for f := s.top; f != nil; f, depth = f.parent, depth+1 {
		if depth >= most {
			continue
		}
		e := stackEntry{stepRef: s.stepOf(f), Name: nameOf(f), Qualifier: qualifier(f.call.Func), Origin: origin(f)}
		if f.call.Subject.Kind() == interp.KindNode {
			e.Qualifier = "of " + f.call.Subject.ParseNode().Form.Owner.Name
		}
		if step := s.catalog.step(e.stepRef); step != nil {
			e.Number = step.Number
		}
		if f.evaluates && f.activation != placed {
			e.Line, placed = s.lineOf(f.node), f.activation
		}
		entries = append(entries, e)
	}
	return entries, depth
}

func origin(f *frame) string {
	switch {
	case f.wasResumed:
		return "resumed"
	case f.parent != nil:
		return ""
	case f.call.Closure != nil:
		return "job"
	default:
		return "host"
	}
}

// stepOf returns the step under way in a frame. At a violation it is the step at fault, since
// a field is held to its type only when the algorithm that set it returns.
func (s *Session) stepOf(f *frame) stepRef {
	ref := stepRef{s.catalog.id(f.call.Func), f.index}
	if site := s.event.site; f == s.top && site.Func == f.call.Func {
		ref.Step = slices.Index(site.Func.Body().Steps, site.Step())
	}
	return ref
}

func (s *Session) frameView(f *frame, index int) *frameView {
	v := &frameView{stepRef: s.stepOf(f), Index: index, Call: f.entered, Visited: []int{}}
	for i := range f.call.Func.Body().Steps {
		if f.visited.has(i) {
			v.Visited = append(v.Visited, i)
		}
	}
	if node := f.call.Subject; node.Kind() == interp.KindNode {
		v.Form = productions(node.ParseNode().Form)
	}
	if on := f.nearest(func(f *frame) bool { return f.node != nil }); on != nil {
		v.Node, v.Statement = s.extentOf(on.node), s.extentOf(on.statement)
	}
	return v
}

// aliases returns those that have a value, with the children of a production and what else the steps are given.
// The slots that the compiler adds for itself have a space in their names.
func aliases(f *frame) parts {
	var all []part
	body := f.call.Func.Body()
	for slot, name := range body.Slots {
		p := part{name: strings.ReplaceAll(name, "|", ""), role: otherName, value: f.call.Alias(slot)}
		if !strings.ContainsAny(name, " |") {
			p.role = aliasName
		}
		isGiven := strings.Contains(name, "|") || slices.ContainsFunc(body.Inputs, func(in ir.Input) bool { return in.Slot == slot })
		if p.value.Kind() != interp.KindAbsent && (p.role == aliasName || isGiven) {
			all = append(all, p)
		}
	}
	return listed(all)
}

// contexts returns the execution context stack, the running context first.
func contexts(stack []interp.Value) parts {
	return parts{len(stack), func(i int) part {
		p := part{name: strconv.Itoa(len(stack) - i), role: otherName, value: stack[len(stack)-1-i]}
		if i == 0 {
			p.name = "running"
		}
		return p
	}}
}

func (s *Session) endingView() *endingView {
	if s.ending == nil {
		return nil
	}
	kinds := [...]string{host.Completed: "completed", host.Threw: "threw", host.Undecided: "undecided", host.Faulted: "fault"}
	v := &endingView{Kind: kinds[s.ending.Kind], Message: web.Notation(s.ending.Message)}
	if s.ending.Kind == host.Threw { // the message is the program's, and has no notation
		var w web.Writer
		w.Text(s.ending.Message)
		v.Message = w.HTML()
		if s.ending.Phase == host.Runtime {
			v.Thrown = cmp.Or(s.thrownAt, s.lastInProgram)
		}
	}
	if a := s.launch.attempt; a != nil {
		result := a.Judge(*s.ending)
		if v.Outcome = result.Outcome; result.Message != s.ending.Message {
			v.Reason = result.Message
		}
	}
	return v
}

func (s *Session) fileViews() []fileView {
	var views []fileView
	files := s.program.files
	for _, name := range files.names {
		if text, ok := files.texts[name]; ok {
			views = append(views, fileView{Name: name, Source: s.sources.ofFile(name, text).ID, Edited: files.edited[name]})
		}
	}
	for _, h := range s.launch.harness {
		views = append(views, fileView{Name: h.Name, Source: s.sources.of(h.Name, h.Text).ID, Harness: true})
	}
	return views
}
