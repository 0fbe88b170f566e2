package rules

import (
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/internal/ir"
)

const unusedVariable = "unused-variable"

func init() { register(unusedVariable, "An alias that is declared and never read.", checkUnused) }

func checkUnused(p *pass) {
	if !showsEveryUse(p) {
		return
	}
	for d := range each[*infer.Declaration](p) {
		// A Completion Record that nothing looks at is the graver fault, and another rule's.
		if d.Let == nil || d.Let.Quiet || d.Value.Type.HasCompletion() || p.mentioned().reads[d.Var.Slot] > 0 {
			continue
		}
		about := suspicion{fact: d, claim: possible, byName: "unused " + d.Var.Name, unread: opaque(p.Body) > 0}
		p.suspect(about, func(s *suspicion) {
			s.say("%s is declared, but no step reads it.", d.Var.Name)
		})
	}
}

// showsEveryUse reports whether the steps that are compiled are all that may read an
// alias. A use of an undeclared alias may be the missing one, misspelt.
func showsEveryUse(p *pass) bool {
	if fn := p.Func; fn.Kind == ir.Fragment || fn.Continued || len(fn.Patches) > 0 {
		return false
	}
	for range each[*infer.Unbound](p) {
		return false
	}
	return !p.mentioned().elides
}

// withoutUnusedInFaultySteps leaves a step that is wrong in another way with that finding alone.
func withoutUnusedInFaultySteps(all []*suspicion) []*suspicion {
	unused := func(s *suspicion) bool { return s.out.Rule == unusedVariable }
	if !slices.ContainsFunc(all, unused) {
		return all
	}
	return slices.DeleteFunc(slices.Clone(all), func(s *suspicion) bool {
		return unused(s) && slices.ContainsFunc(all, func(o *suspicion) bool { return !unused(o) && o.notable() && o.out.Step == s.out.Step })
	})
}
