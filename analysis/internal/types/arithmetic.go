package types

import (
	"math"
	"math/big"
	"strconv"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// NumericKind is a set of the three kinds of number, which never mix.
type NumericKind uint8

// The kinds of number.
const (
	MathKind NumericKind = 1 << iota
	NumberKind
	BigIntKind
)

const numberBits = NaN | NegativeZero | NumberInfinity | NumberNegativeInfinity

// NumericKinds returns the kinds of number that the type includes.
func (t *Type) NumericKinds() (kinds NumericKind) {
	if t.Has(Infinity | NegativeInfinity) {
		kinds |= MathKind
	}
	if t.Has(numberBits) {
		kinds |= NumberKind
	}
	for _, r := range t.ranges {
		kinds |= r.Class.kind()
	}
	return kinds
}

func (c RangeClass) kind() NumericKind {
	return [...]NumericKind{MathKind, MathKind, NumberKind, NumberKind, BigIntKind}[c]
}

// Type returns the type of all numbers of the kinds.
func (k NumericKind) Type() *Type {
	t := Never
	for i, all := range [...]*Type{ExtendedMathType, NumberType, BigIntType} {
		if k&(1<<i) != 0 {
			t = Join(t, all)
		}
	}
	return t
}

// A Quantity sums up the numbers of one kind in a type, for arithmetic.
type Quantity struct {
	Min, Max             float64 // of the finite ones; Min > Max if there is none
	Fractional           bool
	Above, Below, NotNum bool // +∞, -∞ and *NaN*
}

// Quantity returns the numbers of one kind.
func (t *Type) Quantity(kind NumericKind) Quantity {
	q := Quantity{Min: inf, Max: -inf}
	for _, r := range t.ranges {
		if r.Class.kind() == kind {
			q.Min, q.Max, q.Fractional = min(q.Min, r.Min), max(q.Max, r.Max), q.Fractional || !r.Class.integral()
		}
	}
	switch kind {
	case MathKind:
		q.Above, q.Below = t.Has(Infinity), t.Has(NegativeInfinity)
	case NumberKind:
		q.Above, q.Below, q.NotNum = t.Has(NumberInfinity), t.Has(NumberNegativeInfinity), t.Has(NaN)
		if t.Has(NegativeZero) {
			q.Min, q.Max = min(q.Min, 0), max(q.Max, 0)
		}
	case BigIntKind:
	}
	return q
}

// Finite reports whether the quantity has any finite value.
func (q Quantity) Finite() bool { return q.Min <= q.Max }

// As returns the quantity as numbers of one kind.
func (q Quantity) As(kind NumericKind) *Type {
	whole, above, below, notNum := Integer, Infinity, NegativeInfinity, Bits(0)
	switch kind {
	case BigIntKind:
		return Ranged(BigInt, math.Floor(q.Min), math.Ceil(q.Max))
	case NumberKind:
		whole, above, below, notNum = IntegralNumber, NumberInfinity, NumberNegativeInfinity, NaN
	case MathKind:
	}
	t := Ranged(whole, q.Min, q.Max)
	if q.Fractional {
		t = Join(t, Ranged(whole+1, q.Min, q.Max))
	}
	return t.With(when(q.Above, above) | when(q.Below, below) | when(q.NotNum, notNum))
}

func when(holds bool, bits Bits) Bits {
	if holds {
		return bits
	}
	return 0
}

// Negated returns the negations of the quantity.
func (q Quantity) Negated() Quantity {
	q.Min, q.Max, q.Above, q.Below = -q.Max, -q.Min, q.Below, q.Above
	return q
}

// Negated returns the negations of the numbers of one kind. That of *+0* is *-0*.
func (t *Type) Negated(kind NumericKind) *Type {
	hasZero := kind == NumberKind && subRanges([]Range{{IntegralNumber, 0, 0}}, t.ranges)
	return t.Quantity(kind).Negated().As(kind).With(when(hasZero, NegativeZero))
}

// Apply returns the results of an operator. It does not model overflow.
func (q Quantity) Apply(op ir.ArithmeticOp, r Quantity) Quantity {
	if op == ir.Subtract {
		return q.Apply(ir.Add, r.Negated())
	}
	out := Quantity{Min: -inf, Max: inf, Fractional: q.Fractional || r.Fractional, NotNum: q.NotNum || r.NotNum}
	if op == ir.Add {
		out.Above, out.Below = q.Above || r.Above, q.Below || r.Below
	} else if op != ir.Modulo && (q.Above || q.Below || r.Above || r.Below) {
		out.Above, out.Below = true, q.Below || r.Below || q.Min < 0 || r.Min < 0
	}
	if !q.Finite() || !r.Finite() {
		out.Min, out.Max = inf, -inf
		return out
	}
	switch op {
	case ir.Add:
		out.Min, out.Max = q.Min+r.Min, q.Max+r.Max
	case ir.Multiply:
		out.Min, out.Max = corners(q, r, product)
	case ir.Divide:
		if r.Min > 0 || r.Max < 0 {
			out.Min, out.Max = corners(q, r, func(x, y float64) float64 { return x / y })
		} else if q.Min >= 0 && r.Min >= 0 {
			out.Min = 0
		}
		out.Fractional = out.Min != out.Max || out.Min != math.Floor(out.Min)
	case ir.Modulo:
		if r.Min >= 0 {
			out.Min, out.Max = 0, r.Max
			if !out.Fractional && r.Max >= 1 {
				out.Max--
			}
		}
	case ir.Power:
		out.Fractional = out.Fractional || r.Min < 0
		if q.Min >= 1 {
			out.Min, out.Max = corners(q, r, math.Pow)
		} else if q.Min >= 0 {
			out.Min = 0
		}
	case ir.Subtract, ir.Negate:
	}
	return out.rounded()
}

// rounded moves outwards the bounds that floating point may have moved inwards.
func (q Quantity) rounded() Quantity {
	if math.IsNaN(q.Min) || q.Min < -exactLimit {
		q.Min = -inf
	}
	if math.IsNaN(q.Max) || q.Max > exactLimit {
		q.Max = inf
	}
	q.Min, q.Max = min(q.Min, exactLimit), max(q.Max, -exactLimit)
	return q
}

// product takes a fraction as the decimal that the text wrote, so that 8.64 × 10¹⁵ is not off by one.
func product(x, y float64) float64 {
	if x == 0 || y == 0 {
		return 0
	}
	integers := x == math.Trunc(x) && y == math.Trunc(y)
	if integers || !(math.Abs(x*y) < inf) {
		return x * y
	}
	exact, _ := new(big.Rat).Mul(decimal(x), decimal(y)).Float64()
	return exact
}

func decimal(finite float64) *big.Rat {
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(finite, 'g', -1, 64))
	return r
}

