package engine_test

import (
	"math"

	"github.com/stepcheck/stepcheck/engine/internal/interp"
	"github.com/stepcheck/stepcheck/engine/internal/syntax"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/observed"
)

// A seen is a value of the interpreter as an observed.Value.
type seen struct {
	m *interp.Machine
	v interp.Value
}

var (
	completionKinds = map[interp.CompletionType]ir.TypeKind{
		interp.Normal: ir.NormalCompletion, interp.Throw: ir.ThrowCompletion, interp.Return: ir.ReturnCompletion,
		interp.Break: ir.BreakCompletion, interp.Continue: ir.ContinueCompletion,
	}
	plainKinds = map[interp.Kind]ir.TypeKind{
		interp.KindAbsent: ir.Unknown, interp.KindUndefined: ir.Undefined, interp.KindNull: ir.Null, interp.KindSymbol: ir.Symbol,
		interp.KindList: ir.ListType, interp.KindNode: ir.ParseNode, interp.KindClosure: ir.ClosureType,
	}
)

func (s seen) Outline() observed.Outline {
	v := s.v
	if kind, ok := completionKinds[v.Completion()]; ok {
		return observed.Outline{Kind: kind}
	}
	switch v.Kind() {
	case interp.KindString, interp.KindText:
		return observed.Outline{Kind: either(v.Kind() == interp.KindString, ir.String, ir.CodePoints), Name: v.GoString()}
	case interp.KindCodeUnit, interp.KindCodePoint:
		return observed.Outline{Kind: either(v.Kind() == interp.KindCodeUnit, ir.CodeUnit, ir.CodePoint), Name: v.GoString(), Number: v.Float()}
	case interp.KindBoolean:
		return observed.Outline{Kind: either(v == interp.True, ir.True, ir.False)}
	case interp.KindNumber:
		return observed.Outline{Kind: numberKind(v.Float()), Number: v.Float()}
	case interp.KindBigInt:
		f, _ := v.Big().Float64()
		return observed.Outline{Kind: ir.BigInt, Number: f}
	case interp.KindInteger, interp.KindReal, interp.KindRational:
		return observed.Outline{Kind: either(v.Kind() == interp.KindInteger || v.Rat().IsInt(), ir.Integer, ir.Math), Number: v.Float()}
	case interp.KindInfinity:
		return observed.Outline{Kind: either(v.Float() > 0, ir.Infinity, ir.NegativeInfinity)}
	case interp.KindEnum, interp.KindFieldName:
		return observed.Outline{Kind: either(v.Kind() == interp.KindEnum, ir.Enum, ir.FieldName), Name: s.m.NameOf(v)}
	case interp.KindObject, interp.KindRecord:
		return observed.Outline{Kind: either(v.Kind() == interp.KindObject, ir.ObjectType, ir.RecordType), Name: v.Record().Kind()}
	case interp.KindBlock:
		return observed.Outline{Kind: ir.Atom, Name: either(v.Block().Shared, observed.SharedDataBlock, observed.DataBlock)}
	case interp.KindCharSet:
		return observed.Outline{Kind: ir.Atom, Name: observed.CharSet}
	case interp.KindGrammarSymbol:
		return observed.Outline{Kind: ir.Atom, Name: observed.GrammarSymbol}
	default:
		return observed.Outline{Kind: plainKinds[v.Kind()]}
	}
}

func either[T ir.TypeKind | string](holds bool, then, otherwise T) T {
	if holds {
		return then
	}
	return otherwise
}

func numberKind(f float64) ir.TypeKind {
	switch {
	case math.IsNaN(f):
		return ir.NaN
	case math.IsInf(f, 0):
		return either(f > 0, ir.NumberInfinity, ir.NumberNegativeInfinity)
	case f == 0 && math.Signbit(f):
		return ir.NegativeZero
	default:
		return either(f == math.Floor(f), ir.IntegralNumber, ir.FiniteNumber)
	}
}

func (s seen) Contained() observed.Value { return seen{s.m, s.v.Unwrap()} }

func (s seen) Elements() (elements []observed.Value) {
	const atEachEnd = 4
	items := s.m.Items(s.v)
	for i, item := range items {
		if i < atEachEnd || i >= len(items)-atEachEnd {
			elements = append(elements, seen{s.m, item})
		}
	}
	return elements
}

func (s seen) Has(name string) bool { return s.m.Has(s.v, name) }

func (s seen) Field(name string) observed.Value {
	if v := s.m.Get(s.v, name); v.Kind() != interp.KindAbsent {
		return seen{s.m, v}
	}
	return nil
}

func (s seen) Nonterminals() (names []string) {
	top := s.v.ParseNode()
	for top.Parent != nil && chainChild(top.Parent) == top {
		top = top.Parent
	}
	for n := top; n != nil; n = chainChild(n) {
		names = append(names, n.Form.Owner.Name)
	}
	return names
}

func chainChild(n *syntax.Node) *syntax.Node {
	if len(n.Form.Children) == 1 && n.Child(0).Start == n.Start && n.Child(0).End == n.End {
		return n.Child(0)
	}
	return nil
}

func (s seen) String() string { return s.m.Describe(s.v) }

// isValue is false for what the interpreter passes in place of a value, such as a tail call that is yet to be made.
func isValue(v interp.Value) bool { return v.Kind() <= interp.KindCharSet }
