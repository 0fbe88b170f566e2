package interp

import (
	"cmp"
	"slices"
	"sort"
	"unsafe"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// A CharSet is a set of characters and of sequences of them.
type CharSet struct {
	ranges  []CharRange // in order, and apart
	strings [][]rune    // those that are not of one character, longest first
}

// A CharRange holds the characters from Low to High inclusive.
type CharRange struct{ Low, High rune }

// NewCharSet returns a CharSet, which takes over the slices. They may be in any order, and may overlap.
func NewCharSet(ranges []CharRange, strings [][]rune) Value {
	set := &CharSet{}
	for _, s := range strings {
		if len(s) == 1 {
			ranges = append(ranges, CharRange{s[0], s[0]})
		} else {
			set.strings = append(set.strings, s)
		}
	}
	slices.SortFunc(set.strings, longestFirst)
	set.strings = slices.CompactFunc(set.strings, slices.Equal)
	slices.SortFunc(ranges, func(a, b CharRange) int { return cmp.Compare(a.Low, b.Low) })
	set.ranges = ranges[:0]
	for _, r := range ranges {
		if last := len(set.ranges) - 1; last >= 0 && r.Low <= set.ranges[last].High+1 {
			set.ranges[last].High = max(set.ranges[last].High, r.High)
		} else if r.Low <= r.High {
			set.ranges = append(set.ranges, r)
		}
	}
	return Value{tag: KindCharSet, ptr: unsafe.Pointer(set)}
}

func longestFirst(a, b []rune) int { return cmp.Or(cmp.Compare(len(b), len(a)), slices.Compare(a, b)) }

// CharSet returns the CharSet that v is, or that of the characters of a text.
func (v Value) CharSet() *CharSet {
	if v.tag != KindCharSet {
		v = charSetOf(v)
	}
	return (*CharSet)(v.ptr)
}

func charSetOf(elements Value) Value {
	strings := make([][]rune, length(elements))
	for i := range strings {
		strings[i] = elementAt(elements, i).CodePoints()
	}
	return NewCharSet(nil, strings)
}

// Ranges returns the single characters. The caller must not change them.
func (s *CharSet) Ranges() []CharRange { return s.ranges }

// Has reports whether a character is in the set.
func (s *CharSet) Has(r rune) bool {
	i := s.search(r)
	return i < len(s.ranges) && s.ranges[i].Low <= r
}

// search returns the place of the first range that does not end before a character.
func (s *CharSet) search(r rune) int {
	return sort.Search(len(s.ranges), func(i int) bool { return s.ranges[i].High >= r })
}

func (s *CharSet) contains(element Value) bool {
	if smallIntegers>>element.tag&1 != 0 {
		return s.Has(rune(element.bits))
	}
	points := element.CodePoints()
	if len(points) == 1 {
		return s.Has(points[0])
	}
	return s.hasString(points)
}

func (s *CharSet) hasString(points []rune) bool {
	_, ok := slices.BinarySearchFunc(s.strings, points, longestFirst)
	return ok
}

func (s *CharSet) size() int {
	n := len(s.strings)
	for _, r := range s.ranges {
		n += int(r.High-r.Low) + 1
	}
	return n
}

func (s *CharSet) element(i int) Value {
	for _, r := range s.ranges {
		if i <= int(r.High-r.Low) {
			return CodePoint(r.Low + rune(i))
		}
		i -= int(r.High-r.Low) + 1
	}
	return Text(s.strings[i])
}

func (s *CharSet) appendTo(items []Value) []Value {
	for _, r := range s.ranges {
		for point := r.Low; point <= r.High; point++ {
			items = append(items, CodePoint(point))
		}
	}
	for _, points := range s.strings {
		items = append(items, Text(points))
	}
	return items
}

// addToCharSet changes a set that the steps have made, and that no checkpoint holds.
func (h *Heap) addToCharSet(s *CharSet, element Value) {
	points := element.CodePoints()
	if len(points) != 1 {
		if at, ok := slices.BinarySearchFunc(s.strings, points, longestFirst); !ok {
			s.strings = slices.Insert(s.strings, at, points)
		}
		return
	}
	r := points[0]
	switch i := s.search(r - 1); {
	case s.Has(r):
	case i == len(s.ranges) || s.ranges[i].Low > r+1:
		h.budget.spend((len(s.ranges) - i) / bytesPerStep)
		s.ranges = slices.Insert(s.ranges, i, CharRange{r, r})
	case s.ranges[i].Low == r+1:
		s.ranges[i].Low = r
	case i+1 < len(s.ranges) && s.ranges[i+1].Low == r+1:
		s.ranges[i].High = s.ranges[i+1].High
		s.ranges = slices.Delete(s.ranges, i+1, i+2)
	default:
		s.ranges[i].High = r
	}
}

var charSetOperations = map[ir.Opcode]operation{
	ir.OpCharSet: func(_ *Machine, elements, _, _ Value) Value { return charSetOf(elements) },
	ir.OpCharRange: func(_ *Machine, low, high, _ Value) Value {
		return NewCharSet([]CharRange{{rune(numericValue(low, maxSafe)), rune(numericValue(high, maxSafe))}}, nil)
	},
	ir.OpIntersection: func(_ *Machine, a, b, _ Value) Value { return intersection(a.CharSet(), b.CharSet()) },
	ir.OpDifference:   func(_ *Machine, a, b, _ Value) Value { return difference(a.CharSet(), b.CharSet()) },
	ir.OpStringsOf: func(m *Machine, set, _, _ Value) Value {
		l := m.newList(0)
		for _, points := range set.CharSet().strings {
			m.Append(l, Text(points))
		}
		return l.Value()
	},
}

func union(_ *Machine, sets []Value) Value {
	var all CharSet
	for _, v := range sets {
		set := v.CharSet()
		all.ranges, all.strings = append(all.ranges, set.ranges...), append(all.strings, set.strings...)
	}
	return NewCharSet(all.ranges, all.strings)
}

func intersection(a, b *CharSet) Value {
	if len(a.ranges) > len(b.ranges) {
		a, b = b, a
	}
	var ranges []CharRange
	for _, r := range a.ranges {
		for i := b.search(r.Low); i < len(b.ranges) && b.ranges[i].Low <= r.High; i++ {
			ranges = append(ranges, CharRange{max(r.Low, b.ranges[i].Low), min(r.High, b.ranges[i].High)})
		}
	}
	return NewCharSet(ranges, slices.DeleteFunc(slices.Clone(a.strings), func(s []rune) bool { return !b.hasString(s) }))
}

func difference(a, b *CharSet) Value {
	var ranges []CharRange
	for _, r := range a.ranges {
		for i := b.search(r.Low); i < len(b.ranges) && b.ranges[i].Low <= r.High; i++ {
			ranges = append(ranges, CharRange{r.Low, b.ranges[i].Low - 1})
			r.Low = b.ranges[i].High + 1
		}
		ranges = append(ranges, r)
	}
	ranges = slices.DeleteFunc(ranges, func(r CharRange) bool { return r.Low > r.High })
	return NewCharSet(ranges, slices.DeleteFunc(slices.Clone(a.strings), b.hasString))
}
