package rules

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

var unknownVariable = &Rule{
	Name:     "unknown-variable",
	Summary:  "An alias or nonterminal that is not defined on some path, not captured, or optional and not tested.",
	problems: []infer.Problem{infer.Unbound, infer.SetUnbound, infer.NotCaptured, infer.MaybeUnbound, infer.MaybeAbsent},
	judge: func(r *report) bool {
		name := subject(r.Expr)
		r.out.Severity, r.cause = Error, &cause{name: name}
		if r.Got != nil && !r.Got.Only(types.Absent) {
			r.out.Severity, r.cause = Warning, nil
		}
		switch {
		case r.Problem == infer.NotCaptured:
			r.say("%s is not among the aliases that this closure captures.", name)
		case r.Problem == infer.MaybeUnbound:
			r.say("%s is not declared on every path to this step.", name)
			r.remark(r.Other.Span, "Step %s declares it, but does not always run.", r.Other.Number)
		case r.Problem == infer.MaybeAbsent && r.out.Severity == Error:
			r.say("%s is not present here.", name)
		case r.Problem == infer.MaybeAbsent:
			r.say("%s is optional, and no step has tested that it is present.", name)
			if p := r.trail.Param; p != nil {
				r.remark(p.Span, "The header declares _%s_ as optional.", p.Name)
			} else {
				r.remark(r.out.Func.Header, "The production may be without %s.", name)
			}
		case strings.Contains(name, "|"):
			r.unknownChild(name)
		default:
			r.undeclared(name)
		}
		return true
	},
}

func (r *report) unknownChild(name string) {
	r.say("%s is not a symbol of this production.", name)
	if len(r.out.Func.Forms) == 0 {
		r.say("%s has no meaning here: this algorithm belongs to no production.", name)
	}
	symbol := strings.Trim(name, "|")
	if slices.ContainsFunc(r.out.Func.Forms, func(f *ir.Form) bool {
		first := slices.Index(f.Children, symbol)
		return first >= 0 && slices.Contains(f.Children[first+1:], symbol)
	}) {
		r.say("%s occurs more than once in this production: say “the first” or “the second”.", name)
	}
	r.remark(r.out.Func.Header, "The production is given here.")
}

func (r *report) undeclared(name string) {
	r.say("%s is not declared.", name)
	if r.Problem == infer.SetUnbound {
		r.say("%s is set, but no earlier step declares it.", name)
	}
	var aliases []string
	for _, bound := range r.Names {
		if !strings.ContainsAny(bound, "| *") {
			aliases = append(aliases, "_"+strings.Trim(bound, "_")+"_")
		}
	}
	if meant := r.closest(name, aliases); meant != "" {
		r.out.Message += " Is it " + meant + "?"
		r.offer(r.Span, meant)
	}
	if set, ok := r.Instr.(*ir.Set); ok && r.Problem == infer.SetUnbound {
		r.offerWord(set.Span, "Set "+name+" to", "Let "+name+" be")
		r.offerWord(set.Span, "set "+name+" to", "let "+name+" be")
	}
	r.out.Causes = append(r.out.Causes, r.out.Func.Header)
}
