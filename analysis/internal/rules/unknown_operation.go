package rules

import (
	"iter"
	"maps"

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
		p.suspect(suspicion{fact: call, claim: certain, byName: call.Name}, func(s *suspicion) { explainUndefined(s, call) })
	}
}

func explainUndefined(s *suspicion, call *infer.UndefinedCall) {
	args := arguments(call.Expr)
	switch name := call.Name; {
	case s.program.Directed[name] != nil:
		s.say("%s is a syntax-directed operation, so it is applied with “of”.", name)
		if _, plain := call.Expr.(*ir.Call); plain && len(args) == 1 {
			s.say("%s is a syntax-directed operation: write “%s of %s”.", name, name, Plain(args[0].Place()))
			s.offer(call.Span, name+" of "+args[0].Place().Text())
		}
		s.remark(s.program.Directed[name].Header.Header, "%s is defined here.", name)
	case s.program.Operations[name] != nil:
		s.say("%s is an abstract operation, so it is called as “%s(…)”, with all its arguments in the brackets.", name, name)
		s.remark(s.program.Operations[name].Header, "%s is defined here.", name)
	case s.program.Methods[name] != nil:
		s.say("%s is a method, so it is called on a value, as in “_x_.%s(…)”.", name, name)
	default:
		s.say("Nothing defines %s.", name)
		s.guessOperation(call, namesFor(s.program, call.Expr))
		s.citeLibraries()
	}
}

// namesFor yields the names that a call of some form may have.
func namesFor(program *ir.Program, call ir.Expr) iter.Seq[string] {
	switch call.(type) {
	case *ir.MethodCall:
		return maps.Keys(program.Methods)
	case *ir.DirectedCall:
		return maps.Keys(program.Directed)
	default:
		return maps.Keys(program.Operations)
	}
}
