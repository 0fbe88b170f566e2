package interp

import (
	"hash/maphash"
	"slices"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// An operation that is given only primitive values, and whose steps reach no state, gives the
// same for the same. Where that takes long, as in turning a Number into digits, the results are kept.

// costly are the opcodes that make an operation worth it, and stateful those that rule it out.
var (
	costly   = []ir.Opcode{ir.OpShortestDigits}
	stateful = []ir.Opcode{
		ir.OpRunningContext, ir.OpContextStack, ir.OpIntrinsic, ir.OpNewError, ir.OpAgent, ir.OpAgentList, ir.OpNow,
		ir.OpResume, ir.OpReceived, ir.OpArguments, ir.OpPlaceholder, ir.OpOverride,
	}
)

const (
	keptResults          = 1 << 11 // of each operation
	maxKeptLength        = 32      // of a String among the arguments
	keptKinds     uint64 = 1<<KindString | 1<<KindNumber | 1<<KindInteger | 1<<KindAbsent
)

type keptResult struct {
	args [2]Value
	result
}

type keptOperation struct {
	seed    maphash.Seed
	used    bool
	results [keptResults]keptResult
}

// keeps returns where an operation's results are kept, or nil.
func (m *Machine) keeps(fn *function) *keptOperation {
	kept, known := m.memo.operations[fn]
	if !known {
		if m.worthKeeping(fn) {
			kept = &keptOperation{seed: maphash.MakeSeed()}
		}
		m.memo.operations[fn] = kept
	}
	return kept
}

func (m *Machine) worthKeeping(fn *function) bool {
	isPrimitive := func(p ir.Param) bool {
		return p.Type != nil && (p.Type.Kind == ir.String || p.Type.Kind == ir.Number || p.Type.Kind == ir.Integer)
	}
	if m.watched() || fn.standIn != nil || fn.params == 0 || fn.params > 2 || m.wraps(fn.source) {
		return false
	}
	if slices.ContainsFunc(fn.source.Params, func(p ir.Param) bool { return !isPrimitive(p) }) {
		return false
	}
	seen, slow := []*ir.Func{fn.source}, false
	for i := 0; i < len(seen); i++ {
		t := m.traitsOf(seen[i])
		if t.dispatches || slices.ContainsFunc(t.opcodes, func(code ir.Opcode) bool { return slices.Contains(stateful, code) }) {
			return false
		}
		slow = slow || slices.ContainsFunc(t.opcodes, func(code ir.Opcode) bool { return slices.Contains(costly, code) })
		for _, name := range t.applies {
			seen = withCases(seen, m.prog.Directed[name])
		}
		for _, name := range t.calls {
			switch callee := m.operation(name); {
			case name == parseText:
				slow = true
			case callee.standIn != nil:
				return false
			case !slices.Contains(seen, callee.source):
				seen = append(seen, callee.source)
			}
		}
	}
	return slow
}

func withCases(seen []*ir.Func, d *ir.Directed) []*ir.Func {
	if d == nil || slices.Contains(seen, d.Header) {
		return seen
	}
	if d.Default != nil {
		seen = append(seen, d.Default)
	}
	return append(append(seen, d.Header), d.Cases...)
}

// call compiles a call of the operation, which has one or two arguments.
func (k *keptOperation) call(fn *function, args []operand) expression {
	m := fn.m
	return func(fp frame) Value {
		var values [2]Value
		for i := range args {
			values[i] = args[i].get(fp)
		}
		a, b := values[0], values[1]
		if keptKinds>>a.tag&(keptKinds>>b.tag)&1 == 0 || b.tag == KindString || a.tag == KindString && a.bits > maxKeptLength {
			return fn.call(Value{}, m.NewList(values[:len(args)]...).List().items)
		}
		hash := maphash.Comparable(k.seed, a.bits+b.bits)
		if a.tag == KindString {
			hash = maphash.String(k.seed, a.key())
		}
		kept := &k.results[hash%keptResults]
		if kept.value.tag != KindAbsent && kept.args[0].tag == a.tag && Same(kept.args[0], a) && kept.args[1] == b {
			return m.reuse(kept.result)
		}
		v, r := m.measure(func() Value { return fn.call(Value{}, m.NewList(values[:len(args)]...).List().items) })
		if a.tag == KindString { // it may be part of a long one
			values[0] = StringOf(slices.Clone(a.Units()))
		}
		*kept = keptResult{values, r}
		k.used = true
		return v
	}
}
