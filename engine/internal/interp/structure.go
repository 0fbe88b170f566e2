package interp

import (
	"fmt"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// The names that the notation gives to a Completion Record and its fields.
const (
	completionRecord = "Completion Record"
	typeField        = "Type"
	valueField       = "Value"
	targetField      = "Target"
)

// fieldOrDefault compiles "the field if it is there, and otherwise a constant". It returns nil for any other choice.
func fieldOrDefault(c *compiler, e *ir.Conditional) *term {
	has, tests := exact(e.Cond).(*ir.Has)
	read, reads := exact(e.Then).(*ir.Field)
	otherwise, isConstant := c.constant(e.Else)
	if !tests || !reads || !isConstant || slotOf(has.X) < 0 || slotOf(has.X) != slotOf(read.X) {
		return nil
	}
	holder, f := c.operand(has.X), c.m.field(read.Name)
	if name, _ := c.constant(has.Name); name != f.value() || holder.term != nil {
		return nil
	}
	return &term{shape: fieldOrValue, of: holder, field: f, value: otherwise}
}

// read returns a field of a Record, an object or a Completion Record.
func (m *Machine) read(of Value, f field) Value {
	switch {
	case withFields>>of.tag&1 != 0:
		if v := of.Record().get(f); v.tag != KindAbsent {
			return v
		}
	case of.Completion() == NoCompletion:
	case f == m.known.value:
		return of.Unwrap()
	case f == m.known.completionType:
		return m.known.completionTypes[of.Completion()>>completionShift]
	case f == m.known.target:
		if target, ok := m.target(of); ok {
			return target
		}
		return m.known.empty
	}
	panic(misstep(fmt.Sprintf("%s has no [[%s]]", m.Describe(of), m.names.fields.names[f])))
}

func concatenation(c *compiler, e *ir.Concat) expression {
	m, lists := c.m, c.operands(e.Lists)
	if c.mayExtendFirst(e) {
		return extendingFirst(m, lists[0], lists[1])
	}
	return func(fp frame) Value {
		var buffer [4][]Value
		parts, n := buffer[:0], 0
		for i := range lists {
			parts = append(parts, m.Items(lists[i].get(fp)))
			n += len(parts[i])
		}
		l := m.newList(n)
		n = 0
		for _, part := range parts {
			n += copy(l.items[n:], part)
		}
		return l.Value()
	}
}

func (h *Heap) copyOf(v Value) Value {
	switch v.tag {
	case KindList:
		other := h.NewList(v.List().items...)
		other.List().first = v.List().first
		return other
	case KindText:
		return h.NewList(h.Items(v)...)
	case KindRecord:
		return h.copyRecord(v.Record()).as(KindRecord)
	case KindCharSet:
		set := v.CharSet()
		return NewCharSet(slices.Clone(set.ranges), slices.Clone(set.strings))
	case KindObject, KindBlock, KindAbsent:
		panic(wrongValue{v, "a List or a Record"})
	default:
		return v
	}
}

// A recordMaker makes the Records of one expression.
type recordMaker struct {
	layout   *layout
	fixed    []fixedField
	computed []computedField
}

type fixedField struct {
	value Value
	place int
}

type computedField struct {
	operand
	place int
}

func (maker *recordMaker) make(m *Machine, fp frame) Value {
	r := m.newRecord(maker.layout)
	fields := r.fields
	for i := range maker.computed {
		fields[maker.computed[i].place] = present(maker.computed[i].get(fp))
	}
	for i := range maker.fixed {
		fields[maker.fixed[i].place] = maker.fixed[i].value
	}
	return r.as(KindRecord)
}

func newRecord(c *compiler, e *ir.Record) *term {
	if e.Kind == completionRecord {
		return computed(newCompletion(c, e))
	}
	m := c.m
	names, places := make([]string, len(e.Fields)), make([]int, len(e.Fields))
	for i, f := range e.Fields {
		names[i] = f.Name
	}
	key := ""
	if e.Kind == "" {
		key = "{" + strings.Join(names, ",")
	}
	l := m.layouts.of(e.Kind, key)
	for i, name := range names {
		places[i] = l.place(m.field(name))
	}
	maker := &recordMaker{layout: l}
	for i, f := range e.Fields {
		if v, ok := c.constant(f.Value); ok && m.options.Observer == nil {
			maker.fixed = append(maker.fixed, fixedField{v, places[i]})
		} else {
			maker.computed = append(maker.computed, computedField{c.operand(f.Value), places[i]})
		}
	}
	if m.options.Violation == nil {
		return &term{shape: recordOf, record: maker}
	}
	return computed(func(fp frame) Value {
		v := maker.make(m, fp)
		for _, name := range names {
			checkField(m, v, m.field(name))
		}
		return v
	})
}

func newCompletion(c *compiler, e *ir.Record) expression {
	m := c.m
	given := map[string]ir.Expr{}
	for _, f := range e.Fields {
		given[f.Name] = f.Value
	}
	if given[typeField] == nil || given[valueField] == nil || given[targetField] == nil {
		return func(frame) Value {
			panic(misstep("a Completion Record needs a [[Type]], a [[Value]] and a [[Target]]"))
		}
	}
	value := c.operand(given[valueField])
	name, fixedType := c.constant(given[typeField])
	label, fixedTarget := c.constant(given[targetField])
	if i := slices.Index(m.known.completionTypes[:], name); fixedType && fixedTarget && i > 0 && label.tag == KindEnum {
		t := CompletionType(i << completionShift)
		return func(fp frame) Value { return contents(value.get(fp)).Complete(t) }
	}
	kind, target := c.operand(given[typeField]), c.operand(given[targetField])
	return func(fp frame) Value {
		name := kind.get(fp)
		i := slices.Index(m.known.completionTypes[:], name)
		if i <= 0 {
			panic(wrongValue{name, "the type of a completion"})
		}
		return m.withTarget(contents(value.get(fp)).Complete(CompletionType(i<<completionShift)), target.get(fp))
	}
}

// contents checks that a value can be the [[Value]] of a Completion Record.
func contents(v Value) Value {
	if v.tag-1 >= Normal-1 {
		panic(wrongValue{v, "a value that is no Completion Record"})
	}
	return v
}

func newObject(c *compiler, e *ir.NewObject) expression {
	m := c.m
	start := m.layouts.object
	for _, name := range requiredFields(m, e.Type) {
		start = start.withSlot(m.field(name))
	}
	if e.Slots == nil {
		return func(frame) Value { return m.newObject(start) }
	}
	slots := c.operand(e.Slots)
	if m.prog.FieldNames[privateElements] && !strings.Contains(c.source.Source.Text(), privateElements) {
		private := m.field(privateElements) // until 2025, only the prose gave it
		start = start.withSlot(private)
		return func(fp frame) Value {
			object := m.newObject(m.withSlots(start, slots.get(fp)))
			m.set(object.Record(), private, m.NewList())
			return object
		}
	}
	return func(fp frame) Value { return m.newObject(m.withSlots(start, slots.get(fp))) }
}

// withSlots returns the layout of objects that also have the slots that a List names.
func (h *Heap) withSlots(l *layout, names Value) *layout {
	for _, name := range names.List().items {
		l = l.withSlot(h.fieldNamed(name))
	}
	return l
}
