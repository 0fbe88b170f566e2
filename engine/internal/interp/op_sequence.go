package interp

import (
	"slices"

	"github.com/stepcheck/stepcheck/internal/ir"
)

var sequenceOperations = map[ir.Opcode]operation{
	ir.OpLength:   func(_ *Machine, of, _, _ Value) Value { return Integer(int64(length(of))) },
	ir.OpAt:       func(_ *Machine, of, at, _ Value) Value { return elementAt(of, fromEitherEnd(of, at)) },
	ir.OpSlice:    slice,
	ir.OpRepeat:   repeated,
	ir.OpElements: func(m *Machine, of, _, _ Value) Value { return m.NewList(m.Items(of)...) },
	ir.OpIndexedFrom: func(m *Machine, list, first, _ Value) Value {
		list = m.copyOf(list)
		list.List().first = int32(first.Int())
		return list
	},
	ir.OpIntegers: func(m *Machine, low, high, _ Value) Value {
		l := m.newList(int(max(0, bound(high)-bound(low)+1)))
		for i := range l.items {
			l.items[i] = Integer(bound(low) + int64(i))
		}
		return l.Value()
	},
	ir.OpContains: func(m *Machine, in, x, _ Value) Value {
		if in.tag == KindCharSet {
			return Boolean(in.CharSet().contains(x))
		}
		return Boolean(indexOf(m, in, x) >= 0)
	},
	ir.OpIndexOf: func(m *Machine, in, x, _ Value) Value { return Integer(int64(indexOf(m, in, x))) },
	ir.OpCount: func(m *Machine, in, x, _ Value) Value {
		var n int64
		for _, item := range scanned(m, in) {
			if Same(item, x) {
				n++
			}
		}
		return Integer(n)
	},
	ir.OpHasDuplicates: func(m *Machine, in, _, _ Value) Value { return Boolean(hasDuplicates(m, scanned(m, in))) },
	ir.OpSorted:        sorted,
	ir.OpSortWith:      sortWith,
	ir.OpRemove: func(m *Machine, from, x, _ Value) Value {
		kept := slices.DeleteFunc(slices.Clone(scanned(m, from)), func(item Value) bool { return Same(item, x) })
		return replaceItems(m, from, kept)
	},
	ir.OpRemoveAt: func(m *Machine, list, at, n Value) Value {
		from := fromEitherEnd(list, at)
		checkInterval(from, from+n.Int(), length(list))
		m.Splice(list.List(), from, from+n.Int())
		return m.known.unused
	},
	ir.OpReverse: func(m *Machine, list, _, _ Value) Value {
		items := append(m.newValues(length(list))[:0], scanned(m, list)...)
		slices.Reverse(items)
		return replaceItems(m, list, items)
	},
	ir.OpStore: func(m *Machine, into, at, from Value) Value {
		for i, item := range scanned(m, from) {
			m.setElement(into, at.Int()+i, item)
		}
		return m.known.unused
	},
	ir.OpFill: func(m *Machine, block, with, _ Value) Value {
		bytes, b := m.Writable(block.Block()), byte(with.Int())
		m.budget.allocate(len(bytes))
		if b != 0 || slices.ContainsFunc(bytes, func(old byte) bool { return old != 0 }) { // pages of zeros stay untouched
			for i := range bytes {
				bytes[i] = b
			}
		}
		return m.known.unused
	},
}

// scanned returns the elements of a sequence, and charges for going through them.
func scanned(m *Machine, sequence Value) []Value {
	items := m.Items(sequence)
	m.budget.spend(len(items) / elementsPerStep)
	return items
}

func replaceItems(m *Machine, list Value, items []Value) Value {
	l := list.List()
	m.changing(l)
	l.items = items
	return m.known.unused
}

func fromEitherEnd(sequence, at Value) int {
	if i := at.Int(); i >= 0 {
		return i
	}
	return length(sequence) + at.Int()
}

func checkInterval(from, to, length int) {
	if from < 0 || from > length {
		panic(wrongValue{Integer(int64(from)), "an index within the bounds"})
	}
	if to < from || to > length {
		panic(wrongValue{Integer(int64(to)), "an end within the bounds, and not before the start"})
	}
}

