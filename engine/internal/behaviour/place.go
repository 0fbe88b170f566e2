package behaviour

import (
	"iter"
	"regexp"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/engine/internal/change"
	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// A Place is a step or a clause of the head.
type Place struct {
	Span   source.Span
	Name   string // "ToObject, step 1"
	Reason string // why it is not executed
}

func placeOf(edit change.Edit) Place {
	switch {
	case edit.Func == nil:
		return Place{}
	case edit.Step == nil:
		return Place{Span: edit.Func.Header, Name: edit.Func.Title}
	case edit.Step.Number == "":
		return Place{Span: edit.Step.Span, Name: edit.Func.Title}
	default:
		return Place{Span: edit.Step.Span, Name: edit.Func.Title + ", step " + edit.Step.Number}
	}
}

// steps are those of the text of a version.
type steps struct {
	all   map[*ir.Step]bool
	funcs []*ir.Func
}

func ownSteps(prog *ir.Program) steps {
	own := steps{all: map[*ir.Step]bool{}, funcs: prog.Funcs}
	for _, fn := range prog.Funcs {
		if body := fn.Body(); body != nil {
			for _, step := range body.Steps {
				own.all[step] = true
			}
		}
	}
	return own
}

// among lists the steps of the text that some reached ones stand for. They differ where a function borrows another's steps.
func (s steps) among(reached host.Coverage) iter.Seq[*ir.Step] {
	return func(yield func(*ir.Step) bool) {
		for step, fn := range reached {
			if !s.all[step] {
				step = s.lender(step, fn)
			}
			if step != nil && !yield(step) {
				return
			}
		}
	}
}

func (s steps) lender(step *ir.Step, fn *ir.Func) *ir.Step {
	for _, source := range s.funcs {
		if source.Source != fn.Source || source.Body() == nil {
			continue
		}
		if i := slices.IndexFunc(source.Body().Steps, func(own *ir.Step) bool { return own.Number == step.Number }); i >= 0 {
			return source.Body().Steps[i]
		}
	}
	return nil
}

const replaced = "a stand-in runs in its place"

// notExecuted lists what has changed and cannot be run.
func (c *comparison) notExecuted() (places []Place) {
	add := func(p Place, reason string) {
		if p.Reason = reason; !slices.ContainsFunc(places, func(listed Place) bool { return listed.Span.Contains(p.Span) }) {
			places = append(places, p)
		}
	}
	for _, edit := range c.change.Edits {
		_, isAssertion := edit.Added.(*ir.Assert)
		switch {
		case edit.Func == nil:
		case c.head.spec.Replaces(edit.Func):
			add(placeOf(edit), replaced)
		case edit.Obstacle != "" && isAssertion:
			add(placeOf(edit), "the assertion is passed over: "+edit.Obstacle)
		case edit.Obstacle != "":
			add(placeOf(edit), edit.Obstacle)
		}
	}
	for _, standIn := range host.StandIns() {
		before, after := proseOf(c.base.prog, standIn.Name), proseOf(c.head.prog, standIn.Name)
		if after != nil && (before == nil || wordsOf(before) != wordsOf(after)) {
			add(Place{Span: after.Span, Name: standIn.Name}, replaced)
		}
	}
	return places
}

// proseOf returns the clause of an algorithm that has no steps, or nil.
func proseOf(prog *ir.Program, name string) *ir.Clause {
	i := slices.IndexFunc(prog.Funcs, func(fn *ir.Func) bool { return fn.Name == name })
	if i < 0 || prog.Funcs[i].Compile != nil || prog.Funcs[i].Library {
		return nil
	}
	return prog.Funcs[i].Clause
}

// unsaid matches what has no normative force in a clause: notes, tags and the names of aliases.
var unsaid = regexp.MustCompile(`(?s)<emu-note.*?</emu-note>|<[^>]*>|\b_\w+_\b`)

func wordsOf(clause *ir.Clause) string {
	return strings.Join(strings.Fields(unsaid.ReplaceAllString(clause.Span.Text(), " ")), " ")
}
