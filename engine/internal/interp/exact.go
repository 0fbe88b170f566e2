package interp

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"unsafe"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// maxSafe is the greatest integer up to which a float64 holds them all.
const maxSafe = 1 << 53

// Real returns the mathematical value of a finite float64.
func Real(f float64) Value {
	if n := int64(f); float64(n) == f && f < 1<<63 && f >= -1<<63 {
		return Integer(n)
	}
	return Value{tag: KindReal, bits: math.Float64bits(f)}
}

// Rational returns a mathematical value. The caller must not change r afterwards.
func Rational(r *big.Rat) Value {
	if r.IsInt() && r.Num().IsInt64() {
		return Integer(r.Num().Int64())
	}
	if odd(r.Denom()) <= 1 && odd(r.Num()) <= 53 {
		if f, exact := r.Float64(); exact {
			return Real(f)
		}
	}
	return Value{tag: KindRational, ptr: unsafe.Pointer(r)}
}

// odd returns the length in bits of the odd part of an integer.
func odd(n *big.Int) int { return n.BitLen() - int(n.TrailingZeroBits()) }

// BigInteger returns a mathematical integer.
func BigInteger(n *big.Int) Value {
	if n.IsInt64() {
		return Integer(n.Int64())
	}
	return Rational(new(big.Rat).SetInt(n))
}

// Rat returns a finite mathematical value, Number or BigInt exactly. The caller must not change it.
func (v Value) Rat() *big.Rat {
	switch v.tag {
	case KindInteger, KindCodeUnit, KindCodePoint:
		return new(big.Rat).SetInt64(int64(v.bits))
	case KindRational:
		return v.rational()
	case KindBigInt:
		return new(big.Rat).SetInt(v.Big())
	case KindReal, KindNumber:
		if r := new(big.Rat).SetFloat64(v.float()); r != nil {
			return r
		}
	}
	panic(wrongValue{v, "a finite mathematical value"})
}

// Big returns a BigInt, or an integer of any kind. The caller must not change it.
func (v Value) Big() *big.Int {
	switch {
	case v.tag == KindBigInt && v.ptr != nil:
		return (*big.Int)(v.ptr)
	case v.tag == KindBigInt, v.tag == KindInteger:
		return big.NewInt(int64(v.bits))
	}
	if r := v.Rat(); r.IsInt() {
		return r.Num()
	}
	panic(wrongValue{v, "an integer"})
}

func isInteger(v Value) bool {
	switch v.tag {
	case KindInteger, KindBigInt:
		return true
	case KindReal, KindNumber:
		f := v.float()
		return f == math.Trunc(f) && !math.IsInf(f, 0)
	default:
		return v.tag == KindRational && v.rational().IsInt()
	}
}

// asFloat returns a numeric value as a float64, if that is exact.
func asFloat(v Value) (float64, bool) {
	switch v.tag {
	case KindInteger, KindCodeUnit, KindCodePoint:
		n := int64(v.bits)
		return float64(n), -maxSafe <= n && n <= maxSafe
	case KindReal, KindNumber, KindInfinity:
		return v.float(), true
	default:
		return 0, false
	}
}

// toMath is ℝ. If extended is set, it takes the infinities too.
func toMath(v Value, extended bool) Value {
	switch v.tag {
	case KindNumber:
		f := v.float()
		if f-f == 0 {
			return Real(f)
		}
		if extended && f == f {
			return Value{tag: KindInfinity, bits: v.bits}
		}
	case KindBigInt:
		if v.ptr == nil {
			return Integer(int64(v.bits))
		}
		return BigInteger(v.Big())
	case KindInteger, KindReal, KindRational, KindInfinity:
		return v
	case KindCodeUnit, KindCodePoint:
		return Integer(int64(v.bits))
	}
	panic(wrongValue{v, "a finite Number or a BigInt"})
}

// toBigInt is ℤ.
func toBigInt(v Value) Value {
	if v.tag == KindInteger {
		return Value{tag: KindBigInt, bits: v.bits}
	}
	return BigInt(v.Big())
}

// unordered is the result of comparing with *NaN*.
const unordered = 2

