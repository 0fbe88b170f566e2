package interp

import (
	"slices"
	"unsafe"
)

// A Heap makes and changes the values that have identity.
//
// After a checkpoint it can undo all that happened since. What is older is saved
// when it is first changed, and what is younger comes from arenas that each
// rewind empties. So a realm is built once, and a short run leaves no garbage.
type Heap struct {
	values   arena[Value]
	records  arena[Record]
	lists    arena[List]
	tables   arena[table]
	entries  arena[entry]
	closures arena[closure]

	regions regions
	growing growing

	checkpointed bool
	undo         []func()
	budget       budget
	names        names
	layouts      layouts
}

// An arena hands out parts of one slice. A run that has used it up allocates as usual.
type arena[T Value | Record | List | table | entry | closure] struct {
	all  []T
	used int
}

// one returns a new element.
func (a *arena[T]) one() *T {
	if a.used == len(a.all) {
		return new(T)
	}
	a.used++
	return &a.all[a.used-1]
}

// room returns an empty slice with some capacity.
func (a *arena[T]) room(n int) []T {
	if a.used+n > len(a.all) || n > maxFromArena {
		return make([]T, 0, n)
	}
	a.used += n
	return a.all[a.used-n : a.used-n : a.used]
}

// release takes back all that lies beyond some place.
func (a *arena[T]) release(from int) {
	if a.used > from {
		clear(a.all[from:a.used])
		a.used = from
	}
}

// A level is how much of each arena is in use.
type level struct{ values, records, lists, tables, entries, closures int }

func (h *Heap) level() level {
	return level{h.values.used, h.records.used, h.lists.used, h.tables.used, h.entries.used, h.closures.used}
}

func (h *Heap) release(to *level) {
	h.values.release(to.values)
	h.records.release(to.records)
	h.lists.release(to.lists)
	h.tables.release(to.tables)
	h.entries.release(to.entries)
	h.closures.release(to.closures)
}

// The sizes of the arenas suit nearly all tests of Test262.
const (
	arenaValues   = 3 << 18
	arenaRecords  = 3 << 15
	arenaLists    = 1 << 16
	arenaTables   = 1 << 14
	arenaEntries  = 1 << 16
	arenaClosures = 1 << 14
	maxFromArena  = 1 << 10 // values at once
)

func (h *Heap) checkpoint() {
	h.checkpointed = true
	h.values.all = make([]Value, arenaValues)
	h.records.all = make([]Record, arenaRecords)
	h.lists.all = make([]List, arenaLists)
	h.tables.all = make([]table, arenaTables)
	h.entries.all = make([]entry, arenaEntries)
	h.closures.all = make([]closure, arenaClosures)
}

func (h *Heap) rewind() {
	for _, undo := range h.undo {
		undo()
	}
	clear(h.undo)
	h.undo = h.undo[:0]
	h.release(&level{})
	h.regions, h.growing = regions{}, growing{}
}

func (h *Heap) newValues(n int) []Value {
	a := &h.values
	if end := a.used + n; end <= len(a.all) && n <= maxFromArena {
		values := a.all[a.used:end:end]
		a.used = end
		return values
	}
	return h.allocateValues(n)
}

func (h *Heap) allocateValues(n int) []Value {
	if n > maxElements {
		panic(overBudget("a List has too many elements"))
	}
	h.budget.allocate(n * int(unsafe.Sizeof(Value{})))
	return make([]Value, n)
}

func (h *Heap) newList(n int) *List {
	a := &h.lists
	if a.used == len(a.all) {
		return h.allocateList(n)
	}
	l := &a.all[a.used]
	a.used++
	if n > 0 {
		l.items = h.newValues(n)
	}
	l.young, l.born = true, h.regions.now
	return l
}

// allocateList makes a short List in one piece.
func (h *Heap) allocateList(n int) *List {
	if n == 0 || n > 3 {
		return &List{items: h.newValues(n), young: h.checkpointed, born: h.regions.now}
	}
	whole := new(struct {
		List
		room [3]Value
	})
	whole.items, whole.young, whole.born = whole.room[:n], h.checkpointed, h.regions.now
	return &whole.List
}

func (h *Heap) newRecord(l *layout) *Record {
	a := &h.records
	if a.used == len(a.all) {
		return h.allocateRecord(l)
	}
	r := &a.all[a.used]
	a.used++
	r.layout, r.fields, r.young, r.born = l, h.newValues(len(l.fields)), true, h.regions.now
	return r
}

// allocateRecord makes a small Record in one piece.
func (h *Heap) allocateRecord(l *layout) (r *Record) {
	switch n := len(l.fields); {
	case n <= 4:
		whole := new(struct {
			Record
			room [4]Value
		})
		r, whole.fields = &whole.Record, whole.room[:n]
	case n <= 8:
		whole := new(struct {
			Record
			room [8]Value
		})
		r, whole.fields = &whole.Record, whole.room[:n]
	default:
		r = &Record{fields: h.newValues(n)}
	}
	r.layout, r.young, r.born = l, h.checkpointed, h.regions.now
	return r
}

// newUnits returns room for the code units of a new String.
func (h *Heap) newUnits(n int) []uint16 {
	if n > maxCodeUnits {
		panic(overBudget("a String is too long"))
	}
	h.budget.allocate(2 * n)
	return make([]uint16, 0, n)
}

// changing comes before each change to a List.
func (h *Heap) changing(l *List) {
	if !l.young {
		h.saveList(l)
	}
	h.regions.touch(l.born)
}

func (h *Heap) saveList(l *List) {
	if h.checkpointed {
		old := *l
		h.undo = append(h.undo, func() { *l = old })
		l.items, l.young = slices.Clone(l.items), true
	}
}

func (h *Heap) saveRecord(r *Record) {
	if h.checkpointed {
		old := *r
		h.undo = append(h.undo, func() { *r = old })
		r.fields, r.table, r.young = slices.Clone(r.fields), r.table.clone(), true
	}
}

// Writable returns the bytes of a block, for changing them.
func (h *Heap) Writable(b *Block) []byte {
	if !b.young && h.checkpointed {
		old := *b
		h.undo = append(h.undo, func() { *b = old })
		b.Bytes, b.young = slices.Clone(b.Bytes), true
	}
	return b.Bytes
}
