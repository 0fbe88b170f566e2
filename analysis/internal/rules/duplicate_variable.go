package rules

import (
	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/internal/ir"
)

var duplicateVariable = &Rule{
	Name:     "duplicate-variable",
	Summary:  "A second Let of an alias that is in scope.",
	problems: []infer.Problem{infer.Redeclared, infer.RedeclaredOut},
	judge: func(r *report) bool {
		name := subject(r.Expr)
		r.out.Severity = Error
		r.say("%s is already declared: use “Set” to change it, or choose another name.", name)
		if r.Problem == infer.RedeclaredOut {
			r.out.Severity = Note
			r.say("%s may still have a value from an earlier block of steps.", name)
		}
		if r.Param != nil && r.analysis.Program().Partial {
			// ECMA-402, and the proposals that follow it, declare a parameter anew by custom.
			r.out.Severity, r.out.Regression = Note, true
		}
		if r.Param != nil {
			r.remark(r.Param.Span, "%s is a parameter.", name)
		} else if r.Other != nil {
			r.remark(r.Other.Span, "Step %s declares it.", r.Other.Number)
		}
		if let, ok := r.Instr.(*ir.Let); ok && r.Problem == infer.Redeclared {
			r.offerWord(let.Span, "Let "+name+" be", "Set "+name+" to")
			r.offerWord(let.Span, "let "+name+" be", "set "+name+" to")
		}
		return true
	},
}
