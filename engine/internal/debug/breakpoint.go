package debug

import (
	"errors"

	"github.com/stepcheck/stepcheck/engine/internal/syntax"
	"github.com/stepcheck/stepcheck/internal/source"
)

// breakpointList is the breakpoints as the page has them.
type breakpointList struct {
	Steps []stepBreakpoint `json:"steps"`
	Lines []fileLine       `json:"lines"`
	// Exceptions holds the run wherever an exception is thrown, caught or not.
	Exceptions bool `json:"exceptions"`
}

type stepBreakpoint struct {
	stepRef
	Name      string `json:"name"`
	Qualifier string `json:"qualifier"`
	Number    string `json:"number"`
}

type fileLine struct {
	File string `json:"file"`
	Line int    `json:"line"`
}

type breakpoints struct {
	list breakpointList
	// steps are known by their text, which the algorithms that prose derives from another share with it.
	steps map[source.Span]bool
	lines map[fileLine]bool
}

func (s *Session) setBreakpoints(list breakpointList) error {
	next := breakpoints{list: list, steps: map[source.Span]bool{}, lines: map[fileLine]bool{}}
	for i, b := range list.Steps {
		step := s.catalog.step(b.stepRef)
		if step == nil {
			return errors.New("there is no such step")
		}
		next.steps[step.Span] = true
		fn := s.catalog.funcs[b.Algorithm]
		list.Steps[i] = stepBreakpoint{b.stepRef, fn.Name, qualifier(fn), step.Number}
	}
	for _, line := range list.Lines {
		next.lines[line] = true
	}
	s.breakpoints = next
	return nil
}

// atBreakpoint reports whether the present moment holds a run that is let go.
func (s *Session) atBreakpoint() bool {
	switch e, b := &s.event, &s.breakpoints; e.kind {
	case atStep:
		return len(b.steps) > 0 && b.steps[s.top.step.Span] || e.entered && s.top.evaluates && s.breaksInProgram(s.top)
	case returned:
		return e.throws && b.list.Exceptions
	default:
		return e.kind == violated
	}
}

// breaksInProgram reports whether a frame begins a debugger statement, or begins on a line with a breakpoint: a step
// of the program, a part of one that started on an earlier line, or the body of a function.
func (s *Session) breaksInProgram(f *frame) bool {
	if f.beginsStatement && f.node.Form.HasTerminal("debugger") {
		return true
	}
	switch {
	case len(s.breakpoints.lines) == 0 || f.node.Source.Name == "":
		return false
	case f.beginsStatement:
		return s.onMarkedLine(f.statement) || f.activation.firstStep == s.now && s.onMarkedLine(f.activation.definition())
	default:
		return f.expression == f.node && f.outer != nil && s.onMarkedLine(f.node) && s.lineOf(f.outer) != s.lineOf(f.node)
	}
}

func (s *Session) onMarkedLine(n *syntax.Node) bool {
	return n != nil && s.breakpoints.lines[fileLine{n.Source.Name, s.lineOf(n)}]
}
