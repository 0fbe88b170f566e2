package synth

import (
	"slices"

	"github.com/stepcheck/stepcheck/engine/internal/syntax"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// The goal symbols as which a host parses programs.
const (
	scriptGoal = "Script"
	moduleGoal = "Module"
)

// A language is a grammar, with what trying a few texts on it has shown: how a
// variable is declared, and which nonterminals are expressions, statements and names.
type language struct {
	*grammar
	declarator string // "var" or "let"
	vocabulary vocabulary
	infixes    []string // the terminals that may stand between two expressions
	// choices has the alternatives of each rule, weighted so that a chain of productions does not hide what is at its end.
	choices []lottery[*alternative]
}

func newLanguage(prog *ir.Program, parser *syntax.Parser) *language {
	l := &language{grammar: newGrammar(prog, parser), declarator: "var", vocabulary: plainVocabulary()}
	if l.parse("var x = [{}, function () {}];", scriptGoal) != nil {
		l.vocabulary = javaScriptVocabulary()
	} else if l.parse("var x = 0;", scriptGoal) == nil {
		l.declarator = "let"
	}
	roles := l.findRoles()
	for _, r := range l.rules {
		r.role = roles[r.nonterminal]
	}
	l.choices = make([]lottery[*alternative], len(l.rules))
	for _, r := range l.rules {
		l.weigh(r, 0)
		for _, a := range r.alternatives {
			l.infixes = append(l.infixes, a.infixes()...)
		}
	}
	slices.Sort(l.infixes)
	l.infixes = slices.Compact(l.infixes)
	return l
}

// infixes returns the operators of an alternative that has one between two expressions.
func (a *alternative) infixes() (operators []string) {
	isExpression := func(s symbol) bool { return s.rule != nil && s.rule.role.isExpression() }
	if len(a.symbols) != 3 || !isExpression(a.symbols[0]) || !isExpression(a.symbols[2]) {
		return nil
	}
	middle := a.symbols[1]
	if middle.Kind == ir.TerminalPart {
		return []string{middle.Text}
	}
	if middle.rule != nil {
		for _, option := range middle.rule.alternatives {
			if len(option.symbols) == 1 && option.symbols[0].Kind == ir.TerminalPart {
				operators = append(operators, option.symbols[0].Text)
			}
		}
	}
	return operators
}

// parse returns nil for a text that does not match a goal. It does not look for early errors.
func (l *language) parse(text, goal string) *syntax.Node {
	if l.ByName[goal] == nil {
		return nil
	}
	root, _ := l.parser.Parse(&syntax.Source{Text: []rune(text)}, goal, 0, nil)
	return root
}

func goalOf(module bool) string {
	if module {
		return moduleGoal
	}
	return scriptGoal
}

func (l *language) declare(name, value string) string {
	return l.declarator + " " + name + " = " + value + ";"
}

func (l *language) findRoles() map[*ir.Nonterminal]role {
	roles := map[*ir.Nonterminal]role{}
	for _, n := range l.Nonterminals {
		if n.Lexical && l.isName(n) {
			roles[n] = nameRole
		}
	}
	first := l.declare("x", "0")
	root := l.parse(first+l.declare("y", "x"), scriptGoal)
	if root == nil {
		return roles
	}
	start, end := int32(len(first)), root.End
	statements := spanning(root, start, end)
	for _, n := range statements[:max(len(statements)-1, min(len(statements), 1))] { // the last is the declaration alone
		roles[n] = statementRole
	}
	literals := spanning(root, start-2, start-1)
	for i, n := range spanning(root, end-2, end-1) {
		if i == 0 {
			roles[n] = valueRole
		} else if slices.Contains(literals, n) {
			roles[n] = operandRole
		}
	}
	return roles
}

// isName reports whether a lexical nonterminal matches words and little else.
func (l *language) isName(n *ir.Nonterminal) bool {
	matches := func(text string) bool { return l.parse(text, n.Name) != nil }
	return matches("xy") && !matches("x-") && !matches("0")
}

// spanning returns the nonterminals of the nodes that match just one part of a text, outermost first.
func spanning(n *syntax.Node, start, end int32) (chain []*ir.Nonterminal) {
	if n.Form.Owner.Lexical || n.Start > start || n.End < end {
		return nil
	}
	if n.Start == start && n.End == end {
		chain = append(chain, n.Form.Owner)
	}
	for _, child := range n.Children() {
		chain = append(chain, spanning(child, start, end)...)
	}
	return chain
}

func (r role) isExpression() bool { return r == valueRole || r == operandRole }

// entersRole reports whether a chain production leads from a list, say, to an expression or a statement.
func entersRole(from, to *rule) bool {
	return to.role != noRole && from.role != to.role && !(from.role.isExpression() && to.role.isExpression())
}

// isVariable reports whether a rule is any name but a reserved word.
func (r *rule) isVariable() bool { return len(r.alternatives) == 1 && r.alternatives[0].reserved }

// weigh fills in the choices of a rule, and returns their weight.
func (l *language) weigh(r *rule, depth int) float64 {
	const roleWeight, variableWeight, longestChain = 3, 12, 64
	if len(l.choices[r.id].items) > 0 || depth > longestChain {
		return max(l.choices[r.id].total(), 1)
	}
	var choices lottery[*alternative]
	for _, a := range r.alternatives {
		switch next := a.chain(); {
		case a.form.Forbidden:
			choices.add(a, 0.1)
		case next == nil || next.nonterminal.Lexical:
			choices.add(a, 1)
		case next.isVariable():
			choices.add(a, variableWeight)
		case entersRole(r, next):
			choices.add(a, roleWeight)
		default:
			choices.add(a, l.weigh(next, depth+1))
		}
	}
	l.choices[r.id] = choices
	return choices.total()
}
