package interp

import (
	"fmt"
	"math"
	"strings"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// operand compiles an expression, to no term if it is an alias.
func (c *compiler) operand(e ir.Expr) operand {
	if v, ok := exact(e).(*ir.Var); ok && c.m.options.Observer == nil && c.unbound(v) == nil {
		return operand{slot: c.slots[v.Slot]}
	}
	return operand{term: c.term(e)}
}

func (c *compiler) operands(exprs []ir.Expr) []operand {
	operands := make([]operand, len(exprs))
	for i, e := range exprs {
		operands[i] = c.operand(e)
	}
	return operands
}

func (c *compiler) expr(e ir.Expr) expression { return c.term(e).expression() }

func (c *compiler) term(e ir.Expr) *term {
	t := c.unobserved(exact(e))
	t.m = c.m
	observer := c.m.options.Observer
	if observer == nil {
		return t
	}
	return computed(func(fp frame) Value {
		v := t.get(fp)
		observer.Evaluated(e, v)
		return v
	})
}

func (c *compiler) unobserved(e ir.Expr) *term {
	if v, ok := c.constant(e); ok {
		return &term{shape: constant, value: v}
	}
	switch e := e.(type) {
	case *ir.Field:
		return &term{shape: fieldOf, of: c.operand(e.X), field: c.m.field(e.Name)}
	case *ir.Call:
		return call(c, e)
	case *ir.MethodCall:
		return callOfMethod(c, e)
	case *ir.DirectedCall:
		return callOfDirected(c, e)
	case *ir.Unwrap:
		return c.unwrap(e)
	case *ir.List:
		return &term{shape: listOf, args: c.operands(e.Elements)}
	case *ir.Record:
		return newRecord(c, e)
	case *ir.Conditional:
		return c.choice(e)
	case *ir.Op:
		return operationTerm(c, e)
	default:
		return computed(c.shapeless(e))
	}
}

// shapeless compiles an expression that has no shape of its own.
func (c *compiler) shapeless(e ir.Expr) expression {
	switch e := e.(type) {
	case *ir.Var:
		return c.alias(e)
	case *ir.ComputedField:
		m, x, name := c.m, c.operand(e.X), c.operand(e.Name)
		return func(fp frame) Value { return m.read(x.get(fp), m.fieldNamed(name.get(fp))) }
	case *ir.Index:
		x, position := c.operand(e.X), position(c, e)
		return func(fp frame) Value {
			sequence := x.get(fp)
			return elementAt(sequence, position(fp, sequence))
		}
	case *ir.Apply:
		return apply(c, e)
	case *ir.Concat:
		return concatenation(c, e)
	case *ir.Copy:
		m, x := c.m, c.operand(e.X)
		return func(fp frame) Value { return m.copyOf(x.get(fp)) }
	case *ir.NewObject:
		return newObject(c, e)
	case *ir.Closure:
		return c.closure(e)
	case *ir.Arithmetic:
		return arithmetic(c, e)
	case *ir.MathCall:
		return mathCall(c, e)
	case *ir.Convert:
		return conversion(c, e)
	case *ir.Either:
		if len(e.Options) > 0 {
			return c.expr(e.Options[0])
		}
	case *ir.Select:
		return selection(c, e)
	case *ir.Each:
		return each(c, e)
	case *ir.Not, *ir.And, *ir.Or, *ir.Is, *ir.Compare, *ir.Has, *ir.Present, *ir.Matches, *ir.Exists:
		test := c.cond(e)
		return func(fp frame) Value { return Boolean(test(fp)) }
	case *ir.Unrunnable:
		return givingUp("“" + shortened(e.Span.Text()) + "” cannot be run: " + e.Reason)
	case *ir.Opaque:
		return notUnderstood(e.Span.Text())
	}
	return givingUp(fmt.Sprintf("“%s” cannot be run", shortened(e.Place().Text())))
}

// unbound compiles a name whose value the machine has, and no frame. It returns nil for any other.
func (c *compiler) unbound(v *ir.Var) expression {
	switch m := c.m; {
	case v.Name == "NewTarget":
		return func(frame) Value { return m.invocation.NewTarget }
	case v.Name == "the *this* value":
		return func(frame) Value { return m.invocation.This }
	case v.Name == thisProduction && c.source.Kind == ir.Operation:
		return func(frame) Value {
			if m.evaluating == nil {
				panic(misstep("no production is being evaluated"))
			}
			return Node(m.evaluating)
		}
	default:
		return nil
	}
}

func (c *compiler) alias(e *ir.Var) expression {
	if input := c.unbound(e); input != nil {
		return input
	}
	s := c.slots[e.Slot]
	return func(fp frame) Value { return *fp.at(s) }
}

func (c *compiler) choice(e *ir.Conditional) *term {
	cond := c.cond
	if c.m.options.Branches {
		cond = c.notedChoice
	} else if t := fieldOrDefault(c, e); t != nil {
		return t
	}
	test, then, otherwise := cond(e.Cond), c.operand(e.Then), c.operand(e.Else)
	return computed(func(fp frame) Value {
		if test(fp) {
			return then.get(fp)
		}
		return otherwise.get(fp)
	})
}

func (c *compiler) unwrap(e *ir.Unwrap) *term {
	if e.Asserted {
		x := c.term(e.X)
		x.asserted = true
		return x
	}
	m, x := c.m, c.completionOf(e)
	c.escapes = true
	return computed(func(fp frame) Value {
		v := x.get(fp)
		if v.IsAbrupt() {
			m.escaping = v
			panic(escape{})
		}
		return v.Unwrap()
	})
}

// constant returns the value of an expression that needs no evaluation.
func (c *compiler) constant(e ir.Expr) (Value, bool) {
	switch e := exact(e).(type) {
	case *ir.Value:
		return c.m.literal(e.Type)
	case *ir.Numeral:
		return Rational(e.Value), true
	case *ir.GrammarSymbol:
		return c.m.memo.symbol(e).Value(), true
	case *ir.OperationRef:
		return (&closure{fn: c.m.operation(e.Name)}).value(), true
	case *ir.Arithmetic:
		return c.folded(e)
	case *ir.Op:
		if len(e.Args) == 1 && (e.Code == ir.OpCodeUnit || e.Code == ir.OpCodePoint || e.Code == ir.OpNumericValue) {
			if v, ok := c.constant(e.Args[0]); ok && v.tag == KindInteger {
				return operations[e.Code](c.m, v, Value{}, Value{}), true
			}
		}
	}
	return Value{}, false
}

// folded returns the value of arithmetic on literals, if it is a small integer.
func (c *compiler) folded(e *ir.Arithmetic) (Value, bool) {
	x, ok := c.constant(e.X)
	if !ok || x.tag != KindInteger {
		return Value{}, false
	}
	if e.Op == ir.Negate {
		return negate(x), true
	}
	y, ok := c.constant(e.Y)
	if !ok || y.tag != KindInteger {
		return Value{}, false
	}
	n, ok := smallArithmetic(e.Op, int64(x.bits), int64(y.bits))
	return Integer(n), ok
}

var plainLiterals = map[ir.TypeKind]Value{
	ir.Undefined: Undefined, ir.Null: Null, ir.True: True, ir.False: False,
	ir.NaN: Number(math.NaN()), ir.NegativeZero: Number(math.Copysign(0, -1)),
	ir.NumberInfinity: Number(math.Inf(1)), ir.NumberNegativeInfinity: Number(math.Inf(-1)),
	ir.Infinity: Infinity(1), ir.NegativeInfinity: Infinity(-1),
}

// literal returns the one value of a type, if it has just one.
func (m *Machine) literal(t *ir.Type) (Value, bool) {
	if v, ok := plainLiterals[t.Kind]; ok || t.Loose {
		return v, ok
	}
	single := t.Bounded && t.Min == t.Max && !math.IsInf(t.Min, 0)
	switch {
	case t.Kind == ir.StringLiteral:
		return m.memo.string(t.Name), true
	case t.Kind == ir.Enum:
		return m.Enum(t.Name), true
	case t.Kind == ir.FieldName && t.Name != "":
		return m.FieldName(strings.Trim(t.Name, "[]")), true
	case !single:
		return Value{}, false
	}
	switch t.Kind {
	case ir.Number, ir.FiniteNumber, ir.IntegralNumber:
		return Number(t.Min), true
	case ir.Math, ir.Integer:
		return Real(t.Min), true
	case ir.BigInt:
		return toBigInt(Real(math.Trunc(t.Min))), true
	case ir.CodeUnit:
		return CodeUnit(uint16(t.Min)), true
	case ir.CodePoint:
		return CodePoint(rune(t.Min)), true
	default:
		return Value{}, false
	}
}
