// Package engine runs JavaScript by the steps of a specification, as they are
// written in the version at hand.
//
// [Run] runs one program, and [Test] runs Test262. Both the program and the
// specification may be hostile: a run that passes a budget ends as undecided.
package engine

import (
	"context"
	"fmt"
	"io"
	"io/fs"

	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/engine/internal/interp"
	"github.com/stepcheck/stepcheck/extract"
	"github.com/stepcheck/stepcheck/internal/source"
)

// A Program is a script or a module, with the modules that it may import.
type Program struct {
	Files  fs.FS
	Path   string // in Files
	Module bool
	// Output, if not nil, gets the lines of the global function print.
	Output io.Writer
	// CheckTypes holds every argument, result and field to its declared type.
	CheckTypes bool
	// MaxSteps, if positive, replaces the budget of steps.
	MaxSteps int64
}

// An Ending says how a program ended.
type Ending string

// The ways in which a program ends.
const (
	Completed Ending = "completed"
	Threw     Ending = "threw"     // or did not parse
	GaveUp    Ending = "undecided" // it reached wording that cannot be run, or passed a budget
	WentWrong Ending = "fault"     // an Assert failed, or a value was of no use to its step
)

// A Result is what came of running a program.
type Result struct {
	Ending Ending
	// Event is the exception or the fault, unless the program completed.
	Event Event
	// Violations are the values that were outside their declared types, the first for each step.
	Violations []Event
	// Unhandled holds the reasons of the promises that were rejected and never handled.
	Unhandled []string
}

// An Event is something that happened, with the step at which it did if that is known.
type Event struct {
	Message string `json:"message,omitempty"`
	File    string `json:"file,omitempty"`
	Line    int    `json:"line,omitempty"`
	Library string `json:"library,omitempty"` // that holds the file, if it is not the specification's own
	Step    string `json:"step,omitempty"`    // "ToObject, step 1"
}

func eventAt(message string, site interp.Site) Event {
	e := Event{Message: message}
	if site.Step() != nil {
		e.Step = site.String()
		e.place(site.Span())
	}
	return e
}

func (e *Event) place(span source.Span) {
	if span.File != nil {
		e.File, e.Library, e.Line = span.File.Name, span.File.Library, span.File.Position(span.Start).Line
	}
}

func eventsOf(violations []host.Violation) []Event {
	var events []Event
	for _, v := range violations {
		events = append(events, eventAt(v.Message, v.Step))
	}
	return events
}

var endings = map[host.EndKind]Ending{host.Completed: Completed, host.Threw: Threw, host.Undecided: GaveUp, host.Faulted: WentWrong}

// Run runs a program and the jobs that it starts. An error means that it could
// not be read, that its output could not be written, or that ctx is done.
func Run(ctx context.Context, spec *extract.Spec, p Program) (*Result, error) {
	if err := runnable(spec); err != nil {
		return nil, err
	}
	text, err := host.ReadFile(p.Files, p.Path)
	if err != nil {
		return nil, err
	}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	h := host.New(ctx, host.NewSpec(spec.Program()), hostOptions(p.CheckTypes, p.MaxSteps), nil)
	defer h.Close()
	result := &Result{}
	end := h.Run(ctx, host.Program{
		Main: &host.Source{Name: p.Path, Text: []rune(text)}, Module: p.Module, Files: p.Files,
		Unhandled: func(reason string) { result.Unhandled = append(result.Unhandled, reason) },
		Print: func(line string) {
			if p.Output == nil {
				return
			}
			if _, err := io.WriteString(p.Output, line+"\n"); err != nil {
				stop(err)
			}
		},
	})
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	result.Ending, result.Event = endings[end.Kind], eventAt(end.Message, end.Step)
	if h.SetUp().Kind == host.Completed {
		result.Violations = eventsOf(h.SetUp().Violations)
	}
	result.Violations = append(result.Violations, eventsOf(end.Violations)...)
	return result, nil
}

func hostOptions(checkTypes bool, maxSteps int64) host.Options {
	return host.Options{CheckTypes: checkTypes, Limits: interp.Limits{Steps: max(maxSteps, 0)}}
}

// runnable says why a specification can run no program at all.
func runnable(spec *extract.Spec) error {
	for _, name := range []string{"InitializeHostDefinedRealm", "ParseScript", "ScriptEvaluation"} {
		if spec.Program().Operations[name] != nil {
			continue
		}
		if missing := spec.MissingLibraries(); len(missing) > 0 {
			return fmt.Errorf("the specification cannot run without its library %s", missing[0])
		}
		return fmt.Errorf("the specification cannot run: it does not define %s", name)
	}
	return nil
}
