package phrase

import (
	"math"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// interval parses the bounds of a numeric type: "in the inclusive interval from
// 0 to 9", "in the interval from 0 (inclusive) to 9 (exclusive)", "between 1
// and 9 inclusive", "≥ 1". A bound that is no constant makes the type Loose.
func (p *typeParser) interval(t *ir.Type, i int) (*ir.Type, int) {
	if !typeIsNumeric(t) {
		return nil, 0
	}
	low, high := typeBound{value: math.Inf(-1)}, typeBound{value: math.Inf(1)}
	var end int
	if p.is(i, "≥") || p.is(i, ">") {
		low, end = p.bound(i+1, low.value)
		low.exclusive = p.is(i, ">")
	} else if at := p.intervalStart(i); at > 0 {
		if low, end = p.bound(at, low.value); end == 0 || !p.is(end, "to") && !p.is(end, "and") && !p.is(end, "through") {
			return nil, 0
		}
		high, end = p.bound(end+1, high.value)
	}
	if end == 0 {
		return nil, 0
	}
	if p.is(end, ",") && p.is(end+1, "inclusive") {
		end += 2
	} else if p.is(end, "inclusive") {
		end++
	}
	return typeMapped(t, func(t *ir.Type) bool {
		from, to := low.value, high.value
		whole := t.Kind == ir.Integer || t.Kind == ir.IntegralNumber || t.Kind == ir.BigInt
		if low.exclusive && whole {
			from++
		}
		if high.exclusive && whole {
			to--
		}
		t.Loose = t.Loose || low.vague || high.vague || !whole && (low.exclusive || high.exclusive)
		return typeBounded(t, from, to, false)
	}), end
}

func typeIsNumeric(t *ir.Type) bool {
	for t.Kind == ir.Union {
		t = t.Args[0]
	}
	return ir.BigInt <= t.Kind && t.Kind <= ir.NegativeInfinity
}

func (p *typeParser) intervalStart(i int) int {
	for _, words := range []string{
		"in the inclusive interval from", "in the interval from", "in the inclusive range from", "in the inclusive range", "in the range",
		"between",
	} {
		if at, ok := p.words(i, words); ok {
			return at
		}
	}
	return 0
}

type typeBound struct {
	value            float64
	exclusive, vague bool
}

// bound parses one end of an interval. In a step, one that is no constant is
// left to the phrases of expressions.
func (p *typeParser) bound(i int, unbounded float64) (typeBound, int) {
	value, end := p.number(i)
	b := typeBound{value: value}
	if end == 0 {
		if !p.lenient || i >= len(p.toks) {
			return b, 0
		}
		b, end = typeBound{value: unbounded, vague: true}, i+1
		if p.is(i, "-") {
			end = min(end+1, len(p.toks))
		}
	}
	if p.is(end, "(") && p.is(end+2, ")") && (p.is(end+1, "inclusive") || p.is(end+1, "exclusive")) {
		b.exclusive = p.is(end+1, "exclusive")
		end += 3
	}
	return b, end
}

// number parses a constant such as "-86400 × 10<sup>9</sup> + 1".
func (p *typeParser) number(i int) (value float64, end int) {
	value, end = p.power(i)
	for end > 0 && (p.is(end, "×") || p.is(end, "-") || p.is(end, "+")) {
		operand, after := p.power(end + 1)
		switch {
		case after == 0:
			return 0, 0
		case p.is(end, "×"):
			value *= operand
		case p.is(end, "-"):
			value -= operand
		default:
			value += operand
		}
		end = after
	}
	return value, end
}

// power parses a number with its sign and any exponent.
func (p *typeParser) power(i int) (value float64, end int) {
	sign := 1.0
	if p.is(i, "-") {
		sign, i = -1, i+1
	}
	if i >= len(p.toks) {
		return 0, 0
	}
	value, ok := numberIn(&p.toks[i])
	if !ok {
		return 0, 0
	}
	if p.is(i+1, markup.SuperscriptStart) {
		if !p.is(i+3, markup.SuperscriptEnd) {
			return 0, 0
		}
		exponent, ok := numberIn(&p.toks[i+2])
		if !ok {
			return 0, 0
		}
		return sign * math.Pow(value, exponent), i + 4
	}
	return sign * value, i + 1
}
