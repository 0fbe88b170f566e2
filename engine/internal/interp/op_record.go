package interp

import (
	"github.com/stepcheck/stepcheck/internal/ir"
)

var typeNames = map[Kind]Value{
	KindUndefined: String("Undefined"), KindNull: String("Null"), KindBoolean: String("Boolean"), KindString: String("String"),
	KindSymbol: String("Symbol"), KindNumber: String("Number"), KindBigInt: String("BigInt"), KindObject: String("Object"),
}

var recordOperations = map[ir.Opcode]operation{
	ir.OpPutEntry: func(m *Machine, holder, key, v Value) Value {
		m.SetEntry(holder.Record(), key, v.Record())
		return m.known.unused
	},
	ir.OpDeleteEntry: func(m *Machine, holder, key, _ Value) Value {
		m.RemoveEntry(holder.Record(), key)
		return m.known.unused
	},
	ir.OpKeys: func(m *Machine, holder, _, _ Value) Value { return m.NewList(holder.Record().Keys()...) },
	ir.OpFieldNames: func(m *Machine, of, _, _ Value) Value {
		r := of.Record()
		l := m.newList(len(r.fields))
		l.items = l.items[:0]
		for i, v := range r.fields {
			if v.tag != KindAbsent && v.tag != kindInternal {
				l.items = append(l.items, r.layout.fields[i].value())
			}
		}
		return l.Value()
	},
	ir.OpDeleteField: func(m *Machine, of, name, _ Value) Value {
		if of.tag != KindRecord {
			panic(wrongValue{of, "a Record"})
		}
		m.set(of.Record(), m.fieldNamed(name), Value{})
		return m.known.unused
	},
	ir.OpTypeOf: func(_ *Machine, x, _, _ Value) Value {
		if languageValues>>x.tag&1 == 0 {
			panic(wrongValue{x, "an ECMAScript language value"})
		}
		return typeNames[x.tag]
	},
	ir.OpNewSymbol: func(m *Machine, description, _, _ Value) Value {
		symbol := m.NewSymbol()
		m.Set(symbol, "Description", description)
		return symbol
	},
	ir.OpNewBlock: func(m *Machine, size, shared, _ Value) Value {
		if !canAllocate(size) {
			size = Integer(0)
		}
		return m.NewBlock(size.Int(), shared == True).Value()
	},
	ir.OpCanAllocate: func(_ *Machine, size, _, _ Value) Value { return Boolean(canAllocate(size)) },
	ir.OpMethodIsFrom: func(m *Machine, object, name, clause Value) Value {
		fn := object.Record().layout.method(m.fieldNamed(name))
		return Boolean(fn != nil && m.within(fn.source, clause.GoString()))
	},
	ir.OpIsOrdinary: func(_ *Machine, object, _, _ Value) Value {
		return Boolean(object.tag == KindObject && !object.Record().layout.exotic)
	},
}

func canAllocate(size Value) bool { return uint64(bound(size)) <= maxBlockBytes }

func intrinsic(c *compiler, args []ir.Expr) expression {
	m, name := c.m, c.operand(args[0])
	holder := operand{term: &term{shape: fieldOf, m: m, of: operand{term: &term{shape: runningContext, m: m}}, field: m.known.realm}}
	if len(args) > 1 {
		holder = c.operand(args[1])
	}
	if fixed, ok := c.constant(args[0]); ok {
		f := m.fieldNamed(fixed)
		return func(fp frame) Value { return intrinsicOf(m, holder.get(fp), f) }
	}
	fields := map[string]field{}
	return func(fp frame) Value {
		v := name.get(fp)
		if v.tag != KindString {
			return intrinsicOf(m, holder.get(fp), m.fieldNamed(v))
		}
		if _, ok := fields[v.key()]; !ok {
			fields[v.key()] = m.fieldNamed(v)
		}
		return intrinsicOf(m, holder.get(fp), fields[v.key()])
	}
}

// Intrinsic returns an intrinsic of the current realm, by a name such as "%Object.prototype%".
func (m *Machine) Intrinsic(name string) Value {
	return intrinsicOf(m, m.read(m.RunningContext(), m.known.realm), m.field(name))
}

func intrinsicOf(m *Machine, holder Value, f field) Value {
	if inner := holder.Record().get(m.known.intrinsics); inner.tag != KindAbsent {
		holder = inner
	}
	if v := holder.Record().get(f); v.tag != KindAbsent {
		return v
	}
	name := m.names.fields.names[f]
	if find := m.options.Formulas[ir.OpIntrinsic]; find != nil {
		if v := find(m, []Value{String(name), holder}); v.tag != KindAbsent {
			return v
		}
	}
	panic(notRunnable("the realm has no " + name))
}
