package rules

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

func init() {
	const summary = "An alias or nonterminal that is not defined on some path, not captured, or optional and not tested."
	register("unknown-variable", summary, checkAliases)
}

func checkAliases(p *pass) {
	checkUnderscores(p)
	checkGrammarArguments(p)
	for u := range each[*infer.Unbound](p) {
		name := u.Var.Name
		if u.AfterElision && strings.HasPrefix(name, "_") {
			continue // the steps that are not shown may declare it
		}
		p.suspect(suspicion{fact: u, claim: certain, byName: name}, func(s *suspicion) {
			switch {
			case u.Outside:
				s.say("%s is not among the aliases that this closure captures.", name)
			case strings.Contains(name, "|"):
				explainUnknownChild(s, name)
			default:
				explainUndeclared(s, u)
			}
		})
	}
	for use := range each[*infer.MaybeAbsent](p) {
		about := suspicion{fact: use, claim: possible, value: use.Value, bad: types.AbsentType, unread: use.AfterElision}
		if use.Value.Type.Only(types.Absent) {
			about.claim, about.byName = certain, subject(use.Value.Expr)
		}
		if use.Reached {
			p.suspect(about, func(s *suspicion) { explainAbsent(s, use) })
		}
	}
}

func explainAbsent(s *suspicion, use *infer.MaybeAbsent) {
	name := subject(use.Value.Expr)
	switch s.habit = []string{"alias", name}; {
	case use.DeclaredBy != nil:
		s.say("%s is not declared on every path to this step.", name)
		s.remark(use.DeclaredBy.Span, "Step %s declares it, but does not always run.", use.DeclaredBy.Number)
	case s.claim == certain:
		s.say("%s is not present here.", name)
	case s.trail.Param != nil:
		s.say("%s is optional, and no step has tested that it is present.", name)
		s.remark(s.trail.Param.Span, "The header declares _%s_ as optional.", s.trail.Param.Name)
	default:
		s.say("%s is optional, and no step has tested that it is present.", name)
		s.remark(s.Func.Header, "The production may be without %s.", name)
	}
}

func explainUnknownChild(s *suspicion, name string) {
	s.say("%s is not a symbol of this production.", name)
	if len(s.Func.Forms) == 0 {
		s.say("%s has no meaning here: this algorithm belongs to no production.", name)
	}
	symbol := strings.Trim(name, "|")
	if slices.ContainsFunc(s.Func.Forms, func(f *ir.Form) bool {
		first := slices.Index(f.Children, symbol)
		return first >= 0 && slices.Contains(f.Children[first+1:], symbol)
	}) {
		s.say("%s occurs more than once in this production: say “the first” or “the second”.", name)
	}
	s.remark(s.Func.Header, "The production is given here.")
}

func explainUndeclared(s *suspicion, u *infer.Unbound) {
	name := u.Var.Name
	set, assigned := u.Instr.(*ir.Set)
	assigned = assigned && set.Target == u.Var
	if s.say("%s is not declared.", name); assigned {
		s.say("%s is set, but no earlier step declares it.", name)
	}
	s.guessAlias(u)
	if assigned {
		s.offerWord(set.Span, "Set "+name+" to", "Let "+name+" be")
		s.offerWord(set.Span, "set "+name+" to", "let "+name+" be")
	}
	s.out.Causes = append(s.out.Causes, s.Func.Header)
}
