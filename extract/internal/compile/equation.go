package compile

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/extract/internal/phrase"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// An equation is a condition after "such that" whose solution is known. Each serves one or two steps.
// A run still checks the condition, so an edited one is never taken for the original.
type equation struct {
	// shape has the words of the condition. A letter stands for an alias, and "fn" for an operation.
	shape string
	// unknowns lists the letters that are solved for. solution assigns to them.
	unknowns, solution string
	// solvable is the formula of a condition without which there is no solution. It may be empty.
	solvable string
}

const (
	nearest = " is as close to zero as possible"
	// Of two that are equally near, the next sentence picks the larger; see oneStepRules.
	roundedUp = "do(assign(e, decimalExponent(x)), assign(n, floor(x / pow(10, e - %[1]s) + 1/2))," +
		" choice(n == pow(10, %[1]s + 1), do(assign(n, n / 10), assign(e, e + 1)), 0))"
	shortest = "assign(temp, shortestDigits(%s)), assign(s, at(temp, 0)), "
)

var equations = []equation{
	{ // Number::toString
		shape:    "k ≥ 1 , r ⁽ k - 1 ⁾ ≤ s < r ⁽ k ⁾ , 𝔽 ( s × r ⁽ n - k ⁾ ) is x , and k is as small as possible",
		unknowns: "nks",
		solution: "do(" + fmt.Sprintf(shortest, "x, r") + "assign(k, length(digits(s, r))), assign(n, at(temp, 1) + k))",
	},
	{ // toExponential
		shape:    "f ≥ 0 , 10 ⁽ f ⁾ ≤ s < 10 ⁽ f + 1 ⁾ , 𝔽 ( s × 10 ⁽ e - f ⁾ ) is 𝔽 ( x ) , and f is as small as possible",
		unknowns: "esf",
		solution: "do(" + fmt.Sprintf(shortest, "F(x), 10") + "assign(f, length(digits(s, 10)) - 1), assign(e, at(temp, 1) + f))",
	},
	{ // toExponential
		shape:    "10 ⁽ f ⁾ ≤ n < 10 ⁽ f + 1 ⁾ and for which n × 10 ⁽ e - f ⁾ - x" + nearest,
		unknowns: "en",
		solution: fmt.Sprintf(roundedUp, "f"),
	},
	{ // toPrecision
		shape:    "10 ⁽ p - 1 ⁾ ≤ n < 10 ⁽ p ⁾ and for which n × 10 ⁽ e - p + 1 ⁾ - x" + nearest,
		unknowns: "en",
		solution: fmt.Sprintf(roundedUp, "(p - 1)"),
	},
	{ // toFixed
		shape:    "n / 10 ⁽ f ⁾ - x" + nearest,
		unknowns: "n",
		solution: "assign(n, floor(x * pow(10, f) + 1/2))",
	},
	{ // MakeDay
		shape:    "fn ( t ) is y , fn ( t ) is m , and fn ( t ) is 1",
		unknowns: "t",
		solution: "assign(t, F(choice(abs(R(y)) <= 1000000, epochDays(R(y), R(m), 1) * 86400000, 0)))",
		solvable: "abs(R(y)) <= 1000000",
	},
	{ // ISODateToEpochDays, in Temporal
		shape:    "fn ( t ) = y , fn ( t ) = m , and fn ( t ) = 1",
		unknowns: "t",
		solution: "assign(t, epochDays(y, m, 1) * 86400000)",
	},
}

// A solver is an equation with its formulas prepared.
type solver struct {
	words              []string
	unknowns           string
	solution, solvable formula
}

var solvers func() []solver

func init() { // formulas refer to the compiler, which refers to these
	solvers = sync.OnceValue(func() (all []solver) {
		for _, e := range equations {
			s := solver{words: strings.Fields(e.shape), unknowns: e.unknowns}
			var labels []*phrase.Label
			for _, word := range s.words {
				labels = append(labels, &phrase.Label{Name: word})
			}
			s.solution = mustRead(e.solution, labels)
			if e.solvable != "" {
				s.solvable = mustRead(e.solvable, labels)
			}
			all = append(all, s)
		}
		return all
	})
}

func mustRead(text string, labels []*phrase.Label) formula {
	f, _, err := readFormula(text, labels)
	if err != nil {
		panic("compile: the formula " + text + ": " + err.Error())
	}
	return f
}

// solve gives their meanings to the values of some aliases, if the condition on them is
// a known equation. It returns the condition, with what a run must test before it.
func (c *compiler) solve(n *node, aliases []*node, values []ir.Expr, condition ir.Expr) ir.Expr {
	for _, s := range solvers() {
		bound := s.match(n, aliases)
		if bound == nil {
			continue
		}
		for i, alias := range aliases {
			ir.Mean(values[i], c.expr(alias))
		}
		ir.Mean(values[0], c.op(n, ir.OpDo, c.apply(s.solution, bound, nil), c.expr(aliases[0])))
		if s.solvable != nil {
			return and(c.condition(n, "such that", c.apply(s.solvable, bound, nil)), condition)
		}
		break
	}
	return condition
}

// match returns a phrase that has a part for each letter, or nil if the condition is of another shape.
func (s *solver) match(n *node, unknowns []*node) *node {
	if len(n.Tokens) != len(s.words) || len(unknowns) != len(s.unknowns) {
		return nil
	}
	bound, aliasOf := &node{Tokens: n.Tokens}, map[string]string{}
	for i, word := range s.words {
		switch t := &n.Tokens[i]; {
		case t.Kind != markup.Alias:
			if word != t.Name() && word != "fn" {
				return nil
			}
		case len(word) > 1 || aliasOf[word] != "" && aliasOf[word] != t.Text:
			return nil
		case aliasOf[word] == "":
			aliasOf[word] = t.Text
			part := &node{Rule: phrase.Terminal, Tokens: n.Tokens[i : i+1]}
			bound.Parts = append(bound.Parts, phrase.Part{Node: part, Label: &phrase.Label{Name: word}})
		}
	}
	for _, letter := range s.unknowns {
		if !slices.ContainsFunc(unknowns, func(alias *node) bool { return alias.Token().Text == aliasOf[string(letter)] }) {
			return nil
		}
	}
	return bound
}
