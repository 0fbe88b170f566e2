package types

import (
	"maps"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// A Model holds the kinds, fields and nonterminals of a program. It never
// changes and holds no position, so it serves every program of the same digest.
type Model struct {
	Object        *Type
	LanguageValue *Type
	// Atoms holds the kinds of value, such as Data Blocks, whose structure is not modelled.
	Atoms *Type

	kinds  map[string]*Kind
	fields map[string]*Field
	nodes  map[string]*Type
	traits []trait
	// ofObjects holds the traits that only an object can have been made with.
	ofObjects   traits
	recent      recent
	shapes      [1 << 12]atomic.Pointer[Shape] // as recent is for types
	derivations derivations
	open        traits // the kinds of object that have further slots as each needs them
}

// A trait is something that a Record or object has or lacks: a field, or a kind.
type trait struct {
	name    string
	kind    *Kind  // nil for a field
	implies traits // what an object with it has, itself included
}

// A Kind is a named kind of Record or object.
type Kind struct {
	Name   string
	Object bool
	Exotic bool
	Open   bool
	Type   *Type

	parent   *Kind
	children []*Kind
	trait    int
	has      traits // its fields and kinds, inherited ones included
	optional traits
}

// A Field is a name of a field or internal slot, whatever has it.
type Field struct {
	Name string
	// Method is set for an internal method, which an object may gain after it is made.
	Method bool
	// Derived is set for what is no field, but a value that is computed from its owner alone.
	Derived bool

	universal bool // every object has it
	trait     int
	decls     []fieldDecl // parents before children
}

type fieldDecl struct {
	kind *Kind
	typ  *Type
}

// everyObject names the kind whose slots and methods any object has.
const everyObject = "Object"

// NewModel builds the model of a program.
func NewModel(p *ir.Program) *Model {
	m := &Model{kinds: map[string]*Kind{}, fields: map[string]*Field{}}
	m.nodes = m.nonterminals(p.Grammar)
	m.Object = (&Shape{model: m, object: true}).sealed().asType()
	m.LanguageValue = Join(Join(m.Object, Of(Undefined|Null|Boolean|AnyString|Symbol)), Join(NumberType, BigIntType))
	for _, k := range p.Kinds {
		m.addKind(k)
	}
	for _, name := range slices.Sorted(maps.Keys(p.FieldNames)) {
		m.addField(name)
	}
	for _, name := range slices.Sorted(maps.Keys(p.Methods)) {
		if bare, ok := strings.CutPrefix(name, "[["); ok {
			f := m.addField(strings.TrimSuffix(bare, "]]"))
			f.Method = true
			f.universal = slices.ContainsFunc(p.Methods[name].Abstracts, func(fn *ir.Func) bool { return fn.Owner == everyObject })
		}
	}
	m.relateSlots(p)
	m.Atoms = Never
	for _, t := range p.Types {
		if t.Kind == ir.Atom {
			m.Atoms = Join(m.Atoms, Named(Atom, t.Name))
		}
	}
	for _, k := range p.Kinds {
		kind := m.kinds[k.Name]
		s := &Shape{model: m, object: k.Object, has: kind.has}
		if k.Object {
			s.has = m.implied(kind.has)
		} else {
			s.kind = kind
		}
		kind.Type = s.sealed().asType()
	}
	for _, k := range p.Kinds {
		for _, f := range k.Fields {
			field := m.fields[f.Name]
			field.decls = append(field.decls, fieldDecl{m.kinds[k.Name], m.Convert(f.Type)})
		}
	}
	return m
}

func (m *Model) addKind(k *ir.Kind) {
	name := strings.Clone(k.Name) // as in Named
	kind := &Kind{Name: name, Object: k.Object, Exotic: k.Exotic, Open: k.Open, parent: m.kinds[k.Parent], trait: len(m.traits)}
	m.traits = append(m.traits, trait{name: name, kind: kind})
	m.kinds[name] = kind
	if p := kind.parent; p != nil {
		p.children = append(p.children, kind)
		kind.has, kind.optional, kind.Open = p.has, p.optional, k.Open || p.Open
	}
	if k.Name == everyObject {
		for _, f := range k.Fields {
			m.addField(f.Name).universal = true
		}
		return
	}
	kind.has = kind.has.with(kind.trait)
	if k.Object && k.Extensible {
		m.open = m.open.with(kind.trait)
	}
	for _, f := range k.Fields {
		if field := m.addField(f.Name); f.Optional {
			kind.optional = kind.optional.with(field.trait)
		} else {
			kind.has = kind.has.with(field.trait)
		}
	}
	m.traits[kind.trait].implies = kind.has
}

func (m *Model) addField(name string) *Field {
	f := m.fields[name]
	if f == nil {
		name = strings.Clone(name) // as in Named
		f = &Field{Name: name, trait: len(m.traits)}
		m.fields[name] = f
		m.traits = append(m.traits, trait{name: name})
	}
	return f
}

// relateSlots works out what each slot of an object implies: whatever all the
// kinds that declare it have in common, and all the slot lists that name it.
func (m *Model) relateSlots(p *ir.Program) {
	var exotic, ordinary traits
	byKinds, byLists := map[int]traits{}, map[int]traits{}
	record := func(common map[int]traits, slots, together traits) {
		for i := range slots.all() {
			if before, ok := common[i]; ok {
				common[i] = before.and(together)
			} else {
				common[i] = together
			}
		}
	}
	for _, k := range p.Kinds {
		if kind := m.kinds[k.Name]; k.Object {
			record(byKinds, kind.has, kind.has)
			m.ofObjects = m.ofObjects.or(kind.has)
			if k.Exotic {
				exotic = exotic.with(kind.trait)
			} else {
				ordinary = ordinary.with(kind.trait)
			}
		}
	}
	m.ofObjects = m.ofObjects.minus(ordinary) // a new object with the slots of one may be of it
	for _, list := range p.SlotLists {
		var slots traits
		for _, name := range list {
			slots = slots.with(m.addField(name).trait)
		}
		record(byLists, slots, slots)
		m.ofObjects = m.ofObjects.or(slots)
	}
	for i := range m.traits {
		t := &m.traits[i]
		switch {
		case t.kind != nil:
		case m.fields[t.name].Method, !byKinds[i].empty() && !byKinds[i].meets(ordinary.or(exotic)):
			// Unrelated kinds have it, and not all of them need be made from a slot list.
			t.implies = byKinds[i].minus(exotic).with(i)
		default:
			t.implies = byKinds[i].minus(exotic).or(byLists[i]).with(i)
		}
	}
	for _, f := range m.fields {
		if f.Method {
			m.ofObjects = m.ofObjects.with(f.trait)
		}
	}
}

// implied returns all that an object with some traits has.
func (m *Model) implied(has traits) traits {
	all := has
	for i := range has.all() {
		all = all.or(m.traits[i].implies)
	}
	return all
}

// Kind returns the kind of a name, or nil.
func (m *Model) Kind(name string) *Kind { return m.kinds[name] }

// Field returns the field of a name, or nil if the text never introduces it.
func (m *Model) Field(name string) *Field { return m.fields[name] }

// Node returns the type of a nonterminal's Parse Nodes.
func (m *Model) Node(name string) *Type {
	if t, ok := m.nodes[name]; ok {
		return t
	}
	return Of(AnyNode)
}

// Is reports whether k is the other kind or specialises it.
func (k *Kind) Is(other *Kind) bool { return k.has.has(other.trait) }

// Declaration returns the kind, k or an ancestor, that declares a field, and the
// field's type. The kind is nil if there is none.
func (k *Kind) Declaration(f *Field) (*Kind, *Type) {
	for _, d := range slices.Backward(f.decls) {
		if k.Is(d.kind) {
			return d.kind, d.typ
		}
	}
	return nil, UnknownType
}

// Declares reports whether k or an ancestor declares a field, which may be nil.
func (k *Kind) Declares(f *Field) bool {
	return f != nil && slices.ContainsFunc(f.decls, func(d fieldDecl) bool { return k.Is(d.kind) })
}
