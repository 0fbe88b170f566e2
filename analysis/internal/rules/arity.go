package rules

import (
	"strconv"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
)

func init() {
	register("arity", "Too few or too many arguments, for any method that a call may reach.", checkArity)
}

func checkArity(p *pass) {
	for call := range each[*infer.Call](p) {
		if n := len(call.Args); n < call.Least || n > call.Most {
			mayHideSome := n < call.Least && infer.HasOpaque(call.Expr)
			p.suspect(suspicion{fact: call, claim: certain, unread: mayHideSome}, func(s *suspicion) { explainArity(s, call) })
		}
	}
	for call := range each[*infer.ClosureCall](p) {
		if arity, n := call.Callee.Type.Closure().Arity, len(call.Expr.Args); arity >= 0 && arity != n {
			p.suspect(suspicion{fact: call, claim: certain}, func(s *suspicion) {
				closure := types.ClosureOf(arity, types.UnknownType)
				s.say("%s is called with %s, but it is %s.", calleeName(call.Expr), count(n, "argument"), closure.String())
			})
		}
	}
}

func explainArity(s *suspicion, call *infer.Call) {
	var names, missing []string
	for i, p := range call.Callee.Params {
		if names = append(names, "_"+p.Name+"_"); !p.Optional && !p.Rest && i >= len(call.Args) {
			missing = append(missing, names[i])
		}
	}
	takes := count(call.Least, "argument")
	switch {
	case call.Most > len(names):
		takes = "at least " + takes
	case call.Least < call.Most:
		takes = strconv.Itoa(call.Least) + " to " + count(call.Most, "argument")
	}
	callee := call.Callee.Name
	if call.Callee.Owner != "" && call.Callee.Compile != nil {
		callee = "the " + callee + " method of " + types.WithArticle(call.Callee.Owner)
	}
	given := strconv.Itoa(len(call.Args))
	if len(call.Args) == 0 {
		given = "none"
	}
	s.say("%s takes %s, but is called with %s.", callee, takes, given)
	if len(missing) > 0 {
		s.out.Message += " Nothing is passed for " + types.Enumerate(missing, "or") + "."
	}
	if len(names) == 0 {
		names = []string{"no parameters"}
	}
	s.remark(call.Callee.Header, "%s declares %s.", callee, types.Enumerate(names, "and"))
}
