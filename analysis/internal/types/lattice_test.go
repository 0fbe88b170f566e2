package types_test

import (
	"flag"
	"math"
	"os"
	"testing"

	"pgregory.net/rapid"

	"github.com/stepcheck/stepcheck/analysis/internal/types"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// TestMain fixes the seed and the number of cases, unless flags set them.
func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "3000", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

var (
	content = &ir.Type{Kind: ir.Union, Args: []*ir.Type{{Kind: ir.Undefined}, {Kind: ir.Boolean}}}
	model   = types.NewModel(&ir.Program{
		Kinds: []*ir.Kind{
			{Name: "Box", Fields: []ir.FieldDecl{{Name: "A", Type: content}, {Name: "B", Type: content}}},
			{Name: "Crate", Parent: "Box"},
			{Name: "Tin", Parent: "Box"},
			{Name: "Bag", Fields: []ir.FieldDecl{{Name: "A", Type: content}}},
			{Name: "Lamp", Object: true, Fields: []ir.FieldDecl{{Name: "Lit"}}},
			{Name: "Bell", Object: true, Fields: []ir.FieldDecl{{Name: "Tone"}}},
		},
	})
	// points are types that the lattice cannot divide, and that stand for values.
	points = makePoints()
)

func makePoints() []*types.Type {
	contents := []*types.Type{types.Of(types.Undefined), types.TrueType, types.FalseType}
	all := append([]*types.Type{
		types.Of(types.Null), types.Of(types.Throw), types.Of(types.Infinity), types.Of(types.NaN),
		types.Named(types.Enum, "a"), types.Named(types.Enum, "b"), types.Named(types.StringLiteral, "x"), types.Named(types.StringLiteral, "y"),
		types.Ranged(types.Fraction, 0.5, 0.5), types.Ranged(types.BigInt, 1, 1),
	}, contents...)
	for n := -4.0; n <= 4; n++ {
		all = append(all, types.Ranged(types.Integer, n, n))
	}
	a, b := model.Field("A"), model.Field("B")
	for _, x := range contents {
		all = append(all, types.NormalOf(x), model.NewRecord(model.Kind("Bag"), []*types.Field{a}, []*types.Type{x}))
		for _, y := range contents {
			for _, kind := range [][2]string{{"Crate", "Tin"}, {"Tin", "Crate"}} {
				record := model.NewRecord(model.Kind(kind[0]), []*types.Field{a, b}, []*types.Type{x, y})
				all = append(all, types.Meet(record, types.Minus(model.Kind("Box").Type, model.Kind(kind[1]).Type)))
			}
		}
	}
	for _, slots := range [][]types.Name{nil, {{Class: types.FieldName, Text: "Lit"}}, {{Class: types.FieldName, Text: "Tone"}}} {
		all = append(all, model.NewObject(model.Object, slots, true))
	}
	return all
}

func someType(depth int) *rapid.Generator[*types.Type] {
	leaves := append([]*types.Type{
		types.Never, types.StringType, types.MathType, types.NumberType, types.BooleanType, model.Object, model.LanguageValue,
		types.Ranged(types.Integer, 0, math.Inf(1)), types.Ranged(types.Integer, -2, 2), types.NormalOf(model.Convert(content)),
		model.Kind("Box").Type, model.Kind("Crate").Type, model.Kind("Tin").Type, model.Kind("Bag").Type,
		model.Kind("Lamp").Type, model.Kind("Bell").Type, model.Kind("Box").Type.Where(model.Field("A"), types.TrueType),
		model.Kind("Box").Type.Where(model.Field("B"), types.BooleanType),
	}, points...)
	leaf := rapid.SampledFrom(leaves)
	if depth == 0 {
		return leaf
	}
	inner := someType(depth - 1)
	return rapid.OneOf(leaf, rapid.Custom(func(t *rapid.T) *types.Type {
		op := rapid.SampledFrom([]func(a, b *types.Type) *types.Type{types.Join, types.Join, types.Meet, types.Minus}).Draw(t, "op")
		return op(inner.Draw(t, "x"), inner.Draw(t, "y"))
	}))
}

func TestLatticeLaws(t *testing.T) {
	gen := someType(3)
	rapid.Check(t, func(t *rapid.T) {
		a, b, c := gen.Draw(t, "a"), gen.Draw(t, "b"), gen.Draw(t, "c")
		join, meet, minus := types.Join(a, b), types.Meet(a, b), types.Minus(a, b)
		for law, holds := range map[string]bool{
			"the order is reflexive":       types.Sub(a, a),
			"the order is transitive":      !types.Sub(a, b) || !types.Sub(b, c) || types.Sub(a, c),
			"join is idempotent":           types.Join(a, a).Equal(a),
			"meet is idempotent":           types.Meet(a, a).Equal(a),
			"join is an upper bound":       types.Sub(a, join) && types.Sub(b, join),
			"widening is an upper bound":   types.Sub(join, types.Widen(a, b)),
			"join absorbs what is below":   !types.Sub(a, b) || types.Sub(join, b),
			"meet keeps what is below":     !types.Sub(a, b) || meet.Equal(a),
			"nothing is left of a subtype": !types.Sub(a, b) || minus.IsNever(),
			"never is the least type":      types.Sub(types.Never, a) && types.Meet(a, types.Never).IsNever(),
			"a subtype fits":               !types.Sub(a, b) || types.Fits(a, b),
			"unknown fits either way":      types.Fits(a, types.UnknownType) && types.Fits(types.UnknownType, a),
			"overlap is symmetric":         types.Overlaps(a, b) == types.Overlaps(b, a),
			"upcasting is upward":          types.Sub(a, a.Upcast()),
		} {
			if !holds {
				t.Fatalf("not true that %s, for\n%v\n%v\n%v", law, a, b, c)
			}
		}
		for _, p := range points {
			inA, inB := types.Sub(p, a), types.Sub(p, b)
			for law, holds := range map[string]bool{
				"a union has the values of both":          !inA && !inB || types.Sub(p, join),
				"an intersection has the common values":   !inA || !inB || types.Sub(p, meet),
				"a difference has the values of only one": !inA || inB || types.Sub(p, minus),
			} {
				if !holds {
					t.Fatalf("not true that %s, for the value %v of\n%v\n%v", law, p, a, b)
				}
			}
		}
	})
}

func TestWideningSettles(t *testing.T) {
	counter := types.Ranged(types.Integer, 0, 0)
	for range 3 {
		counter = types.Widen(counter, counter.Quantity(types.MathKind).Apply(ir.Add, types.Quantity{Min: 1, Max: 1}).As(types.MathKind))
	}
	if want := types.Ranged(types.Integer, 0, math.Inf(1)); !counter.Equal(want) {
		t.Errorf("a counter is %v, want %v", counter, want)
	}
}

func TestWords(t *testing.T) {
	for want, typ := range map[string]*types.Type{
		"an ECMAScript language value or ~a~":                        types.Join(model.LanguageValue, types.Named(types.Enum, "a")),
		"a non-negative mathematical integer or +∞":                  types.Ranged(types.Integer, 0, math.Inf(1)).With(types.Infinity),
		"a normal completion containing a Box or a throw completion": types.NormalOf(model.Kind("Box").Type).With(types.Throw),
		"a Lamp":             model.Object.Having(model.Field("Lit")),
		"a List of Booleans": types.ListOf(types.BooleanType),
		"*undefined*":        types.Misfit(types.Of(types.Undefined|types.Unknown|types.AnyString), types.StringType),
	} {
		if got := typ.String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
