package types

import (
	"iter"
	"math/bits"
)

// traits is a bit set that never changes. For a Shape, each bit is a field or a kind.
type traits []uint64

func (s traits) word(i int) uint64 {
	if i < len(s) {
		return s[i]
	}
	return 0
}

func (s traits) has(i int) bool { return s.word(i/64)&(1<<(i%64)) != 0 }

func (s traits) with(i int) traits {
	if s.has(i) {
		return s
	}
	r := make(traits, max(len(s), i/64+1))
	copy(r, s)
	r[i/64] |= 1 << (i % 64)
	return r
}

func (s traits) within(t traits) bool {
	for i, w := range s {
		if w&^t.word(i) != 0 {
			return false
		}
	}
	return true
}

func (s traits) meets(t traits) bool {
	for i, w := range s {
		if w&t.word(i) != 0 {
			return true
		}
	}
	return false
}

func (s traits) or(t traits) traits {
	switch {
	case t.within(s):
		return s
	case s.within(t):
		return t
	}
	r := make(traits, max(len(s), len(t)))
	for i := range r {
		r[i] = s.word(i) | t.word(i)
	}
	return r
}

func (s traits) and(t traits) traits {
	switch {
	case s.within(t):
		return s
	case t.within(s):
		return t
	}
	r := make(traits, min(len(s), len(t)))
	for i := range r {
		r[i] = s[i] & t[i]
	}
	return r
}

func (s traits) minus(t traits) traits {
	if !s.meets(t) {
		return s
	}
	r := make(traits, len(s))
	for i := range r {
		r[i] = s[i] &^ t.word(i)
	}
	return r
}

func (s traits) empty() bool { return s.within(nil) }

func (s traits) all() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, w := range s {
			for ; w != 0; w &= w - 1 {
				if !yield(i*64 + bits.TrailingZeros64(w)) {
					return
				}
			}
		}
	}
}

func (s traits) mix(h uint64) uint64 {
	for i, w := range s {
		if w != 0 {
			h = Mix(Mix(h, uint64(i+1)), w)
		}
	}
	return Mix(h, 0)
}
