package interp

import (
	"github.com/stepcheck/stepcheck/internal/ir"
)

// assignment compiles the setting of an alias, a field or an element. It gives the value.
func assignment(c *compiler, target, value ir.Expr) expression {
	m, x := c.m, c.operand(value)
	switch target := exact(target).(type) {
	case *ir.Var:
		to := c.slots[target.Slot]
		return func(fp frame) Value {
			v := x.get(fp)
			*fp.at(to) = v
			return v
		}
	case *ir.Field:
		return fieldAssignment(c, target, x)
	case *ir.ComputedField:
		holder, name := c.operand(target.X), c.operand(target.Name)
		return func(fp frame) Value {
			v := present(x.get(fp))
			m.set(holder.get(fp).Record(), m.fieldNamed(name.get(fp)), v)
			return v
		}
	case *ir.Index:
		sequence, position := c.operand(target.X), position(c, target)
		return func(fp frame) Value {
			v, in := present(x.get(fp)), sequence.get(fp)
			m.setElement(in, position(fp, in), v)
			return v
		}
	default:
		return notUnderstood(target.Place().Text())
	}
}

func fieldAssignment(c *compiler, target *ir.Field, x operand) expression {
	m, holder, f := c.m, c.operand(target.X), c.m.field(target.Name)
	if m.options.Violation != nil {
		return func(fp frame) Value {
			v, of := present(x.get(fp)), holder.get(fp)
			m.set(of.Record(), f, v)
			checkField(m, of, f)
			return v
		}
	}
	return func(fp frame) Value {
		v, of := present(x.get(fp)), holder.get(fp)
		m.write(&of, f, v)
		return v
	}
}

// position compiles the place of an element in its sequence, counted from 0.
func position(c *compiler, e *ir.Index) func(frame, Value) int {
	switch ordinal := e.Ordinal; {
	case e.At != nil:
		at := c.operand(e.At)
		return func(fp frame, sequence Value) int {
			if sequence.tag == KindList {
				return at.get(fp).Int() - int((*List)(sequence.ptr).first)
			}
			return at.get(fp).Int()
		}
	case ordinal > 0:
		return func(frame, Value) int { return ordinal - 1 }
	case ordinal < 0:
		return func(_ frame, sequence Value) int { return length(sequence) + ordinal }
	default:
		return func(frame, Value) int { panic(notRunnable("the step does not say which element it means")) }
	}
}

// setElement replaces an element, or adds one just past the end of a List.
func (h *Heap) setElement(sequence Value, i int, v Value) {
	if sequence.tag == KindList && i == length(sequence) {
		h.Append(sequence.List(), v)
		return
	}
	elementAt(sequence, i)
	if sequence.tag == KindBlock {
		h.Writable(sequence.Block())[i] = byte(v.Int())
		return
	}
	l := sequence.List()
	h.changing(l)
	l.items[i] = v
}

func insert(c *compiler, in *ir.Insert) statement {
	m, x, into := c.m, c.operand(in.X), c.operand(in.List)
	if in.Position == nil && !in.Spread {
		return func(fp frame) Value {
			v := present(x.get(fp))
			if to := into.get(fp); to.tag == KindCharSet {
				m.addToCharSet(to.CharSet(), v)
			} else {
				m.Append(to.List(), v)
			}
			return Value{}
		}
	}
	var position expression
	if in.Position != nil {
		position = c.expr(in.Position)
	}
	return func(fp frame) Value {
		items := []Value{present(x.get(fp))}
		if in.Spread {
			items = m.Items(items[0])
		}
		l := into.get(fp).List()
		from := len(l.items)
		if position != nil {
			from = position(fp).Int()
		}
		to := from
		if in.Replaces {
			to++
		}
		if from < 0 || to > len(l.items) {
			panic(wrongValue{Integer(int64(from)), "an index within the bounds"})
		}
		m.Splice(l, from, to, items...)
		return Value{}
	}
}

func install(c *compiler, in *ir.Install) statement {
	m, object := c.m, c.operand(in.Object)
	known := map[*layout]*layout{}
	var lastFrom, lastTo *layout
	return func(fp frame) Value {
		r := object.get(fp).Record()
		if r.layout != lastFrom {
			if known[r.layout] == nil {
				known[r.layout] = m.installed(r.layout, in)
			}
			lastFrom, lastTo = r.layout, known[r.layout]
		}
		m.move(r, lastTo)
		return Value{}
	}
}
