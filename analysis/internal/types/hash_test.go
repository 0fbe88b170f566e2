package types

import "testing"

// Types are equal when their hashes are, so the shapes most alike must not collide.
func TestShapesOfFewTraitsHaveDistinctHashes(t *testing.T) {
	const count = 400
	seen := map[uint64]Shape{}
	model := &Model{}
	add := func(s Shape) {
		s.model = model
		hash := s.sealed().hash
		if other, ok := seen[hash]; ok {
			t.Fatalf("%+v and %+v have one hash", s, other)
		}
		seen[hash] = s
	}
	for _, object := range []bool{false, true} {
		add(Shape{object: object})
		for i := range count {
			one := traits(nil).with(i)
			add(Shape{object: object, has: one})
			add(Shape{object: object, lacks: one})
			for j := range i {
				add(Shape{object: object, has: one.with(j)})
				add(Shape{object: object, has: one, lacks: traits(nil).with(j)})
			}
		}
	}
}
