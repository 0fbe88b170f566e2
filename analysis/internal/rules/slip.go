package rules

import (
	"fmt"
	"iter"
	"slices"
	"strings"
	"unicode"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// This file finds the slips that show as several faults, or as the wrong one. An
// edit that undoes a slip is tried, and what it cures is put down to the slip.

// A slip is a mistake that explains other suspicions of its algorithm.
type slip struct {
	// explains reports whether it is the reason for another suspicion.
	explains func(*suspicion) bool
}

// curedBy returns a slip that explains what an edit makes go away, and what is left after it.
func (p *pass) curedBy(edit ir.Edit) (*slip, []*suspicion) {
	left := judge(p.document, p.analysis.Amended(p.Func, &edit))
	left = slices.DeleteFunc(left, func(s *suspicion) bool { return s.level < possible })
	return &slip{func(s *suspicion) bool {
		return !slices.ContainsFunc(left, func(other *suspicion) bool {
			return other.out.Rule == s.out.Rule && other.out.Step.Number == s.out.Step.Number
		})
	}}, left
}

// linkConsequences gives each slip, and what it explains, a fault in common.
func linkConsequences(suspicions []*suspicion) {
	for i, s := range suspicions {
		if s.slip == nil || s.out.Consequence || s.level < possible {
			continue
		}
		key := fmt.Sprint("slip ", i)
		s.out.Slip, s.out.Faults = true, []string{key}
		for _, other := range suspicions {
			if other != s && other.level >= possible && !other.out.Slip && !other.out.Consequence && s.slip.explains(other) {
				other.out.Consequence, other.out.Faults, other.out.Fix = true, []string{key}, nil
			}
		}
	}
}

// explainSwap words a wrong argument anew, if it has only changed places with another.
func (s *suspicion) explainSwap(arg *infer.Argument) {
	if s.claim != certain || !s.advising || s.expanded() {
		return
	}
	args := arguments(arg.Call)
	var swaps []int
	for other := range each[*infer.Argument](s.pass) {
		if other.Call == arg.Call && other.Callee == arg.Callee && looksSwapped(arg, other) {
			swaps = append(swaps, other.Index)
		}
	}
	if i := s.wrongCompletion(arg, args); i >= 0 && !slices.Contains(swaps, i) {
		swaps = append(swaps, i)
	}
	if len(swaps) != 1 || max(swaps[0], arg.Index) >= min(len(args), len(arg.Callee.Params)) {
		return
	}
	i, j := min(arg.Index, swaps[0]), max(arg.Index, swaps[0])
	edit, ok := exchange(args[i].Place(), args[j].Place())
	if !ok || !s.out.Step.Span.Contains(edit.Span) {
		return
	}
	slip, left := s.curedBy(edit)
	if slices.ContainsFunc(left, func(other *suspicion) bool {
		return other.out.Step.Number == s.out.Step.Number && isWrongArgument(other)
	}) {
		return
	}
	s.remarkFirst(s.out.Span, s.out.Message)
	s.say("The arguments for _%s_ and _%s_ are swapped: %s takes them in that order.",
		arg.Callee.Params[i].Name, arg.Callee.Params[j].Name, arg.Callee.Name)
	s.slip, s.repairs, s.habit = slip, []ir.Edit{edit}, nil
}

func isWrongArgument(s *suspicion) bool {
	return s.claim == certain && (is[*infer.Argument](s) || is[*infer.Completion](s))
}

// looksSwapped reports whether the value of a wrong argument is what another wants, and there
// is a sign that this is no chance: the other is wrong too, or one is named after the other's parameter.
func looksSwapped(wrong, other *infer.Argument) bool {
	if other.Index == wrong.Index || !types.Overlaps(wrong.Value.Type, other.Want) {
		return false
	}
	named := func(a, b *infer.Argument) bool { return strings.EqualFold(subject(a.Value.Expr), "_"+b.Param.Name+"_") }
	return !types.Overlaps(other.Value.Type, other.Want) || named(wrong, other) || named(other, wrong)
}

// wrongCompletion returns the index of an argument that is a Completion Record in
// the place of a value, if a wrong one is in the place of a Completion Record; or -1.
func (s *suspicion) wrongCompletion(wrong *infer.Argument, args []ir.Expr) int {
	for c := range each[*infer.Completion](s.pass) {
		if i := slices.Index(args, c.Value.Expr); i >= 0 && i != wrong.Index && c.Handling == infer.UsedAsValue && wrong.Want.HasCompletion() {
			return i
		}
	}
	return -1
}

func arguments(call ir.Expr) []ir.Expr {
	switch call := call.(type) {
	case *ir.Call:
		return call.Args
	case *ir.MethodCall:
		return call.Args
	case *ir.DirectedCall:
		return call.Args
	default:
		return nil
	}
}

// exchange returns the edit by which two phrases change places, if the first ends before the second.
func exchange(a, b source.Span) (ir.Edit, bool) {
	if a.File == nil || a.File != b.File || a.End > b.Start {
		return ir.Edit{}, false
	}
	whole := source.Span{File: a.File, Start: a.Start, End: b.End}
	return ir.Edit{Span: whole, Text: b.Text() + a.File.Text[a.End:b.Start] + a.Text()}, true
}

// A stepFact is about a step as it is written.
type stepFact struct{ infer.Site }

func factOf(step *ir.Step, at source.Span) *stepFact {
	return &stepFact{infer.Site{Step: step, Span: at, Reached: true}}
}

// identifiers yields each run of letters, digits and underscores.
func identifiers(in source.Span) iter.Seq[source.Span] {
	separates := func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsNumber(r) }
	return func(yield func(source.Span) bool) {
		for rest := strings.TrimLeftFunc(in.Text(), separates); rest != ""; rest = strings.TrimLeftFunc(rest, separates) {
			start := in.End - int32(len(rest))
			rest = strings.TrimLeftFunc(rest, func(r rune) bool { return !separates(r) })
			if !yield(in.Slice(start, in.End-int32(len(rest)))) {
				return
			}
		}
	}
}

