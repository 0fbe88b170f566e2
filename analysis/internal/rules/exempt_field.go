package rules

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// This file holds the exemptions that are about fields and internal slots.

func extendsLibraryKind(s *suspicion) bool {
	a, ok := s.fact.(*infer.Access)
	if !ok || !s.program.Partial || !s.partly || a.Presence != types.Unproved {
		return false
	}
	ofOneKind := !s.bad.Equal(s.model.Object) && len(s.bad.Shapes()) == 1 && s.bad.Families() == s.value.Type.Families()
	return ofOneKind && !s.libraryHasSlot(a.Name)
}

// libraryHasSlot reports whether a library gives a slot to some of its objects.
func (d *document) libraryHasSlot(name string) bool {
	return slices.ContainsFunc(d.program.Kinds, func(k *ir.Kind) bool {
		return k.Object && slices.ContainsFunc(k.Fields, func(f ir.FieldDecl) bool {
			return f.Name == name && f.Span.File != nil && f.Span.File.Library != ""
		})
	})
}

func setsSlotRelays(s *suspicion) bool {
	a, ok := s.fact.(*infer.Access)
	return ok && s.claim == watched && a.Write && s.trail.Callee != nil
}

func isOptionalByState(s *suspicion) bool {
	a, ok := s.fact.(*infer.Access)
	return ok && s.partly && a.Presence == types.Optional && s.value.Type.Mutable()
}

func assertsSlotUndefined(s *suspicion) bool {
	a, ok := s.fact.(*infer.Assertion)
	if !ok || !a.OfSlot {
		return false
	}
	test, ok := a.Cond.(*ir.Is)
	if !ok || len(test.Values) != 1 {
		return false
	}
	value, ok := test.Values[0].(*ir.Value)
	return ok && value.Type.Kind == ir.Undefined
}

func isReadInAssertion(s *suspicion) bool {
	_, asserted := s.site.Instr.(*ir.Assert)
	return asserted && s.partly && is[*infer.Access](s)
}

func isHeldByAssumption(s *suspicion) bool { return isHeld(s) && !s.basisOfValue().IsEvidence() }
