package interp

import (
	"errors"
	"slices"
	"unsafe"

	"github.com/stepcheck/stepcheck/engine/internal/syntax"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// syntaxOperations are those that need the parser.
var syntaxOperations = map[ir.Opcode]operation{
	ir.OpIsStrict:   func(_ *Machine, x, _, _ Value) Value { return Boolean(x.ParseNode().IsStrict()) },
	ir.OpUsesStrict: func(_ *Machine, x, _, _ Value) Value { return Boolean(x.ParseNode().HasUseStrictDirective()) },
	ir.OpParameter: func(m *Machine, x, name, _ Value) Value {
		return Boolean(x.ParseNode().Params&m.parameter(name) != 0)
	},
	ir.OpParsedFor: func(_ *Machine, x, name, _ Value) Value {
		return Boolean(slices.Contains(x.ParseNode().Source.Purposes, name.GoString()))
	},
	ir.OpGoal:          func(m *Machine, x, _, _ Value) Value { return m.goalOf(x.ParseNode().Source) },
	ir.OpBreaksRules:   breaksRules,
	ir.OpPart:          part,
	ir.OpNewNode:       newNode,
	ir.OpCovered:       covered,
	ir.OpMatchedBy:     matchedBy,
	ir.OpLongestPrefix: longestPrefix,
	ir.OpCouldBeVar:    couldBeVar,
}

func (m *Machine) parameter(name Value) syntax.Params {
	set, ok := m.parsing.params[name.key()]
	if !ok {
		if m.parsing.params == nil {
			m.parsing.params = map[string]syntax.Params{}
		}
		set = m.options.Parser.Params(name.GoString())
		m.parsing.params[name.key()] = set
	}
	return set
}

func (m *Machine) goalOf(src *syntax.Source) Value {
	if m.parsing.goal == nil || m.parsing.goal.Name != src.Goal() {
		m.parsing.goal = m.memo.symbol(&ir.GrammarSymbol{Name: src.Goal()})
	}
	return m.parsing.goal.Value()
}

func breaksRules(m *Machine, symbol, child, _ Value) Value {
	forms := symbol.GrammarSymbol().Forms
	if len(forms) != 1 || forms[0].Index < 0 || len(forms[0].Children) != 1 {
		panic(notRunnable("only the rules of a defined production with one nonterminal can be applied to another node"))
	}
	return Boolean(m.breaks(&m.earlyRules()[forms[0].Index], child.ParseNode().Within(forms[0])))
}

func part(m *Machine, x, symbol, _ Value) Value {
	sought, level := symbol.GrammarSymbol(), x.ParseNode().Children()
	for len(level) > 0 {
		if i := slices.IndexFunc(level, sought.describes); i >= 0 {
			return Node(level[i])
		}
		m.budget.spend(len(level))
		var below []*syntax.Node
		for _, node := range level {
			below = append(below, node.Children()...)
		}
		level = below
	}
	panic(misstep(m.Describe(x) + " has no " + sought.Name))
}

func newNode(_ *Machine, symbol, _, _ Value) Value {
	forms := symbol.GrammarSymbol().Forms
	if len(forms) != 1 || forms[0].Index < 0 || len(forms[0].Children) > 0 {
		panic(notRunnable("a Parse Node can be made only of a defined production that has no nonterminal"))
	}
	return Node(syntax.NewNode(forms[0]))
}

func covered(m *Machine, x, symbol, _ Value) Value {
	node := x.ParseNode()
	known := node.Source.Nodes()
	result, err := m.options.Parser.Cover(node, symbol.GrammarSymbol().Name, m.judge())
	if made := node.Source.Nodes() - known; made > 1 && m.parsing.checking == node.Source {
		m.payForNodes(made) // nested covers parse the same text again and again
	}
	if err == nil {
		return Node(result)
	}
	// Static semantics may need a cover before the rule that demands it has run.
	if failure := syntaxError(err); m.parsing.checking == node.Source {
		panic(failure)
	}
	return Undefined
}

// syntaxError returns what the parser found wrong with a text, and ends the run if it could not tell.
func syntaxError(err error) *syntax.Error {
	failure, ok := errors.AsType[*syntax.Error](err)
	if !ok {
		panic(notRunnable(err.Error()))
	}
	return failure
}

func matchedBy(m *Machine, symbol, _, _ Value) Value {
	s, parser := symbol.GrammarSymbol(), m.options.Parser
	found, err := parser.Characters(s.Name, parser.Params(s.Params...))
	if err != nil {
		panic(notRunnable(err.Error()))
	}
	m.budget.spend(len(found) / 16)
	set := &CharSet{ranges: make([]CharRange, len(found))}
	for i, r := range found {
		set.ranges[i] = CharRange(r)
	}
	return Value{tag: KindCharSet, ptr: unsafe.Pointer(set)}
}

func longestPrefix(m *Machine, text, symbol, _ Value) Value {
	s, parser, points := symbol.GrammarSymbol(), m.options.Parser, text.CodePoints()
	m.budget.spend(len(points))
	n, err := parser.LongestPrefix(points, s.Name, parser.Params(s.Params...))
	switch {
	case err != nil:
		panic(notRunnable(err.Error()))
	case n < 0:
		return Undefined
	case text.tag == KindString:
		return StringOf(encode(nil, points[:n]))
	default:
		return Text(points[:n:n])
	}
}

// couldBeVar makes the replacement in the text of the body that holds a declaration, and checks that text.
func couldBeVar(m *Machine, declaration, name, _ Value) Value {
	node := declaration.ParseNode()
	if m.parsing.couldBeVar == 0 {
		m.parsing.couldBeVar = m.memo.newKey()
	}
	if v := m.recall(node, m.parsing.couldBeVar); v.tag != KindAbsent {
		return v
	}
	return m.remember(node, m.parsing.couldBeVar, func() Value {
		body, src := node, node.Source
		for body.Parent != nil && body.Form.Owner.Name != "FunctionBody" {
			body = body.Parent
		}
		text := slices.Concat(src.Text[body.Start:node.Start], []rune("var "), name.CodePoints(), []rune{';'}, src.Text[node.End:body.End])
		_, err := m.parse(&syntax.Source{Text: text, Purposes: src.Purposes}, body.Form.Owner.Name, body.Params)
		return Boolean(err == nil)
	})
}