// compare returns -1, 0 or 1 as one numeric value is less than, equal to or greater than another.
func compare(a, b Value) int {
	if smallIntegers>>a.tag&(smallIntegers>>b.tag)&1 != 0 {
		return cmp.Compare(int64(a.bits), int64(b.bits))
	}
	x, xExact := asFloat(a)
	y, yExact := asFloat(b)
	switch {
	case x != x || y != y:
		return unordered
	case xExact && yExact:
		return cmp.Compare(x, y)
	case math.IsInf(x, 0) || math.IsInf(y, 0): // the other is finite, and need not be exact
		return cmp.Compare(x, y)
	default:
		return a.Rat().Cmp(b.Rat())
	}
}

func sign(v Value) int { return compare(v, Integer(0)) }

// arithmetic applies an operator to two values of one numeric kind.
func (h *Heap) arithmetic(op ir.ArithmeticOp, a, b Value) Value {
	switch {
	case smallIntegers>>a.tag&(smallIntegers>>b.tag)&1 != 0:
		if n, ok := smallArithmetic(op, int64(a.bits), int64(b.bits)); ok {
			return Integer(n)
		}
	case op <= ir.Multiply && isSmallReal(a) && isSmallReal(b):
		x, _ := asFloat(a)
		y, _ := asFloat(b)
		if f, ok := exactFloat(op, x, y); ok {
			return Real(f)
		}
	case a.tag == KindNumber && b.tag == KindNumber:
		return Number(floatArithmetic(op, a.float(), b.float()))
	case a.tag == KindBigInt && b.tag == KindBigInt:
		return toBigInt(h.arithmetic(op, toMath(a, false), toMath(b, false)))
	case a.tag == KindInfinity || b.tag == KindInfinity:
		return infiniteArithmetic(op, a, b)
	case a.tag == KindNumber || a.tag == KindBigInt:
		panic(wrongValue{b, "the same kind of number as its other operand"})
	case b.tag == KindNumber || b.tag == KindBigInt:
		panic(wrongValue{a, "the same kind of number as its other operand"})
	}
	return Rational(h.exactArithmetic(op, a.Rat(), b.Rat()))
}

// isSmallReal reports whether a float64 holds a mathematical value, far from overflow and underflow.
func isSmallReal(v Value) bool {
	f, ok := asFloat(v)
	return ok && mathValues>>v.tag&1 != 0 && math.Abs(f) < 0x1p400 && (f == 0 || math.Abs(f) > 0x1p-400)
}

// exactFloat adds, subtracts or multiplies, and reports whether nothing was rounded off.
func exactFloat(op ir.ArithmeticOp, x, y float64) (float64, bool) {
	if op == ir.Multiply {
		product := float64(x * y)
		return product, math.FMA(x, y, -product) == 0
	}
	if op == ir.Subtract {
		y = -y
	}
	sum := x + y
	return sum, sum-x == y && sum-y == x
}

// smallArithmetic reports false if the result is no int64.
func smallArithmetic(op ir.ArithmeticOp, x, y int64) (int64, bool) {
	switch op {
	case ir.Add:
		return x + y, (x+y > x) == (y > 0)
	case ir.Subtract:
		return x - y, (x-y < x) == (y > 0)
	case ir.Multiply:
		return x * y, magnitude(x)+magnitude(y) <= 63
	case ir.Divide:
		if y == 0 || y == -1 {
			return 0, false
		}
		return x / y, x%y == 0
	case ir.Modulo:
		if y == 0 {
			return 0, false
		}
		return x - floorDivide(x, y)*y, true
	default:
		return smallPower(x, y)
	}
}

// magnitude returns the length in bits of the absolute value.
func magnitude(n int64) int { return bits.Len64(uint64(max(n, -n))) }

func smallPower(x, y int64) (int64, bool) {
	if x == 2 && 0 <= y && y < 63 {
		return 1 << y, true
	}
	if y < 0 || y > 63 || int64(magnitude(x))*y > 63 {
		return 0, false
	}
	n := int64(1)
	for range y {
		n *= x
	}
	return n, true
}

func floorDivide(x, y int64) int64 {
	q := x / y
	if x%y != 0 && (x < 0) != (y < 0) {
		q--
	}
	return q
}

func floatArithmetic(op ir.ArithmeticOp, x, y float64) float64 {
	switch op {
	case ir.Add:
		return x + y
	case ir.Subtract:
		return x - y
	case ir.Multiply:
		return x * y
	case ir.Divide:
		return x / y
	case ir.Modulo:
		r := math.Mod(x, y)
		if r != 0 && (r < 0) != (y < 0) {
			r += y
		}
		return r
	default:
		return math.Pow(x, y)
	}
}

