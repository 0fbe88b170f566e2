package rules

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// A rule offers every edit that an author might plausibly have meant. There is a fix only if just one of them works.

// verifiedRepair returns the one repair with which the step checks clean, and
// no other step gets worse than it is unedited.
func (s *suspicion) verifiedRepair(unedited func() []*suspicion) (only *ir.Edit) {
	fn := s.Func
	if len(s.repairs) == 0 || s.expanded() || s.slip == nil && s.isWrongElsewhere(unedited()) {
		return nil
	}
	faults := func(suspicions []*suspicion) (here, all int) {
		for _, other := range suspicions {
			if other.level > watched || other.level == watched && other.out.Rule == s.out.Rule {
				if all++; other.out.Step.Number == s.out.Step.Number && other.out.Rule != unusedVariable {
					here++
				}
			}
		}
		return here, all
	}
	_, known := faults(unedited())
	for _, edit := range s.repairs {
		if !s.out.Step.Span.Contains(edit.Span) || strings.Contains(edit.Span.Text(), "\n") {
			continue
		}
		after := s.analysis.Amended(fn, &edit)
		if here, all := faults(judge(s.document, after)); here > 0 || all >= known || opaque(after.Body) > opaque(fn.Body()) {
			continue
		}
		if only != nil {
			return nil
		}
		only = &edit
	}
	return only
}

// isWrongElsewhere reports whether the value breaks another step in another way. The step that made it is then as likely to be the slip.
func (s *suspicion) isWrongElsewhere(all []*suspicion) bool {
	return s.trail.ID != 0 && s.trail.Step != nil && slices.ContainsFunc(all, func(other *suspicion) bool {
		sameValue := other.trail.Expr != nil && s.trail.Expr != nil && other.trail.Expr.Place() == s.trail.Expr.Place()
		return sameValue && other.level >= possible && other.out.Rule != s.out.Rule && other.out.Step.Number != s.out.Step.Number
	})
}

func opaque(body *ir.Body) (n int) {
	for _, step := range body.Steps {
		n += len(step.Opaque)
	}
	return n
}

// offer adds a repair that puts text in place of a span.
func (s *suspicion) offer(at source.Span, text string) {
	if at.File != nil {
		s.repairs = append(s.repairs, ir.Edit{Span: at, Text: text})
	}
}

// offerWord adds a repair that replaces the first occurrence of old in a span.
func (s *suspicion) offerWord(in source.Span, old, text string) {
	if edit, ok := rewording(in, old, text); ok {
		s.repairs = append(s.repairs, edit)
	}
}

func rewording(in source.Span, old, text string) (ir.Edit, bool) {
	return ir.Edit{Span: in, Text: strings.Replace(in.Text(), old, text, 1)}, in.File != nil && strings.Contains(in.Text(), old)
}

// offerConversion adds the repair that turns a number into one of a kind that is
// wanted. It never converts a value there and back, which may round it.
func (s *suspicion) offerConversion(e ir.Expr, bad, want *types.Type) {
	if e == nil || bad.NumericKinds() == 0 || bad.NumericKinds()&want.NumericKinds() != 0 {
		return
	}
	if outer := s.conversionOf(e); outer != nil {
		s.offerOperand(outer)
		return
	}
	if inner, converted := e.(*ir.Convert); converted {
		s.offerOperand(inner)
		return
	}
	if text := converted(e, bad.NumericKinds(), want.NumericKinds()); text != "" {
		s.offer(e.Place(), text)
	}
}

// offerOperand adds the repair that drops a conversion, unless its brackets also group an operand.
func (s *suspicion) offerOperand(c *ir.Convert) {
	_, compound := c.X.(*ir.Arithmetic)
	inArithmetic := s.enclosing(func(e ir.Expr) bool {
		sum, ok := e.(*ir.Arithmetic)
		return ok && (sum.X == c || sum.Y == c)
	})
	if !compound || inArithmetic == nil {
		s.offer(c.Place(), c.X.Place().Text())
	}
}

// converted returns the text of a number as one of another kind, or "".
func converted(e ir.Expr, has, wanted types.NumericKind) string {
	text := e.Place().Text()
	_, literal := e.(*ir.Value)
	switch {
	case has != types.MathKind && wanted&types.MathKind != 0 && !literal:
		return "ℝ(" + text + ")"
	case has != types.MathKind:
		return ""
	case wanted&types.NumberKind != 0 && text == "0":
		return "*+0*<sub>𝔽</sub>"
	case wanted&types.NumberKind != 0 && literal:
		return "*" + text + "*<sub>𝔽</sub>"
	case wanted&types.NumberKind != 0:
		return "𝔽(" + text + ")"
	case wanted&types.BigIntKind != 0 && !literal:
		return "ℤ(" + text + ")"
	default:
		return ""
	}
}

// conversionOf returns the conversion that demands an expression as its operand, or nil.
func (s *suspicion) conversionOf(operand ir.Expr) *ir.Convert {
	if !is[*infer.Operand](s) {
		return nil
	}
	c, _ := s.enclosing(func(e ir.Expr) bool {
		c, ok := e.(*ir.Convert)
		return ok && c.X == operand
	}).(*ir.Convert)
	return c
}

// enclosing returns an expression of the suspicion's instruction that passes a test, or nil.
func (s *suspicion) enclosing(test func(ir.Expr) bool) (found ir.Expr) {
	exprs, _ := ir.Parts(s.site.Instr)
	for _, e := range exprs {
		ir.InspectExpr(e, func(e ir.Expr) bool {
			if test(e) {
				found = e
			}
			return found == nil
		})
	}
	return found
}
