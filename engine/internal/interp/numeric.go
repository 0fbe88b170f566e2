package interp

import (
	"math"
	"slices"

	"github.com/stepcheck/stepcheck/internal/ir"
)

func arithmetic(c *compiler, e *ir.Arithmetic) expression {
	m, op, x := c.m, e.Op, c.operand(e.X)
	if op == ir.Negate {
		return func(fp frame) Value { return negate(x.get(fp)) }
	}
	y := c.operand(e.Y)
	return func(fp frame) Value {
		a, b := x.get(fp), y.get(fp)
		if a.tag == KindInteger && b.tag == KindInteger {
			if n, ok := smallArithmetic(op, int64(a.bits), int64(b.bits)); ok {
				return Integer(n)
			}
		}
		return m.arithmetic(op, a, b)
	}
}

func conversion(c *compiler, e *ir.Convert) expression {
	if inner, ok := exact(e.X).(*ir.Arithmetic); ok && e.To == ir.ToNumber && inner.Op <= ir.Divide {
		return roundedArithmetic(c, inner)
	}
	x := c.operand(e.X)
	if _, applies := exact(e.X).(*ir.Apply); applies {
		// Nothing declares what an operation in an alias returns, and NumericToRawBytes had no "!" until 2025.
		apply := x
		x.term = computed(func(fp frame) Value {
			v := apply.get(fp)
			if v.Completion() == Normal {
				return v.Unwrap()
			}
			return v
		})
	}
	switch e.To {
	case ir.ToNumber:
		return func(fp frame) Value { return toNumber(x.get(fp)) }
	case ir.ToBigInt:
		return func(fp frame) Value { return toBigInt(x.get(fp)) }
	default:
		extended := e.To == ir.ToExtendedMath
		return func(fp frame) Value { return toMath(x.get(fp), extended) }
	}
}

func toNumber(v Value) Value {
	if v.tag == KindBigInt {
		v = toMath(v, false)
	}
	return Number(v.Float())
}

// roundedArithmetic compiles 𝔽(x + y) and its like. On operands that a float64 holds, the
// processor's operation rounds the exact result just as 𝔽 does, but for the sign of an exact zero.
func roundedArithmetic(c *compiler, e *ir.Arithmetic) expression {
	m, op, x, y := c.m, e.Op, c.operand(e.X), c.operand(e.Y)
	return func(fp frame) Value {
		a, b := x.get(fp), y.get(fp)
		if mathValues>>a.tag&(mathValues>>b.tag)&1 != 0 && a.bits != 0 && b.bits != 0 {
			p, pExact := asFloat(a)
			if q, qExact := asFloat(b); pExact && qExact {
				return Number(floatArithmetic(op, p, q))
			}
		}
		return toNumber(m.arithmetic(op, a, b))
	}
}

var exactFunctions = map[string]func(Value) Value{
	"abs": abs, "floor": floor, "ceil": ceil, "truncate": truncate,
	"sign": func(v Value) Value { return Integer(int64(sign(v))) },
}

var approximateFunctions = map[string]func(float64) float64{
	"sqrt": math.Sqrt, "cbrt": math.Cbrt, "exp": math.Exp, "expm1": math.Expm1, "ln": math.Log, "log2": math.Log2, "log10": log10,
	"sin": math.Sin, "asin": math.Asin, "sinh": math.Sinh, "asinh": math.Asinh,
	"cos": math.Cos, "acos": math.Acos, "cosh": math.Cosh, "acosh": math.Acosh,
	"tan": math.Tan, "atan": math.Atan, "tanh": math.Tanh, "atanh": math.Atanh,
}

// log10 is exact for the powers of ten.
func log10(f float64) float64 {
	l := math.Log10(f)
	if n := math.Round(l); math.Abs(n) <= 308 && math.Pow10(int(n)) == f {
		return n
	}
	return l
}

