package state

import (
	"context"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/engine/internal/interp"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// A realm is what there is before any program runs.
type realm struct {
	m              *interp.Machine
	global         value
	getter, setter string // the fields of an accessor property
	// names has each object and Symbol, with an expression that gives it, or else "".
	names      map[value]string
	intrinsics map[value]*ir.Intrinsic
	properties map[slot]string // an expression for each that an engine may lack
	variables  map[string]bool // the names of the global ones, as literals
}

// A slot is a property of an object, by the expression for its key.
type slot struct {
	owner value
	key   string
}

// instances are expressions whose prototypes are intrinsics that no properties lead to from the global object.
var instances = []string{
	"Int8Array", "function* () {}", "async function () {}", "async function* () {}", "[].values()", "new Map().values()",
	"new Set().values()", `""[Symbol.iterator]()`, `"".matchAll(/a/g)`, "[].values().drop(0)", "Iterator.from({})",
}

// survey returns the realm of a host, or nil if that can run nothing. The names that it gives depend
// only on what a program can see, so that they are the same in two versions which behave alike.
func survey(ctx context.Context, h *host.Host) (r *realm) {
	inspect := func(source string, look func(*host.Final)) {
		h.Run(ctx, host.Program{Main: &host.Source{Text: []rune(source)}, Inspect: look})
	}
	prototypes := make([]value, len(instances))
	for i, instance := range instances {
		inspect(prototypeOf(instance), func(f *host.Final) { prototypes[i] = f.Value })
	}
	inspect("", func(f *host.Final) { r = newRealm(f, prototypes) })
	return r
}

// newRealm is given the prototype of each of the instances. One that is no intrinsic is left from a run that went otherwise.
func newRealm(f *host.Final, prototypes []value) *realm {
	m, described := f.Machine, f.Machine.Program().Intrinsics()
	r := &realm{
		m: m, global: m.Get(f.Realm, "GlobalObject"), getter: described.Getter, setter: described.Setter,
		names: map[value]string{}, intrinsics: map[value]*ir.Intrinsic{}, properties: map[slot]string{}, variables: map[string]bool{},
	}
	intrinsic := func(name string) value { return m.Get(m.Get(f.Realm, "Intrinsics"), "%"+name+"%") }
	for _, o := range described.Objects {
		r.intrinsics[intrinsic(o.Name)] = o
	}
	for _, s := range described.Symbols {
		r.names[intrinsic(s.Name)] = s.Name
	}
	named := r.nameFrom(r.global, "globalThis")
	for i, prototype := range prototypes {
		if r.intrinsics[prototype] != nil {
			named = append(named, r.nameFrom(prototype, prototypeOf(instances[i]))...)
		}
	}
	for ; len(named) > 0; named = named[1:] {
		named = append(named, r.nameFrom(r.field(named[0], "Prototype"), prototypeOf(r.names[named[0]]))...)
	}
	for v, o := range r.intrinsics {
		r.noteProperties(v, o.Properties)
		if _, named := r.names[v]; !named {
			r.names[v] = ""
		}
	}
	r.noteProperties(r.global, described.Globals)
	for _, key := range slices.Concat(r.global.Record().Keys(), keysOf(r.lexicalScope(f))) {
		r.variables[literal(key)] = true
	}
	return r
}

func (r *realm) noteProperties(owner value, properties []*ir.Property) {
	for _, p := range properties {
		key := p.Key
		if !p.Symbol {
			key = Quote(key)
		}
		isUniversal := p.Key == "constructor" || p.Key == "prototype" || !p.Configurable && owner == r.global
		if r.names[owner] != "" && !isUniversal {
			r.properties[slot{owner, key}] = strings.TrimPrefix(member(r.names[owner], key), "globalThis.")
		}
	}
}

// nameFrom gives a shortest path to each value that properties lead to and that has no name. It returns those values.
func (r *realm) nameFrom(start value, name string) (named []value) {
	var queue []value
	add := func(v value, name string) {
		if _, named := r.names[v]; !named && hasIdentity(v) {
			r.names[v], queue = strings.TrimPrefix(name, "globalThis."), append(queue, v)
		}
	}
	add(start, name)
	for ; len(queue) > 0; queue = queue[1:] {
		o, path := queue[0], r.names[queue[0]]
		if named = append(named, o); o.Kind() != interp.KindObject {
			continue
		}
		keys := o.Record().Keys() // in the order of their clauses
		slices.SortFunc(keys, func(a, b value) int { return strings.Compare(r.keyText(a), r.keyText(b)) })
		for _, key := range keys {
			text, property := r.keyText(key), o.Record().Entry(key)
			if text == "" {
				continue
			}
			add(r.m.Get(property, "Value"), member(path, text))
			if r.isAccessor(property) {
				add(r.m.Get(property, r.getter), descriptorOf(path, text)+".get")
				add(r.m.Get(property, r.setter), descriptorOf(path, text)+".set")
			}
		}
	}
	return named
}

func (r *realm) keyText(key value) string {
	if key.Kind() == interp.KindString {
		return literal(key)
	}
	return r.names[key]
}

func (r *realm) isAccessor(property value) bool {
	return r.getter != "" && (isPresent(r.m.Get(property, r.getter)) || isPresent(r.m.Get(property, r.setter)))
}

func (r *realm) isBuiltIn(v value) bool {
	_, ok := r.names[v]
	return ok
}

// lexicalScope returns the Environment Record of the global lexical declarations, if the language has one.
func (r *realm) lexicalScope(f *host.Final) value {
	return r.field(r.field(f.Realm, "GlobalEnv"), "DeclarativeRecord")
}

// field returns a field or a slot, and no value if there is none.
func (r *realm) field(of value, name string) value {
	if of.Kind() != interp.KindRecord && !hasIdentity(of) {
		return value{}
	}
	return r.m.Get(of, name)
}

func (r *realm) hasSlot(o value, name string) bool { return isPresent(r.field(o, name)) }

func (r *realm) isCallable(o value) bool {
	return o.Kind() == interp.KindObject && r.m.Has(o, "Call")
}

func (r *realm) isProxy(o value) bool { return r.hasSlot(o, "ProxyHandler") }

func keysOf(holder value) []value {
	if holder.Kind() != interp.KindRecord {
		return nil
	}
	return holder.Record().Keys()
}

func isPresent(v value) bool { return v.Kind() != interp.KindAbsent }

func hasIdentity(v value) bool { return v.Kind() == interp.KindObject || v.Kind() == interp.KindSymbol }

// isKey reports whether a value is a certain String.
func isKey(v value, text string) bool { return v.Kind() == interp.KindString && v.GoString() == text }
