package interp

import (
	"errors"
	"fmt"
	"runtime"

	"github.com/stepcheck/stepcheck/engine/internal/syntax"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// A RunError is the reason for which a run could not go on, or a value outside its declared type.
type RunError struct {
	// Undecided is set if the run met wording that cannot be run, or passed a budget.
	// Otherwise the specification went wrong.
	Undecided bool
	Message   string
	Site      Site
}

// A Site is an instruction of an algorithm. The zero Site is outside them all.
type Site struct {
	Func  *ir.Func
	Instr ir.Instr
}

// Step returns the step that holds the instruction, or nil.
func (s Site) Step() *ir.Step {
	if s.Instr == nil {
		return nil
	}
	return s.Instr.Where().Step
}

// Span returns the place of the step.
func (s Site) Span() source.Span {
	if step := s.Step(); step != nil {
		return step.Span
	}
	return source.Span{}
}

// String names the step as a reader would.
func (s Site) String() string {
	switch step := s.Step(); {
	case step == nil:
		return "the host"
	case step.Number == "":
		return s.Func.Title
	default:
		return s.Func.Title + ", step " + step.Number
	}
}

func (f *RunError) Error() string {
	at := f.Site.Span()
	if at.File == nil {
		return f.Message
	}
	return fmt.Sprintf("%s:%d: %s: %s", at.File.Name, at.File.Position(at.Start).Line, f.Site, f.Message)
}

// The panics of a run, besides overBudget.
type (
	// wrongValue is a value that is of no use to its step.
	wrongValue struct {
		got  Value
		want string
	}
	// misstep is any other way in which the specification goes wrong.
	misstep string
	// notRunnable is wording that cannot be run.
	notRunnable string
)

// Fail ends the run, because the specification went wrong.
func (m *Machine) Fail(message string) { panic(misstep(message)) }

// GiveUp ends the run as undecided.
func (m *Machine) GiveUp(message string) { panic(notRunnable(message)) }

// catch is deferred. It turns the panic of a run into a RunError.
func (m *Machine) catch(err *error) {
	f := &RunError{Site: m.Site()}
	switch p := recover().(type) {
	case nil:
		return
	case *RunError:
		f = p
	case wrongValue:
		f.Message = fmt.Sprintf("the step needs %s, but has %s", p.want, m.Describe(p.got))
	case misstep:
		f.Message = string(p)
	case notRunnable:
		f.Undecided, f.Message = true, string(p)
	case overBudget:
		f.Undecided, f.Message = true, string(p)
	case runtime.Error:
		f.Undecided, f.Message = true, "stepcheck could not run this step: "+p.Error()
	case error:
		if !errors.Is(p, syntax.ErrBudget) && !errors.Is(p, syntax.ErrGrammar) {
			panic(p)
		}
		f.Undecided, f.Message = true, p.Error()
	default:
		panic(p)
	}
	*err = f
}
