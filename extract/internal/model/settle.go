package model

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// This file completes the kinds once all are read, and adds them to the program.

// settleKinds draws the conclusions that need all fields to be known.
func (l *linker) settleKinds() {
	root := l.kinds.named(anyObject)
	for i, k := range l.kinds.list {
		l.followRenamedFields(k)
		l.dropAssumedFields(k)
		k.fields = slices.DeleteFunc(k.fields, func(f *field) bool { return k.Object && k != root && root.field(f.name) != nil })
		if !k.Object || k == root {
			continue
		}
		if k.Parent == "" && strings.Contains(strings.ToLower(k.Name), "function ") && k.Name != functionObject {
			k.Parent = functionObject
		}
		// Slots tell an exotic object from others, unless ordinary ones have them too.
		k.Exotic = k.Exotic && !slices.ContainsFunc(k.fields, func(f *field) bool { return !f.shared })
		for _, earlier := range l.kinds.list[:i] {
			if !k.Exotic && k.fields != nil && earlier.Object && earlier.sameAs == nil && earlier.Parent == k.Parent && sameFields(earlier, k) {
				k.sameAs = earlier
			}
		}
	}
	for _, k := range l.kinds.list {
		if k.Object && k != root && k.sameAs == nil {
			l.completeFromSlotLists(k)
		}
	}
}

func sameFields(a, b *kind) bool {
	return len(a.fields) == len(b.fields) && !slices.ContainsFunc(a.fields, func(f *field) bool { return b.field(f.name) == nil })
}

// completeFromSlotLists looks at the slot lists with which a kind's objects are
// made. A slot that is in all of them is the kind's though its prose omits it;
// one that is in some shows that the kind is open.
func (l *linker) completeFromSlotLists(k *kind) {
	var lists [][]string
	for _, list := range l.prog.SlotLists {
		if slices.ContainsFunc(list, func(slot string) bool { return l.onlyKindWith(k, slot) }) {
			lists = append(lists, list)
		}
	}
	root := l.kinds.named(anyObject)
	for _, slot := range slices.Concat(lists...) {
		switch {
		case k.field(slot) != nil || root.field(slot) != nil:
		case k.Parent != "" || slices.ContainsFunc(lists, func(list []string) bool { return !slices.Contains(list, slot) }):
			k.Open = true
		default:
			k.fields = append(k.fields, &field{name: slot, span: k.Span, basis: ir.Guessed})
		}
	}
}

func (l *linker) onlyKindWith(k *kind, slot string) bool {
	return k.field(slot) != nil && !slices.ContainsFunc(l.kinds.list, func(other *kind) bool {
		return other != k && other.Object && other.sameAs == nil && other.field(slot) != nil
	})
}

// publishKinds parses the types of fields, and lists each kind after its parent.
func (l *linker) publishKinds() {
	published := map[*kind]bool{}
	var publish func(k *kind)
	publish = func(k *kind) {
		if _, seen := published[k]; seen || k.sameAs != nil {
			return
		}
		published[k] = false
		if parent := l.kinds.named(k.Parent); parent != nil {
			publish(parent)
			if !published[parent] { // a cycle, or no kind of its own
				k.Parent = ""
			}
		} else {
			k.Parent = ""
		}
		for _, f := range k.fields {
			k.Fields = append(k.Fields, ir.FieldDecl{Name: f.name, Type: l.fieldType(f), Optional: f.optional, Basis: f.basis, Span: f.span})
			l.prog.FieldNames[f.name] = true
		}
		if !k.stated || len(k.fields) > 0 && !slices.ContainsFunc(k.fields, func(f *field) bool { return f.basis != ir.Assumed }) {
			k.Basis = ir.Assumed
		}
		callable := k.Parent != "" || k.Name == functionObject
		k.Open = k.Open || k.Fields == nil && k.Parent == "" || k.Object && (callable || k.Exotic || k.Name == anyObject)
		k.Extensible = k.Name == builtInFunction || k.Object && k.Basis == ir.Guessed // nothing says which slots such objects have
		published[k] = true
		l.prog.Kinds = append(l.prog.Kinds, k.Kind)
	}
	for _, k := range l.kinds.list {
		publish(k)
	}
}

// replace gives all the names of one kind to another, if there is one, and forgets the first.
func (s *kindSet) replace(old, k *kind) {
	s.list = slices.DeleteFunc(s.list, func(other *kind) bool { return other == old })
	for i, n := range s.names {
		if n.kind == old {
			s.names[i].kind, s.byName[strings.ToLower(n.name)] = k, k
		}
	}
	s.names = slices.DeleteFunc(s.names, func(n kindName) bool { return n.kind == nil })
}
