package interp

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/engine/internal/syntax"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// A terminal among the children of a node is its GrammarSymbol.
var nodeOperations = map[ir.Opcode]operation{
	ir.OpSourceText: func(_ *Machine, x, _, _ Value) Value {
		if x.tag == KindGrammarSymbol {
			return Text([]rune(x.GrammarSymbol().Name))
		}
		return Text(x.ParseNode().Text())
	},
	ir.OpChildren: func(m *Machine, x, _, _ Value) Value {
		symbols := m.memo.symbolsOf(x.ParseNode().Form)
		l := m.newList(len(symbols))
		for i, symbol := range symbols {
			l.items[i] = childFor(x.ParseNode(), symbol)
		}
		return l.Value()
	},
	ir.OpAncestors: func(m *Machine, x, _, _ Value) Value {
		l := m.newList(0)
		for node := x.ParseNode().Parent; node != nil; node = node.Parent {
			m.Append(l, Node(node))
		}
		return l.Value()
	},
	ir.OpIsInstance: func(_ *Machine, x, symbol, _ Value) Value {
		if x.tag == KindNode {
			return Boolean(symbol.GrammarSymbol().describes((*syntax.Node)(x.ptr)))
		}
		return Boolean(Same(x, symbol))
	},
	ir.OpIsNonterminal: func(_ *Machine, x, _, _ Value) Value { return Boolean(x.tag == KindNode) },
	ir.OpPrecedes:      func(_ *Machine, a, b, _ Value) Value { return Boolean(a.ParseNode().Start < b.ParseNode().Start) },
	ir.OpOverride: func(m *Machine, x, name, steps Value) Value {
		m.directed(name.GoString()).override(x.ParseNode(), steps)
		return m.known.unused
	},
}

func (s *GrammarSymbol) describes(node *syntax.Node) bool {
	return node.Form.Owner.Name == s.Name && !s.Terminal && (s.Forms == nil || slices.Contains(s.Forms, node.Form))
}

// symbolsOf returns the right-hand side of a form: each terminal, and the place of each nonterminal among the children.
func (mm *memo) symbolsOf(form *ir.Form) []Value {
	if form.Index < len(mm.forms) && mm.forms[form.Index] != nil {
		return mm.forms[form.Index]
	}
	symbols, children := []Value{}, 0
	for _, word := range strings.Fields(form.Text)[1:] {
		if children < len(form.Children) && word == form.Children[children] {
			symbols = append(symbols, Integer(int64(children)))
			children++
		} else if len(word) > 2 && word[0] == '`' {
			symbols = append(symbols, mm.symbol(&ir.GrammarSymbol{Name: word[1 : len(word)-1], Terminal: true}).Value())
		}
	}
	mm.forms = extended(mm.forms, form.Index)
	mm.forms[form.Index] = symbols
	return symbols
}

// childFor returns the child for one of symbolsOf.
func childFor(node *syntax.Node, symbol Value) Value {
	if symbol.tag == KindInteger {
		return Node(node.Child(int(symbol.bits)))
	}
	return symbol
}

// searchFor compiles the listing of the nodes of some symbols below a root. If the symbols are constants, it is remembered.
func searchFor(nested bool) form {
	return func(c *compiler, exprs []ir.Expr) expression {
		m, root, args := c.m, c.operand(exprs[0]), c.operands(exprs[1:])
		if slices.ContainsFunc(args, func(o operand) bool { return o.term == nil || o.term.shape != constant }) {
			return func(fp frame) Value { return within(m, root.get(fp).ParseNode(), m.evaluate(0, args, fp), nested) }
		}
		key := m.memo.newKey()
		return func(fp frame) Value {
			node := root.get(fp).ParseNode()
			if v := m.recall(node, key); v.tag != KindAbsent {
				return v
			}
			return m.remember(node, key, func() Value { return within(m, node, m.evaluate(0, args, fp), nested) })
		}
	}
}

// within lists the nodes of some symbols below a root, in preorder.
func within(m *Machine, root *syntax.Node, symbols []Value, nested bool) Value {
	inTokens := slices.ContainsFunc(symbols, func(s Value) bool {
		nonterminal := m.prog.Grammar.ByName[s.GrammarSymbol().Name]
		return nonterminal != nil && nonterminal.Lexical
	})
	found, pending := m.newList(0), []*syntax.Node{root}
	for len(pending) > 0 {
		node := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		m.budget.spend(1)
		sought := node != root && slices.ContainsFunc(symbols, func(s Value) bool { return s.GrammarSymbol().describes(node) })
		if sought {
			m.Append(found, Node(node))
		}
		if (nested || !sought) && (inTokens || !node.IsToken()) {
			for _, child := range slices.Backward(node.Children()) {
				pending = append(pending, child)
			}
		}
	}
	return found.Value()
}
