package types

import (
	"cmp"
	"math"
	"sync/atomic"
)

// This file gives each type its hash, and shares the types that were made recently.

// Mix adds a word to a hash. Types are equal when their hashes are, so h is
// scrambled first: a small h must not cancel against a small x.
func Mix(h, x uint64) uint64 { return scrambled(scrambled(h+0x9E3779B97F4A7C15) ^ x) }

func scrambled(h uint64) uint64 {
	h = (h ^ h>>32) * 0xBF58476D1CE4E5B9
	h = (h ^ h>>29) * 0x94D049BB133111EB
	return h ^ h>>32
}

// HashText hashes a string, the same way in every process.
func HashText(s string) uint64 {
	h := uint64(14695981039346656037)
	for i := range len(s) {
		h = (h ^ uint64(s[i])) * 1099511628211
	}
	return h
}

// seal computes the derived fields of a type whose parts are in normal form.
func seal(t Type) *Type {
	h := hashOfBits(t.bits)
	t.depth, t.mutable, t.model = 0, 0, nil
	for _, n := range t.names {
		h = n.mix(h)
	}
	for _, r := range t.ranges {
		h = r.mix(h)
	}
	for _, s := range t.shapes {
		h = Mix(h, s.hash)
		t.depth, t.mutable, t.model = max(t.depth, s.depth), t.mutable|s.mutable, s.model
	}
	for _, n := range t.nodes {
		h, t.model = Mix(h, uint64(n.index)<<8|1), n.model
	}
	inner := [3]*Type{t.element, t.normal}
	if t.closure != nil {
		inner[2], h = t.closure.Result, Mix(h, uint64(t.closure.Arity+2))
		for _, p := range t.closure.Params {
			h, t.model = Mix(h, p.hash), cmp.Or(t.model, p.model)
		}
	}
	for i, part := range inner {
		if part != nil {
			h = Mix(Mix(h, uint64(i)), part.hash)
			t.depth, t.mutable, t.model = max(t.depth, part.depth+1), t.mutable|part.mutable, cmp.Or(t.model, part.model)
		}
	}
	t.hash, t.flat = h, t.lacksStructure()
	return t.interned()
}

func hashOfBits(bits Bits) uint64 { return Mix(7, uint64(bits)) }

func (n Name) mix(h uint64) uint64 { return Mix(h, HashText(n.Text)+uint64(n.Class)) }

func (r Range) mix(h uint64) uint64 {
	// Adding zero turns a negative zero into a positive one.
	return Mix(Mix(Mix(h, uint64(r.Class)), math.Float64bits(r.Min+0)), math.Float64bits(r.Max+0))
}

// find returns the type with a hash, if it was made recently.
func (table *recent) find(hash uint64) *Type {
	if t := table[hash%uint64(len(table))].Load(); t != nil && t.hash == hash {
		return t
	}
	return nil
}

// A recent holds the types that were last made, by their hashes. It spares the
// memory of making one again; nothing depends on whether a type is found in it.
type recent [1 << 13]atomic.Pointer[Type]

// interned returns a stored type that is equal to t.
func (t *Type) interned() *Type {
	table := &unbound
	if t.model != nil {
		table = &t.model.recent
	}
	slot := &table[t.hash%uint64(len(table))]
	stored := slot.Load()
	if stored == nil || stored.hash != t.hash {
		stored = new(*t)
		slot.Store(stored)
	}
	return stored
}

// Hash identifies the type among those of one Model.
func (t *Type) Hash() uint64 { return t.hash }

// Equal reports whether two types are the same.
func (t *Type) Equal(u *Type) bool { return t.hash == u.hash }
