package interp

import (
	"slices"
	"unicode"

	"github.com/stepcheck/stepcheck/internal/ir"
)

var textOperations = map[ir.Opcode]operation{
	ir.OpJoin: func(m *Machine, list, separator, _ Value) Value {
		var parts [][]uint16
		for i, item := range m.Items(list) {
			if i > 0 {
				parts = append(parts, separator.Units())
			}
			parts = append(parts, item.Units())
		}
		return joined(m, parts)
	},
	ir.OpReplaceAll: replaceAll,
	ir.OpTrimStart: func(m *Machine, text, set, _ Value) Value {
		units := text.Units()
		for len(units) > 0 && set.CharSet().Has(rune(units[0])) {
			units = units[1:]
			m.budget.spend(1)
		}
		return StringOf(units)
	},
	ir.OpTrimEnd: func(m *Machine, text, set, _ Value) Value {
		units := text.Units()
		for len(units) > 0 && set.CharSet().Has(rune(units[len(units)-1])) {
			units = units[:len(units)-1]
			m.budget.spend(1)
		}
		return StringOf(units)
	},
	ir.OpCompareText:  func(_ *Machine, a, b, _ Value) Value { return Integer(int64(slices.Compare(a.Units(), b.Units()))) },
	ir.OpCodeUnit:     func(_ *Machine, x, _, _ Value) Value { return CodeUnit(uint16(numericValue(x, 0xFFFF))) },
	ir.OpCodePoint:    func(_ *Machine, x, _, _ Value) Value { return CodePoint(rune(numericValue(x, unicode.MaxRune))) },
	ir.OpNumericValue: func(_ *Machine, x, _, _ Value) Value { return Integer(int64(numericValue(x, maxSafe))) },
	ir.OpCodePoints: func(m *Machine, text, _, _ Value) Value {
		units := text.Units()
		l := m.newList(len(units))
		for i, u := range units {
			l.items[i] = CodePoint(rune(u))
		}
		return l.Value()
	},
	ir.OpASCIILower: func(m *Machine, text, _, _ Value) Value { return shifted(m, text, 'A', 'a') },
	ir.OpASCIIUpper: func(m *Machine, text, _, _ Value) Value { return shifted(m, text, 'a', 'A') },
}

func numericValue(v Value, most int64) int {
	if smallIntegers>>v.tag&1 == 0 {
		points := v.CodePoints()
		if len(points) != 1 {
			panic(wrongValue{v, "a single character"})
		}
		v = CodePoint(points[0])
	}
	if v.bits > uint64(most) {
		panic(wrongValue{v, "the numeric value of a character"})
	}
	return int(v.bits)
}

// shifted replaces the 26 letters from one code unit on by those from another.
func shifted(m *Machine, text Value, from, to uint16) Value {
	units := append(m.newUnits(length(text)), text.Units()...)
	for i, u := range units {
		if u-from < 26 {
			units[i] = u - from + to
		}
	}
	return StringOf(units)
}

func concatenate(c *compiler, exprs []ir.Expr) expression {
	m, args := c.m, c.operands(exprs)
	return func(fp frame) Value {
		var buffer [4][]uint16
		parts := buffer[:0]
		for i := range args {
			parts = append(parts, args[i].get(fp).Units())
		}
		return joined(m, parts)
	}
}

func joined(m *Machine, parts [][]uint16) Value {
	n := 0
	for _, part := range parts {
		n += len(part)
	}
	for _, part := range parts {
		if len(part) == n {
			return StringOf(part)
		}
	}
	if n == 0 {
		return StringOf(nil)
	}
	units := m.extend(parts[0], n)
	for _, part := range parts[1:] {
		units = append(units, part...)
	}
	m.growing.note(units)
	return StringOf(units)
}

func replaceAll(m *Machine, text, old, with Value) Value {
	var parts [][]uint16
	rest, sought := text.Units(), old.Units()
	for len(sought) > 0 {
		at := indexOfPart(rest, sought)
		if at < 0 {
			break
		}
		parts, rest = append(parts, rest[:at], with.Units()), rest[at+len(sought):]
	}
	return joined(m, append(parts, rest))
}

// growing holds the long Strings that concatenation made last, with the room after them.
// Adding to one of them copies nothing, so a loop that builds a String takes linear time.
type growing struct {
	strings [4][]uint16
	oldest  int
}

const minGrowing = 128

// extend returns some code units, with room for n in all.
func (h *Heap) extend(start []uint16, n int) []uint16 {
	if n < minGrowing || len(start) == 0 {
		return append(h.newUnits(n), start...)
	}
	for i, s := range h.growing.strings {
		if len(s) == len(start) && &s[0] == &start[0] {
			h.growing.strings[i], h.growing.oldest = nil, i
			if n <= cap(s) {
				h.budget.allocate(2 * (n - len(s)))
				return s
			}
			n = max(n, min(n+n/2, maxCodeUnits))
		}
	}
	return append(h.newUnits(n), start...)
}

func (g *growing) note(units []uint16) {
	if len(units) >= minGrowing {
		g.strings[g.oldest], g.oldest = units, (g.oldest+1)%len(g.strings)
	}
}
