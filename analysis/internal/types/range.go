package types

import (
	"cmp"
	"math"
	"slices"
)

// RangeClass says of which numbers a Range is.
type RangeClass uint8

// The classes of finite number. *-0* is a flat part, and no IntegralNumber.
const (
	Integer RangeClass = iota
	Fraction
	IntegralNumber
	FractionalNumber
	BigInt
)

func (c RangeClass) integral() bool { return c != Fraction && c != FractionalNumber }

// A Range holds the numbers of one class from Min to Max, inclusive. The bounds
// may be infinite; the numbers are not.
type Range struct {
	Class    RangeClass
	Min, Max float64
}

const (
	maxRanges  = 4       // in one class; more become one
	exactLimit = 1 << 53 // below it, a float64 tells an integer from its neighbours
)

var inf = math.Inf(1)

// The numeric types.
var (
	IntegerType      = Ranged(Integer, -inf, inf)
	MathType         = Join(IntegerType, Ranged(Fraction, -inf, inf))
	ExtendedMathType = MathType.With(Infinity | NegativeInfinity)
	FiniteNumberType = Join(Ranged(IntegralNumber, -inf, inf), Ranged(FractionalNumber, -inf, inf)).With(NegativeZero)
	NumberType       = FiniteNumberType.With(NaN | NumberInfinity | NumberNegativeInfinity)
	BigIntType       = Ranged(BigInt, -inf, inf)
	NumericType      = Join(ExtendedMathType, Join(NumberType, BigIntType))
)

// Ranged returns the type of the numbers of a class between two bounds.
func Ranged(class RangeClass, low, high float64) *Type {
	if class.integral() {
		low, high = math.Ceil(low), math.Floor(high)
	}
	if r := (Range{class, low, high}); r.inhabited() {
		if t := unbound.find(r.mix(hashOfBits(0))); t != nil {
			return t
		}
		return seal(Type{ranges: []Range{r}})
	}
	return Never
}

func (r Range) inhabited() bool {
	return r.Min < r.Max || r.Min == r.Max && !math.IsInf(r.Min, 0) && r.Class.integral() == (r.Min == math.Floor(r.Min))
}

// Ranges returns the finite numbers, in order.
func (t *Type) Ranges() []Range { return t.ranges }

func subRanges(a, b []Range) bool {
	for _, r := range a {
		if !slices.ContainsFunc(b, func(s Range) bool { return s.Class == r.Class && s.Min <= r.Min && r.Max <= s.Max }) {
			return false
		}
	}
	return true
}

func joinRanges(a, b []Range) []Range {
	switch {
	case subRanges(b, a):
		return a
	case subRanges(a, b):
		return b
	}
	return normalRanges(slices.Concat(a, b))
}

// normalRanges sorts ranges and merges those that touch.
func normalRanges(ranges []Range) []Range {
	slices.SortFunc(ranges, func(r, s Range) int { return cmp.Or(cmp.Compare(r.Class, s.Class), cmp.Compare(r.Min, s.Min)) })
	var out []Range
	first := 0 // where the current class starts in out
	for _, r := range ranges {
		if len(out) == 0 || out[len(out)-1].Class != r.Class {
			first, out = len(out), append(out, r)
			continue
		}
		last := &out[len(out)-1]
		switch {
		case r.Min <= last.Max || r.Class.integral() && r.Min <= last.Max+1:
			last.Max = max(last.Max, r.Max)
		case len(out)-first == maxRanges:
			out = out[:first+1]
			out[first].Max = r.Max
		default:
			out = append(out, r)
		}
	}
	return out
}

func meetRanges(a, b []Range) []Range {
	var out []Range
	for _, r := range a {
		for _, s := range b {
			if both := (Range{r.Class, max(r.Min, s.Min), min(r.Max, s.Max)}); r.Class == s.Class && both.inhabited() {
				out = append(out, both)
			}
		}
	}
	return out
}

func minusRanges(a, b []Range) []Range {
	for _, s := range b {
		var rest []Range
		for _, r := range a {
			if r.Class != s.Class || r.Max < s.Min || s.Max < r.Min {
				rest = append(rest, r)
				continue
			}
			step := 0.0
			if r.Class.integral() {
				step = 1
			}
			if below := (Range{r.Class, r.Min, s.Min - step}); r.Min < s.Min && below.inhabited() {
				rest = append(rest, below)
			}
			if above := (Range{r.Class, s.Max + step, r.Max}); s.Max < r.Max && above.inhabited() {
				rest = append(rest, above)
			}
		}
		a = rest
	}
	if len(a) > 1 && len(b) > 0 {
		return normalRanges(a)
	}
	return a
}

// hull returns the one range that covers those of a class.
func hull(ranges []Range, class RangeClass) (Range, bool) {
	whole, found := Range{class, inf, -inf}, false
	for _, r := range ranges {
		if r.Class == class {
			whole.Min, whole.Max, found = min(whole.Min, r.Min), max(whole.Max, r.Max), true
		}
	}
	return whole, found
}

func widenRanges(old, joined []Range) []Range {
	if slices.Equal(old, joined) {
		return joined
	}
	var out []Range
	for class := Integer; class <= BigInt; class++ {
		now, ok := hull(joined, class)
		if !ok {
			continue
		}
		if before, ok := hull(old, class); ok {
			if now.Max > before.Max {
				now.Max = inf
			}
			switch {
			case now.Min >= before.Min || now.Min == -1:
			case now.Min >= 0:
				now.Min = 0
			default:
				now.Min = -inf
			}
		}
		out = append(out, now)
	}
	return out
}
