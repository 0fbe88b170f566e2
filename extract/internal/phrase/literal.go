package phrase

import (
	"math"
	"strconv"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
)

var starredValues = map[string]*ir.Type{
	"undefined": {Kind: ir.Undefined},
	"null":      {Kind: ir.Null},
	"true":      {Kind: ir.True},
	"false":     {Kind: ir.False},
	"NaN":       {Kind: ir.NaN},
	"-0":        {Kind: ir.NegativeZero},
	"+∞":        {Kind: ir.NumberInfinity},
	"∞":         {Kind: ir.NumberInfinity},
	"-∞":        {Kind: ir.NumberNegativeInfinity},
}

// TypeOfLiteral returns the type whose one value a token is, or nil if it is no
// literal. The result may be shared.
func TypeOfLiteral(t *markup.Token) *ir.Type {
	switch t.Kind {
	case markup.Enum:
		return &ir.Type{Kind: ir.Enum, Name: t.Name()}
	case markup.Quoted:
		return &ir.Type{Kind: ir.StringLiteral, Name: t.Name()}
	case markup.Code:
		return &ir.Type{Kind: ir.CodePoints, Loose: true}
	case markup.CodePoint:
		return &ir.Type{Kind: ir.CodePoint, Loose: true}
	case markup.Starred:
		if known := starredValues[t.Name()]; known != nil {
			return known
		}
	case markup.Numeral:
	default:
		return nil
	}
	value, ok := numberIn(t)
	switch whole := value == math.Trunc(value); {
	case !ok:
		return nil
	case t.Subscript == 'ℤ' || strings.HasSuffix(t.Name(), "n"):
		return constant(ir.BigInt, value)
	case t.Subscript == '𝔽' || t.Kind == markup.Starred:
		if whole {
			return constant(ir.IntegralNumber, value)
		}
		return constant(ir.FiniteNumber, value)
	case whole:
		return constant(ir.Integer, value)
	default:
		return constant(ir.Math, value)
	}
}

func constant(kind ir.TypeKind, value float64) *ir.Type {
	return &ir.Type{Kind: kind, Bounded: true, Min: value, Max: value}
}

// numberIn returns the finite number that a token spells.
func numberIn(t *markup.Token) (float64, bool) {
	if t.Kind != markup.Numeral && t.Kind != markup.Starred {
		return 0, false
	}
	text := strings.TrimSuffix(strings.ReplaceAll(t.Name(), ",", ""), "n")
	if strings.HasPrefix(text, "0x") {
		text += "p0"
	}
	value, err := strconv.ParseFloat(text, 64)
	return value, err == nil && !math.IsNaN(value) && !math.IsInf(value, 0)
}
