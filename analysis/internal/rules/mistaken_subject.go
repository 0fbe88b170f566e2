package rules

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// This file finds the tests that are of the wrong thing: of a literal in place of an alias, or of a Record in place of its field.

func isExactValue(e ir.Expr) bool {
	v, ok := e.(*ir.Value)
	return ok && v.Meaning == nil && !v.Type.Loose
}

func comparesLiterals(test *infer.Test) bool {
	computed := slices.ContainsFunc(test.Cond.Values, func(e ir.Expr) bool { return !isExactValue(e) })
	return isExactValue(test.Cond.X) && test.Value.Type.IsSingleton() && !computed && !test.Instr.Where().Expanded
}

func suspectLiterals(p *pass, test infer.Fact, left infer.Value) {
	p.suspect(suspicion{fact: test, claim: certain, value: left, bad: left.Type, want: left.Type}, func(s *suspicion) {
		s.say("This test is constant: %s is a literal, and so is what it is compared with. Is an alias meant?", subject(left.Expr))
	})
}

// fieldMeant returns a field that may hold the enum for which a Record is tested, if only earlier tests show that it is a Record.
func fieldMeant(p *pass, test *infer.Test) string {
	t := test.Value.Type
	isRecord := len(t.Shapes()) == 1 && t.Equal(t.Shapes()[0].Type())
	if !isRecord || !test.For.HasName(types.Enum) || !test.Value.Declared().Has(types.Unknown) {
		return ""
	}
	for _, name := range t.Shapes()[0].FieldNames() {
		if declared, _ := t.Shapes()[0].Declared(p.model.Field(name)); types.Sub(test.For, declared) {
			return name
		}
	}
	return ""
}

func suspectRecordForField(p *pass, test *infer.Test) {
	p.suspect(suspicion{fact: test, claim: certain, value: test.Value, bad: test.Value.Type, want: test.For}, func(s *suspicion) {
		name := subject(test.Value.Expr)
		s.offend(test.For)
		s.say("%s is never %s here: it is %s. Is it %s.[[%s]]?", name, describe(test.For), describe(test.Value.Type), name, fieldMeant(p, test))
		s.traceTest()
	})
}
