package types

import (
	"math"
	"slices"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// This file turns the types that the text states into types of the lattice.

var flatTypes = func() (table [ir.ContinueCompletion + 1]*Type) {
	for kind, bits := range map[ir.TypeKind]Bits{
		ir.Unknown: Unknown, ir.Anything: Unknown, ir.Undefined: Undefined, ir.Null: Null,
		ir.Boolean: Boolean, ir.True: True, ir.False: False, ir.String: AnyString, ir.Symbol: Symbol,
		ir.NegativeZero: NegativeZero, ir.NaN: NaN, ir.NumberInfinity: NumberInfinity,
		ir.NumberNegativeInfinity: NumberNegativeInfinity, ir.Infinity: Infinity, ir.NegativeInfinity: NegativeInfinity,
		ir.CodeUnit: CodeUnit, ir.CodePoint: CodePoint, ir.CodePoints: CodePoints,
		ir.ThrowCompletion: Throw, ir.ReturnCompletion: Return, ir.BreakCompletion: Break, ir.ContinueCompletion: Continue,
	} {
		table[kind] = Of(bits)
	}
	return table
}()

// Convert returns the values that a stated type admits. No type is unknown.
func (m *Model) Convert(t *ir.Type) *Type {
	if t == nil {
		return UnknownType
	}
	if t.Particular {
		general := *t
		general.Particular = false
		return m.Convert(&general).With(Unknown)
	}
	switch t.Kind {
	case ir.Union:
		all := Never
		for _, option := range t.Args {
			all = Join(all, m.Convert(option))
		}
		return all
	case ir.Except:
		return Minus(m.Convert(t.Args[0]), m.Certain(t.Args[1]))
	case ir.LanguageValue:
		return m.LanguageValue
	case ir.StringLiteral:
		return Named(StringLiteral, t.Name)
	case ir.Enum:
		return Named(Enum, t.Name)
	case ir.Atom:
		return Named(Atom, t.Name)
	case ir.FieldName:
		if t.Name == "" {
			return Of(AnyFieldName)
		}
		return Named(FieldName, t.Name)
	case ir.BigInt, ir.Number, ir.FiniteNumber, ir.IntegralNumber, ir.Math, ir.Integer:
		return convertNumeric(t)
	case ir.ObjectType, ir.RecordType:
		return m.convertShape(t)
	case ir.ListType:
		return ListOf(m.Convert(firstArg(t)))
	case ir.NormalCompletion:
		return NormalOf(m.Convert(firstArg(t)))
	case ir.ParseNode:
		return m.Node(t.Name)
	case ir.ClosureType:
		return m.convertClosure(t)
	default:
		return flatTypes[t.Kind]
	}
}

func (m *Model) convertClosure(t *ir.Type) *Type {
	result := m.Convert(firstArg(t))
	switch {
	case !t.Bounded:
		return ClosureOf(-1, result)
	case len(t.Fields) == 0 || len(t.Fields) != int(t.Min):
		return ClosureOf(int(t.Min), result)
	}
	params := make([]*Type, len(t.Fields))
	for i, p := range t.Fields {
		params[i] = m.Convert(p.Type).nested()
	}
	return ClosureTaking(params, result)
}

// Certain returns the values that surely fit the words of a stated type: those
// that a failed test for it rules out.
func (m *Model) Certain(t *ir.Type) *Type {
	if t.Kind == ir.Union && !t.Loose {
		all := Never
		for _, option := range t.Args {
			all = Join(all, m.Certain(option))
		}
		return all
	}
	if isLoose(t) {
		return Never
	}
	return m.Convert(t).Without(Unknown)
}

func isLoose(t *ir.Type) bool {
	return t.Loose || t.Kind == ir.Unknown || slices.ContainsFunc(t.Args, isLoose)
}

func firstArg(t *ir.Type) *ir.Type {
	if len(t.Args) == 0 {
		return nil
	}
	return t.Args[0]
}

func convertNumeric(t *ir.Type) *Type {
	if t.Kind == ir.Number && !t.Bounded {
		return NumberType
	}
	q := Quantity{Min: -inf, Max: inf, Fractional: t.Kind != ir.Integer && t.Kind != ir.IntegralNumber}
	if t.Bounded {
		q.Min, q.Max = t.Min, t.Max
	}
	if q.Min == q.Max && math.IsInf(q.Min, 0) { // a literal too large for a float64
		q = q.rounded()
	}
	switch t.Kind {
	case ir.BigInt:
		return q.As(BigIntKind)
	case ir.Math, ir.Integer:
		return q.As(MathKind)
	default:
		return q.As(NumberKind).With(when(q.Min < 0 && q.Max >= 0, NegativeZero))
	}
}

func (m *Model) convertShape(t *ir.Type) *Type {
	s := Shape{model: m, object: t.Kind == ir.ObjectType}
	if t.Name != "" {
		kind := m.kinds[t.Name]
		if kind == nil {
			return UnknownType
		}
		if len(t.Fields) == 0 {
			return kind.Type
		}
		s = *kind.Type.shapes[0]
	}
	for _, decl := range t.Fields {
		f := m.fields[decl.Name]
		if f == nil {
			continue
		}
		if !decl.Optional {
			s.has = s.has.or(s.implies(f))
		}
		if decl.Type != nil || decl.Optional {
			declared := m.Convert(decl.Type).nested()
			s.known = setKnown(s.known, knownField{f, declared, declared})
		}
	}
	return s.sealed().asType()
}
