package interp

import (
	"slices"
	"unsafe"
)

// A List is a List of the specification.
type List struct {
	items []Value
	first int32 // the index by which the steps know the first element
	born  age
	young bool // made or saved since the checkpoint
}

// A Block is a Data Block or a Shared Data Block.
type Block struct {
	Bytes  []byte
	Shared bool
	young  bool
}

// Value returns the List as a value.
func (l *List) Value() Value { return Value{tag: KindList, ptr: unsafe.Pointer(l)} }

// Items returns the elements. The caller must not change them.
func (l *List) Items() []Value { return l.items }

// List returns the List that v is.
func (v Value) List() *List {
	if v.tag != KindList {
		panic(wrongValue{v, "a List"})
	}
	return (*List)(v.ptr)
}

// Value returns the block as a value. Machines may share a Shared Data Block, if they take turns.
func (b *Block) Value() Value { return Value{tag: KindBlock, ptr: unsafe.Pointer(b)} }

// Block returns the Data Block or Shared Data Block that v is.
func (v Value) Block() *Block {
	if v.tag != KindBlock {
		panic(wrongValue{v, "a Data Block"})
	}
	return (*Block)(v.ptr)
}

// NewList returns a new List with a copy of some elements.
func (h *Heap) NewList(items ...Value) Value {
	l := h.newList(len(items))
	copy(l.items, items)
	return l.Value()
}

// NewBlock returns a block of zeros, or nil if it would be too large.
func (h *Heap) NewBlock(size int, shared bool) *Block {
	if size > maxBlockBytes {
		return nil
	}
	h.budget.allocate(size)
	return &Block{Bytes: make([]byte, size), Shared: shared, young: h.checkpointed}
}

// Append adds an element at the end of a List.
func (h *Heap) Append(l *List, v Value) {
	h.changing(l)
	if len(l.items) == cap(l.items) {
		h.grow(l, 1)
	}
	l.items = append(l.items, v)
}

// Splice replaces the elements of a List from one index up to another.
func (h *Heap) Splice(l *List, from, to int, with ...Value) {
	h.changing(l)
	if from == 0 && len(with) == 0 {
		l.items = l.items[to:]
		return
	}
	if more := len(with) - (to - from); len(l.items)+more > cap(l.items) {
		h.grow(l, more)
	}
	h.budget.spend((len(l.items) - to + len(with)) / elementsPerStep)
	l.items = slices.Replace(l.items, from, to, with...)
}

func (h *Heap) grow(l *List, more int) {
	n := len(l.items)
	items := h.newValues(max(n+more, min(2*n, maxElements), 4))[:n]
	copy(items, l.items)
	l.items = items
}

// Items returns the elements of a List, or of a String, a text or a block. The caller must not change them.
func (h *Heap) Items(v Value) []Value {
	if v.tag == KindList {
		return (*List)(v.ptr).items
	}
	if v.tag == KindCharSet {
		return v.CharSet().appendTo(h.newValues(length(v))[:0])
	}
	items := h.newValues(length(v))
	for i := range items {
		items[i] = elementAt(v, i)
	}
	return items
}

// length returns the number of elements of a sequence of any kind.
func length(v Value) int {
	switch v.tag {
	case KindList:
		return len((*List)(v.ptr).items)
	case KindString, KindText:
		return int(v.bits)
	case KindBlock:
		return len(v.Block().Bytes)
	case KindCodeUnit, KindCodePoint:
		return 1
	case KindCharSet:
		return v.CharSet().size()
	}
	panic(wrongValue{v, "a List or a String"})
}

// elementAt returns an element of a sequence of any kind.
func elementAt(v Value, i int) Value {
	if uint(i) >= uint(length(v)) {
		panic(wrongValue{Integer(int64(i)), "an index within the bounds"})
	}
	switch v.tag {
	case KindList:
		return (*List)(v.ptr).items[i]
	case KindString:
		return CodeUnit(v.Units()[i])
	case KindText:
		return CodePoint(v.CodePoints()[i])
	case KindBlock:
		return Integer(int64(v.Block().Bytes[i]))
	case KindCharSet:
		return v.CharSet().element(i)
	default:
		return v
	}
}
