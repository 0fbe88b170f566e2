package behaviour

import (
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
