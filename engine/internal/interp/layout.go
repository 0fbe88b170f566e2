package interp

import "slices"

// A layout tells where the Records or objects that share it keep each field, and which methods they have.
//
// All the Records of a kind share one, which grows as fields are set; a field that
// a Record lacks is absent. An object's layout has exactly its slots, so an object
// that gets a slot or a method moves to another.
type layout struct {
	kind    string   // the kind of Record, or the exotic kind of object; may be empty
	offsets []uint16 // by field: its place, counted from 1
	fields  []field
	exact   bool
	exotic  bool // an internal method has been replaced

	methods []*function // by field; a Record's are filled in as they are called
	slotted []extension // those with one more slot
	next    map[change]*layout
	tests   []verdict // by the number of a test that the layout decides
}

type extension struct {
	field  field
	layout *layout
}

// A change gives an object an internal method or a kind.
type change struct {
	field  field
	method *function
	kind   string // set if it makes the object one of a kind, and does nothing else
}

type verdict uint8

const (
	untested verdict = iota
	fails
	holds
)

// layouts are those of one machine.
type layouts struct {
	records map[string]*layout
	object  *layout
	builtin *layout
}

// offset returns the place of a field, or -1.
func (l *layout) offset(f field) int {
	if uint(f) < uint(len(l.offsets)) {
		return int(l.offsets[f]) - 1
	}
	return -1
}

// place returns the place of a field, which it adds if need be.
func (l *layout) place(f field) int {
	if at := l.offset(f); at >= 0 {
		return at
	}
	if len(l.fields) == maxFields {
		panic(overBudget("a Record has too many fields"))
	}
	l.offsets, l.fields = extended(l.offsets, int(f)), append(l.fields, f)
	l.offsets[f] = uint16(len(l.fields))
	return len(l.fields) - 1
}

func (l *layout) method(f field) *function {
	if uint(f) < uint(len(l.methods)) {
		return l.methods[f]
	}
	return nil
}

// after returns the layout of an object after a change.
func (l *layout) after(c change) *layout {
	if next := l.next[c]; next != nil {
		return next
	}
	next := &layout{kind: l.kind, offsets: l.offsets, fields: l.fields, methods: l.methods, exact: true}
	next.exotic = l.exotic || c.method != nil && l.method(c.field) != nil && l.method(c.field) != c.method
	if c.kind != "" {
		next.kind = c.kind
	} else {
		next.methods = extended(slices.Clone(l.methods), int(c.field))
		next.methods[c.field] = c.method
	}
	if l.next == nil {
		l.next = map[change]*layout{}
	}
	l.next[c] = next
	return next
}

// withSlot returns the layout of an object that has a slot too.
func (l *layout) withSlot(f field) *layout {
	for _, next := range l.slotted {
		if next.field == f {
			return next.layout
		}
	}
	if l.offset(f) >= 0 {
		return l
	}
	next := &layout{kind: l.kind, offsets: slices.Clone(l.offsets), fields: slices.Clone(l.fields), methods: l.methods, exact: true}
	next.exotic = l.exotic
	next.place(f)
	l.slotted = append(l.slotted, extension{f, next})
	return next
}

// of returns the layout of a kind of Record. Records of no kind share one for each key.
func (ls *layouts) of(kind, key string) *layout {
	l := ls.records[kind+key]
	if l == nil {
		l = &layout{kind: kind}
		ls.records[kind+key] = l
	}
	return l
}

// extended returns a slice that is long enough to have an index.
func extended[T uint16 | verdict | *function | []Value](s []T, index int) []T {
	if index < len(s) {
		return s
	}
	return append(s, make([]T, index+1-len(s))...)
}
