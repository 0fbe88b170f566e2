package interp

import (
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// mathValue draws values of every representation, and those at which one gives way to the next.
func mathValue(t *rapid.T, label string) Value {
	switch rapid.IntRange(0, 3).Draw(t, label+" kind") {
	case 0:
		return Integer(rapid.Int64().Draw(t, label))
	case 1:
		return Integer(rapid.SampledFrom([]int64{0, 1, -1, 2, math.MaxInt64, math.MinInt64, maxSafe + 1, 1 << 32, -1 << 31}).Draw(t, label))
	case 2:
		return Real(rapid.Float64Range(-math.MaxFloat64, math.MaxFloat64).Draw(t, label))
	default:
		return Rational(big.NewRat(rapid.Int64().Draw(t, label), rapid.Int64Min(1).Draw(t, label+" denominator")))
	}
}

func TestArithmeticIsExact(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var h Heap
		h.budget.reset(Limits{})
		a, b := mathValue(t, "a"), mathValue(t, "b")
		x, y := a.Rat(), b.Rat()
		want := map[ir.ArithmeticOp]*big.Rat{
			ir.Add: new(big.Rat).Add(x, y), ir.Subtract: new(big.Rat).Sub(x, y), ir.Multiply: new(big.Rat).Mul(x, y),
		}
		if y.Sign() != 0 {
			want[ir.Divide] = new(big.Rat).Quo(x, y)
			whole := new(big.Rat).SetInt(floorOf(want[ir.Divide]))
			want[ir.Modulo] = new(big.Rat).Sub(x, whole.Mul(whole, y))
		}
		for op, r := range want {
			if got := h.arithmetic(op, a, b); !Same(got, Rational(r)) || got.tag != Rational(r).tag {
				t.Fatalf("operator %d on %v and %v gives %v, want %v", op, x, y, got.Rat(), r)
			}
		}
		if got := compare(a, b); got != x.Cmp(y) {
			t.Fatalf("compare(%v, %v) = %d", x, y, got)
		}
		if got := floor(a); !Same(got, BigInteger(floorOf(x))) {
			t.Fatalf("floor(%v) = %v", x, got.Rat())
		}
		if got := negate(a); !Same(got, Rational(new(big.Rat).Neg(x))) {
			t.Fatalf("-(%v) = %v", x, got.Rat())
		}
	})
}
