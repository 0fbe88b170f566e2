package interp

// A field is the number of the name of a field, a slot, a component or a method.
type field int32

// names numbers the enums, fields and labels of one machine.
type names struct {
	enums, fields, labels numbering
}

type numbering struct {
	numbers map[string]int
	names   []string
}

func (n *numbering) number(name string) int {
	i, ok := n.numbers[name]
	if !ok {
		if n.numbers == nil {
			n.numbers = map[string]int{}
		}
		i = len(n.names)
		n.numbers[name], n.names = i, append(n.names, name)
	}
	return i
}

func (h *Heap) field(name string) field { return field(h.names.fields.number(name)) }

// Enum returns the enum with a name, which has no tildes.
func (h *Heap) Enum(name string) Value {
	return Value{tag: KindEnum, bits: uint64(h.names.enums.number(name))}
}

// FieldName returns the name of a field or slot as a value. The name has no brackets.
func (h *Heap) FieldName(name string) Value { return h.field(name).value() }

func (f field) value() Value { return Value{tag: KindFieldName, bits: uint64(f)} }

// NameOf returns the name of an enum or of a field name, or else the content of a String.
func (h *Heap) NameOf(v Value) string {
	switch v.tag {
	case KindEnum:
		return h.names.enums.names[v.bits]
	case KindFieldName:
		return h.names.fields.names[v.bits]
	default:
		return v.GoString()
	}
}

// fieldNamed returns the field that a value names.
func (h *Heap) fieldNamed(v Value) field {
	if v.tag == KindFieldName {
		return field(v.bits)
	}
	return h.field(h.NameOf(v))
}

// withTarget gives a Completion Record a [[Target]], which is a String or an enum for none.
func (h *Heap) withTarget(completion, target Value) Value {
	if target.tag != KindString {
		return completion
	}
	n := h.names.labels.number(target.key()) + 1
	if n >= 1<<(32-targetShift) {
		panic(overBudget("there are too many labels"))
	}
	completion.tag |= tag(n) << targetShift
	return completion
}

// target returns the [[Target]] of a Completion Record, if it has one.
func (h *Heap) target(completion Value) (Value, bool) {
	n := completion.tag >> targetShift
	if n == 0 {
		return Value{}, false
	}
	return stringOfKey(h.names.labels.names[n-1]), true
}
