package infer

import (
	"cmp"
	"slices"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
)

// effects are what running an algorithm may change for its caller.
type effects struct {
	writes []types.Write // one for each field, by name
	// unseen is set if it may run code that is out of sight.
	unseen bool
	// grows has a bit for each parameter that is a List to which it may add.
	grows uint64
	// testsUnread has one for each that a phrase which is not understood may test.
	testsUnread uint64
}

func (e *effects) add(w types.Write) {
	i, found := slices.BinarySearchFunc(e.writes, w, func(a, b types.Write) int { return cmp.Compare(a.Field.Name, b.Field.Name) })
	if found {
		old := &e.writes[i]
		old.Owner, old.Value = types.Join(old.Owner, w.Owner), types.Widen(old.Value, w.Value)
	} else {
		e.writes = slices.Insert(e.writes, i, w)
	}
}

func (e *effects) include(other *effects) {
	e.unseen = e.unseen || other.unseen
	for _, w := range other.writes {
		e.add(w)
	}
}

// applyEffects weakens the state by the effects of a call.
func (mem *memory) applyEffects(e *effects) {
	if !e.unseen && len(e.writes) == 0 {
		return
	}
	mem.effects.include(e)
	mem.links = mem.linkSlab.without(mem.links, func(l link) bool {
		return !l.field.Derived && (e.unseen || slices.ContainsFunc(e.writes, func(w types.Write) bool {
			return w.Field == l.field && w.Reaches(mem.typeOf(l.parent))
		}))
	})
	mem.weaken(func(_ *symbol, t *types.Type) *types.Type {
		for _, w := range e.writes {
			t = t.After(w)
		}
		if e.unseen {
			t = t.After(types.Write{})
		}
		return t
	})
}

// write sets a field of a value. Other symbols that may be the same value may
// have either the old content or the new.
func (mem *memory) write(owner *symbol, field *types.Field, value *symbol, stored *types.Type) {
	w := types.Write{Field: field, Owner: mem.typeOf(owner).Stable(), Value: stored.Stable()}
	if !owner.local {
		mem.effects.add(w)
	}
	mem.links = mem.linkSlab.without(mem.links, func(l link) bool {
		return l.field == field && (l.parent == owner || !distinct(l.parent, owner) && w.Reaches(mem.typeOf(l.parent)))
	})
	mem.weaken(func(s *symbol, t *types.Type) *types.Type {
		if distinct(s, owner) {
			return t.AfterElsewhere(w)
		}
		return t.After(w)
	})
	mem.replace(owner, mem.typeOf(owner).Written(field, stored.After(w)))
	if value != nil {
		mem.link(owner, field, value)
	}
}

// distinct reports whether two symbols surely are different values.
func distinct(a, b *symbol) bool {
	if a.age < b.age {
		return b.fresh
	}
	return a != b && a.fresh
}

// weaken applies a change of the heap to all that is known.
func (mem *memory) weaken(after func(*symbol, *types.Type) *types.Type) {
	for _, s := range mem.mutables {
		if old := mem.typeOf(s); old.Mutable() && mem.reachable(s) {
			if t := after(s, old); !t.Equal(old) {
				mem.set(s, t)
			}
		}
	}
	mem.rewriteForks(func(s *symbol, t *types.Type) *types.Type {
		if !t.Mutable() {
			return t
		}
		return after(s, t)
	})
}

// reachable reports whether a later step can still come to a symbol.
func (mem *memory) reachable(s *symbol) bool {
	return s.used > mem.statement || slices.Contains(mem.iterated, s) || slices.Contains(mem.parameters, s) ||
		slices.ContainsFunc(mem.aliases, func(b binding) bool { return b.symbol == s }) || mem.involved(s)
}

// replace gives a symbol the type that it has after a change to its value.
func (mem *memory) replace(s *symbol, t *types.Type) {
	if t.Equal(mem.typeOf(s)) {
		return
	}
	mem.set(s, t)
	mem.rewriteForks(func(subject *symbol, old *types.Type) *types.Type {
		if subject == s && old.Element() != nil {
			return old.WithElement(types.UnknownType)
		}
		return old
	})
}

func (mem *memory) rewriteForks(change func(*symbol, *types.Type) *types.Type) {
	mem.forks, mem.resolved = mem.rewritten(mem.forks, change), mem.rewritten(mem.resolved, change)
}

// rewritten applies change to each type in some forks.
func (s *scratch) rewritten(forks []*fork, change func(*symbol, *types.Type) *types.Type) []*fork {
	out, copied := forks, false
	for i, f := range forks {
		cases := s.rewriteCases(f, change)
		if cases == nil {
			continue
		}
		if !copied {
			out, copied = s.forkLists.with(forks), true
		}
		out[i] = s.forkSlab.add(fork{f.subjects, cases})
	}
	return out
}

// rewriteCases returns the changed cases of a fork, or nil if none changes.
func (s *scratch) rewriteCases(f *fork, change func(*symbol, *types.Type) *types.Type) (cases []forkCase) {
	edit := func(i int) *forkCase {
		if cases == nil {
			cases = s.cases.with(f.cases)
		}
		return &cases[i]
	}
	for i, c := range f.cases {
		for column, t := range c.types {
			if t == nil {
				continue
			}
			if now := change(f.subjects[column], t); !now.Equal(t) {
				edited := edit(i)
				edited.types = s.typeLists.with(edited.types)
				edited.types[column] = now
			}
		}
		if inner := s.rewritten(c.forks, change); !slices.Equal(inner, c.forks) {
			edit(i).forks = inner
		}
	}
	return cases
}

// escaped returns the type of a value to whose Lists other steps may now add.
func escaped(t *types.Type) *types.Type {
	if element := t.Element(); element != nil && !element.Has(types.Unknown) {
		return t.WithElement(element.With(types.Unknown))
	}
	return t
}

// grow records that elements may be added to a List.
func (mem *memory) grow(list *symbol, element *types.Type) {
	if t := mem.typeOf(list); t.Element() != nil {
		mem.replace(list, t.WithElement(types.Join(t.Element(), element)))
	}
	if i := slices.Index(mem.parameters, list); i >= 0 && i < 64 {
		mem.effects.grows |= 1 << i
	}
}