func corners(q, r Quantity, f func(x, y float64) float64) (low, high float64) {
	low, high = inf, -inf
	for _, v := range [...]float64{f(q.Min, r.Min), f(q.Min, r.Max), f(q.Max, r.Min), f(q.Max, r.Max)} {
		if !math.IsNaN(v) { // ∞/∞ lies between the other corners
			low, high = min(low, v), max(high, v)
		}
	}
	return low, high
}

// Least returns the results of min(q, r).
func (q Quantity) Least(r Quantity) Quantity {
	out := Quantity{Min: min(q.Min, r.Min), Max: -inf, Fractional: q.Fractional || r.Fractional}
	out.Above, out.Below = q.Above && r.Above, q.Below || r.Below
	if q.Finite() && r.Finite() {
		out.Max = min(q.Max, r.Max)
	}
	if q.Above {
		out.Max = max(out.Max, r.Max)
	}
	if r.Above {
		out.Max = max(out.Max, q.Max)
	}
	return out
}

// Greatest returns the results of max(q, r).
func (q Quantity) Greatest(r Quantity) Quantity { return q.Negated().Least(r.Negated()).Negated() }

// AtMost returns the type of all numbers of a kind that may be at most some
// value of q or, if strict, less than one.
func (q Quantity) AtMost(kind NumericKind, strict bool) *Type { return q.bound(kind, strict, false) }

// AtLeast is the mirror image of AtMost.
func (q Quantity) AtLeast(kind NumericKind, strict bool) *Type {
	return q.Negated().bound(kind, strict, true)
}

func (q Quantity) bound(kind NumericKind, strict, mirrored bool) *Type {
	fractions := Quantity{Min: -inf, Max: q.Max, Fractional: true, Below: q.Finite() || q.Above || !strict, Above: q.Above && !strict}
	if q.Above {
		fractions.Max = inf
	}
	integers := fractions
	integers.Fractional = false
	if strict {
		integers.Max = math.Ceil(integers.Max) - 1
	}
	zero := when(kind == NumberKind && fractions.Max >= 0, NegativeZero)
	if mirrored {
		fractions, integers = fractions.Negated(), integers.Negated()
	}
	t := integers.As(kind).With(zero)
	switch kind {
	case MathKind:
		return Join(t, Ranged(Fraction, fractions.Min, fractions.Max))
	case NumberKind:
		return Join(t, Ranged(FractionalNumber, fractions.Min, fractions.Max))
	default:
		return t
	}
}
