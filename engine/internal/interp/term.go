package interp

import (
	"github.com/stepcheck/stepcheck/engine/internal/syntax"
)

// An operand is a compiled expression. It has no term if it is an alias.
type operand struct {
	term *term
	slot slot
}

func (o *operand) get(fp frame) Value { return fetch((*term).get, o, fp) }

// fetch is apart from get because the compiler inlines the call of a parameter more readily.
func fetch(get func(*term, frame) Value, o *operand, fp frame) Value {
	if o.term != nil {
		return get(o.term, fp)
	}
	return *fp.at(o.slot)
}

// A term is a compiled expression. The commonest have a shape of their own, and the rest are closures.
type term struct {
	shape    shape
	asserted bool // it stands after "!"
	field    field
	eval     expression
	of       operand // the Record, the receiver or the Parse Node
	args     []operand
	fn       *function

	m        *Machine
	value    Value
	directed *directed
	key      memoKey
	record   *recordMaker
}

type shape uint8

const (
	byClosure shape = iota * sparse
	constant
	fieldOf
	fieldOrValue // the field if it is there, and otherwise the value
	operationCall
	methodCall
	directedCall
	recalled
	recordOf
	listOf
	entryOf
	runningContext
)

func computed(eval expression) *term { return &term{eval: eval} }

// expression returns the term as a closure.
func (t *term) expression() expression {
	if t.shape == byClosure && !t.asserted {
		return t.eval
	}
	return t.get
}

func (t *term) get(fp frame) (v Value) {
	switch t.shape {
	case byClosure:
		v = t.eval(fp)
	case constant:
		v = t.value
	case fieldOf:
		of := t.of.get(fp)
		if place := of.place(t.field); place != nil && place.tag != KindAbsent {
			v = *place
		} else {
			v = t.m.read(of, t.field)
		}
	case fieldOrValue:
		if place := fp.at(t.of.slot).place(t.field); place != nil && place.tag != KindAbsent {
			v = *place
		} else {
			v = t.value
		}
	case operationCall:
		v = t.fn.enter(t.args, fp, Value{})
	case methodCall:
		of := t.of.get(fp)
		v = t.method(of).enter(t.args, fp, of)
	case directedCall:
		m, d := t.m, t.directed
		fn, node := d.find(t.of.get(fp).ParseNode())
		if d.overrides != nil && d.overrides[node].tag != KindAbsent {
			v = m.Apply(d.overrides[node]).asCompletion()
			break
		}
		outer := m.evaluating
		m.evaluating = node
		v = fn.enter(t.args, fp, Node(node))
		m.evaluating = outer
	case recalled:
		v = t.recall(fp)
	case recordOf:
		v = t.record.make(t.m, fp)
	case listOf:
		v = t.list(fp)
	case entryOf:
		v = t.entry(fp)
	case runningContext:
		v = t.m.RunningContext()
	}
	if t.asserted {
		if v.IsAbrupt() {
			panic(misstep("“!” meets " + t.m.Describe(v)))
		}
		v = v.Unwrap()
	}
	return v
}

func (t *term) method(of Value) *function {
	if fn := of.Record().layout.method(t.field); fn != nil {
		return fn
	}
	return t.m.methodOf(of, t.value.GoString(), t.field)
}

func (t *term) list(fp frame) Value {
	l := t.m.newList(len(t.args))
	for i := range t.args {
		l.items[i] = present(t.args[i].get(fp))
	}
	return l.Value()
}

func (t *term) entry(fp frame) Value {
	entries := t.of.get(fp).Record().table
	if i := entries.find(t.args[0].get(fp)); i >= 0 {
		return entries.entries[i].value.as(KindRecord)
	}
	return Undefined
}

// recall gives the result of static semantics: those of the operation, or else those of the syntax-directed one.
func (t *term) recall(fp frame) Value {
	m, of := t.m, t.of.get(fp)
	if t.fn != nil && of.tag != KindNode {
		return t.fn.callWith(of)
	}
	node := of.ParseNode()
	if v := m.recall(node, t.key); v.tag != KindAbsent {
		return v
	}
	return t.remember(node, fp)
}

func (t *term) remember(node *syntax.Node, fp frame) Value {
	return t.m.remember(node, t.key, func() Value {
		if t.fn != nil {
			return t.fn.callWith(Node(node))
		}
		return t.directed.applyStatic(node, t.key, t.args, fp)
	})
}
