package rules

import (
	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// This file finds what a suspicion rests on. An error or a warning needs the word
// of the document, or of its libraries, for both sides: for what the value is, and for what it should be.

// assumption names what the prelude, a guess at prose or the built-in operand type
// of a phrase contributes to a suspicion. It is empty if nothing does.
func (s *suspicion) assumption() string {
	switch {
	case !s.basisOfDemand().IsEvidence():
		return "of " + demander(s.fact)
	case s.want != nil && !s.basisOfValue().IsEvidence():
		if read, ok := s.trail.Expr.(*ir.Field); ok {
			return "of " + read.Name
		}
		return "of " + subject(s.trail.Expr)
	default:
		return ""
	}
}

// demander names the operation, field or phrase that makes a demand.
func demander(fact infer.Fact) string {
	switch f := fact.(type) {
	case *infer.Argument:
		return f.Callee.Name
	case *infer.Call:
		return f.Callee.Name
	case *infer.FieldValue:
		return f.Name
	case *infer.Access:
		return f.Name
	case *infer.Operand:
		return f.Of
	default:
		return "a declaration"
	}
}

// basisOfOperand returns the basis for the type of an operand. The specification defines
// its notation for Strings, Lists and mathematical values, and no phrase computes with an enum or *null*.
func basisOfOperand(o *infer.Operand) ir.Basis {
	defined := o.Want.Has(types.AnyString) || o.Want.Element() != nil || o.Want.NumericKinds()&types.MathKind != 0
	if o.Phrase != nil && narrowsNothing(o.Phrase) && len(o.Value.Type.Shapes()) > 0 && !types.Overlaps(o.Value.Type, o.Want) {
		defined = false // “contains” and “is empty” are said of objects and Records too
	}
	if o.Phrase == nil || defined || !infer.Markers(o.Misfit).IsNever() {
		return ir.Stated
	}
	return ir.Assumed
}

// basisOfDemand returns the basis for saying what the step should be like.
func (s *suspicion) basisOfDemand() ir.Basis {
	switch f := s.fact.(type) {
	case *infer.Argument:
		return max(f.Callee.Basis, s.basisOf(f.Param.Type))
	case *infer.Call:
		return f.Callee.Basis
	case *infer.Operand:
		return basisOfOperand(f)
	case *infer.Result:
		return s.basisOf(s.Func.Result)
	case *infer.FieldValue:
		if f.ByName {
			return ir.Guessed
		}
		return s.basisOfField(f.Kind, f.Name)
	case *infer.RecordLiteral:
		return s.basisOfKind(f.Kind)
	case *infer.Access:
		weakest := ir.Stated
		for _, shape := range f.Without.Shapes() {
			weakest = max(weakest, s.basisOfKind(shape.Kind()))
		}
		return weakest
	default:
		return ir.Stated
	}
}

// basisOfValue returns the basis for saying what the value may be.
func (s *suspicion) basisOfValue() ir.Basis {
	switch read, isField := s.trail.Expr.(*ir.Field); {
	case s.trail.Param != nil:
		return s.basisOf(s.trail.Param.Type)
	case s.trail.Callee != nil:
		return max(s.trail.Callee.Basis, s.basisOf(s.trail.Callee.Result))
	case isField && s.trail.Record != nil && s.model.Field(read.Name) != nil:
		weakest := ir.Stated
		for _, shape := range s.trail.Record.Shapes() {
			_, kind := shape.Declared(s.model.Field(read.Name))
			weakest = max(weakest, s.basisOfField(kind, read.Name))
		}
		return weakest
	default:
		return ir.Stated
	}
}

// basisOf returns the basis of as much of a declared type as the suspicion is about:
// that a String is no List does not depend on what the List's elements are.
func (s *suspicion) basisOf(t *ir.Type) ir.Basis {
	if s.bad == nil || s.want == nil || hasParts(s.bad) && hasParts(s.want) {
		return t.WeakestBasis()
	}
	return t.OuterBasis()
}

func hasParts(t *types.Type) bool {
	return t.Element() != nil || len(t.Shapes()) > 0 || t.Normal() != nil && hasParts(t.Normal())
}

// basisOfKind returns the basis of the list of fields of a kind, which may be nil.
func (d *document) basisOfKind(kind *types.Kind) ir.Basis {
	if declared := d.declaration(kind); declared != nil {
		return declared.Basis
	}
	return ir.Stated
}

// basisOfField returns the basis of the type that a kind, which may be nil, gives a field.
func (s *suspicion) basisOfField(kind *types.Kind, name string) ir.Basis {
	if declared := s.declaration(kind); declared != nil {
		for _, f := range declared.Fields {
			if f.Name == name {
				return s.basisOf(f.Type)
			}
		}
	}
	return ir.Stated
}