func slice(m *Machine, of, start, end Value) Value {
	from, to := start.Int(), length(of)
	if end.tag != KindAbsent {
		to = end.Int()
	}
	checkInterval(from, to, length(of))
	switch of.tag {
	case KindString:
		return StringOf(of.Units()[from:to])
	case KindText:
		return Text(of.CodePoints()[from:to])
	}
	l := m.newList(to - from)
	for i := range l.items {
		l.items[i] = elementAt(of, from+i)
	}
	return l.Value()
}

func repeated(m *Machine, of, times, _ Value) Value {
	size, n := length(of), bound(times)
	if n < 0 {
		panic(wrongValue{times, "a non-negative integer"})
	}
	if size == 0 {
		n = 0
	}
	total := size * int(min(n, 2*maxCodeUnits))
	if of.tag != KindList {
		units, part := m.newUnits(total), of.Units()
		for range n {
			units = append(units, part...)
		}
		return StringOf(units)
	}
	l := m.newList(total)
	for at := 0; at < total; at += size {
		copy(l.items[at:], of.List().items)
	}
	return l.Value()
}

func indexOf(m *Machine, in, x Value) int {
	if in.tag == KindList && (x.tag != KindString && x.tag != KindText || !startsWithCharacter(in.List())) {
		items := in.List().items
		m.budget.spend(len(items) / elementsPerStep)
		if comparedByContent>>x.tag&1 == 0 {
			return slices.Index(items, x)
		}
		for i := range items {
			if Same(items[i], x) {
				return i
			}
		}
		return -1
	}
	m.budget.spend(length(in) / elementsPerStep)
	if in.tag == KindString {
		return indexOfPart(in.Units(), x.Units())
	}
	return indexOfPart(in.CodePoints(), x.CodePoints())
}

func startsWithCharacter(l *List) bool { return len(l.items) > 0 && characters>>l.items[0].tag&1 != 0 }

func indexOfPart[T uint16 | rune](whole, part []T) int {
	for i := 0; i+len(part) <= len(whole); i++ {
		if slices.Equal(whole[i:i+len(part)], part) {
			return i
		}
	}
	return -1
}

func hasDuplicates(m *Machine, items []Value) bool {
	if len(items) > 2*maxUnindexed && !slices.ContainsFunc(items, func(v Value) bool { return v.tag != KindString }) {
		seen := make(map[string]bool, len(items))
		for _, item := range items {
			seen[item.key()] = true
		}
		return len(seen) < len(items)
	}
	for i, item := range items {
		m.budget.spend(i / elementsPerStep)
		if slices.ContainsFunc(items[:i], func(earlier Value) bool { return Same(earlier, item) }) {
			return true
		}
	}
	return false
}

func sorted(m *Machine, list, by, _ Value) Value {
	items, keys := scanned(m, list), m.Items(by)
	places := make([]int, len(items))
	for i := range places {
		places[i] = i
	}
	slices.SortStableFunc(places, func(i, j int) int {
		if keys[i].tag == KindString {
			return slices.Compare(keys[i].Units(), keys[j].Units())
		}
		return compare(keys[i], keys[j])
	})
	l := m.newList(len(items))
	for i, at := range places {
		l.items[i] = items[at]
	}
	return l.Value()
}

func sortWith(m *Machine, list, comparator, _ Value) Value {
	items, result := slices.Clone(scanned(m, list)), m.known.unused.asCompletion()
	mergeSort(items, make([]Value, len(items)), func(a, b Value) bool {
		if result.IsAbrupt() {
			return false
		}
		v := m.Apply(comparator, a, b)
		if v.IsAbrupt() {
			result = v
			return false
		}
		return v.Unwrap().Float() > 0
	})
	replaceItems(m, list, items)
	return result
}

// mergeSort sorts stably, and always asks about an earlier element and then a later one.
func mergeSort(items, spare []Value, goesAfter func(a, b Value) bool) {
	if len(items) < 2 {
		return
	}
	middle := len(items) / 2
	mergeSort(items[:middle], spare, goesAfter)
	mergeSort(items[middle:], spare, goesAfter)
	left, right := spare[:copy(spare, items[:middle])], items[middle:]
	for at := 0; len(left) > 0; at++ {
		if len(right) > 0 && goesAfter(left[0], right[0]) {
			items[at], right = right[0], right[1:]
		} else {
			items[at], left = left[0], left[1:]
		}
	}
}