// checkUnderscores looks, in wording that was not understood, for an alias that lacks one or both of its underscores.
func checkUnderscores(p *pass) {
	if p.Body != p.Func.Body() {
		return // an edit is being tried
	}
	const most = 5 // in one algorithm, since each costs a compilation
	found := 0
	for _, step := range p.Body.Steps {
		if len(step.Opaque) == 0 {
			continue
		}
		for at := range identifiers(step.Span) {
			name := strings.Trim(at.Text(), "_")
			lostOne, lostBoth := len(name)+1 == len(at.Text()), name == at.Text() && slices.Contains(step.Opaque, at)
			if (lostOne || lostBoth) && slices.Contains(p.Body.Slots, name) && found < most {
				found++
				suspectUnderscore(p, step, ir.Edit{Span: at, Text: "_" + name + "_"})
			}
		}
	}
}

func suspectUnderscore(p *pass, step *ir.Step, edit ir.Edit) {
	if opaque(p.Func.Compile(&edit)) >= opaque(p.Body) {
		return
	}
	p.suspect(suspicion{fact: factOf(step, edit.Span), claim: certain}, func(s *suspicion) {
		lost := "an underscore"
		if !strings.Contains(edit.Span.Text(), "_") {
			lost = "its underscores"
		}
		s.say("“%s” has lost %s: the alias is %s.", edit.Span.Text(), lost, edit.Text)
		cure, _ := s.curedBy(edit)
		// The edited steps are not searched for other such slips, so these only seem to be cured.
		s.slip = &slip{func(other *suspicion) bool { return !is[*stepFact](other) && cure.explains(other) }}
		s.out.Fix = &edit
	})
}
