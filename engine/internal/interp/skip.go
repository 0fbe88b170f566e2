package interp

import (
	"slices"

	"github.com/stepcheck/stepcheck/engine/internal/syntax"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// A search is the default case of an operation whose steps turn out to do only this: ask each
// child in turn, and pass on the first answer that is not the usual one. Most of a tree is chains and
// tokens, which cannot affect such steps, so they are not run there.
type search struct {
	d      *directed
	usual  Value
	symbol int // the parameter that children are compared with, or -1
	last   siteID
	plans  map[*GrammarSymbol][]shortCut // by ir.Form.Index
}

type shortCut uint8

const (
	notPlanned shortCut = iota
	runSteps
	goToChild
	giveUsual
)

// A trial is the steps of a search's loop, tried on an imaginary child that is no instance of the symbol.
type trial struct {
	*search
	c           *compiler
	child       int // its slot
	nonterminal bool
	answer      Value
	aliases     map[int]Value
	failed      bool // the steps do something else
}

// searchIn returns nil unless the steps being compiled are a search.
func searchIn(c *compiler, d *directed) *search {
	block := c.body.Block
	if c.source != d.source.Default || len(block) != 2 || c.m.options.Observer != nil {
		return nil
	}
	loop, isLoop := block[0].(*ir.ForEach)
	last, returns := block[1].(*ir.Return)
	if !isLoop || !returns || last.X == nil || !overOwnChildren(&loop.Range) {
		return nil
	}
	usual, _ := c.constant(last.X)
	if usual.tag != KindBoolean {
		return nil
	}
	s := &search{d: d, usual: usual, symbol: -1, last: c.m.coverage.id(Site{c.source, last}), plans: map[*GrammarSymbol][]shortCut{}}
	gives := func(nonterminal bool, answer, want Value) bool {
		t := &trial{search: s, c: c, child: loop.Var.Slot, nonterminal: nonterminal, answer: answer, aliases: map[int]Value{}}
		return t.block(loop.Body) == want && !t.failed
	}
	if other := Boolean(usual == False); gives(false, Value{}, Value{}) && gives(true, usual, Value{}) && gives(true, other, other) {
		return s
	}
	return nil
}

func overOwnChildren(r *ir.Range) bool {
	op, ok := exact(collectionOf(r)).(*ir.Op)
	if !ok || op.Code != ir.OpChildren || r.Such != nil || r.Var == nil {
		return false
	}
	node, ok := exact(op.Args[0]).(*ir.Var)
	return ok && node.Name == thisProduction
}

// block returns what some steps return, or the zero Value.
func (t *trial) block(block ir.Block) (v Value) {
	for _, in := range block {
		switch in := in.(type) {
		case *ir.Let:
			t.aliases[in.Var.Slot] = t.value(in.Value)
		case *ir.Return:
			v = t.value(in.X)
		case *ir.If:
			v = t.block(map[bool]ir.Block{true: in.Then, false: in.Else}[t.value(in.Cond) == True])
		default:
			t.failed = true
		}
		if v.tag != KindAbsent {
			break
		}
	}
	return v
}

func (t *trial) value(e ir.Expr) Value {
	v := t.valueOrNone(exact(e))
	t.failed = t.failed || v.tag != KindBoolean
	return v
}

func (t *trial) valueOrNone(e ir.Expr) Value {
	switch e := e.(type) {
	case *ir.Var:
		return t.aliases[e.Slot]
	case *ir.Not:
		return Boolean(t.value(e.X) == False)
	case *ir.Is:
		if set := optionsOf(t.c, e, false); set.onlyValue() {
			return Boolean(set.simple[0].is(t.value(e.X)))
		}
	case *ir.DirectedCall:
		if e.Name == t.d.name && slotOf(e.Node) == t.child && passesOnParameters(t.c, e) {
			return t.answer
		}
	case *ir.Op:
		return t.operation(e)
	}
	v, _ := t.c.constant(e)
	return v
}

func (t *trial) operation(e *ir.Op) Value {
	switch {
	case e.Code == ir.OpIsNonterminal && slotOf(e.Args[0]) == t.child:
		return Boolean(t.nonterminal)
	case e.Code == ir.OpIsInstance && slotOf(e.Args[0]) == t.child && slotOf(e.Args[1]) == 0 && len(t.c.source.Params) > 0:
		t.symbol = 0
		return False
	default:
		return Value{}
	}
}

// slotOf returns the ir slot of an alias, and -1 for any other expression.
func slotOf(e ir.Expr) int {
	if v, ok := exact(e).(*ir.Var); ok {
		return v.Slot
	}
	return -1
}

func passesOnParameters(c *compiler, e *ir.DirectedCall) bool {
	for i, arg := range e.Args {
		if slotOf(arg) != i || slices.Contains(c.m.traitsOf(c.source).assigned, i) {
			return false
		}
	}
	return len(e.Args) == len(c.source.Params)
}

// call compiles the call by which a search asks a child.
func (s *search) call(subject operand, args []operand) expression {
	var symbol *GrammarSymbol
	plan := s.planFor(nil)
	return func(fp frame) Value {
		node := subject.get(fp).ParseNode()
		if s.symbol >= 0 {
			if sought := args[s.symbol].get(fp).GrammarSymbol(); sought != symbol {
				symbol, plan = sought, s.planFor(sought)
			}
		}
		if node = s.skip(node, plan, symbol); node != nil {
			return s.d.applyStatic(node, 0, args, fp)
		}
		s.d.m.coverage.reached[s.last] = 1
		return s.usual
	}
}

func (s *search) planFor(symbol *GrammarSymbol) []shortCut {
	if s.plans[symbol] == nil {
		s.plans[symbol] = make([]shortCut, len(s.d.cases))
	}
	return s.plans[symbol]
}

// skip returns the node that gives the same answer, or nil if that is the usual one.
func (s *search) skip(node *syntax.Node, plan []shortCut, symbol *GrammarSymbol) *syntax.Node {
	for {
		switch plan[node.Form.Index] {
		case goToChild:
			node = node.Child(0)
		case runSteps:
			return node
		case giveUsual:
			return nil
		case notPlanned:
			plan[node.Form.Index] = s.plan(node.Form, symbol)
		}
	}
}

func (s *search) plan(form *ir.Form, symbol *GrammarSymbol) shortCut {
	switch {
	case s.matters(form, symbol):
		return runSteps
	case form.Owner.Lexical && !s.mattersBelow(form, symbol, map[string]bool{}):
		return giveUsual
	case form.Chain() != "" && !form.Owner.Lexical:
		return goToChild
	default:
		return runSteps
	}
}

// matters reports whether a form has a case of its own, or the symbol.
func (s *search) matters(form *ir.Form, symbol *GrammarSymbol) bool {
	if symbol != nil && (slices.Contains(form.Children, symbol.Name) || form.HasTerminal(symbol.Name)) {
		return true
	}
	return slices.ContainsFunc(s.d.source.Cases, func(source *ir.Func) bool { return slices.Contains(source.Forms, form) })
}

func (s *search) mattersBelow(form *ir.Form, symbol *GrammarSymbol, seen map[string]bool) bool {
	return slices.ContainsFunc(form.Children, func(name string) bool {
		child := s.d.m.prog.Grammar.ByName[name]
		if seen[name] || child == nil {
			return false
		}
		seen[name] = true
		return slices.ContainsFunc(child.Forms, func(f *ir.Form) bool { return s.matters(f, symbol) || s.mattersBelow(f, symbol, seen) })
	})
}
