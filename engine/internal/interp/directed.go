package interp

import (
	"fmt"
	"slices"

	"github.com/stepcheck/stepcheck/engine/internal/syntax"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// A directed is a syntax-directed operation, with its case for each form.
type directed struct {
	m      *Machine
	name   string
	source *ir.Directed
	cases  []*function // by ir.Form.Index; nil until it is needed
	// overrides are the steps that take the place of a case for one node.
	overrides map[*syntax.Node]Value
	static    bool
	chains    bool // a chain production that has no case has the implicit one
	key       memoKey
}

// chained stands for the implicit case of a chain production.
var chained = new(function)

func (m *Machine) directed(name string) *directed {
	d := m.linker.directed[name]
	if d == nil {
		d = &directed{m: m, name: name, source: m.prog.Directed[name], cases: make([]*function, len(m.prog.Grammar.Forms))}
		d.static, d.key = d.source != nil && isStatic(d.source.Header), m.memo.newKey()
		d.chains = d.source != nil && !hasDefault(d.source) && m.options.StandIns[name] == nil
		m.linker.directed[name] = d
	}
	return d
}

func hasDefault(source *ir.Directed) bool {
	return source.Default != nil && source.Default.Notation != ir.SignatureOnly
}

// find returns the case for a node, and the node at the end of the chain that leads to it.
func (d *directed) find(node *syntax.Node) (*function, *syntax.Node) {
	for {
		if d.chains {
			node = node.ChainEnd()
		}
		switch fn := d.cases[node.Form.Index]; fn {
		case chained:
			node = node.Child(0)
		case nil:
			d.cases[node.Form.Index] = d.resolve(node.Form)
		default:
			return fn, node
		}
	}
}

func (d *directed) resolve(form *ir.Form) *function {
	m := d.m
	if run := m.options.StandIns[d.name]; run != nil {
		return &function{m: m, entrance: enterStandIn, standIn: run}
	}
	if d.source == nil {
		panic(notRunnable("nothing defines " + d.name))
	}
	for _, source := range slices.Backward(d.source.Cases) { // a later clause amends an earlier one
		if slices.Contains(source.Forms, form) {
			return m.caseFor(source, form)
		}
	}
	if fn := d.borrowed(form); fn != nil {
		return fn
	}
	if hasDefault(d.source) {
		return m.caseFor(d.source.Default, form)
	}
	if form.Chain() == "" {
		panic(misstep(fmt.Sprintf("%s has no case for %s", d.name, form.Text)))
	}
	if form.Owner.Lexical && d.static { // so that a token is looked up before its subtree is built
		return &function{m: m, entrance: func(_ *function, args []operand, caller frame, subject Value) Value {
			fn, node := d.find(subject.ParseNode().Child(0))
			return fn.enter(args, caller, Node(node))
		}}
	}
	return chained
}

// caseFor returns an algorithm with the places of its children in one form.
func (m *Machine) caseFor(source *ir.Func, form *ir.Form) *function {
	key := caseKey{source, form}
	fn := m.linker.cases[key]
	if fn == nil {
		general := m.function(source)
		general.prepare()
		fn = new(*general)
		fn.children = childrenIn(form, general.children)
		m.linker.cases[key] = fn
	}
	return fn
}

func callOfDirected(c *compiler, e *ir.DirectedCall) *term {
	d, subject, args := c.m.directed(e.Name), c.operand(e.Node), c.operands(e.Args)
	if d.static {
		return reusingLast(c, e, staticCall(c, d, subject, e.Args, args))
	}
	return &term{shape: directedCall, directed: d, of: subject, args: args}
}

// override makes a closure the steps of an operation for one node, until the next rewind.
func (d *directed) override(node *syntax.Node, steps Value) {
	if d.overrides == nil {
		d.overrides = map[*syntax.Node]Value{}
		if d.m.checkpointed {
			d.m.undo = append(d.m.undo, func() { d.overrides = nil })
		}
	}
	_, node = d.find(node)
	d.overrides[node] = steps
	d.m.regions.touch(ancient)
}
