package types

import (
	"cmp"
	"sync/atomic"
)

// An operation makes one type of two.
type operation uint8

const (
	joining operation = iota
	meeting
	subtracting
	misfitting
)

// A derivation is the result of an operation on two types. Its halves are written
// one after the other, and proof tells whether they belong together.
type derivation struct {
	proof  atomic.Uint64 // mixes the hashes of the operation, the operands and the result
	result atomic.Pointer[Type]
}

// derivations holds the latest results of the costly operations. Like recent, it
// only spares work: nothing depends on whether a result is found in it.
type derivations [1 << 13]derivation

// unboundDerivations are those of the types that belong to no Model.
var unboundDerivations derivations

// derive returns compute(a, b), which is the result of op.
func derive(op operation, a, b *Type, compute func(a, b *Type) *Type) *Type {
	table := &unboundDerivations
	if m := cmp.Or(a.model, b.model); m != nil {
		table = &m.derivations
	}
	key := scrambled(a.hash+uint64(op)) ^ b.hash
	slot := &table[key%uint64(len(table))]
	if t := slot.result.Load(); t != nil && slot.proof.Load() == scrambled(key)^t.hash {
		return t
	}
	t := compute(a, b)
	slot.result.Store(t)
	slot.proof.Store(scrambled(key) ^ t.hash)
	return t
}
