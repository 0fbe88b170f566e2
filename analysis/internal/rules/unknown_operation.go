package rules

import (
	"maps"
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/internal/ir"
)

func init() {
	register("unknown-operation", "A call of something that nothing defines.", checkOperationNames)
}

func checkOperationNames(p *pass) {
	if p.program.Incomplete {
		return // a library that is missing may define it
	}
	for call := range each[*infer.UndefinedCall](p) {
		p.suspect(suspicion{fact: call, claim: certain, byName: call.Name}, func(s *suspicion) {
			s.say("Nothing defines %s.", call.Name)
			if meant := s.closest(call.Name, namesFor(p.program, call.Expr)); meant != "" {
				s.out.Message += " Is it " + meant + "?"
				s.offerWord(call.Span, call.Name, meant)
			}
		})
	}
}

// namesFor returns the names that a call of some form may have.
func namesFor(program *ir.Program, call ir.Expr) []string {
	switch call.(type) {
	case *ir.MethodCall:
		return slices.Sorted(maps.Keys(program.Methods))
	case *ir.DirectedCall:
		return slices.Sorted(maps.Keys(program.Directed))
	default:
		return slices.Sorted(maps.Keys(program.Operations))
	}
}