// infiniteArithmetic is for an operation with an infinite operand, whose result
// depends only on the sign of a finite one.
func infiniteArithmetic(op ir.ArithmeticOp, a, b Value) Value {
	standIn := func(v Value) float64 {
		if v.tag == KindInfinity {
			return v.float()
		}
		return float64(sign(v))
	}
	f := floatArithmetic(op, standIn(a), standIn(b))
	switch {
	case f != f || op == ir.Power || op == ir.Modulo:
		panic(misstep("this operation on an infinity has no value"))
	case f == 0:
		return Integer(0)
	default:
		return Infinity(cmp.Compare(f, 0))
	}
}

func (h *Heap) exactArithmetic(op ir.ArithmeticOp, x, y *big.Rat) *big.Rat {
	if op == ir.Power {
		return h.power(x, y)
	}
	h.chargeForBits(size(x)+size(y), op != ir.Add && op != ir.Subtract || !x.IsInt() || !y.IsInt())
	if y.Sign() == 0 && (op == ir.Divide || op == ir.Modulo) {
		panic(misstep("this step divides by zero"))
	}
	r := new(big.Rat)
	switch op {
	case ir.Add:
		return r.Add(x, y)
	case ir.Subtract:
		return r.Sub(x, y)
	case ir.Multiply:
		return r.Mul(x, y)
	case ir.Divide:
		return r.Quo(x, y)
	default:
		if x.IsInt() && y.IsInt() && y.Sign() > 0 {
			return r.SetInt(new(big.Int).Mod(x.Num(), y.Num()))
		}
		r.SetInt(floorOf(r.Quo(x, y)))
		return r.Sub(x, r.Mul(r, y))
	}
}

func size(r *big.Rat) int { return r.Num().BitLen() + r.Denom().BitLen() }

// chargeForBits counts the work on integers of some total length.
func (h *Heap) chargeForBits(n int, quadratic bool) {
	if n > maxBits {
		panic(overBudget("an integer is too large"))
	}
	words := n/64 + 1
	if quadratic {
		words *= words/4 + 1
	}
	h.budget.spend(4 + words/elementsPerStep)
}

func (h *Heap) power(x, y *big.Rat) *big.Rat {
	switch {
	case !y.IsInt():
		panic(notRunnable("a power with a fractional exponent has no exact value"))
	case x.Sign() == 0 && y.Sign() < 0:
		panic(misstep("this step divides by zero"))
	}
	n := new(big.Int).Abs(y.Num())
	if growth := size(x) - 2; growth > 0 { // 0, 1 and -1 do not grow
		if n.BitLen() > 31 {
			panic(overBudget("an integer is too large"))
		}
		h.chargeForBits(growth*int(n.Int64()), odd(x.Num()) > 1)
	}
	above, below := new(big.Int).Exp(x.Num(), n, nil), new(big.Int).Exp(x.Denom(), n, nil)
	if y.Sign() < 0 {
		above, below = below, above
	}
	return new(big.Rat).SetFrac(above, below)
}

func negate(v Value) Value {
	switch v.tag {
	case KindNumber:
		return Number(-v.float())
	case KindReal:
		return Real(-v.float())
	case KindInfinity:
		return Infinity(-sign(v))
	case KindBigInt:
		return toBigInt(negate(toMath(v, false)))
	case KindInteger:
		if n := int64(v.bits); n != math.MinInt64 {
			return Integer(-n)
		}
	}
	return Rational(new(big.Rat).Neg(v.Rat()))
}

func floorOf(r *big.Rat) *big.Int { return new(big.Int).Div(r.Num(), r.Denom()) }

func floor(v Value) Value {
	switch v.tag {
	case KindInteger:
		return v
	case KindReal:
		return Real(math.Floor(v.float()))
	case KindNumber:
		return Number(math.Floor(v.float()))
	default:
		return BigInteger(floorOf(v.Rat()))
	}
}

func ceil(v Value) Value { return negate(floor(negate(v))) }

func truncate(v Value) Value {
	if v.tag != KindInteger && sign(v) < 0 {
		return ceil(v)
	}
	return floor(v)
}

func abs(v Value) Value {
	if sign(v) < 0 {
		return negate(v)
	}
	return v
}
