package synth

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/engine/internal/host"
	"github.com/stepcheck/stepcheck/engine/internal/interp"
)

// A variable is a global one, with what it held when a program had run.
type variable struct {
	name string
	// slots are the internal slots that not every object has, with the kind of an exotic object.
	slots []string
	// prototypes are the built-in objects that it inherits from, nearest first, and whose methods it is fit for.
	prototypes []string
	keys       []string // its first own Strings
	isCallable bool
}

// A surveyor reads the variables that programs leave on one host, without running any step.
type surveyor struct {
	names      map[*interp.Record]string // of the built-in objects
	globals    map[string]bool           // that a realm starts with
	usualSlots []string
}

// The slots and prototypes by which a surveyor knows values.
const (
	prototypeSlot   = "Prototype"
	objectPrototype = "Object.prototype"
)

var wrapperPrototypes = map[interp.Kind]string{
	interp.KindString: "String.prototype", interp.KindNumber: "Number.prototype", interp.KindBoolean: "Boolean.prototype",
	interp.KindBigInt: "BigInt.prototype", interp.KindSymbol: "Symbol.prototype",
}

// learn looks at a realm in which no program has done anything.
func (s *surveyor) learn(f *host.Final, c *catalogue) {
	m := f.Machine
	s.names, s.globals = map[*interp.Record]string{}, map[string]bool{}
	intrinsics := m.Get(f.Realm, "Intrinsics")
	if intrinsics.Kind() != interp.KindRecord {
		return
	}
	for _, o := range c.Objects {
		if v := m.Get(intrinsics, "%"+o.Name+"%"); v.Kind() == interp.KindObject {
			if s.names[v.Record()] = o.Name; o.Name == objectPrototype {
				s.usualSlots = m.Fields(v.Record())
			}
		}
	}
	for _, v := range s.variables(f) {
		s.globals[v.name] = true
	}
}

func (s *surveyor) variables(f *host.Final) (variables []variable) {
	global := f.Machine.Get(f.Realm, "GlobalObject")
	if global.Kind() != interp.KindObject {
		return nil
	}
	// A program's own come last, unless it has deleted some that the realm started with.
	keys := global.Record().Keys()
	for _, key := range keys[min(len(keys), len(s.globals)):] {
		if key.Kind() != interp.KindString || !isWord(key.GoString()) || s.globals[key.GoString()] {
			continue
		}
		v := s.describe(f.Machine, f.Machine.Get(global.Record().Entry(key), "Value"))
		v.name = key.GoString()
		variables = append(variables, v)
	}
	return variables
}

func (s *surveyor) describe(m *interp.Machine, value interp.Value) (v variable) {
	const mostKeys, longestChain = 6, 8
	if value.Kind() != interp.KindObject {
		if prototype := wrapperPrototypes[value.Kind()]; prototype != "" {
			v.prototypes = []string{prototype}
		}
		return v
	}
	v.slots = slices.DeleteFunc(m.Fields(value.Record()), func(slot string) bool { return slices.Contains(s.usualSlots, slot) })
	if kind := value.Record().Kind(); strings.Contains(kind, "exotic") {
		v.slots = append(v.slots, kind)
	}
	v.isCallable = m.Has(value, "Call")
	for _, key := range value.Record().Keys() {
		if key.Kind() == interp.KindString && len(v.keys) < mostKeys && isWord(key.GoString()) {
			v.keys = append(v.keys, key.GoString())
		}
	}
	for range longestChain {
		if value = m.Get(value, prototypeSlot); value.Kind() != interp.KindObject {
			break
		}
		if name := s.names[value.Record()]; name == objectPrototype || name != "" && len(v.slots) > 0 {
			v.prototypes = append(v.prototypes, name)
		}
	}
	return v
}