func mathCall(c *compiler, e *ir.MathCall) expression {
	if apply := exactFunctions[e.Name]; apply != nil && len(e.Args) == 1 {
		if inner, ok := exact(e.Args[0]).(*ir.Arithmetic); ok && inner.Op == ir.Divide && (e.Name == "floor" || e.Name == "truncate") {
			return quotient(c, inner, e.Name == "floor")
		}
		x := c.operand(e.Args[0])
		return func(fp frame) Value { return apply(x.get(fp)) }
	}
	switch {
	case (e.Name == "min" || e.Name == "max") && len(e.Args) > 0:
		return extreme(c.operands(e.Args), map[string]int{"min": -1, "max": 1}[e.Name])
	case e.Name == "clamp" && len(e.Args) == 3:
		args := c.operands(e.Args)
		return extreme([]operand{{term: computed(extreme(args[:2], 1))}, args[2]}, -1)
	}
	x := approximateCall(c, e)
	if x == nil {
		return givingUp("nothing defines " + e.Name)
	}
	return func(fp frame) Value { return toMath(Number(x(fp)), true) }
}

// extreme compiles min, for the direction -1, or max.
func extreme(args []operand, direction int) expression {
	return func(fp frame) Value {
		best := args[0].get(fp)
		for i := 1; i < len(args); i++ {
			if v := args[i].get(fp); compare(v, best) == direction {
				best = v
			}
		}
		return best
	}
}

// quotient compiles floor(x / y) or truncate(x / y).
func quotient(c *compiler, e *ir.Arithmetic, down bool) expression {
	m, x, y := c.m, c.operand(e.X), c.operand(e.Y)
	return func(fp frame) Value {
		a, b := x.get(fp), y.get(fp)
		small := smallIntegers>>a.tag&(smallIntegers>>b.tag)&1 != 0 && int64(b.bits) > 0
		switch {
		case small && down:
			return Integer(floorDivide(int64(a.bits), int64(b.bits)))
		case small:
			return Integer(int64(a.bits) / int64(b.bits))
		case down:
			return floor(m.arithmetic(ir.Divide, a, b))
		default:
			return truncate(m.arithmetic(ir.Divide, a, b))
		}
	}
}

// An approximation is an expression that is evaluated in floating point.
type approximation func(frame) float64

func approximate(c *compiler, e ir.Expr) approximation {
	switch e := exact(e).(type) {
	case *ir.Arithmetic:
		x := approximate(c, e.X)
		if e.Op == ir.Negate {
			return func(fp frame) float64 { return -x(fp) }
		}
		y := approximate(c, e.Y)
		return func(fp frame) float64 { return floatArithmetic(e.Op, x(fp), y(fp)) }
	case *ir.Convert:
		return approximate(c, e.X)
	case *ir.MathCall:
		if x := approximateCall(c, e); x != nil {
			return x
		}
	}
	x := c.operand(e)
	return func(fp frame) float64 { return toNumber(x.get(fp)).float() }
}

// approximateCall returns nil unless the function has no exact value.
func approximateCall(c *compiler, e *ir.MathCall) approximation {
	switch apply := approximateFunctions[e.Name]; {
	case e.Name == "pi":
		return func(frame) float64 { return math.Pi }
	case len(e.Args) != 1:
		return nil
	case e.Name == "hypot":
		list := c.operand(e.Args[0])
		return func(fp frame) (length float64) {
			for _, v := range list.get(fp).List().items {
				length = math.Hypot(length, v.Float())
			}
			return length
		}
	case apply == nil:
		return nil
	default:
		if sum, ok := exact(e.Args[0]).(*ir.Arithmetic); ok && e.Name == "ln" && sum.Op == ir.Add {
			return logOfSum(c, sum)
		}
		x := approximate(c, e.Args[0])
		return func(fp frame) float64 { return apply(x(fp)) }
	}
}

// logOfSum keeps the digits of a small term that is added to 1.
func logOfSum(c *compiler, sum *ir.Arithmetic) approximation {
	x, y := approximate(c, sum.X), approximate(c, sum.Y)
	return func(fp frame) float64 {
		terms := []float64{x(fp), y(fp)}
		if one := slices.Index(terms, 1); one >= 0 {
			return math.Log1p(terms[1-one])
		}
		return math.Log(terms[0] + terms[1])
	}
}
