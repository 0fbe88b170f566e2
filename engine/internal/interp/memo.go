package interp

import (
	"slices"
	"strings"
	"unsafe"

	"github.com/stepcheck/stepcheck/engine/internal/syntax"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// A memo remembers the results of static semantics, which depend on the source text alone.
// A result costs the budget the same whether or not it is remembered.
type memo struct {
	nodes      *[memoSize]remembered // each has one place, and gives way to the next that wants it
	written    []uint32              // the places filled since the last rewind
	lasting    map[*syntax.Source]bool
	tokens     map[tokenKey]result
	operations map[*function]*keptOperation

	keys    memoKey
	applied map[appliedKey]memoKey
	symbols map[string]*GrammarSymbol
	strings map[string]Value
	forms   [][]Value // by ir.Form.Index; see symbolsOf
}

const (
	memoSize  = 1 << 14
	maxTokens = 1 << 15
)

// A memoKey stands for an operation with its arguments.
type memoKey uint32

type appliedKey struct {
	operation memoKey
	argument  Value
}

type tokenKey struct {
	operation memoKey
	form      *ir.Form
	params    syntax.Params
	text      string
}

type remembered struct {
	node *syntax.Node
	key  memoKey
	result
}

// A result lies outside the arenas. A List is copied for each use, since steps may change it.
type result struct {
	value Value
	cost  int64
}

func (mm *memo) newKey() memoKey {
	mm.keys++
	return mm.keys
}

// keyFor returns the key of an operation applied to a constant.
func (mm *memo) keyFor(operation memoKey, argument Value) memoKey {
	at := appliedKey{operation, argument}
	if mm.applied[at] == 0 {
		mm.applied[at] = mm.newKey()
	}
	return mm.applied[at]
}

func newMemo() memo {
	return memo{
		nodes: new([memoSize]remembered), lasting: map[*syntax.Source]bool{}, tokens: map[tokenKey]result{},
		operations: map[*function]*keptOperation{},
		applied:    map[appliedKey]memoKey{}, symbols: map[string]*GrammarSymbol{}, strings: map[string]Value{},
	}
}

// symbol returns one GrammarSymbol for all the mentions that are alike.
func (mm *memo) symbol(e *ir.GrammarSymbol) *GrammarSymbol {
	s := &GrammarSymbol{Name: e.Name, Terminal: e.Terminal, Forms: e.Forms}
	for _, argument := range e.Arguments {
		if name, ok := strings.CutPrefix(argument, "+"); ok {
			s.Params = append(s.Params, name)
		}
	}
	if len(e.Arguments)+len(e.Forms) > 0 {
		return s
	}
	key := "|" + e.Name
	if e.Terminal {
		key = "`" + e.Name
	}
	if mm.symbols[key] == nil {
		mm.symbols[key] = s
	}
	return mm.symbols[key]
}

// string returns one String for all the literals that are alike, so that most compare by address.
func (mm *memo) string(text string) Value {
	if _, ok := mm.strings[text]; !ok {
		mm.strings[text] = String(text)
	}
	return mm.strings[text]
}

// Keep says that a source text will run again after a Rewind, so that its static semantics are worth keeping.
func (m *Machine) Keep(source *syntax.Source) { m.memo.lasting[source] = true }

func (mm *memo) keepAll() {
	for _, at := range mm.written {
		mm.lasting[mm.nodes[at].node.Source] = true
	}
}

func (mm *memo) rewind(forgetAll bool) {
	var last *syntax.Source
	var lasting bool
	for _, at := range mm.written {
		node := mm.nodes[at].node
		if node != nil && node.Source != last {
			last, lasting = node.Source, mm.lasting[node.Source]
		}
		if forgetAll || !lasting {
			mm.nodes[at] = remembered{}
		}
	}
	mm.written = mm.written[:0]
	if forgetAll {
		clear(mm.tokens)
		for _, kept := range mm.operations {
			if kept != nil && kept.used {
				*kept = keptOperation{seed: kept.seed}
			}
		}
	}
}

// isStatic reports whether an algorithm's heading says that it is static semantics.
func isStatic(source *ir.Func) bool {
	return source != nil && source.Clause != nil && strings.HasPrefix(source.Clause.Title, "Static Semantics:")
}

// remembers reports whether the calls of an algorithm from these steps are remembered:
// those by which steps that may run many times for one node ask for static semantics.
func (c *compiler) remembers(callee *ir.Func) bool {
	if !isStatic(callee) || c.source.Kind == ir.EarlyErrors {
		return false
	}
	return !isStatic(c.source) || c.source.Kind == ir.DirectedCase && len(c.source.Params) > len(callee.Params)
}

func (mm *memo) place(node *syntax.Node, key memoKey) uint32 {
	return (uint32(uint64(uintptr(unsafe.Pointer(node)))*0x9E3779B97F4A7C15>>40) + uint32(key)) % memoSize
}

// recall returns what is remembered of a node, or the zero Value.
func (m *Machine) recall(node *syntax.Node, key memoKey) Value {
	if r := &m.memo.nodes[m.memo.place(node, key)]; r.node == node && r.key == key {
		return m.reuse(r.result)
	}
	return Value{}
}

// remember computes something of a node, and keeps it if it can.
func (m *Machine) remember(node *syntax.Node, key memoKey, compute func() Value) Value {
	v, r := m.measure(compute)
	if r.value.tag != KindAbsent {
		at := m.memo.place(node, key)
		if m.memo.nodes[at].node == nil || len(m.memo.written) < 4*memoSize {
			m.memo.nodes[at], m.memo.written = remembered{node, key, r}, append(m.memo.written, at)
		}
	}
	return v
}

func (m *Machine) reuse(r result) Value {
	m.budget.spend(int(r.cost))
	if r.value.tag == KindList {
		return m.NewList((*List)(r.value.ptr).items...)
	}
	return r.value
}

// measure computes a value. The result has none if the value holds something that has identity.
func (m *Machine) measure(compute func() Value) (Value, result) {
	before := m.budget.spent()
	v := compute()
	r := result{v, m.budget.spent() - before}
	switch {
	case m.options.Repeatable:
		r.value = Value{}
	case v.tag == KindList && !slices.ContainsFunc(v.List().items, hasIdentity):
		r.value = (&List{items: slices.Clone(v.List().items)}).Value()
	case hasIdentity(v):
		r.value = Value{}
	}
	return v, r
}

func hasIdentity(v Value) bool {
	const kinds = withFields | 1<<KindList | 1<<KindClosure | 1<<KindBlock | 1<<KindCharSet
	return kinds>>v.Kind()&1 != 0
}

func (fn *function) callWith(arg Value) Value {
	args := fn.m.newValues(1)
	args[0] = arg
	return fn.call(Value{}, args)
}

// staticCall compiles the application of a static operation.
func staticCall(c *compiler, d *directed, subject operand, exprs []ir.Expr, args []operand) *term {
	if s := searchIn(c, d); s != nil && len(args) == len(c.source.Params) {
		return computed(s.call(subject, args))
	}
	m, key := c.m, d.key
	for _, e := range exprs {
		if v, ok := c.constant(e); ok && key != 0 {
			key = m.memo.keyFor(key, v)
		} else {
			key = 0
		}
	}
	if key == 0 || !c.remembers(d.source.Header) {
		return computed(func(fp frame) Value { return d.applyStatic(subject.get(fp).ParseNode(), key, args, fp) })
	}
	return &term{shape: recalled, m: m, directed: d, of: subject, args: args, key: key}
}

// applyStatic applies a static operation. key is 0 if its arguments are not constants.
func (d *directed) applyStatic(node *syntax.Node, key memoKey, args []operand, fp frame) Value {
	fn, node := d.find(node)
	if !node.IsToken() {
		return fn.enter(args, fp, Node(node))
	}
	m := d.m
	if key == 0 && len(args) == 1 && args[0].term == nil && fp.at(args[0].slot).tag == KindGrammarSymbol {
		key = m.memo.keyFor(d.key, *fp.at(args[0].slot))
	}
	if key == 0 {
		return fn.enter(args, fp, Node(node))
	}
	text := node.Text()
	token := tokenKey{key, node.Form, node.Params, unsafe.String((*byte)(unsafe.Pointer(unsafe.SliceData(text))), 4*len(text))}
	if r, ok := m.memo.tokens[token]; ok {
		return m.reuse(r)
	}
	v, r := m.measure(func() Value { return fn.enter(args, fp, Node(node)) })
	if r.value.tag != KindAbsent && !holdsNodes(r.value) {
		if len(m.memo.tokens) == maxTokens {
			clear(m.memo.tokens)
		}
		token.text = strings.Clone(token.text)
		m.memo.tokens[token] = r
	}
	return v
}

func holdsNodes(v Value) bool {
	return v.Kind() == KindNode || v.tag == KindList && slices.ContainsFunc(v.List().items, holdsNodes)
}
