package infer

import (
	"math"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

var (
	operatorNames = [...]string{
		ir.Add: "+", ir.Subtract: "-", ir.Multiply: "×", ir.Divide: "/", ir.Modulo: "modulo", ir.Power: "exponentiation", ir.Negate: "-",
	}
	relationNames = [...]string{ir.Equal: "=", ir.Less: "<", ir.LessOrEqual: "≤", ir.Greater: ">", ir.GreaterOrEqual: "≥"}

	numeric       = types.NumericType.With(types.CodeUnit | types.CodePoint)
	mathematical  = types.ExtendedMathType.With(types.CodeUnit | types.CodePoint)
	numberOrBig   = types.Join(types.NumberType, types.BigIntType)
	finiteOrBig   = types.Join(types.FiniteNumberType, types.BigIntType)
	anyInteger    = types.Quantity{Min: math.Inf(-1), Max: math.Inf(1)}
	codePointSpan = types.Ranged(types.Integer, 0, 0x10FFFF)
)

// numberOf returns the type of a numeric operand. A character counts as its number.
func (mem *memory) numberOf(s *symbol) *types.Type {
	t := mem.typeOf(s)
	if t.Has(types.CodeUnit | types.CodePoint) {
		return types.Join(t.Without(types.CodeUnit|types.CodePoint), codePointSpan)
	}
	return t
}

// quantity is Type.Quantity, with the benefit of the doubt for what is unknown.
func quantity(t *types.Type, kind types.NumericKind) types.Quantity {
	q := t.Quantity(kind)
	if t.Has(types.Unknown) {
		q.Min, q.Max = anyInteger.Min, anyInteger.Max
	}
	return q
}

// commonKinds checks that two operands are numbers of one kind, and returns the
// kinds that both may be of.
func (fr *frame) commonKinds(name string, x, y ir.Expr, sx, sy *symbol) types.NumericKind {
	tx, ty := fr.numberOf(sx), fr.numberOf(sy)
	kx, ky := tx.NumericKinds(), ty.NumericKinds()
	if kx == 0 || ky == 0 || kx == ky {
		return kx | ky
	}
	// Blame the operand that may be of more kinds, or else one that is no literal or was blamed before.
	_, literal := x.(*ir.Value)
	if kx&^ky == 0 || (literal || sy.mixed) && kx&ky == 0 {
		x, y, sx, tx, ty, kx, ky = y, x, sy, ty, tx, ky, kx
	}
	bad := types.Meet(tx.Without(types.Unknown), (kx &^ ky).Type())
	odd := fr.valueOf(sx, x)
	odd.Type = tx
	record(fr.journal, MixedKinds{Demand: Demand{Site: fr.at(x), Value: odd, Want: ty, Misfit: bad}, Operator: name, Other: y})
	if sx.mixed = true; kx&ky != 0 {
		fr.succeeded(sx, types.Minus(fr.typeOf(sx), bad))
	}
	return kx & ky
}

// computed makes the symbol of a numeric result, with one part for each kind.
func (mem *memory) computed(e ir.Expr, kinds types.NumericKind, unknown bool, of func(types.NumericKind) *types.Type) *symbol {
	t := types.Never
	for kind := types.MathKind; kind <= types.BigIntKind; kind <<= 1 {
		if kinds&kind != 0 {
			t = types.Join(t, of(kind))
		}
	}
	if unknown || t.IsNever() {
		t = t.With(types.Unknown)
	}
	s := mem.newSymbol(t, e)
	s.declaredType = kinds.Type().With(t.Bits() & types.Unknown)
	return s
}

func (ev *evaluator) arithmetic(e *ir.Arithmetic) *symbol {
	name := operatorNames[e.Op]
	sx := ev.operand(e.X, numeric, name)
	if e.Y == nil {
		t := ev.numberOf(sx)
		return ev.computed(e, t.NumericKinds(), t.Has(types.Unknown), func(kind types.NumericKind) *types.Type {
			return t.Negated(kind)
		})
	}
	sy := ev.operand(e.Y, numeric, name)
	kinds := ev.commonKinds(name, e.X, e.Y, sx, sy)
	tx, ty := ev.numberOf(sx), ev.numberOf(sy)
	return ev.computed(e, kinds, tx.Has(types.Unknown) || ty.Has(types.Unknown), func(kind types.NumericKind) *types.Type {
		return quantity(tx, kind).Apply(e.Op, quantity(ty, kind)).As(kind)
	})
}

func (ev *evaluator) mathCall(e *ir.MathCall) *symbol {
	args, unknown := make([]types.Quantity, len(e.Args)), len(e.Args) == 0
	for i, x := range e.Args {
		t := ev.numberOf(ev.operand(x, mathematical, e.Name))
		args[i], unknown = quantity(t, types.MathKind), unknown || t.Has(types.Unknown)
	}
	return ev.computed(e, types.MathKind, unknown, func(kind types.NumericKind) *types.Type {
		if len(args) == 0 {
			return types.MathType
		}
		return mathFunction(e.Name, args).As(kind)
	})
}

func mathFunction(name string, args []types.Quantity) types.Quantity {
	q := args[0]
	switch name {
	case "abs":
		if q.Finite() {
			q.Min, q.Max = max(q.Min, -q.Max, 0), max(q.Max, -q.Min)
		}
		q.Above, q.Below = q.Above || q.Below, false
	case "floor":
		q.Min, q.Max, q.Fractional = math.Floor(q.Min), math.Floor(q.Max), false
	case "truncate":
		q.Min, q.Max, q.Fractional = math.Trunc(q.Min), math.Trunc(q.Max), false
	case "min":
		for _, other := range args[1:] {
			q = q.Least(other)
		}
	case "max":
		for _, other := range args[1:] {
			q = q.Greatest(other)
		}
	case "clamp":
		if len(args) == 3 {
			q = q.Greatest(args[1]).Least(args[2])
		}
	default:
		q = anyInteger
		q.Fractional = true
	}
	return q
}

func (ev *evaluator) conversion(e *ir.Convert) *symbol {
	want, name, from, to := finiteOrBig, "ℝ", types.NumberKind|types.BigIntKind, types.MathKind
	switch e.To {
	case ir.ToNumber:
		want, name, from, to = mathematical, "𝔽", types.MathKind, types.NumberKind
	case ir.ToBigInt:
		want, name, from, to = types.IntegerType, "ℤ", types.MathKind, types.BigIntKind
	case ir.ToExtendedMath:
		want, name = numberOrBig.Without(types.NaN), "the extended mathematical value of"
	case ir.ToMath:
	}
	t := ev.numberOf(ev.operand(e.X, want, name))
	return ev.computed(e, to, false, func(types.NumericKind) *types.Type {
		all := types.Never
		for kind := types.MathKind; kind <= types.BigIntKind; kind <<= 1 {
			if from&kind != 0 {
				q := quantity(t, kind)
				if e.To == ir.ToMath {
					q.Above, q.Below = false, false
				}
				q.NotNum = false
				all = types.Join(all, q.As(to))
			}
		}
		return all
	})
}

func (ev *evaluator) compare(cond *ir.Compare) (holds, fails state) {
	symbols := make([]*symbol, len(cond.Operands))
	for i, x := range cond.Operands {
		op := cond.Ops[max(i-1, 0)]
		if op == ir.Equal {
			// "=" is also used of a value that may be a number or something else.
			symbols[i] = ev.value(x)
			continue
		}
		symbols[i] = ev.operand(x, numeric, relationNames[op])
	}
	for i, op := range cond.Ops {
		if op == ir.Equal && !types.Overlaps(ev.typeOf(symbols[i]), ev.typeOf(symbols[i+1])) {
			for j := i; j <= i+1; j++ {
				if !types.Overlaps(ev.typeOf(symbols[j]), numeric) {
					symbols[j] = ev.require(symbols[j], cond.Operands[j], numeric, relationNames[op])
				}
			}
		}
	}
	var failed []state
	for i, op := range cond.Ops {
		x, y := symbols[i], symbols[i+1]
		if _, literal := cond.Operands[i+1].(*ir.Value); literal && op == ir.Equal {
			record(ev.journal, Equality{Site: ev.at(cond), Value: ev.valueOf(x, cond.Operands[i]), Literal: ev.typeOf(y)})
		}
		kinds := ev.commonKinds(relationNames[op], cond.Operands[i], cond.Operands[i+1], x, y)
		holds, fails = ev.fork(cond, func() { ev.relate(x, op, y, kinds, true) }, func() { ev.relate(x, op, y, kinds, false) })
		ev.state, failed = holds, append(failed, fails)
	}
	ev.merge(nil, failed...)
	return holds, ev.state
}

// relate narrows two numbers by the outcome of comparing them.
func (mem *memory) relate(x *symbol, op ir.CompareOp, y *symbol, kinds types.NumericKind, holds bool) {
	tx, ty := mem.typeOf(x), mem.typeOf(y)
	if op == ir.Equal && ty.IsSingleton() && ty.NumericKinds() == 0 { // "_x_ = *null*"
		mem.equate(x, ty, holds)
		return
	}
	if kinds == 0 || kinds&(kinds-1) != 0 || tx.Has(types.CodeUnit|types.CodePoint) || ty.Has(types.CodeUnit|types.CodePoint) {
		return
	}
	if op == ir.Equal {
		mem.equate(x, ty, holds)
		mem.equate(y, tx, holds)
		return
	}
	strict := op == ir.Less || op == ir.Greater
	if (op == ir.Greater || op == ir.GreaterOrEqual) == holds {
		x, y, tx, ty = y, x, ty, tx
	}
	// Now x < y or x ≤ y, unless the comparison failed for a *NaN*.
	strict = strict == holds
	limit := func(s *symbol, t, other, bound *types.Type) {
		if other.Has(types.Unknown) || !holds && other.Has(types.NaN) {
			return
		}
		if !holds {
			bound = bound.With(types.NaN)
		}
		mem.refine(s, types.Meet(t.Without(types.Unknown), bound).With(t.Bits()&types.Unknown))
	}
	limit(x, tx, ty, ty.Quantity(kinds).AtMost(kinds, strict))
	limit(y, ty, tx, tx.Quantity(kinds).AtLeast(kinds, strict))
}

func (mem *memory) equate(s *symbol, other *types.Type, equal bool) {
	t := mem.typeOf(s)
	switch {
	case other.Has(types.Unknown) || other.NumericKinds() == types.NumberKind && equal:
		// *+0* and *-0* are equal, so Numbers do not narrow to each other.
	case equal:
		mem.refine(s, types.Narrow(t, other))
	case other.IsSingleton():
		mem.refine(s, types.Minus(t, other))
	}
}
