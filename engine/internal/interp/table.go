package interp

import (
	"maps"
	"slices"
)

// A table holds properties or bindings, in the order of their creation.
type table struct {
	entries []entry
	index   map[string]int // of the Strings among the keys, once there are many
	removed int
	recent  int // the place that the index last gave, which the next steps are likely to ask for again
	first   [2]entry
}

// An entry that has been removed has no key.
type entry struct {
	key   Value
	value *Record
}

// has reports whether the entry's key is some String.
func (e *entry) has(key Value) bool {
	return e.key.bits == key.bits && e.key.tag == KindString && (e.key.ptr == key.ptr || sameUnits(e.key, key))
}

const maxUnindexed = 8

func (t *table) clone() *table {
	if t == nil {
		return nil
	}
	return &table{entries: slices.Clone(t.entries), index: maps.Clone(t.index), removed: t.removed}
}

func (t *table) find(key Value) int {
	switch {
	case t == nil:
	case key.tag != KindString:
		for i := range t.entries {
			if t.entries[i].key == key {
				return i
			}
		}
	case t.index != nil:
		if t.recent < len(t.entries) && t.entries[t.recent].has(key) {
			return t.recent
		}
		if i, ok := t.index[key.key()]; ok {
			t.recent = i
			return i
		}
	default:
		for i := range t.entries {
			if t.entries[i].has(key) {
				return i
			}
		}
	}
	return -1
}

func (t *table) reindex() {
	t.index = make(map[string]int, 2*len(t.entries))
	for i, e := range t.entries {
		if e.key.tag == KindString {
			t.index[e.key.key()] = i
		}
	}
}

// Entry returns the attributes of an own property, or the Record of a binding. It is the zero Value if there is none.
func (r *Record) Entry(key Value) Value {
	if i := r.table.find(key); i >= 0 {
		return r.table.entries[i].value.as(KindRecord)
	}
	return Value{}
}

// Keys returns the keys of the own properties or bindings, in the order of their creation.
func (r *Record) Keys() []Value {
	if r.table == nil {
		return nil
	}
	keys := make([]Value, 0, len(r.table.entries))
	for _, e := range r.table.entries {
		if e.value != nil {
			keys = append(keys, e.key)
		}
	}
	return keys
}

// SetEntry creates an own property or a binding, or replaces one where it stands.
func (h *Heap) SetEntry(r *Record, key Value, value *Record) {
	if key.tag != KindString && key.tag != KindSymbol {
		panic(wrongValue{key, "a String or a Symbol"})
	}
	if !r.young {
		h.saveRecord(r)
	}
	h.regions.touch(r.born)
	t := r.table
	if i := t.find(key); i >= 0 {
		t.entries[i].value = value
		return
	}
	if t == nil {
		t = h.tables.one()
		r.table, t.entries = t, t.first[:0]
	}
	if len(t.entries) == cap(t.entries) {
		t.entries = append(h.entries.room(2*len(t.entries)+2), t.entries...)
	}
	t.entries = append(t.entries, entry{key, value})
	switch {
	case key.tag != KindString:
		h.budget.spend(len(t.entries) / elementsPerStep)
	case t.index != nil:
		t.index[key.key()] = len(t.entries) - 1
	case len(t.entries) > maxUnindexed:
		t.reindex()
	}
}

// RemoveEntry removes an own property or a binding.
func (h *Heap) RemoveEntry(r *Record, key Value) {
	i := r.table.find(key)
	if i < 0 {
		return
	}
	if !r.young {
		h.saveRecord(r)
	}
	t := r.table
	if key.tag == KindString {
		delete(t.index, key.key())
	}
	t.entries[i] = entry{}
	if t.removed++; t.removed > maxUnindexed+len(t.entries)/2 {
		t.entries, t.removed = slices.DeleteFunc(t.entries, func(e entry) bool { return e.value == nil }), 0
		t.reindex()
	}
}
