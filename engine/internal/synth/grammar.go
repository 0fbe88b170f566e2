package synth

import (
	"slices"
	"strings"
	"sync"

	"github.com/stepcheck/stepcheck/engine/internal/interp"
	"github.com/stepcheck/stepcheck/engine/internal/syntax"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// A grammar has the productions of a specification in the form that derives texts from them.
type grammar struct {
	*ir.Grammar
	parser *syntax.Parser
	rules  []*rule
	byKey  map[ruleKey]*rule
	// covers has, for a form, the goals that the early errors say a child must cover.
	covers map[*ir.Form][]cover
	// distances has, for each form, how far it is from each rule.
	distances []func() []distance
}

// A rule is a nonterminal with a value for each of its parameters.
type rule struct {
	ruleKey
	id           int
	alternatives []*alternative
	users        []*alternative // those that have it as a symbol
	least        int            // the size of its smallest derivation
	role         role
}

type ruleKey struct {
	nonterminal *ir.Nonterminal
	params      syntax.Params
}

// A role says what may be written for a nonterminal, besides its own derivations.
type role uint8

const (
	noRole        role = iota
	nameRole           // a word
	valueRole          // any expression
	operandRole        // an expression that may need parentheses
	statementRole      // a statement
)

type alternative struct {
	rule    *rule
	form    *ir.Form
	symbols []symbol
	// reserved is set if it excludes some words, so that a name in it is a variable's.
	reserved bool
	least    int
}

// A symbol is a nonterminal, if it has a rule, or else its part.
type symbol struct {
	*ir.Part
	rule *rule
}

type cover struct{ child, goal string }

const (
	endless       = 1 << 20 // the size of what has no derivation
	maxRuleParams = 6
	maxRules      = 20_000 // any more have no derivation
)

func newGrammar(prog *ir.Program, parser *syntax.Parser) *grammar {
	g := &grammar{Grammar: prog.Grammar, parser: parser, byKey: map[ruleKey]*rule{}, covers: coversIn(prog)}
	for i, d := range g.Definitions() {
		params := d.Params[:min(len(d.Params), maxRuleParams)]
		for subset := range 1 << len(params) {
			var set syntax.Params
			for bit, name := range params {
				if subset>>bit&1 != 0 {
					set |= parser.Params(name)
				}
			}
			g.makeRule(g.Nonterminals[i], set)
		}
	}
	for done := 0; done < len(g.rules) && done < maxRules; done++ { // expanding may add rules
		g.expand(g.rules[done])
	}
	g.embedPatterns()
	g.measure()
	for _, form := range g.Forms {
		g.distances = append(g.distances, sync.OnceValue(func() []distance { return g.distancesTo(form) }))
	}
	return g
}

func coversIn(prog *ir.Program) map[*ir.Form][]cover {
	covers := map[*ir.Form][]cover{}
	for _, fn := range prog.Funcs {
		if fn.Kind != ir.EarlyErrors || fn.Body() == nil {
			continue
		}
		ir.InspectBlock(fn.Body().Block, func(in ir.Instr) {
			interp.EachEvaluated(in, func(e ir.Expr) {
				c, ok := coverOf(e)
				for _, form := range fn.Forms {
					if ok && !slices.Contains(covers[form], c) {
						covers[form] = append(covers[form], c)
					}
				}
			})
		})
	}
	return covers
}

func coverOf(e ir.Expr) (cover, bool) {
	op, ok := e.(*ir.Op)
	if !ok || op.Code != ir.OpCovered {
		return cover{}, false
	}
	child, isChild := interp.Evaluated(op.Args[0]).(*ir.Var)
	goal, isGoal := interp.Evaluated(op.Args[1]).(*ir.GrammarSymbol)
	if !isChild || !isGoal {
		return cover{}, false
	}
	return cover{strings.Trim(child.Name, "|"), goal.Name}, true
}

func (g *grammar) makeRule(n *ir.Nonterminal, params syntax.Params) *rule {
	key := ruleKey{n, params & g.parser.Params(g.Definitions()[n.Index].Params...)}
	if g.byKey[key] == nil {
		g.byKey[key] = &rule{ruleKey: key, id: len(g.rules), least: endless}
		g.rules = append(g.rules, g.byKey[key])
	}
	return g.byKey[key]
}

// goal returns the rule of a nonterminal with some parameters set, or nil.
func (g *grammar) goal(name string, params ...string) *rule {
	return g.byKey[ruleKey{g.ByName[name], g.parser.Params(params...)}]
}

func (g *grammar) expand(r *rule) {
	for _, a := range g.Definitions()[r.nonterminal.Index].Alternatives {
		fails := func(guard ir.Argument) bool {
			return (guard.Sign == '+') != (r.params&g.parser.Params(guard.Name) != 0)
		}
		if slices.ContainsFunc(a.Guard, fails) {
			continue
		}
		g.addAlternative(r, a, cover{})
		for _, c := range g.covers[a.Form] {
			g.addAlternative(r, a, c)
		}
	}
}

// addAlternative adds one in which, if the cover is not empty, its goal stands in the place of its child.
func (g *grammar) addAlternative(r *rule, source *ir.Alternative, c cover) {
	a := &alternative{rule: r, form: source.Form, reserved: len(source.Except) > 0, least: endless}
	for i := range source.Symbols {
		s := symbol{Part: &source.Symbols[i]}
		if s.Kind == ir.NonterminalPart {
			name := s.Text
			if name == c.child {
				name = c.goal
			}
			n := g.ByName[name]
			if n == nil || n.Index < 0 {
				return
			}
			s.rule = g.makeRule(n, g.passed(s.Args, r.params))
		}
		a.symbols = append(a.symbols, s)
	}
	r.alternatives = append(r.alternatives, a)
}

func (g *grammar) passed(args []ir.Argument, params syntax.Params) (passed syntax.Params) {
	for _, arg := range args {
		switch arg.Sign {
		case '+':
			passed |= g.parser.Params(arg.Name)
		case '?':
			passed |= g.parser.Params(arg.Name) & params
		}
	}
	return passed
}

// measure finds the size of the smallest derivations, and drops the alternatives that have none.
func (g *grammar) measure() {
	for changed := true; changed; {
		changed = false
		for _, r := range slices.Backward(g.rules) {
			for _, a := range r.alternatives {
				if a.least = a.size(); a.least < r.least {
					r.least, changed = a.least, true
				}
			}
		}
	}
	for _, r := range g.rules {
		r.alternatives = slices.DeleteFunc(r.alternatives, func(a *alternative) bool { return a.least == endless })
		for _, a := range r.alternatives {
			for _, s := range a.symbols {
				if s.rule != nil {
					s.rule.users = append(s.rule.users, a)
				}
			}
		}
	}
}

func (a *alternative) size() int {
	const terminalSize = 32 // more than a chain of productions adds
	size := 1
	if token := a.chain(); a.reserved && token != nil && token.nonterminal.Lexical && !a.rule.nonterminal.Lexical {
		return size // so that a variable comes before the keywords that may serve as one
	}
	for _, s := range a.symbols {
		switch s.Kind {
		case ir.NonterminalPart:
			size += s.rule.least
		case ir.TerminalPart, ir.CodePointPart:
			size += terminalSize
		case ir.UnreadPart:
			return endless
		}
	}
	return min(size, endless)
}

// chain returns the rule that is all of an alternative, or nil.
func (a *alternative) chain() *rule {
	if len(a.symbols) != 1 {
		return nil
	}
	return a.symbols[0].rule
}

// A distance says how much must be written around a form to make a derivation of a rule.
type distance uint16

const (
	chainDistance          = 1
	stepDistance           = 24
	unreachable   distance = 1<<16 - 1
)

// distance returns that from a rule to a form.
func (g *grammar) distance(from *rule, to *ir.Form) distance {
	if from == nil || to.Index < 0 {
		return unreachable
	}
	return g.distances[to.Index]()[from.id]
}

func (g *grammar) distancesTo(form *ir.Form) []distance {
	distances := slices.Repeat([]distance{unreachable}, len(g.rules))
	var pending []*rule
	for _, r := range g.rules {
		if r.nonterminal == form.Owner && slices.ContainsFunc(r.alternatives, func(a *alternative) bool { return a.form == form }) {
			distances[r.id], pending = 0, append(pending, r)
		}
	}
	for ; len(pending) > 0; pending = pending[1:] {
		for _, a := range pending[0].users {
			further := int(distances[pending[0].id]) + stepDistance
			if a.chain() != nil {
				further = int(distances[pending[0].id]) + chainDistance
			}
			if further < int(distances[a.rule.id]) {
				distances[a.rule.id], pending = distance(further), append(pending, a.rule)
			}
		}
	}
	return distances
}
