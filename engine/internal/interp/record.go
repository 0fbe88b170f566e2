package interp

import (
	"slices"
	"unsafe"
)

// A Record is a Record, an object or a Symbol: whatever has fields or slots.
type Record struct {
	layout *layout
	fields []Value
	table  *table // the properties of an object, or the bindings of an Environment Record
	born   age
	young  bool // made or saved since the checkpoint
}

// Record returns the Record, object or Symbol that v is.
func (v Value) Record() *Record {
	if withFields>>v.tag&1 == 0 {
		panic(wrongValue{v, "a Record or an object"})
	}
	return (*Record)(v.ptr)
}

func (r *Record) as(kind Kind) Value { return Value{tag: kind, ptr: unsafe.Pointer(r)} }

// Kind returns the name of the kind of a Record, or of the exotic kind of an object. It may be empty.
func (r *Record) Kind() string { return r.layout.kind }

func (r *Record) get(f field) Value {
	if at := r.layout.offset(f); uint(at) < uint(len(r.fields)) {
		return r.fields[at]
	}
	return Value{}
}

// has reports whether there is a field, a slot or an internal method.
func (r *Record) has(f field) bool {
	return r.get(f).tag != KindAbsent || r.layout.exact && r.layout.method(f) != nil
}

// NewRecord returns a Record with no fields. Its kind is the name of an ir.Kind, or empty.
func (h *Heap) NewRecord(kind string) Value {
	return h.newRecord(h.layouts.of(kind, "")).as(KindRecord)
}

// NewSymbol returns a Symbol with no slots.
func (h *Heap) NewSymbol() Value { return h.newRecord(h.layouts.of("", "Symbol")).as(KindSymbol) }

// NewObject returns an object with no internal methods, whose slots hold *undefined*.
func (h *Heap) NewObject(slots ...string) Value {
	l := h.layouts.object
	for _, name := range slots {
		l = l.withSlot(h.field(name))
	}
	return h.newObject(l)
}

func (h *Heap) newObject(l *layout) Value {
	r := h.newRecord(l)
	for i := range r.fields {
		r.fields[i].tag = KindUndefined
	}
	return r.as(KindObject)
}

// Get returns a field, slot or component by its name without brackets. It is the zero Value if there is none.
func (h *Heap) Get(of Value, name string) Value { return of.Record().get(h.field(name)) }

// Has reports whether a Record or an object has a field, a slot or an internal method.
func (h *Heap) Has(of Value, name string) bool { return of.Record().has(h.field(name)) }

// Set sets a field, slot or component, which it adds if need be.
func (h *Heap) Set(of Value, name string, v Value) { h.set(of.Record(), h.field(name), v) }

func (h *Heap) set(r *Record, f field, v Value) {
	if !r.young {
		h.saveRecord(r)
	}
	at := r.layout.offset(f)
	if uint(at) >= uint(len(r.fields)) {
		at = h.addField(r, f)
	}
	r.fields[at] = v
	h.regions.hold(r.born, v)
}

func (h *Heap) addField(r *Record, f field) int {
	if r.layout.exact {
		r.layout = r.layout.withSlot(f)
	}
	at := r.layout.place(f)
	if n := len(r.layout.fields); n <= cap(r.fields) {
		r.fields = r.fields[:n]
	} else {
		fields := h.newValues(n + n/4)[:n]
		copy(fields, r.fields)
		r.fields = fields
		h.regions.touch(r.born)
	}
	return at
}

// Fields returns the names of the fields or slots that a Record or object has.
func (h *Heap) Fields(r *Record) []string {
	var names []string
	for i, v := range r.fields {
		if v.tag != KindAbsent && v.tag != kindInternal {
			names = append(names, h.names.fields.names[r.layout.fields[i]])
		}
	}
	if !r.layout.exact { // the order of a shared layout depends on earlier runs
		slices.Sort(names)
	}
	return names
}

// copyRecord returns a Record with the same fields.
func (h *Heap) copyRecord(r *Record) *Record {
	other := h.newRecord(r.layout)
	copy(other.fields, r.fields)
	other.table = r.table.clone()
	return other
}

// move gives an object another layout with the same slots.
func (h *Heap) move(r *Record, to *layout) {
	if !r.young {
		h.saveRecord(r)
	}
	r.layout = to
}
