// Package insight answers an author's questions about one algorithm, in the
// specification's words: what an alias is at a step, and why.
package insight

import (
	"fmt"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// A Spec is a specification with all that was inferred for it.
type Spec struct{ analysis *infer.Analysis }

// Of returns the Spec of an analysis.
func Of(analysis *infer.Analysis) Spec { return Spec{analysis} }

// Words describes a declared type. They are empty for one that is nil or not understood.
func (s Spec) Words(declared *ir.Type) string {
	if declared == nil || declared.Kind == ir.Unknown {
		return ""
	}
	return s.analysis.Model().Convert(declared).String()
}

// An Algorithm is one with all that was inferred for it.
type Algorithm struct {
	body  *ir.Body
	trace *infer.Trace
	model *types.Model
	first map[*ir.Step]ir.Instr // the outermost instruction with which each step starts
	order map[ir.Instr]int32
}

// Algorithm returns nil for one that is nil, has no steps or was not analysed.
func (s Spec) Algorithm(fn *ir.Func) *Algorithm {
	if fn == nil || fn.Body() == nil {
		return nil
	}
	trace := s.analysis.Trace(fn)
	if trace == nil {
		return nil
	}
	a := &Algorithm{body: fn.Body(), trace: trace, model: s.analysis.Model(), first: map[*ir.Step]ir.Instr{}}
	a.order = map[ir.Instr]int32{}
	ir.InspectBlock(a.body.Block, func(in ir.Instr) { a.order[in] = int32(len(a.order)) })
	for in := range trace.Before {
		if step := in.Where().Step; a.first[step] == nil || a.precedes(in, a.first[step]) {
			a.first[step] = in
		}
	}
	return a
}

// precedes orders the instructions of a step. Those of a shorthand share a place, and keep the order of its own steps.
func (a *Algorithm) precedes(x, y ir.Instr) bool {
	rank := func(in ir.Instr) []int32 { return []int32{in.Where().Span.Start, -in.Where().Span.End, a.order[in]} }
	return slices.Compare(rank(x), rank(y)) < 0
}

// entry returns the types of the aliases as a step starts, or nil if it is not reached.
func (a *Algorithm) entry(step *ir.Step) []*types.Type { return a.trace.Before[a.first[step]] }

// stepAt returns the index of the last step that starts by a place, or -1.
func (a *Algorithm) stepAt(at source.Span) int {
	for i, step := range slices.Backward(a.body.Steps) {
		if step.Span.File == at.File && step.Span.Start <= at.Start {
			return i
		}
	}
	return -1
}

// instrAt returns the innermost instruction around a place, or nil.
func (a *Algorithm) instrAt(at source.Span) (inner ir.Instr) {
	for in := range a.trace.Before {
		if span := in.Where().Span; span.Contains(at) {
			if inner == nil || span != inner.Where().Span && inner.Where().Span.Contains(span) ||
				span == inner.Where().Span && a.precedes(in, inner) {
				inner = in
			}
		}
	}
	return inner
}

// stateAt returns the types of the aliases for a step that is being written at
// a place. If nothing reaches it yet, those of the steps before it stand in.
func (a *Algorithm) stateAt(at source.Span) []*types.Type {
	if state := a.trace.Before[a.instrAt(at)]; state != nil {
		return state
	}
	for i := a.stepAt(at); i >= 0; i-- {
		step := a.body.Steps[i]
		if state := a.trace.Steps[step]; state != nil && step.Span.End < at.Start {
			return state
		} else if state := a.entry(step); state != nil {
			return state
		}
	}
	return a.trace.Params
}

// slot returns the slot of an alias, given without underscores, or -1.
func (a *Algorithm) slot(alias string) int {
	return slices.IndexFunc(a.body.Slots, func(name string) bool { return name == alias || name == "_"+alias+"_" })
}

func typeIn(state []*types.Type, slot int) *types.Type {
	if slot < 0 || slot >= len(state) {
		return nil
	}
	return state[slot]
}

// Guards says, in a sentence each, what the algorithm returns and what that tells of its arguments.
func (a *Algorithm) Guards() []string {
	var sentences []string
	for _, g := range a.trace.Guards {
		var facts []string
		for i, t := range g.Params {
			if t != nil && !types.Sub(a.trace.Params[i].Without(types.Unknown), t) {
				facts = append(facts, fmt.Sprintf("_%s_ is %s", strings.Trim(a.body.Slots[i], "_"), t))
			}
		}
		if len(facts) > 0 {
			sentences = append(sentences, fmt.Sprintf("Returns %s only if %s.", g.Result, strings.Join(facts, ", and ")))
		}
	}
	return sentences
}

// aliasName tells the slot of an alias from that of a nonterminal, the *this* value and the like.
func aliasName(slot string) (name string, ok bool) {
	name = strings.Trim(slot, "_")
	return name, name != "" && name != "NewTarget" && !strings.ContainsAny(name, "|* ")
}
