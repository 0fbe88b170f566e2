package rules

import (
	"strconv"

	"github.com/stepcheck/stepcheck/analysis/internal/infer"
	"github.com/stepcheck/stepcheck/analysis/internal/types"
)

var arity = &Rule{
	Name:     "arity",
	Summary:  "Too few or too many arguments, for any method that a call may reach.",
	problems: []infer.Problem{infer.Arity},
	judge: func(r *report) bool {
		r.out.Severity = Error
		passed := count(r.Count, "argument")
		if r.Callee == nil {
			r.say("%s is called with %s, but it is %s.", calleeName(r.Expr), passed, r.Got.String())
			return true
		}
		var names, missing []string
		least, rest := 0, false
		for i, p := range r.Callee.Params {
			names, rest = append(names, "_"+p.Name+"_"), rest || p.Rest
			if !p.Optional && !p.Rest {
				if least++; i >= r.Count {
					missing = append(missing, names[i])
				}
			}
		}
		takes := strconv.Itoa(least)
		switch {
		case rest:
			takes = "at least " + takes
		case least < len(names):
			takes += " to " + strconv.Itoa(len(names))
		}
		callee := r.Callee.Name
		if r.Callee.Owner != "" && r.Callee.Compile != nil {
			callee = "the " + callee + " of " + types.WithArticle(r.Callee.Owner)
		}
		r.say("%s takes %s, but is called with %s.", callee, takes, passed)
		if len(missing) > 0 {
			r.out.Message += " Nothing is passed for " + types.Enumerate(missing, "or") + "."
		}
		if len(names) == 0 {
			names = []string{"no parameters"}
		}
		r.remark(r.Callee.Header, "%s declares %s.", callee, types.Enumerate(names, "and"))
		return true
	},
}
