package model

// This file follows what the prelude names through a renaming. What is handed
// on stays an assumption.

import (
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// followRenamedKinds gives each kind of the prelude that a whole standard never
// mentions to the kind that has its fields there, or else forgets it.
func (l *linker) followRenamedKinds(assumed []*kind) {
	others := slices.DeleteFunc(slices.Clone(l.kinds.list), func(k *kind) bool { return slices.Contains(assumed, k) })
	// A text that declares few kinds is no such standard, and needs the prelude's as they are.
	if l.hasStandard = len(others) >= len(assumed); !l.hasStandard {
		return
	}
	for _, k := range assumed {
		if k.stated || k.fields == nil || k.Name == anyObject || l.speaksOf(k.Name) {
			continue
		}
		heirs := slices.DeleteFunc(slices.Clone(others), func(other *kind) bool { return !other.hasFieldsOf(k) })
		heir := nearest(k.Name, heirs, func(k *kind) string { return k.Name })
		if heir != nil {
			for _, f := range k.fields {
				heir.field(f.name).inherit(f)
			}
		}
		l.kinds.replace(k, heir)
	}
}

func (l *linker) speaksOf(name string) bool {
	return slices.ContainsFunc([]string{" ", "s ", ",", "<"}, func(after string) bool { return l.says(" " + name + after) }) ||
		l.says(">"+name+"<")
}

// followRenamedTerms gives the type of each term of the prelude that a whole standard
// does not define to a term of nearly the same name, which the standard gives none.
func (l *linker) followRenamedTerms(assumed []string, untyped []term) {
	var heirs []*term
	for i, t := range untyped {
		if l.hasStandard && l.prog.Types[t.name] == nil {
			heirs = append(heirs, &untyped[i])
		}
	}
	for _, name := range assumed {
		if l.defined[strings.ToLower(name)] {
			continue
		}
		for _, heir := range heirs {
			if isNear(name, heir.name) && l.prog.Types[heir.name] == nil && !l.speaksOf(name) {
				l.nameType(heir.name, l.prog.Types[name])
			}
		}
	}
}

// isNear reports whether two names differ in no more than a quarter of their letters.
func isNear(a, b string) bool {
	limit := len(a) / 4
	return len(b) <= len(a)+limit && len(a) <= len(b)+limit && levenshtein.ComputeDistance(a, b) <= limit
}

func (k *kind) hasFieldsOf(other *kind) bool {
	return k.Object == other.Object && !slices.ContainsFunc(other.fields, func(f *field) bool { return k.field(f.name) == nil })
}

// followRenamedFields gives the type of each field of the prelude that the document
// never mentions to the field that has come in its place.
func (l *linker) followRenamedFields(k *kind) {
	var gone, come []*field
	for _, f := range k.fields {
		if f.basis == ir.Assumed && !l.mentioned[f.name] {
			gone = append(gone, f)
		} else if f.basis != ir.Assumed && f.types == nil {
			come = append(come, f)
		}
	}
	name := func(f *field) string { return f.name }
	for _, f := range gone {
		if heir := nearest(f.name, come, name); heir != nil && nearest(heir.name, gone, name) == f && resembles(f.name, heir.name) {
			heir.inherit(f)
		}
	}
}

// inherit puts the types of another field before a field's own.
func (f *field) inherit(other *field) { f.types = slices.Concat(other.types, f.types) }

// resembles reports whether two names have at least half of the longer in common.
func resembles(a, b string) bool { return 2*levenshtein.ComputeDistance(a, b) <= max(len(a), len(b)) }

// nearest returns the choice whose name is most like one, or nil.
func nearest[T kind | field](to string, choices []*T, name func(*T) string) (best *T) {
	least := 0
	for _, choice := range choices {
		if distance := levenshtein.ComputeDistance(to, name(choice)); best == nil || distance < least {
			best, least = choice, distance
		}
	}
	return best
}
